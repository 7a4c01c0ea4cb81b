// A run is a model's paths with a contract that watches them. Its result is each batch's mean of what the contract pays.
import { range } from '../../numerics/arrays.ts';
import { BATCHES } from '../../numerics/random/batches.ts';
import type { Task } from '../../numerics/task.ts';
import type { MonteCarloSettings } from '../../workspace/settings.ts';
import { type PathModel, type Paths, type Sampling, simulatePaths, type Watcher } from './paths.ts';
import { Tally } from './tally.ts';

/** A contract, as the paths see it. */
export interface Observer<State extends Paths> extends Omit<Watcher<State>, 'end'> {
  /** How many sums it keeps. */
  outputs: number;
  /** Pays each path's present values, after the last step. */
  pay(paths: State, tally: Tally): void;
}

export interface Run<State extends Paths> {
  model: PathModel<State>;
  observer: Observer<State>;
  /** How far the forward is used as a control, from 0 (the default) to 1. */
  control?: number;
}

/** Each batch has the same number of paths, a multiple of four, so the total may be a little above what was asked. */
export const batchSize = ({ paths }: MonteCarloSettings): number => 4 * Math.ceil(paths / (4 * BATCHES));

export const samplingOf = (settings: MonteCarloSettings, batches = range(BATCHES)): Sampling => ({
  settings,
  batches,
  size: batchSize(settings),
});

/** The watcher that pays a run into one tally for each batch, and what those tallies then hold. */
export function tallied<State extends Paths>(
  { observer, control = 0 }: Run<State>,
  { batches }: Sampling,
): { watcher: Watcher<State>; means(): Float64Array[] } {
  const tallies = batches.map(() => new Tally(observer.outputs));
  return {
    watcher: { ...observer, end: (paths, { batch }) => observer.pay(paths, tallies[batch]) },
    means: () => tallies.map((tally) => tally.means(control)),
  };
}

/** By batch, the mean present value of each output. */
export function* batchMeans<State extends Paths>(run: Run<State>, sampling: Sampling): Task<Float64Array[]> {
  const { watcher, means } = tallied(run, sampling);
  yield* simulatePaths(run.model, sampling, watcher);
  return means();
}

/** About the standard deviation of a count that is rounded to whole paths: 1/√12. */
const ROUNDED_PATH = 0.3;

/**
 * Sobol's points can give every batch the same count of paths beyond a digital's strike, and so no standard error. The
 * price may still be out by this share of the payout: a part of one path.
 */
export const countingError = (settings: MonteCarloSettings): number => ROUNDED_PATH / batchSize(settings);
