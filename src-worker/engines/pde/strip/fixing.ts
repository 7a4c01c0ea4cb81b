// Values just before a fixing: what it pays, and the value just after it with the room that it leaves.
//   V⁻(S, room) = paid(S, room) + V⁺(S, roomAfter(S, room))
import { lagrangeStencil, locate } from '../../../numerics/interpolation.ts';
import type { Strip } from '../../../products/terms/terms.ts';

/** The values on the whole grid, for each node of room. */
export interface RoomValues {
  rooms: Float64Array;
  fields: Float64Array[];
  /** The lanes in a row of a field, and those of them that are used. */
  width: number;
  lanes: number;
}

/** The fixings at one time on the model's clock. Days of no weight can put several there. */
export interface Fixing {
  forward: number;
  /** What each one's payment is worth today, per unit. */
  discounts: number[];
}

/** A cubic between rooms. Six points were no better where the target is large or the gain has a cap. */
const ROOM_POINTS = 4;
/** The two-point Gauss rule on [0, 1]. */
const GAUSS_POINTS = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];

/** What the fixings pay at one spot in today's money, and the room that is left. */
export function outcomeOf(
  rule: Strip,
  discounts: number[],
  spot: number,
  room: number,
): { paid: number; left: number } {
  let paid = 0;
  let left = room;
  for (let k = 0; k < discounts.length && left > 0; k++) {
    paid += discounts[k] * rule.paid(spot, left);
    left = rule.roomAfter(spot, left);
  }
  return { paid, left };
}

/** Visits points and weights that average under a node's hat function, in pieces that end at each break. */
function eachHatPoint(
  nodes: Float64Array,
  row: number,
  breaks: number[],
  visit: (x: number, weight: number) => void,
): void {
  const [left, centre, right] = nodes.subarray(row - 1, row + 2);
  const cuts = [left, centre, right, ...breaks.filter((x) => x > left && x < right)].sort((a, b) => a - b);
  for (let k = 1; k < cuts.length; k++) {
    const length = cuts[k] - cuts[k - 1];
    for (const share of GAUSS_POINTS) {
      const x = cuts[k - 1] + share * length;
      const hat = x < centre ? (x - left) / (centre - left) : (right - x) / (right - centre);
      visit(x, (hat * length) / (right - left));
    }
  }
}

/** The kinks and jumps of the outcome with this room, in ln(S/F), and the inner rows beside them. */
function breaksAt(
  rule: Strip,
  { forward, discounts }: Fixing,
  nodes: Float64Array,
  room: number,
): { breaks: number[]; rows: number[] } {
  const endings = discounts.flatMap((_, k) => rule.reaching(room / (k + 1)));
  const breaks = [...rule.levels, ...endings].map((level) => Math.log(level / forward));
  const rows = breaks.flatMap((x) => [locate(nodes, x), locate(nodes, x) + 1]);
  return { breaks, rows: rows.filter((row) => row > 0 && row < nodes.length - 1) };
}

/**
 * Takes the values back over a fixing, for the rooms from `firstRoom` up. With `smoothing`, a node beside a kink or a
 * jump takes the outcome's average under its hat function, so the error is of second order wherever the level falls.
 */
export function undoFixing(
  { rooms, fields, width, lanes }: RoomValues,
  nodes: Float64Array,
  rule: Strip,
  fixing: Fixing,
  { smoothing, firstRoom }: { smoothing: boolean; firstRoom: number },
): void {
  const sharp = Array.from(rooms, (room) => breaksAt(rule, fixing, nodes, room));
  const after = new Float64Array(rooms.length * lanes);
  // One node's new value is `cash`, plus its old value in each room from `low` to `high` times that room's weight.
  const weights = new Float64Array(rooms.length);
  let cash = 0;
  let low = 0;
  let high = 0;
  const add = (spot: number, r: number, share: number): void => {
    const { paid, left } = outcomeOf(rule, fixing.discounts, spot, rooms[r]);
    cash += share * paid;
    if (left <= 0) return;
    if (left === rooms[r] || rooms.length === 1) weights[r] += share;
    else {
      const stencil = lagrangeStencil(rooms, left, ROOM_POINTS);
      low = Math.min(low, stencil.first);
      high = Math.max(high, stencil.first + stencil.weights.length - 1);
      for (let k = 0; k < stencil.weights.length; k++) weights[stencil.first + k] += share * stencil.weights[k];
    }
  };
  for (let row = 0, at = 0; row < nodes.length; row++, at += width) {
    const spot = fixing.forward * Math.exp(nodes[row]);
    for (let r = 0; r < rooms.length; r++) for (let m = 0; m < lanes; m++) after[r * lanes + m] = fields[r][at + m];
    for (let r = firstRoom; r < rooms.length; r++) {
      cash = 0;
      low = r;
      high = r;
      if (smoothing && sharp[r].rows.includes(row))
        eachHatPoint(nodes, row, sharp[r].breaks, (x, share) => add(fixing.forward * Math.exp(x), r, share));
      else add(spot, r, 1);
      const field = fields[r];
      for (let m = 0; m < lanes; m++) field[at + m] = cash;
      for (let k = low; k <= high; k++) {
        const weight = weights[k];
        if (weight === 0) continue;
        for (let m = 0; m < lanes; m++) field[at + m] += weight * after[k * lanes + m];
        weights[k] = 0;
      }
    }
  }
}
