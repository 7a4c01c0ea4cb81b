// One contract on one pair, by paths.
import { sum } from '../../numerics/arrays.ts';
import { combineBatches, type Estimate } from '../../numerics/random/batches.ts';
import type { Task } from '../../numerics/task.ts';
import type { Dynamics } from '../dynamics.ts';
import type { Valuation } from '../valuation.ts';
import { probeRuns, shiftBetween } from './bias.ts';
import type { Simulation } from './observers.ts';
import { pairRun, stepTimes } from './pair-run.ts';
import { halvedTimes } from './path-times.ts';
import { batchMeans, samplingOf } from './runs.ts';

export { batchSize } from './runs.ts';

/** For each of the given batches (by default, all), the mean present value of each of the contract's outputs. */
export function* simulateBatches(simulation: Simulation, batches?: number[]): Task<Float64Array[]> {
  return yield* batchMeans(pairRun(simulation, stepTimes(simulation)), samplingOf(simulation.settings, batches));
}

export function* priceByPaths(simulation: Simulation): Task<Valuation> {
  const estimates = (yield* simulateBatches(simulation)).map(sum);
  return { ...combineBatches(estimates), estimates };
}

export interface PathShifts {
  /** The change in value when every step is halved, and when the calibration is the coarser one. */
  steps: Estimate;
  calibration: Estimate;
  /** The standard error of the value itself on these few paths. */
  standardError: number;
}

export function* probeShifts(simulation: Simulation, coarser?: Dynamics): Task<PathShifts> {
  const { settings, refinement = 1 } = simulation;
  const times = stepTimes(simulation);
  const run = pairRun(simulation, times);
  const halved = pairRun({ ...simulation, refinement: 2 * refinement }, halvedTimes(times));
  // One control for all, so that it is no part of any difference.
  const others = coarser ? [{ ...pairRun({ ...simulation, dynamics: coarser }, times), control: run.control }] : [];
  const means = yield* probeRuns(halved, [run, ...others], settings);
  const [fine, asPriced, rough = asPriced] = means.map((batches) => batches.map(sum));
  return {
    steps: shiftBetween(asPriced, fine),
    calibration: shiftBetween(asPriced, rough),
    standardError: combineBatches(asPriced).standardError,
  };
}
