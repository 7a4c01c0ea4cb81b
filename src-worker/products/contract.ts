// What a trade needs from an engine. Times are on the model's clock, and amounts are per unit of notional.
import type { Maturity } from '../market/basis.ts';
import type { Carry } from '../market/carry.ts';
import type { Moment } from '../market/timeline.ts';
import type { Warning } from '../workspace/errors.ts';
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

export interface Contract {
  maturity: Maturity;
  carry: Carry;
  terms: Terms;
  /** The strike as a level, where the trade has one. */
  strike?: number;
  /** What errors are measured against: its payout in the domestic currency if it `paysCash`, and otherwise spot. */
  unit: number;
  /** It pays a set amount, and not one that grows with spot's move. */
  paysCash: boolean;
  /** A payment that is already due, in present value. */
  settled: number;
  warnings: Warning[];
}

export const isWindowed = ({ from, to }: Barrier, expiry: number): boolean => from > 0 || to < expiry;
