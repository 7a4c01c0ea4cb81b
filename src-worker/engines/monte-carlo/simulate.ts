import { Arena } from '../../kernels/arena.ts';
import { distinctTimes, INSTANT, linspace, range, sum } from '../../numerics/arrays.ts';
import { BATCHES, combineBatches } from '../../numerics/batches.ts';
import type { Task } from '../../numerics/task.ts';
import type { Contract } from '../../products/contract.ts';
import type { MonteCarloSettings } from '../../workspace/settings.ts';
import { type Dynamics, knotsOf, periodAt } from '../dynamics.ts';
import { localScale } from '../factor-moments.ts';
import { Unsupported, type Valuation } from '../valuation.ts';
import { Draws } from './draws.ts';
import { barrierObserver, fixingObserver, type Observer, terminalObserver } from './observers.ts';
import { localTable, PathBlock, TABLE_SIZE } from './path-block.ts';

/** Paths are made this many at a time, so memory does not grow with their number. */
const BLOCK = 512;
const DAY = 1 / 365;
/** A long trade's steps grow past a week so that they number about this many; a short one's shrink to give at least 48, or more at a barrier. */
const [MOST_STEPS, LEAST_STEPS, LEAST_BARRIER_STEPS] = [300, 48, 160];

/** Daily, then weekly, through every knot. The first time is zero. */
export function pathTimes(expiry: number, knots: number[], dailySteps: number, least: number): number[] {
  const turn = dailySteps * DAY;
  const ends = [...distinctTimes([...knots, turn].filter((time) => time > INSTANT && time < expiry - INSTANT)), expiry];
  return [
    0,
    ...ends.flatMap((end, n) => {
      const start = ends[n - 1] ?? 0;
      const scheduled = (end - start) / (end < turn + INSTANT ? DAY : Math.max(7 * DAY, expiry / MOST_STEPS));
      const count = Math.ceil(Math.max(1, scheduled - 0.2, (least * (end - start)) / expiry - 0.2));
      return [...linspace(start, end, count + 1).slice(1, -1), end];
    }),
  ];
}

/** Each batch has the same number of paths, a multiple of four, so the total may be a little above what was asked. */
export const batchSize = ({ paths }: MonteCarloSettings): number => 4 * Math.ceil(paths / (4 * BATCHES));

/** The part of a contract that paths need. */
type Simulated = Pick<Contract, 'terms' | 'carry'> & { maturity: { clock: number } };

function observerOf({ terms, carry, maturity }: Simulated, dynamics: Dynamics, settings: MonteCarloSettings): Observer {
  if (terms.kind === 'path') return fixingObserver(terms, carry, BLOCK, !!dynamics.rates);
  if (terms.kind === 'barrier')
    return barrierObserver(terms, carry, maturity.clock, dynamics, BLOCK, settings.barrierCorrection);
  if (terms.exerciseFrom !== undefined)
    throw new Unsupported('paths cannot value early exercise; use the pde or lattice engine');
  return terminalObserver(terms, carry, maturity.clock);
}

/** For each of the given batches, the mean present value of each of the contract's outputs. A batch is the same wherever it runs. */
export function* simulateBatches(
  dynamics: Dynamics,
  contract: Simulated,
  settings: MonteCarloSettings,
  batches = range(BATCHES),
): Task<Float64Array[]> {
  const observer = observerOf(contract, dynamics, settings);
  const expiry = contract.maturity.clock;
  const knots = [...observer.knots, ...knotsOf(dynamics), ...contract.carry.drops.map(({ clock }) => clock)];
  // With a vol that depends on time alone, a step of any length is exact.
  const isExact =
    !observer.continuous &&
    !dynamics.rates &&
    dynamics.factor.kind === 'none' &&
    dynamics.local.every(({ x }) => x.length === 1);
  const times = isExact
    ? distinctTimes([0, ...knots.filter((time) => time < expiry - INSTANT), expiry])
    : pathTimes(expiry, knots, settings.dailySteps, observer.continuous ? LEAST_BARRIER_STEPS : LEAST_STEPS);
  const arena = Arena.borrow(
    Draws.doublesFor(times, PathBlock.driversOf(dynamics), BLOCK) +
      PathBlock.doublesFor(BLOCK) +
      times.length * (3 * TABLE_SIZE + 8),
  );
  try {
    const block = new PathBlock(arena, dynamics, BLOCK);
    const draws = new Draws(arena, times, block.drivers, block.factor.needs === 'single', BLOCK, settings);
    const steps = times.slice(1).map((to, n) => ({
      plan: block.plan(times[n], to),
      table: localTable(
        periodAt(dynamics.local, to),
        localScale(dynamics.factor, times[n], to),
        dynamics.marginal,
        times[n],
        to,
        arena.doubles(3 * TABLE_SIZE),
      ),
      normals: (driver: number) => draws.at(driver, n + 1),
    }));
    const size = batchSize(settings);
    const means: Float64Array[] = [];
    for (const batch of batches) {
      const sums = new Float64Array(observer.outputs);
      for (let first = 0; first < size; first += BLOCK) {
        const count = Math.min(BLOCK, size - first);
        draws.generate(batch, first, count);
        block.start(count, draws.single, draws.random);
        observer.start?.(block);
        for (const { plan, table, normals } of steps) {
          block.moveFactor(plan, normals, draws.random);
          block.moveSpot(plan, table, normals);
          if (settings.forwardMatching) block.matchForward();
          observer.afterMove?.(block, plan);
          block.payDividend(plan);
          observer.afterStep?.(block, plan);
        }
        observer.finish(block, sums);
        yield { stage: 'paths', fraction: (means.length + first / size) / batches.length };
      }
      means.push(sums.map((total) => total / size));
    }
    return means;
  } finally {
    arena.release();
  }
}

export function* priceByPaths(dynamics: Dynamics, contract: Contract, settings: MonteCarloSettings): Task<Valuation> {
  return combineBatches((yield* simulateBatches(dynamics, contract, settings)).map(sum));
}
