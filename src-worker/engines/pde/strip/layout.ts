// The nodes and steps of a strip's solve: spot in ln(S/F), the room that is left under the target, and time.
import { InputError } from '../../../format/errors.ts';
import type { Carry } from '../../../market/carry.ts';
import { clamp, DAY, distinctTimes, INSTANT, largest, last, mean, sum, tabulate } from '../../../numerics/arrays.ts';
import { anchoredNodes, type Pace, pacedTimes, quadraticPace } from '../../../numerics/grids.ts';
import type { Strip } from '../../../products/terms/terms.ts';
import { abruptTimes, deviationOver, type Dynamics, reachOf } from '../../dynamics.ts';
import type { Resolution } from '../claim-grid.ts';
import { checkGridSize, laneGrid } from '../lane-grid.ts';
import type { TimeStep } from '../time-steps.ts';

export interface StripClaim {
  rule: Strip;
  /** Of the fixings, ascending. */
  times: number[];
  carry: Carry;
}

// Sizes are set on one-year trades under `lv` on EURUSD 2012. A figure is the gap between the two grids, in bp of one
// fixing's notional.

/** The foci on spot and on the levels are this many deviations wide, as for any other claim. */
const FOCUS_WIDTH = 0.6;
/** Beside spot's weight of 1. The levels share theirs; three times as much moved a monthly TARF's gap by 0.2. */
const FOCUS_WEIGHTS = { firstFixing: 0.3, firstDay: 0.15, levels: 0.5 };
/**
 * As multiples of the settings' spot nodes. Without a target a solve is cheap, and a knock-out forfeits all the later
 * fixings: a weekly accumulator's gap is 76 with the first, and 19 with the second.
 */
const SPOT_NODES = { withTarget: 1.25, without: 2.5 };
/** Intervals of room, over the root of the spot intervals. At half this, they miss 2 bp of a pivot TARF and not 0.6. */
const ROOM_INTERVALS = 2;
/** Rooms are evenly spaced up to this many of one fixing's moves or gains. At 0.5, too few are left for the higher rooms. */
const EVEN_ROOM_MOVES = 1.5;
/**
 * Where a fixing gains many times what it moves, as deep in the money on a peg, the value climbs in steps with the room.
 * Past this many moves the usual rooms are further apart than a step is wide, so they double, up to a limit on the cost.
 */
const SHARP_GAIN_MOVES = 6;
const MOST_ROOM_DOUBLINGS = 3;
/**
 * The shares of the settings' time steps that the way to a fixing takes, per root of its share of the life: toward the
 * fixing, and for the first also away from today. A monthly TARF's gap in time is then under 0.4.
 */
const STEP_SHARES = { toFixing: 0.45, fromToday: 0.35 };
/** However close two fixings are, they have this share of the steps between them: two, on the coarser standard grid. */
const LEAST_STEP_SHARE = 1 / 16;
/** The first node of room, as a share of the second: any gain ends the strip there, and no loss does. */
const LEAST_ROOM = 1e-9;
/** The values of all the rooms take 8 bytes each, so this is 128 MB. */
const MOST_VALUES = 16e6;

/** The grid moves with the strike, so that a bump of spot moves no level within its cell, and Greeks are smooth. */
export function stripNodes(
  { marginal }: Dynamics,
  { rule, times, carry }: StripClaim,
  resolution: Resolution,
): Float64Array {
  const end = last(times);
  const first = times.find((time) => time > INSTANT) ?? end;
  const { deviation, low, high } = reachOf(marginal, end, resolution.width);
  const placeOf = (level: number, time: number): number => clamp(Math.log(level / carry.forward(time)), low, high);
  const foci = [
    { at: 0, width: FOCUS_WIDTH * deviation, weight: 1 },
    { at: 0, width: deviationOver(marginal, 0, first), weight: FOCUS_WEIGHTS.firstFixing },
    { at: 0, width: deviationOver(marginal, 0, Math.min(first, DAY / 2)), weight: FOCUS_WEIGHTS.firstDay },
    ...rule.levels.map((level) => ({
      at: placeOf(level, end / 2),
      width: FOCUS_WIDTH * deviation,
      weight: FOCUS_WEIGHTS.levels / rule.levels.length,
    })),
  ];
  const intervals = (rule.room < Infinity ? SPOT_NODES.withTarget : SPOT_NODES.without) * resolution.spotIntervals;
  return anchoredNodes(placeOf(rule.levels[0], first), { low, high }, foci, intervals, resolution.subdivisions);
}

const justBelow = (level: number): number => level * (1 - 1e-12);

/** The error between rooms is of fourth order, so their number need only follow the root of the spot nodes'. */
const roomIntervals = ({ spotIntervals }: Resolution): number => Math.ceil(ROOM_INTERVALS * Math.sqrt(spotIntervals));

/**
 * Ascending to the whole room, and dense near zero, where one fixing's move decides whether the strip ends. A target
 * that no path through the nodes can reach needs only the one.
 */
export function roomNodes(
  { marginal, rates }: Dynamics,
  { rule, times, carry }: StripClaim,
  nodes: Float64Array,
  resolution: Resolution,
  subdivisions: number,
): Float64Array {
  const { room } = rule;
  // A gain is straight between the levels, so it is largest beside one of them or at an end of the grid.
  const beside = rule.levels.flatMap((level) => [justBelow(level), level]);
  const mostGained = (time: number): number => {
    const ends = [nodes[0], last(nodes)].map((node) => carry.forward(time) * Math.exp(node));
    return largest([...ends, ...beside].map((spot) => room - rule.roomAfter(spot, room)));
  };
  if (room === Infinity || sum(times.map(mostGained)) < room) return Float64Array.of(room);
  const move = (carry.spot * deviationOver(marginal, 0, last(times))) / Math.sqrt(times.length);
  const gain = mean(times.map((time) => room - rule.roomAfter(carry.forward(time), room)));
  const scale = EVEN_ROOM_MOVES * Math.hypot(move, gain);
  // In whole doublings, so that a bump seldom changes the count. Random rates blur the steps, and leave no memory for more.
  const doublings = rates ? 0 : clamp(Math.ceil(Math.log2(gain / move / SHARP_GAIN_MOVES)), 0, MOST_ROOM_DOUBLINGS);
  const count = roomIntervals(resolution) * subdivisions * 2 ** doublings;
  const step = Math.asinh(room / scale) / count;
  const rooms = tabulate(count + 1, (k) => scale * Math.sinh(k * step));
  rooms[0] = LEAST_ROOM * rooms[1];
  rooms[count] = room;
  return rooms;
}

/** Steps that shrink quadratically toward a fixing, where the value is sharp. */
const towardFixing = (start: number, end: number, steps: number): Pace => ({
  to: (time) => steps * (1 - Math.sqrt(Math.max(0, end - time) / (end - start))),
  from: (count) => end - (end - start) * (1 - count / steps) ** 2,
});

/** From the last fixing back to today. Those just before a fixing are small and damped. */
export function stripSteps(dynamics: Dynamics, { times, carry }: StripClaim, resolution: Resolution): TimeStep[] {
  const { timeSteps, timeSubdivisions, rannacherSteps } = resolution;
  const ends = distinctTimes(times.filter((time) => time > INSTANT));
  const stepsOver = (duration: number, share: number): number => timeSteps * share * Math.sqrt(duration / last(ends));
  // Under a smile the density is narrow at first, and the local function changes fast.
  const opening = pacedTimes(0, ends[0], [], quadraticPace(ends[0], stepsOver(ends[0], STEP_SHARES.fromToday)));
  const knots = [...abruptTimes(dynamics), ...opening, ...carry.drops.map(({ clock }) => clock)];
  // There are few steps between fixings, so half as many are damped. With all, a monthly TARF's gap is ten times as wide.
  const damped = Math.ceil(rannacherSteps / 2);
  const steps = ends.flatMap((end, n) => {
    const start = ends[n - 1] ?? 0;
    const count = Math.max(LEAST_STEP_SHARE * timeSteps, stepsOver(end - start, STEP_SHARES.toFixing), 2);
    const cuts = [start, ...pacedTimes(start, end, knots, towardFixing(start, end, count), timeSubdivisions)];
    return cuts.slice(1).map((to, i) => ({ from: cuts[i], to, damped: i >= cuts.length - 1 - damped }));
  });
  return steps.reverse();
}

/** Refuses a grid that no memory holds. */
export function checkStripSize(dynamics: Dynamics, claim: StripClaim, resolution: Resolution): void {
  if (last(claim.times) <= INSTANT) return;
  const nodes = stripNodes(dynamics, claim, resolution);
  const lanes = laneGrid(dynamics, last(claim.times), resolution);
  checkGridSize(nodes, lanes);
  const rooms = roomNodes(dynamics, claim, nodes, resolution, 1).length;
  if (nodes.length * lanes.count * rooms <= MOST_VALUES) return;
  throw new InputError(
    `settings.pde: a grid of ${nodes.length * lanes.count} nodes for each of ${rooms} levels of a TARF's gains is past the limit of ${MOST_VALUES} in all. Lower spotNodes, factorNodes or rateNodes, or use Monte Carlo.`,
    ['settings', 'pde'],
  );
}
