// Contracts on one pair, by paths.
import { sum } from '../../numerics/arrays.ts';
import { combineBatches, type Estimate } from '../../numerics/random/batches.ts';
import type { Task } from '../../numerics/task.ts';
import type { Dynamics } from '../dynamics.ts';
import type { Valuation } from '../valuation.ts';
import { probeRuns, shiftBetween } from './bias.ts';
import type { Simulation } from './observers.ts';
import { pairRun, stepTimes } from './pair-run.ts';
import { halvedTimes } from './steps/path-times.ts';
import { samplingOf, sharedMeans } from './runs.ts';
import { inGroups } from './sharing.ts';

export { batchSize } from './runs.ts';

/** For each of the given batches (by default, all), the mean present value of each of the contract's outputs. */
export function* simulateBatches(simulation: Simulation, batches?: number[]): Task<Float64Array[]> {
  const run = pairRun([simulation], stepTimes(simulation));
  const [means] = yield* sharedMeans(run, samplingOf(simulation.settings, batches));
  return means;
}

export type Sampled = Valuation & Estimate & { estimates: number[] };

/** Each one's value. Those that take the same steps share their paths. */
export const priceAllByPaths = (simulations: Simulation[]): Task<Sampled[]> =>
  inGroups(simulations, function* (group) {
    const means = yield* sharedMeans(pairRun(group, stepTimes(group[0])), samplingOf(group[0].settings));
    return means.map((batches) => batches.map(sum)).map((estimates) => ({ ...combineBatches(estimates), estimates }));
  });

export function* priceByPaths(simulation: Simulation): Task<Sampled> {
  const [valuation] = yield* priceAllByPaths([simulation]);
  return valuation;
}

export interface PathShifts {
  /** The change in value when every step is halved, and when the calibration is the coarser one. */
  steps: Estimate;
  calibration: Estimate;
  /** The standard error of the value itself on these few paths. */
  standardError: number;
}

export const probeShifts = (simulations: Simulation[], coarser?: Dynamics): Task<PathShifts[]> =>
  inGroups(simulations, function* (group) {
    const { settings, refinement = 1 } = group[0];
    const varied = (change: Partial<Simulation>): Simulation[] => group.map((one) => ({ ...one, ...change }));
    const times = stepTimes(group[0]);
    const run = pairRun(group, times);
    const halved = pairRun(varied({ refinement: 2 * refinement }), halvedTimes(times));
    // One control for all, so that it is no part of any difference.
    const others = coarser ? [{ ...pairRun(varied({ dynamics: coarser }), times), control: run.control }] : [];
    const means = yield* probeRuns(halved, [run, ...others], settings);
    return group.map((_, n) => {
      const [fine, asPriced, rough = asPriced] = means.map((ofRun) => ofRun[n].map(sum));
      return {
        steps: shiftBetween(asPriced, fine),
        calibration: shiftBetween(asPriced, rough),
        standardError: combineBatches(asPriced).standardError,
      };
    });
  });
