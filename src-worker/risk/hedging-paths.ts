// The paths of a back-test: spot at each hedge, and where a barrier was touched on the way.
import type { Contract } from '../contracts/contract.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { distinctTimes, INSTANT, last, linspace, range, sum } from '../numerics/arrays.ts';
import { MersenneTwister } from '../numerics/random/mersenne.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { visitPaths } from '../pricing/simulation.ts';
import { levelsDuring, type Barrier, type Levels } from '../products/terms/terms.ts';
import { MOST_PATHS, runsOf, type SpotSource } from './hedging-history.ts';

/** A barrier is looked at this often at least, so that a path's own vol can be read from it however few the hedges. */
const LEAST_LOOKS = 52;

export interface HedgePaths {
  /** Of the hedges, from today to the expiry. */
  clocks: number[];
  paths: Float64Array[];
  /** For each path, the first hedge at which a barrier is known to be touched, or −1. */
  touches: number[];
  /** What was used of a history. */
  notes?: string[];
}

const isBeyond = (spot: number, levels?: Levels): boolean => !!levels && (spot <= levels.lower || spot >= levels.upper);

/** Every run of the history as long as the trade, each scaled to start at today's spot. It is watched only at its own points. */
export function historicPaths(history: SpotSource, { maturity, carry }: Contract, barriers: Barrier[]): HedgePaths {
  const { spots: all, steps: days, starts, notes } = runsOf(history, maturity.time);
  const paths = starts.map((start) =>
    Float64Array.from(all.slice(start, start + days + 1), (spot) => (spot * carry.spot) / all[start]),
  );
  // A window's ends go to the nearest day, so that none falls between two.
  const dayOf = (clock: number): number => Math.round((days * clock) / maturity.clock);
  const byDay = barriers.map((barrier) => ({ ...barrier, from: dayOf(barrier.from), to: dayOf(barrier.to) }));
  const levels = range(days + 1).map((day) => levelsDuring(byDay, day, day));
  const touches = paths.map((spots) => spots.findIndex((spot, day) => isBeyond(spot, levels[day])));
  return { clocks: linspace(0, maturity.clock, days + 1), paths, touches, notes };
}

/** The first look by which a barrier is touched, or −1. Between two, it is the chance of a Brownian bridge at the path's own vol. */
function touchFinder(looks: number[], barriers: Barrier[], random: MersenneTwister): (spots: Float64Array) => number {
  const atLook = looks.map((clock) => levelsDuring(barriers, clock, clock));
  const sinceLast = looks.map((clock, n) => (n ? levelsDuring(barriers, looks[n - 1], clock) : undefined));
  return (spots) => {
    const variance = sum(spots.subarray(1).map((spot, n) => Math.log(spot / spots[n]) ** 2)) / last(looks);
    return spots.findIndex((spot, n) => {
      if (isBeyond(spot, atLook[n])) return true;
      const levels = sinceLast[n];
      if (!levels) return false;
      const ofStep = variance * (looks[n] - looks[n - 1]);
      const chance = (level: number): number =>
        Math.exp((-2 * Math.log(spots[n - 1] / level) * Math.log(spot / level)) / ofStep);
      return random.uniform() < chance(levels.lower) + chance(levels.upper);
    });
  };
}

/** Spot is drawn at each end of a window too, so that one which lies between two hedges is seen. */
export function* simulatedPaths(
  context: Context,
  { world, contract, barriers, hedges }: { world: ModelId; contract: Contract; barriers: Barrier[]; hedges: number },
): Task<HedgePaths> {
  const expiry = contract.maturity.clock;
  const clocks = linspace(0, expiry, hedges + 1);
  const looksEach = barriers.length ? Math.ceil(LEAST_LOOKS / hedges) : 1;
  const ends = barriers.flatMap(({ from, to }) => [from, to]);
  const looks = distinctTimes([...linspace(0, expiry, hedges * looksEach + 1), ...ends]);
  const lookAtHedge = clocks.map((clock) => looks.findIndex((look) => look > clock - 2 * INSTANT));
  const firstTouch = touchFinder(looks, barriers, new MersenneTwister(context.settings.mc.seed));
  const paths: Float64Array[] = [];
  const touches: number[] = [];
  const keep = (spots: Float64Array): void => {
    const touch = firstTouch(spots);
    paths.push(Float64Array.from(lookAtHedge, (look) => spots[look]));
    touches.push(touch < 0 ? -1 : lookAtHedge.findIndex((look) => look >= touch));
  };
  yield* quietly(visitPaths(context, { model: world, contract, clocks: looks, count: MOST_PATHS }, keep));
  return { clocks, paths, touches };
}
