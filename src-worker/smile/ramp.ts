import { clamp } from '../numerics/arrays.ts';

/** The values at which a choice begins to count, and counts in full. */
export type Band = readonly [from: number, to: number];

/** A switch that does not leap: 0 up to the start of the band, 1 from its end, and a cubic with level ends between. */
export function ramp(value: number, [from, to]: Band): number {
  const share = clamp((value - from) / (to - from), 0, 1);
  return share * share * (3 - 2 * share);
}

export const blend = (from: number, to: number, share: number): number => from + share * (to - from);
