// The spot nodes of one backward solve.
import type { Carry } from '../../market/carry.ts';
import { clamp, DAY, distinctTimes, INSTANT, largest, last, linspace, smallest, sum } from '../../numerics/arrays.ts';
import { anchoredNodes, focusedNodes, type Focus } from '../../numerics/grids.ts';
import { breaksOf, type Payoff, type Piece } from '../../products/terms/payoff.ts';
import { distinctLevels, isFixing, wholeLifeBarrier, type Barrier, type Levels } from '../../products/terms/terms.ts';
import { deviationOver, reachOf, sliceValue, type Dynamics } from '../dynamics.ts';
import { overlaps } from '../periods.ts';
import * as tuning from './grid-tuning.ts';
import type { LaneDivision } from './lane-grid.ts';

/** What one backward solve values: a payoff that dies at a barrier, or that may be taken early. */
export interface Claim {
  expiry: number;
  carry: Carry;
  payoff: Payoff;
  /** At least one, if any. */
  barriers?: Barrier[];
  atHit?: Piece[];
  exerciseFrom?: number;
}

export interface Resolution extends LaneDivision {
  spotIntervals: number;
  timeSteps: number;
  /** Cuts every spot interval into this many, and every time step into `timeSubdivisions`. */
  subdivisions: number;
  timeSubdivisions: number;
  width: number;
  rannacherSteps: number;
  smoothing: boolean;
}

export interface SpotGrid {
  /** ln(S / frame(t)). */
  nodes: Float64Array;
  /** Spot itself where barriers must stay on nodes; otherwise the forward, so that the carry vanishes. */
  frame(time: number): number;
}

/** The rows between two barriers. */
export interface Rows {
  first: number;
  end: number;
}

/** The range of ln(S/S₀) that spot can reach before expiry. */
export function spotRange(
  { marginal }: Dynamics,
  { expiry, carry }: Claim,
  width: number,
): { deviation: number; low: number; high: number } {
  const { deviation, low, high } = reachOf(marginal, expiry, width);
  const shares = linspace(0, 1, tuning.EDGE_SAMPLES);
  const edge = (reach: number): number[] =>
    shares.map((share) => Math.log(carry.forward(expiry * share * share) / carry.spot) + reach * share);
  return {
    deviation,
    low: smallest([...edge(low), tuning.LEAST_REACH_SHARE * low]),
    high: largest([...edge(high), tuning.LEAST_REACH_SHARE * high]),
  };
}

/** How many of its own deviations the carry moves spot by, dividends apart. In a frame of fixed spot, a grid must follow it. */
export function carriedDeviations(dynamics: Dynamics, { carry, expiry }: Claim): number {
  const drift = Math.log(carry.forward(expiry) / carry.spot) - sum(carry.drops.map(({ logRatio }) => logRatio));
  return Math.abs(drift) / deviationOver(dynamics.marginal, 0, expiry);
}

/** A focus on spot for what happens by `time`, which fades as that nears the expiry. */
function earlyFocus(dynamics: Dynamics, expiry: number, time: number, weight: number): Focus {
  const until = Math.min(time, expiry);
  return { at: 0, width: deviationOver(dynamics.marginal, 0, until), weight: weight * (1 - Math.sqrt(until / expiry)) };
}

/** A smile has all its shape within the first day's move, and gamma is wrong on a grid that does not see it. */
function firstDayFoci(dynamics: Dynamics, expiry: number): Focus[] {
  const hasSmile = dynamics.local[0].x.length > 1;
  return hasSmile ? [earlyFocus(dynamics, expiry, DAY / 2, tuning.FIRST_DAY_WEIGHT)] : [];
}

function forwardGrid(dynamics: Dynamics, claim: Claim, { spotIntervals, subdivisions, width }: Resolution): SpotGrid {
  const { carry, expiry } = claim;
  const { deviation, low, high } = reachOf(dynamics.marginal, expiry, width);
  const strikes = breaksOf(claim.payoff).map((strike) => ({
    at: clamp(Math.log(strike / carry.forward(expiry)), low, high),
    width: deviation,
    weight: tuning.STRIKE_WEIGHT,
  }));
  const firstDay = firstDayFoci(dynamics, expiry);
  const foci = [{ at: 0, width: tuning.SPOT_WIDTH * deviation, weight: 1 }, ...firstDay, ...strikes];
  // The first day's nodes come on top, so that a far strike loses none.
  const intervals = spotIntervals * (1 + tuning.FIRST_DAY_NODES * sum(firstDay.map(({ weight }) => weight)));
  // With the strike on a node, no bump can move it within its cell, and Greeks are smooth.
  const nodes = anchoredNodes(strikes[0]?.at ?? 0, { low, high }, foci, intervals, subdivisions);
  return { nodes, frame: carry.forward };
}

/** The shortest time for which a level is watched, or that lies between two of its fixings, as a share of the expiry. */
function briefestShare(barriers: Barrier[], expiry: number): number {
  const fixings = distinctTimes([0, ...barriers.filter(isFixing).map(({ to }) => to)]);
  const spans =
    fixings.length > 1
      ? [(tuning.FIXING_INTERVALS * last(fixings)) / (fixings.length - 1)]
      : barriers.map(({ from, to }) => to - from);
  return Math.min(1, smallest(spans) / expiry);
}

/** Dense at spot, along the forward's way, and at each barrier: there on the scale of the shortest time that matters. */
function barrierFoci(
  dynamics: Dynamics,
  claim: Claim,
  { barriers, levels }: { barriers: Barrier[]; levels: number[] },
  deviation: number,
): Focus[] {
  const { carry, expiry } = claim;
  const carried = carriedDeviations(dynamics, claim);
  const events = [...barriers.flatMap(({ from, to }) => [from, to]), ...carry.drops.map(({ clock }) => clock)];
  const firstEvent = smallest(events.filter((time) => time > INSTANT));
  const watched = Math.sqrt(briefestShare(barriers, expiry));
  const corridor = smallest(
    barriers.map(({ lower, upper }) => Math.log(upper / carry.spot) - Math.log(lower / carry.spot)),
  );
  const layer = Math.min(watched * deviation, corridor, (tuning.CARRY_LAYER * deviation) / carried);
  const weight = tuning.BARRIER_WEIGHT * (2 - watched) * Math.min(1, tuning.FULL_WEIGHT_LEVELS / levels.length);
  const way = tuning.WAY_SHARES.map((share) => ({
    at: Math.log(carry.forward(share * expiry) / carry.spot),
    width: deviation * Math.max(1, carried / tuning.WAY_PARTS),
    weight: tuning.WAY_WEIGHT + carried / tuning.CARRY_PER_WEIGHT,
  }));
  return [
    { at: 0, width: tuning.SPOT_WIDTH * deviation, weight: 1 },
    ...firstDayFoci(dynamics, expiry),
    earlyFocus(dynamics, expiry, firstEvent, tuning.FIRST_EVENT_WEIGHT),
    ...way,
    ...levels.map((at) => ({ at, width: tuning.BARRIER_WIDTH * layer, weight })),
  ].filter((focus) => focus.weight > 0);
}

/**
 * The range of ln(S/S₀) from which spot can still get back inside the barriers by the next fixing. Beyond it the value
 * is that of a touch, whatever the grid does there.
 */
function rangeThatMatters({ marginal }: Dynamics, claim: Claim, barriers: Barrier[], width: number): number[] {
  const { carry, expiry } = claim;
  if (carry.drops.length || !barriers.every(isFixing)) return [-Infinity, Infinity];
  const times = distinctTimes([0, ...barriers.map(({ to }) => to), expiry]);
  const edges = [smallest(barriers.map(({ lower }) => lower)), largest(barriers.map(({ upper }) => upper))];
  const forwards = times.map((time) => carry.forward(time));
  return edges.map((level, k) => {
    const side = k ? 1 : -1;
    if (!(level > 0 && level < Infinity)) return side * Infinity;
    const start = side * Math.max(0, side * Math.log(level / carry.spot));
    const reaches = times.slice(1).map((to, n) => {
      const x = start + Math.log(carry.spot / forwards[n]);
      const deviationAt = (at: number): number =>
        Math.sqrt(
          sum(overlaps(marginal, times[n], to).map(({ period, duration }) => sliceValue(period, at) ** 2 * duration)),
        );
      const near = deviationAt(x);
      const far = deviationAt(x + side * width * near);
      return width * Math.max(near, far) + Math.abs(Math.log(forwards[n + 1] / forwards[n]));
    });
    return start + side * largest(reaches);
  });
}

/** The nodes that span a range, with enough to spare that a stencil at its end is whole. */
function nodesOver(nodes: Float64Array, [low, high]: number[]): Float64Array {
  const first = nodes.findIndex((node) => node >= low);
  const end = nodes.findLastIndex((node) => node <= high);
  return nodes.slice(Math.max(0, first - tuning.SPARE_NODES), end + 1 + tuning.SPARE_NODES);
}

export function spotGrid(dynamics: Dynamics, claim: Claim, resolution: Resolution): SpotGrid {
  const { barriers, carry, expiry } = claim;
  if (!barriers) return forwardGrid(dynamics, claim, resolution);
  const { deviation, low, high } = spotRange(dynamics, claim, resolution.width);
  const levels = distinctLevels(barriers).map((level) => Math.log(level / carry.spot));
  const only = wholeLifeBarrier(barriers, expiry);
  // Nothing lies beyond a barrier that is always watched.
  const pins = only
    ? [only.lower > 0 ? levels[0] : low, only.upper < Infinity ? last(levels) : high]
    : [Math.min(low, levels[0] - deviation), ...levels, Math.max(high, last(levels) + deviation)];
  const foci = barrierFoci(dynamics, claim, { barriers, levels }, deviation);
  // Each level past the second brings nodes of its own, and so does each doubling of the fixings past a few.
  const fixings = barriers.filter(isFixing).length;
  const more =
    1 +
    tuning.NODES_PER_LEVEL * Math.max(0, levels.length - 2) +
    tuning.NODES_PER_DOUBLING * Math.log2(Math.max(1, fixings / tuning.FEW_FIXINGS));
  const nodes = focusedNodes(pins, foci, more * resolution.spotIntervals, resolution.subdivisions);
  const range = rangeThatMatters(dynamics, claim, barriers, tuning.RETURN_REACH_SHARE * resolution.width);
  return { nodes: nodesOver(nodes, range), frame: () => carry.spot };
}

/** Every barrier's level is a node. */
export function rowsBetween({ nodes, frame }: SpotGrid, { lower, upper }: Levels): Rows {
  const rowOf = (level: number): number => nodes.indexOf(Math.log(level / frame(0)));
  return { first: lower > 0 ? rowOf(lower) + 1 : 0, end: (upper < Infinity ? rowOf(upper) : nodes.length) - 1 };
}
