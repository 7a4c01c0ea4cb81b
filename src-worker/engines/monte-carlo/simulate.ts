import { Arena } from '../../kernels/arena.ts';
import { range, sum } from '../../numerics/arrays.ts';
import { BATCHES, combineBatches } from '../../numerics/random/batches.ts';
import type { Task } from '../../numerics/task.ts';
import type { MonteCarloSettings } from '../../workspace/settings.ts';
import type { Valuation } from '../valuation.ts';
import { Draws } from './draws.ts';
import { PathBlock } from './path-block.ts';
import { BLOCK, PathRun, type Simulation, stepTimes } from './path-run.ts';
import { Tally } from './tally.ts';

/** Each batch has the same number of paths, a multiple of four, so the total may be a little above what was asked. */
export const batchSize = ({ paths }: MonteCarloSettings): number => 4 * Math.ceil(paths / (4 * BATCHES));

/** For each of the given batches, the mean present value of each of the contract's outputs. A batch is the same wherever it runs. */
export function* simulateBatches(simulation: Simulation, batches = range(BATCHES)): Task<Float64Array[]> {
  const { dynamics, settings } = simulation;
  const times = stepTimes(simulation);
  const drivers = PathBlock.driversOf(dynamics);
  const arena = Arena.borrow(Draws.doublesFor(times, drivers, BLOCK) + PathRun.doublesFor(times));
  try {
    const run = new PathRun(arena, simulation, times);
    const draws = new Draws(arena, times, run.block, BLOCK, settings);
    const size = batchSize(settings);
    const means: Float64Array[] = [];
    for (const batch of batches) {
      const tally = new Tally(run.outputs);
      for (let first = 0; first < size; first += BLOCK) {
        const count = Math.min(BLOCK, size - first);
        draws.generate(batch, first, count);
        run.addBlock(draws, count, tally);
        yield { stage: 'paths', fraction: (means.length + first / size) / batches.length };
      }
      means.push(tally.means(run.control));
    }
    return means;
  } finally {
    arena.release();
  }
}

export function* priceByPaths(simulation: Simulation): Task<Valuation> {
  const estimates = (yield* simulateBatches(simulation)).map(sum);
  return { ...combineBatches(estimates), estimates };
}

/**
 * Sobol's points can give every batch the same count of paths beyond a digital's strike, and so no standard error. The
 * price may still be out by this share of the payout: a part of one path.
 */
export const countingError = (settings: MonteCarloSettings): number => 0.3 / batchSize(settings);
