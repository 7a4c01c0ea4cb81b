// What a trade pays, in one of three shapes. Times are on the model's clock, and amounts are per unit of notional.
import type { Moment } from '../../market/timeline.ts';
import type { Payoff, Piece } from './payoff.ts';

/** Watched continuously from `from` to `to`. A side without a barrier is 0 or Infinity. */
export interface Barrier {
  lower: number;
  upper: number;
  from: number;
  to: number;
}

/** One payment at expiry that depends on spot then. With `exerciseFrom`, the holder may take it early. */
export interface Terminal {
  kind: 'terminal';
  payoff: Payoff;
  exerciseFrom?: number;
}

/** One payment if a barrier is never touched, and others if it is. */
export interface Contingent {
  kind: 'barrier';
  barrier: Barrier;
  ifClear: Piece[];
  ifTouched: Piece[];
  /** Paid when the barrier is touched. */
  atHit: Piece[];
}

/** Payments that depend on spot at a list of fixings. */
export interface PathDependent {
  kind: 'path';
  /** Ascending. One that is a whole `Moment` settles on its own spot date. */
  fixings: (Pick<Moment, 'clock' | 'label'> | Moment)[];
  /** Calls `pay` for each payment, with the index of the fixing that it settles from. */
  cashflows(spots: Float64Array, pay: (fixing: number, amount: number) => void): void;
}

export type Terms = Terminal | Contingent | PathDependent;

export const terminal = (payoff: Payoff): Terminal => ({ kind: 'terminal', payoff });

export const isWindowed = ({ from, to }: Barrier, expiry: number): boolean => from > 0 || to < expiry;

/** It is paid at expiry, on spot then alone. */
export const isEuropean = (terms: Terms): boolean => terms.kind === 'terminal' && terms.exerciseFrom === undefined;

export const isAmerican = (terms: Terms): boolean => terms.kind === 'terminal' && terms.exerciseFrom !== undefined;

/** All that is paid on one path of fixings, undiscounted. */
export function totalPaid({ cashflows }: PathDependent, spots: Float64Array): number {
  let total = 0;
  cashflows(spots, (_, amount) => {
    total += amount;
  });
  return total;
}
