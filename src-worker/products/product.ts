// All that smilebench knows of one kind of trade. The page loads products too, for their schemas and tickets, so a
// product learns of the market only through its `ProductContext`.
import type * as z from 'zod';
import type { ProductContext } from './context.ts';
import type { Terms } from './terms/terms.ts';

export interface Currencies {
  foreign: string;
  domestic: string;
}

/** One control of a ticket. `key` leads into the trade. */
export type TicketField =
  | { kind: 'strike'; placeholder?: string }
  | { kind: 'fixings'; setsAnnualisation?: boolean }
  | { kind: 'monitoring' | 'windows' | 'legs' | 'vega-notional' }
  | { kind: 'past-fixings'; needsDates?: boolean }
  | { kind: 'toggle'; label: string; key: string; fallback: boolean; clears?: string }
  /** The first choice is the default. A change removes the key that it `clears`. */
  | { kind: 'choice'; label: string; key: string; choices: Record<string, string>; clears?: string }
  | {
      kind: 'number' | 'percent' | 'when' | 'formula';
      label: string;
      key: string | string[];
      unit?: string;
      placeholder?: string;
    };

/** The market that a new trade is struck around. */
export interface Striking {
  /** Spot moved by so many standard deviations to the expiry, and rounded. */
  level(deviations: number): number;
  /** To the expiry. */
  years: number;
  /** At the money. */
  vol: number;
}

/** What a notional counts. An option's premium grows with spot's move; a payout and a note are set amounts. */
export interface Notional {
  kind: 'option' | 'payout' | 'note';
  currency: keyof Currencies;
  /** It is traded at each fixing. */
  isPerFixing?: boolean;
}

/** What a trade is, when it is priced on three pairs at once. */
export interface JointTerms<Fields> {
  /** The pairs that it observes. Undefined is the workspace's own market. */
  underlyings(trade: Fields): (string | undefined)[];
  /** What it pays at expiry, in its `currency`. The spots, and `strikeOn`'s index, follow the order of `underlyings`. */
  payoff(trade: Fields, strikeOn: (index: number, strike: number | string) => number): (spots: Float64Array) => number;
  /** It has a meaning on one pair too, and unless told otherwise pays in that pair's domestic currency. */
  isOnOnePair?: boolean;
}

export interface Product<Schema extends z.ZodObject, Fields = z.infer<Schema>> {
  schema: Schema;
  terms(trade: Fields, context: ProductContext): Terms;
  joint?: JointTerms<Fields>;
  /** Its terms in desk shorthand, without the expiry or the notional. */
  shorthand(trade: Fields): string;
  /** The ticket's controls, after the name, expiry and notional. */
  ticket(trade: Fields, currencies: Currencies): TicketField[];
  /** New trades, by their names in the menu. */
  templates: Record<string, (around: Striking) => Omit<Fields, 'id' | 'expiry'>>;
  /** An option on the foreign currency, unless this says otherwise. */
  notional?(trade: Fields): Notional;
  /** It never costs its holder anything, so a value just below zero is rounding. */
  isAsset?(trade: Fields): boolean;
  /** Why its levels cannot be moved to another market, if they cannot. */
  whyImmovable?(trade: Fields): string | undefined;
  /** Its strike is set against the forward to its own delivery date. Any other product observes ordinary spot. */
  goesByDelivery?: boolean;
  needsForwardSmile?: boolean;
  /** Its strike is a vol, and no level of spot. */
  strikeIsVol?: boolean;
  /** It pays at expiry whatever spot did, so it has a value until then without an `expirySpot`. */
  alwaysPays?: boolean;
  /** What it takes from each day's market until it is booked, besides a strike by delta and dates by tenor. */
  floats?(trade: Fields): { levels?: boolean; dates?: boolean };
  /** The trade with that written down. */
  booked?(trade: Fields, context: ProductContext): Fields;
  /** The chart of its value by fixing, for a product that pays at several. */
  flows?: { title: string; note?: string };
}
