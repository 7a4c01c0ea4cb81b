// The spot nodes and the time steps of one backward solve.
import type { Carry } from '../../market/carry.ts';
import { clamp, distinctTimes, INSTANT, largest, linspace, smallest } from '../../numerics/arrays.ts';
import { anchoredNodes, type Focus, focusedNodes, type Pace, pacedTimes, quadraticPace } from '../../numerics/grids.ts';
import { type Barrier, isWindowed } from '../../products/contract.ts';
import { breaksOf, type Payoff, type Piece } from '../../products/payoff.ts';
import { type Dynamics, factorKnots, knotsOf, reachOf } from '../dynamics.ts';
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

export function spotGrid(dynamics: Dynamics, claim: Claim, { spotIntervals, refinement, width }: Resolution): SpotGrid {
  const { barrier, carry, expiry } = claim;
  if (!barrier) {
    const { deviation, low, high } = reachOf(dynamics.marginal, expiry, width);
    const strikes = breaksOf(claim.payoff).map((strike) => ({
      at: clamp(Math.log(strike / carry.forward(expiry)), low, high),
      width: deviation,
      weight: 0.5,
    }));
    // With the strike on a node, no bump can move it within its cell, and Greeks are smooth.
    const nodes = anchoredNodes(
      strikes[0]?.at ?? 0,
      low,
      high,
      [{ at: 0, width: 0.6 * deviation, weight: 1 }, ...strikes],
      spotIntervals,
      refinement,
    );
    return { nodes, frame: carry.forward, first: 0, end: nodes.length - 1 };
  }
  const { deviation, low, high } = spotRange(dynamics, claim, width);
  const [lower, upper] = [barrier.lower, barrier.upper].map((level) => Math.log(level / carry.spot));
  const levels = [lower, upper].filter(Number.isFinite);
  const pins = isWindowed(barrier, expiry)
    ? [
        Math.min(low, ...levels.map((z) => z - deviation)),
        ...levels,
        Math.max(high, ...levels.map((z) => z + deviation)),
      ]
    : [Number.isFinite(lower) ? lower : low, Number.isFinite(upper) ? upper : high];
  const foci: Focus[] = [
    { at: 0, width: 0.6 * deviation, weight: 1 },
    { at: Math.log(carry.forward(expiry) / carry.spot), width: deviation, weight: 0.5 },
    ...levels.map((at) => ({ at, width: 0.15 * Math.min(deviation, upper - lower), weight: 0.35 })),
  ];
  const nodes = focusedNodes(pins, foci, spotIntervals, refinement);
  const rowOf = (level: number, otherwise: number): number =>
    Number.isFinite(level) ? nodes.indexOf(level) : otherwise;
  return { nodes, frame: () => carry.spot, first: rowOf(lower, -1) + 1, end: rowOf(upper, nodes.length) - 1 };
}

export interface TimeStep {
  from: number;
  to: number;
  damped: boolean;
}

/** Steps that shrink quadratically toward `end`, where the value is sharp. */
const toward = (start: number, end: number, steps: number): Pace => ({
  to: (time) => steps * (1 - Math.sqrt(Math.max(0, end - time) / (end - start))),
  from: (count) => end - (end - start) * (1 - count / steps) ** 2,
});

/** As a share of the time steps. Stepping through every slice instead moves a EURUSD touch by under 0.1 bp of payout. */
const LEVERAGE_STEPS = 0.35;

/**
 * A leverage function jumps where its local vol does. Between those times it has a slice for each step of its
 * calibration, but changes smoothly, so longer steps on its mean square serve. They too grow from time zero.
 */
function stepKnots(dynamics: Dynamics, { expiry, exerciseFrom }: Claim, timeSteps: number): number[] {
  const all = knotsOf(dynamics).filter((time) => time < expiry - INSTANT);
  // Second-order Greeks need the short steps at a free boundary, and where the θ of three dimensions does not damp.
  if (exerciseFrom !== undefined || dynamics.rates) return all;
  const abrupt = new Set([...dynamics.marginal.map(({ until }) => until), ...factorKnots(dynamics)]);
  const ends = [...distinctTimes(all.filter((time) => abrupt.has(time))), expiry];
  return ends.flatMap((end, n) => {
    const start = ends[n - 1] ?? 0;
    const inner = all.filter((time) => time > start + INSTANT && time < end - INSTANT);
    const paced = pacedTimes(start, end, [], quadraticPace(end, LEVERAGE_STEPS * timeSteps));
    return paced.length > inner.length ? [...inner, end] : paced;
  });
}

/** From the expiry back to zero. Each time at which the value gains a kink or a jump starts with small, damped steps. */
export function backwardSteps(
  dynamics: Dynamics,
  claim: Claim,
  { timeSteps, timeRefinement: refinement, rannacherSteps }: Resolution,
): TimeStep[] {
  const { expiry, barrier, exerciseFrom, carry } = claim;
  const drops = carry.drops.map((drop) => drop.clock);
  const sharp = [barrier?.from, barrier?.to, exerciseFrom, ...(barrier || exerciseFrom !== undefined ? drops : [])];
  const ends = [
    ...distinctTimes(
      sharp.filter((time) => time !== undefined).filter((time) => time > INSTANT && time < expiry - INSTANT),
    ),
    expiry,
  ];
  const knots = [...stepKnots(dynamics, claim, timeSteps), ...drops];
  const steps = ends
    .flatMap((end, n) => {
      const start = ends[n - 1] ?? 0;
      const times = [
        start,
        ...pacedTimes(start, end, knots, toward(start, end, timeSteps * Math.sqrt((end - start) / expiry)), refinement),
      ];
      return times.slice(1).map((to, i) => ({ from: times[i], to, damped: i >= times.length - 1 - rannacherSteps }));
    })
    .reverse();
  if (!dynamics.rates || !barrier) return steps;
  // The θ that three dimensions need does not damp the ringing at a barrier, so two short implicit steps close the solve.
  const { to } = steps.pop() as TimeStep;
  return [
    ...steps,
    { from: to / 4, to, damped: false },
    { from: to / 8, to: to / 4, damped: true },
    { from: 0, to: to / 8, damped: true },
  ];
}
