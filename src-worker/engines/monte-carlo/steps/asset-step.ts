// One asset's step on a block of paths, under any model with a local function: dx = −½L² dV + L dZ.
import type { Arena } from '../../../kernels/arena.ts';
import { type LocalTable, TABLE_SIZE } from './local-table.ts';
import { Move, takeShortSteps } from './short-steps.ts';

/** Rows of the arena, with one number a path. */
export interface AssetRows {
  count: number;
  /** ln(S/F). */
  x: Float64Array;
  /** The step's Z, its variance V, and V's mean given the step's start. */
  noise: Float64Array;
  variance: Float64Array;
  expected: Float64Array;
  /** L where each path began the last step. */
  vols: Float64Array;
  /** 1 for each path that took the last step in short ones. */
  wasSplit?: Uint8Array;
}

/** An odd multiplier, so that no two paths of a block share a seed. */
const PATH_HASH = 0x2c1b3c6d;

/** Moves `x`. Where L is too steep for one step, a path takes short ones that depend on `seed`, and `watch` sees them. */
export function stepAsset(
  { kernels }: Arena,
  { count, x, noise, variance, expected, vols, wasSplit }: AssetRows,
  table: LocalTable,
  seed: number,
  watch?: (move: Move) => void,
): void {
  const anyHeld = kernels.stepSpot(
    count,
    table.values.byteOffset,
    TABLE_SIZE,
    table.origin,
    table.density,
    table.core,
    noise.byteOffset,
    variance.byteOffset,
    expected.byteOffset,
    x.byteOffset,
    vols.byteOffset,
  );
  wasSplit?.fill(0);
  if (!anyHeld) return;
  const move = new Move();
  for (let p = 0; p < count; p++) {
    if (vols[p] >= 0) continue;
    vols[p] = -vols[p];
    if (wasSplit) wasSplit[p] = 1;
    move.path = p;
    move.start = x[p];
    move.variance = variance[p];
    x[p] = takeShortSteps(table, move, noise[p], seed ^ Math.imul(p + 1, PATH_HASH), watch);
  }
}
