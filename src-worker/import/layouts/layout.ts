import type { Reading } from '../reading.ts';

export interface Layout {
  /** As a message says it: "an option chain". */
  name: string;
  /** From 0, with no sign of this layout, to 1, where it accounts for every line of numbers. */
  score(rows: string[][], reading: Reading): number;
  read(rows: string[][], reading: Reading): void;
}

/** A header of the layout's own is half the evidence; the lines under it that fit are the other half. */
export const scoreOf = (shareThatFits: number): number => 0.5 + 0.5 * shareThatFits;
