// All that a product may ask of the market, and tell of itself. `contracts/trade-context.ts` supplies it.
import type { Path } from '../format/errors.ts';
import type { Delivery, Moment } from '../format/moment.ts';
import type { When } from '../format/when.ts';
import type { Fixings, PastFixings } from './keys.ts';
import type { Delay } from './terms/delivery.ts';
import type { Piece } from './terms/payoff.ts';
import type { Terms } from './terms/terms.ts';

export interface FixingSeries {
  /** Those still to come, today's among them, in time order. */
  moments: Moment[];
  /** The dates before today; unknown for a schedule with no start. */
  passed?: Moment[];
}

export interface FixingHistory {
  /** Each with its date, where that is known. */
  past: { spot: number; moment?: Moment }[];
  /** The fixings still to come. */
  moments: Moment[];
  /** How many dates lie before today, where that is not the number of values given. */
  passed?: number;
}

export interface HistoryRules {
  /** One value may come before the first date: the level that a swap's first return runs from. */
  mayHaveBase?: boolean;
  /** Whether these fixings have ended the trade, so that it needs no later ones. */
  hasEnded?(spots: number[]): boolean;
}

export interface ProductContext {
  /** The present spot, which a bump moves. */
  readonly spot: number;
  /** The market as it is written. A level that is set from this spot stays under a bump. */
  readonly written: { spot: number; valuationDate?: string };
  /** The present, which settles on the spot date. */
  readonly now: Moment;
  /** The expiry, at which spot is observed. It settles on the trade's own delivery only if the product `goesByDelivery`. */
  readonly maturity: Delivery;
  /** The expiry with the trade's own delivery. */
  readonly delivered: Delivery;
  /** The expiry with its own spot date. */
  readonly ordinary: Delivery;
  readonly delay: Delay;
  /** The same trade as it stands today, before theta has aged it. */
  readonly unaged: ProductContext;
  readonly ledger: {
    /** Whether an amount that is fixed then has yet to settle. */
    counts(fixed: Moment): boolean;
    /** Enters the amounts of the two currencies that a spot of `deciding` chose. */
    exchange(fixed: Moment, pieces: Piece[], deciding: number): void;
  };

  /** A time in the trade's life, at its cut. It may not be after the expiry. `keys` lead to it within the trade. */
  moment(when: When, ...keys: Path): Moment;
  /** Calendar years to the moment's date, whatever its hour. */
  dayTime(moment: Moment): number;
  /** A moment of `unaged`, as this context has it. */
  aged(moment: Moment): Moment;
  /** A level, or the strike that has a delta such as "25C" on the market's smile at the trade's expiry. */
  strike(strike: number | string): number;
  /** A series that may have begun. */
  series(fixings: Fixings, key: string): FixingSeries;
  history(trade: { fixings: Fixings; pastFixings?: PastFixings }, rules?: HistoryRules): FixingHistory;
  /** A formula in S, as a function of spot. */
  formula(text: string, key: string): (spot: number) => number;

  /** What is fixed at the expiry settles on the trade's delivery date, and anything earlier on its own spot date. */
  settling(fixed: Moment): Moment;
  /** Enters an amount that is already fixed. Gives the terms of a trade with nothing more to come. */
  owing(fixed: Moment | undefined, amount: number): Terms;
  /** The same, with a warning that gives the cause. */
  endedEarly(fixed: Moment | undefined, amount: number, cause: string): Terms;
  /** Notes the spots at which a fixing's outcome has a kink or a jump, if it is being fixed now. */
  turnsOn(fixing: Moment | undefined, levels: number[]): void;
  /** Each names the trade, and completes the sentence. */
  refuse(cause: string, ...keys: Path): never;
  warn(code: string, message: string): void;
}
