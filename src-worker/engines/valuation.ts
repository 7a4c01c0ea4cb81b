import type { ExercisePoint } from './pde/exercise.ts';

/** An engine's answer for one unit of notional, in the domestic currency. */
export interface Valuation {
  value: number;
  /** Of a Monte Carlo price. */
  standardError?: number;
  /** Of a grid price: estimated from the same solve on a grid half as fine. */
  gridError?: number;
  /** What the value was made from: each batch's mean, or the values on the coarser and the finer grid. */
  estimates?: number[];
  boundary?: ExercisePoint[];
}

/** A trade that this model or engine cannot price. The message says why, and what can. */
export class Unsupported extends Error {
  override name = 'Unsupported';
}
