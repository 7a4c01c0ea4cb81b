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

export const pathsTaken = (settings: MonteCarloSettings): number => BATCHES * batchSize(settings);

export const samplingOf = (settings: MonteCarloSettings, batches = range(BATCHES)): Sampling => ({
  settings,
  batches,
  size: batchSize(settings),
});

/** Several contracts on one model's paths. No observer moves a path, so each gets what it would alone. */
export interface SharedRun<State extends Paths> extends Omit<Run<State>, 'observer'> {
  observers: Observer<State>[];
}

export const unshared = <State extends Paths>({ observer, ...run }: Run<State>): SharedRun<State> => ({
  ...run,
  observers: [observer],
});

/** By observer, then by batch, the mean present value of each output. */
export type SharedMeans = Float64Array[][];

function watchingTogether<State extends Paths>(observers: Observer<State>[]): Watcher<State> {
  if (observers.length === 1) return observers[0];
  return {
    start: (paths, block) => observers.forEach((observer) => observer.start?.(paths, block)),
    afterNoise: (paths, step) => observers.forEach((observer) => observer.afterNoise?.(paths, step)),
    during(paths, step) {
      const watches = observers.flatMap((observer) => observer.during?.(paths, step) ?? []);
      return watches.length ? (move) => watches.forEach((watch) => watch(move)) : undefined;
    },
    afterDiffusion: (paths, step) => observers.forEach((observer) => observer.afterDiffusion?.(paths, step)),
    afterStep: (paths, step) => observers.forEach((observer) => observer.afterStep?.(paths, step)),
  };
}

/** The watcher that pays a run into one tally for each observer and batch, and what those tallies then hold. */
export function tallied<State extends Paths>(
  { observers, control = 0 }: SharedRun<State>,
  { batches }: Sampling,
): { watcher: Watcher<State>; means(): SharedMeans } {
  const tallies = observers.map(({ outputs }) => batches.map(() => new Tally(outputs)));
  return {
    watcher: {
      ...watchingTogether(observers),
      end: (paths, { batch }) => observers.forEach((observer, n) => observer.pay(paths, tallies[n][batch])),
    },
    means: () => tallies.map((byBatch) => byBatch.map((tally) => tally.means(control))),
  };
}

export function* sharedMeans<State extends Paths>(run: SharedRun<State>, sampling: Sampling): Task<SharedMeans> {
  const { watcher, means } = tallied(run, sampling);
  yield* simulatePaths(run.model, sampling, watcher);
  return means();
}

/** By batch, the mean present value of each output. */
export function* batchMeans<State extends Paths>(run: Run<State>, sampling: Sampling): Task<Float64Array[]> {
  const [means] = yield* sharedMeans(unshared(run), sampling);
  return means;
}

/** About the standard deviation of a count that is rounded to whole paths: 1/√12. */
const ROUNDED_PATH = 0.3;

/**
 * Sobol's points can give every batch the same count of paths beyond a digital's strike, and so no standard error. The
 * price may still be out by this share of the payout: a part of one path.
 */
export const countingError = (settings: MonteCarloSettings): number => ROUNDED_PATH / batchSize(settings);
