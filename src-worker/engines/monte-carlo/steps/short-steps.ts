// Where L is steep, a path takes one step as many short ones. Its Brownian motion is filled in by a bridge to the end
// that the step's own draw gave it, so Sobol's points still decide the large moves.
import { rootMeanSquare, tabulate } from '../../../numerics/arrays.ts';
import { inverseNormal } from '../../../numerics/normal.ts';
import { COLUMNS, type LocalTable, TABLE_SIZE } from './local-table.ts';

/** Past this many, the path rests for what is left of the step: one long step could throw it anywhere. */
const MOST_STEPS = 20_000;
/** A short step's normal is one of 4,096 quantiles, which reach 3.7 deviations. */
const QUANTILE_BITS = 12;
let quantiles: Float64Array | undefined;

/** Equally likely normals, with variance one. */
function normalQuantiles(): Float64Array {
  const raw = tabulate(2 ** QUANTILE_BITS, (i) => inverseNormal((i + 0.5) / 2 ** QUANTILE_BITS));
  const size = rootMeanSquare(raw);
  return raw.map((z) => z / size);
}

/** A path's move over part of a step. One object is written again for each, so that nothing is allocated. */
export class Move {
  path = 0;
  /** x at its two ends. */
  start = 0;
  end = 0;
  /** The shares of the step that have passed at its two ends. */
  from = 0;
  to = 1;
  /** L at its start, and its variance V = ∫u dt. */
  vol = 0;
  variance = 0;
}

/**
 * Takes `move`, a whole step with the noise Z, in short steps by the scheme of the `stepSpot` kernel, and gives its end.
 * The draws depend on `seed` alone, so a bumped market meets the same ones. `watch` sees each short step.
 */
export function takeShortSteps(
  { values, origin, density, core }: LocalTable,
  move: Move,
  noise: number,
  seed: number,
  watch?: (move: Move) => void,
): number {
  quantiles ??= normalQuantiles();
  const normals = quantiles;
  const whole = move.variance;
  let x = move.start;
  let left = whole;
  let noiseLeft = noise;
  for (let taken = 0; left > 0 && taken < MOST_STEPS; taken++) {
    const place = Math.min(TABLE_SIZE - 1.000001, Math.max(0, (x / (Math.abs(x) + core) - origin) * density));
    const at = COLUMNS * (place | 0);
    const share = place - (place | 0);
    const b = values[at] + share * (values[at + COLUMNS] - values[at]);
    const slope = values[at + 1] + share * (values[at + COLUMNS + 1] - values[at + 1]);
    const bend = values[at + 2] + share * (values[at + COLUMNS + 2] - values[at + 2]);
    const longest = values[at + 3] + share * (values[at + COLUMNS + 3] - values[at + 3]);
    const v = Math.min(left, longest);
    // Murmur3's finaliser on a Weyl sequence.
    let word = (seed + Math.imul(taken, 0x9e3779b9)) | 0;
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    const part = v / left;
    const z = part * noiseLeft + Math.sqrt(v * (1 - part)) * normals[word >>> (32 - QUANTILE_BITS)];
    const cross = (z * v * (bend - 3 * slope)) / 2 + (v * v * (b * (slope - bend) - slope * slope)) / 2;
    const higher = (b * (slope * (z * z - v) + b * cross)) / 2;
    const end = x + b * z - (b * b * v) / 2 + higher;
    if (watch) {
      move.start = x;
      move.end = end;
      move.from = 1 - left / whole;
      move.to = 1 - (left - v) / whole;
      move.vol = b;
      move.variance = v;
      watch(move);
    }
    x = end;
    left -= v;
    noiseLeft -= z;
  }
  return x;
}
