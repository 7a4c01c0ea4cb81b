// What the length of the steps adds to a price. Some paths are run twice on one Brownian motion, once with every step halved.
import { clearOfNoise, joinPairs, PROBED_SHARE } from '../engines/monte-carlo/bias.ts';
import { Draws } from '../engines/monte-carlo/draws.ts';
import { BLOCK } from '../engines/monte-carlo/path-run.ts';
import { batchSize } from '../engines/monte-carlo/simulate.ts';
import { Arena } from '../kernels/arena.ts';
import { range } from '../numerics/arrays.ts';
import { BATCHES, combineBatches } from '../numerics/random/batches.ts';
import type { Task } from '../numerics/task.ts';
import type { MonteCarloSettings } from '../workspace/settings.ts';
import { CapCount } from './caps.ts';
import { totalValue, type Claim } from './claim.ts';
import { halved, type JointDynamics } from './dynamics.ts';
import { JointPaths } from './paths.ts';
import { needsFit } from './term-correlation.ts';

export interface StepBias {
  /** A bound on it. */
  bias: number;
  /** It stands above the noise of the price, so shorter steps would pay. */
  matters: boolean;
}

/** The correlation is held over a step, so the scheme is of first order, and halving shows half of the bias. */
const SAFETY = 2.2;

/** A correlation that is fitted on paths carries their noise, which is about twice the price's own. */
const FIT_NOISE = 2;

export function* probeSteps(
  dynamics: JointDynamics,
  settings: MonteCarloSettings,
  claims: Claim[],
): Task<{ biases: StepBias[]; caps: CapCount }> {
  const finer = halved(dynamics);
  const arena = Arena.borrow(Draws.doublesFor(finer.times, 2, BLOCK) + 2 * JointPaths.doublesFor(finer));
  try {
    const asPriced = new JointPaths(arena, dynamics);
    const fine = new JointPaths(arena, finer);
    const draws = new Draws(arena, finer.times, { drivers: 2 }, BLOCK, settings);
    const joined = (driver: number, step: number): Float64Array => draws.at(driver, 2 * step - 1);
    const size = batchSize({ ...settings, paths: Math.max(1024, PROBED_SHARE * settings.paths) });
    const caps = new CapCount(dynamics);
    const sums = claims.map(() => ({ values: range(BATCHES).fill(0), changes: range(BATCHES).fill(0) }));
    for (const batch of range(BATCHES)) {
      for (let first = 0; first < size; first += BLOCK) {
        const count = Math.min(BLOCK, size - first);
        draws.generate(BATCHES + batch, first, count);
        const seed = draws.random.word();
        fine.run(draws.at.bind(draws), count, seed);
        joinPairs(draws, 2, dynamics.times.length - 1, count);
        asPriced.run(joined, count, seed, (step) => caps.add(asPriced, step));
        for (const [n, claim] of claims.entries()) {
          const value = totalValue(claim, asPriced) / size;
          sums[n].values[batch] += value;
          sums[n].changes[batch] += totalValue(claim, fine) / size - value;
        }
        yield;
      }
    }
    const biases = sums.map(({ values, changes }) => {
      const change = combineBatches(changes);
      const noise = Math.sqrt(PROBED_SHARE) * combineBatches(values).standardError;
      const matters = Math.abs(change.value) > Math.max(2 * noise, 3 * change.standardError);
      return { bias: SAFETY * clearOfNoise(change) + (needsFit(dynamics) ? FIT_NOISE * noise : 0), matters };
    });
    return { biases, caps };
  } finally {
    arena.release();
  }
}
