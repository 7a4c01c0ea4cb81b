// What the standard error leaves out. Some paths are run again on the same Brownian motion: with every step halved, and
// on a coarser calibration. Most of the noise cancels in the differences.
import { Arena } from '../../kernels/arena.ts';
import { range, sum } from '../../numerics/arrays.ts';
import { BATCHES, combineBatches, type Estimate } from '../../numerics/random/batches.ts';
import { MersenneTwister } from '../../numerics/random/mersenne.ts';
import type { Task } from '../../numerics/task.ts';
import type { Dynamics } from '../dynamics.ts';
import { Draws } from './draws.ts';
import { PathBlock } from './path-block.ts';
import { BLOCK, PathRun, type Simulation, stepTimes } from './path-run.ts';
import { batchSize } from './simulate.ts';
import { Tally } from './tally.ts';

/** What of a change stands clear of its own noise, and a little for what that noise may hide. */
export const clearOfNoise = ({ value, standardError }: Estimate): number =>
  Math.max(0, Math.abs(value) - standardError) + standardError / 4;

export interface PathShifts {
  /** The change in value when every step is halved, and when the calibration is the coarser one. */
  steps: Estimate;
  calibration: Estimate;
  /** The standard error of the value itself on these few paths. */
  standardError: number;
}

/** This share of the paths is run again. */
export const PROBED_SHARE = 1 / 8;

/** Replaces each pair of steps' normals by the normal of the two together, in the first of their rows. */
export function joinPairs(draws: Draws, drivers: number, steps: number, count: number): void {
  for (let driver = 0; driver < drivers; driver++) {
    for (let step = 1; step <= steps; step++) {
      const first = draws.at(driver, 2 * step - 1);
      const second = draws.at(driver, 2 * step);
      for (let p = 0; p < count; p++) first[p] = (first[p] + second[p]) * Math.SQRT1_2;
    }
  }
}

export function* probeShifts(simulation: Simulation, coarser?: Dynamics): Task<PathShifts> {
  const { dynamics, settings, refinement = 1 } = simulation;
  const halved = { ...simulation, refinement: 2 * refinement };
  const times = stepTimes(simulation);
  const halvedTimes = times.flatMap((to, n) => (n ? [(times[n - 1] + to) / 2, to] : [to]));
  const drivers = PathBlock.driversOf(dynamics);
  const arena = Arena.borrow(Draws.doublesFor(halvedTimes, drivers, BLOCK) + 4 * PathRun.doublesFor(times));
  try {
    const asPriced = new PathRun(arena, simulation, times);
    const fine = new PathRun(arena, halved, halvedTimes);
    const rough = coarser && new PathRun(arena, { ...simulation, dynamics: coarser }, times);
    const draws = new Draws(arena, halvedTimes, asPriced.block, BLOCK, settings);
    const joined = (driver: number, step: number): Float64Array => draws.at(driver, 2 * step - 1);
    const size = batchSize({ ...settings, paths: Math.max(1024, PROBED_SHARE * settings.paths) });
    const means = { asPriced: [] as number[], fine: [] as number[], rough: [] as number[] };
    for (const batch of range(BATCHES)) {
      const [pricedTally, fineTally, roughTally] = range(3).map(() => new Tally(asPriced.outputs));
      for (let first = 0; first < size; first += BLOCK) {
        const count = Math.min(BLOCK, size - first);
        draws.generate(BATCHES + batch, first, count);
        const seed = draws.random.word();
        const withRows = (at: Draws['at']) => ({ at, single: draws.single, random: new MersenneTwister(seed) });
        fine.addBlock(withRows(draws.at.bind(draws)), count, fineTally);
        joinPairs(draws, drivers, times.length - 1, count);
        asPriced.addBlock(withRows(joined), count, pricedTally);
        rough?.addBlock(withRows(joined), count, roughTally);
        yield;
      }
      means.asPriced.push(sum(pricedTally.means(asPriced.control)));
      means.fine.push(sum(fineTally.means(asPriced.control)));
      means.rough.push(sum((rough ? roughTally : pricedTally).means(asPriced.control)));
    }
    const shiftTo = (other: number[]): Estimate => combineBatches(other.map((value, n) => value - means.asPriced[n]));
    return {
      steps: shiftTo(means.fine),
      calibration: shiftTo(means.rough),
      standardError: combineBatches(means.asPriced).standardError,
    };
  } finally {
    arena.release();
  }
}
