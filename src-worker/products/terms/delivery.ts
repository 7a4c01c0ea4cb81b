// A delivery date other than the expiry's own spot date. It changes what a payment is worth, and never spot's path.
import type { Delivery } from '../../format/moment.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import { beyond, type Piece } from './payoff.ts';
import type { PathDependent } from './terms.ts';

/** What one unit of each currency, paid on the delivery date, is worth on the expiry's spot date. */
export interface Delay {
  domestic: number;
  foreign: number;
}

export function delayOf(ordinary: Delivery, delivered: Delivery): Delay {
  const domestic = delivered.discount / ordinary.discount;
  return { domestic, foreign: (domestic * delivered.forward) / ordinary.forward };
}

/** Amounts of the two currencies, paid late on a condition that spot decides. */
export const paidLate = (pieces: Piece[], { domestic, foreign }: Delay): Piece[] =>
  pieces.map((piece) => ({ ...piece, cash: domestic * piece.cash, asset: foreign * piece.asset }));

/** An option to exchange the currencies on the delivery date: the holder goes by the forward to that date. */
export const deliveredOption = (sign: number, strike: number, delay: Delay): Piece[] =>
  paidLate(beyond(sign, (strike * delay.domestic) / delay.foreign, -sign * strike, sign), delay);

/** The same cash flows, with those that are fixed at `expiry` paid late. */
export function withLateCash(terms: PathDependent, expiry: number, { domestic }: Delay): PathDependent {
  if (domestic === 1) return terms;
  const factors = terms.fixings.map(({ clock }) => (clock > expiry - INSTANT ? domestic : 1));
  return {
    ...terms,
    strip: terms.strip && { ...terms.strip, delays: factors },
    cashflows: (spots, pay) => terms.cashflows(spots, (fixing, amount) => pay(fixing, factors[fixing] * amount)),
  };
}
