// A trade on a market, as an engine takes it. Amounts are per unit of notional.
import type { Warning } from '../format/errors.ts';
import type { Maturity } from '../market/basis.ts';
import type { Carry } from '../market/carry.ts';
import type { Terms } from '../products/terms/terms.ts';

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
  /** What is fixed and not yet paid, in present value. From the expiry's cut on, that is the whole value. */
  settled: number;
  /** What it has paid since an earlier day, if it was built with one. */
  paid?: number;
  /** The spots at which something that is decided today turns out otherwise. Each belongs to the spots above it. */
  edges?: number[];
  warnings: Warning[];
}
