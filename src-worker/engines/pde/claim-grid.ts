// The spot nodes of one backward solve.
import type { Carry } from '../../market/carry.ts';
import { clamp, DAY, INSTANT, largest, linspace, smallest, sum } from '../../numerics/arrays.ts';
import { anchoredNodes, type Focus, focusedNodes } from '../../numerics/grids.ts';
import { breaksOf, type Payoff, type Piece } from '../../products/terms/payoff.ts';
import { type Barrier, isWindowed } from '../../products/terms/terms.ts';
import { deviationOver, type Dynamics, reachOf } from '../dynamics.ts';
import type { LaneDivision } from './lane-grid.ts';

/** What one backward solve values: a payoff that dies at a barrier, or that may be taken early. */
export interface Claim {
  expiry: number;
  carry: Carry;
  payoff: Payoff;
  barrier?: Barrier;
  atHit?: Piece[];
  exerciseFrom?: number;
}

export interface Resolution extends LaneDivision {
  spotIntervals: number;
  timeSteps: number;
  /** Cuts every spot interval into this many, and every time step into `timeRefinement`. */
  refinement: number;
  timeRefinement: number;
  width: number;
  rannacherSteps: number;
  smoothing: boolean;
}

export interface SpotGrid {
  /** ln(S / frame(t)). */
  nodes: Float64Array;
  /** Spot itself where barriers must stay on nodes; otherwise the forward, so that the carry vanishes. */
  frame(time: number): number;
  /** The rows between the barriers. */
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
  const shares = linspace(0, 1, 9);
  const edge = (reach: number): number[] =>
    shares.map((share) => Math.log(carry.forward(expiry * share * share) / carry.spot) + reach * share);
  // Against a strong carry the reach is short, and spot must still lie well inside it.
  return { deviation, low: smallest([...edge(low), low / 4]), high: largest([...edge(high), high / 4]) };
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
  return hasSmile ? [earlyFocus(dynamics, expiry, DAY / 2, 0.25)] : [];
}

function forwardGrid(dynamics: Dynamics, claim: Claim, { spotIntervals, refinement, width }: Resolution): SpotGrid {
  const { carry, expiry } = claim;
  const { deviation, low, high } = reachOf(dynamics.marginal, expiry, width);
  const strikes = breaksOf(claim.payoff).map((strike) => ({
    at: clamp(Math.log(strike / carry.forward(expiry)), low, high),
    width: deviation,
    weight: 0.5,
  }));
  const firstDay = firstDayFoci(dynamics, expiry);
  const foci = [{ at: 0, width: 0.6 * deviation, weight: 1 }, ...firstDay, ...strikes];
  // The first day's nodes come on top, so that a far strike loses none.
  const intervals = spotIntervals * (1 + 1.5 * sum(firstDay.map(({ weight }) => weight)));
  // With the strike on a node, no bump can move it within its cell, and Greeks are smooth.
  const nodes = anchoredNodes(strikes[0]?.at ?? 0, { low, high }, foci, intervals, refinement);
  return { nodes, frame: carry.forward, first: 0, end: nodes.length - 1 };
}

/** Dense at spot, along the forward's way, and at each barrier: there on the scale of the shortest time that matters. */
function barrierFoci(dynamics: Dynamics, claim: Claim, barrier: Barrier, deviation: number): Focus[] {
  const { carry, expiry } = claim;
  const [lower, upper] = [barrier.lower, barrier.upper].map((level) => Math.log(level / carry.spot));
  const carried = carriedDeviations(dynamics, claim);
  const events = [barrier.from, barrier.to, ...carry.drops.map(({ clock }) => clock)];
  const firstEvent = smallest(events.filter((time) => time > INSTANT));
  const watched = Math.sqrt((barrier.to - barrier.from) / expiry);
  // Against a strong carry, the value falls to the barrier's within σ²/2μ.
  const layer = Math.min(watched * deviation, upper - lower, (3 * deviation) / carried);
  const way = [0.4, 0.6, 0.8, 1].map((share) => ({
    at: Math.log(carry.forward(share * expiry) / carry.spot),
    width: deviation * Math.max(1, carried / 5),
    weight: 0.125 + carried / 12,
  }));
  return [
    { at: 0, width: 0.6 * deviation, weight: 1 },
    ...firstDayFoci(dynamics, expiry),
    earlyFocus(dynamics, expiry, firstEvent, 0.6),
    ...way,
    ...[lower, upper].filter(Number.isFinite).map((at) => ({ at, width: 0.15 * layer, weight: 0.7 - 0.35 * watched })),
  ].filter(({ weight }) => weight > 0);
}

export function spotGrid(dynamics: Dynamics, claim: Claim, resolution: Resolution): SpotGrid {
  const { barrier, carry, expiry } = claim;
  if (!barrier) return forwardGrid(dynamics, claim, resolution);
  const { deviation, low, high } = spotRange(dynamics, claim, resolution.width);
  const [lower, upper] = [barrier.lower, barrier.upper].map((level) => Math.log(level / carry.spot));
  const levels = [lower, upper].filter(Number.isFinite);
  const pins = isWindowed(barrier, expiry)
    ? [
        Math.min(low, ...levels.map((z) => z - deviation)),
        ...levels,
        Math.max(high, ...levels.map((z) => z + deviation)),
      ]
    : [Number.isFinite(lower) ? lower : low, Number.isFinite(upper) ? upper : high];
  const foci = barrierFoci(dynamics, claim, barrier, deviation);
  const nodes = focusedNodes(pins, foci, resolution.spotIntervals, resolution.refinement);
  const rowOf = (level: number, otherwise: number): number =>
    Number.isFinite(level) ? nodes.indexOf(level) : otherwise;
  return { nodes, frame: () => carry.spot, first: rowOf(lower, -1) + 1, end: rowOf(upper, nodes.length) - 1 };
}
