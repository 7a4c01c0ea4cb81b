// How many steps and paths each contract takes, and a bound on its error. Every choice is made from the contract's own
// estimates, so it does not depend on the others that share its paths.
import { range } from '../../numerics/arrays.ts';
import { sampledUncertainty } from '../../numerics/random/batches.ts';
import type { Task } from '../../numerics/task.ts';
import type { Dynamics } from '../dynamics.ts';
import { clearOfNoise, PROBED_SHARE } from './bias.ts';
import type { Simulation } from './observers.ts';
import { hasExactSteps } from './pair-run.ts';
import { countingError, pathsTaken } from './runs.ts';
import { priceAllByPaths, probeShifts, type Sampled } from './simulate.ts';

/** A simulation, with what its errors are judged against. All are amounts for one unit of notional. */
export interface Judged extends Simulation {
  /** About what one path can pay. */
  size: number;
  paysCash: boolean;
  /** Steps are not shortened for a bias below this. */
  allowedBias: number;
  /** No bias is put below this. */
  leastBias: number;
  /** The uncertainty at which to stop. Without it, all the settings' paths are run. */
  target?: number;
}

export interface StepChoice {
  /** A bound on the error that the batches do not show. */
  bias: number;
  refinement: number;
}

export interface Settled extends Sampled, StepChoice {
  uncertainty: number;
  paths: number;
}

/** What a measured change is multiplied by to bound the error. */
const SAFETY = { calibration: 0.7, steps: 2 };
const MOST_STEP_REFINEMENT = 4;
/** The steps' bound may take half of a target. */
const STEPS_SHARE = 0.5 / SAFETY.steps;

/** `coarser` is the model of them all, from a calibration half as fine. */
export function* planSteps(simulations: Judged[], coarser?: Dynamics): Task<StepChoice[]> {
  const plans = simulations.map(({ size, paysCash, settings }) => ({
    bias: paysCash ? size * countingError(settings) : 0,
    refinement: 1,
  }));
  const ofCalibration: number[] = [];
  let open = range(simulations.length).filter((n) => !hasExactSteps(simulations[n]));
  for (let refinement = 1; open.length; refinement *= 2) {
    const probed = open.map((n) => ({ ...simulations[n], refinement }));
    const shifts = yield* probeShifts(probed, refinement === 1 ? coarser : undefined);
    const tooLong: number[] = [];
    for (const [k, n] of open.entries()) {
      const { steps, calibration, standardError } = shifts[k];
      const { allowedBias, leastBias, target = Infinity } = simulations[n];
      ofCalibration[n] ??= SAFETY.calibration * clearOfNoise(calibration);
      plans[n] = { bias: SAFETY.steps * clearOfNoise(steps) + ofCalibration[n] + leastBias, refinement };
      const wanted = Math.min(allowedBias, STEPS_SHARE * target);
      const allowed = Math.max(wanted, Math.sqrt(PROBED_SHARE) * standardError, 3 * steps.standardError);
      if (Math.abs(steps.value) > allowed && refinement < MOST_STEP_REFINEMENT) tooLong.push(n);
    }
    open = tooLong;
  }
  return plans;
}

/** 64 a batch. With fewer, the batches' means are too skewed for their spread to be trusted. */
const FEWEST_PATHS = 1024;
/** An event that none of n paths met has a chance below 3/n, 19 times in 20. */
const UNSEEN_PATHS = 3;
/** The error falls as paths to a power from ½ (random draws) to 1 (Sobol's at best). A guess too high costs a further run. */
const USUAL_ORDER = 0.65;
/** A guess from few paths is rough, so one run has at most this many times the paths of the last. */
const LONGEST_LEAP = 16;

/** Sobol's points are evenest in powers of two. */
const wholePower = (paths: number): number => 2 ** Math.ceil(Math.log2(paths));

const withPaths = (simulation: Judged, paths: number): Judged => ({
  ...simulation,
  settings: { ...simulation.settings, paths: Math.min(paths, simulation.settings.paths) },
});

const firstPaths = ({ target, size }: Judged): number =>
  target ? wholePower(Math.max(FEWEST_PATHS, (UNSEEN_PATHS * size) / target)) : Infinity;

const nextPaths = ({ paths, uncertainty }: Settled, target: number): number =>
  wholePower(paths * Math.min(LONGEST_LEAP, Math.max(2, (uncertainty / target) ** (1 / USUAL_ORDER))));

/** Each one's value and uncertainty. One with a target is run on more and more paths, until it is met or none are left. */
export function* settle(simulations: Judged[], coarser?: Dynamics): Task<Settled[]> {
  const results: Settled[] = [];
  const counts = simulations.map(firstPaths);
  for (let open = range(simulations.length); open.length;) {
    // The smallest runs go first, so that all which come to one number of paths share them.
    const fewest = open.reduce((least, n) => Math.min(least, counts[n]), Infinity);
    const due = open.filter((n) => counts[n] === fewest);
    const tried = due.map((n) => withPaths(simulations[n], fewest));
    const plans = yield* planSteps(tried, coarser);
    const values = yield* priceAllByPaths(tried.map((one, k) => ({ ...one, refinement: plans[k].refinement })));
    const done = new Set<number>();
    for (const [k, n] of due.entries()) {
      const { size, settings, target = Infinity } = simulations[n];
      const { standardError } = values[k];
      const paths = pathsTaken(tried[k].settings);
      const isEarly = fewest < settings.paths;
      // Paths that all missed a rare payment agree with each other, which is no reason to be sure of them.
      const unseen = isEarly ? (UNSEEN_PATHS * size) / paths : 0;
      const bias = Math.max(plans[k].bias, unseen - sampledUncertainty(standardError, 0));
      results[n] = { ...values[k], ...plans[k], bias, paths, uncertainty: sampledUncertainty(standardError, bias) };
      if (isEarly && results[n].uncertainty > target)
        counts[n] = Math.min(nextPaths(results[n], target), settings.paths);
      else done.add(n);
    }
    open = open.filter((n) => !done.has(n));
  }
  return results;
}
