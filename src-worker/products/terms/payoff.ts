/** Pays cash + asset · S, in the domestic currency, where from < S ≤ to. */
export interface Piece {
  from: number;
  to: number;
  cash: number;
  asset: number;
}

/** A sum of linear pieces, which closed forms can price, or any function of spot. */
export type Payoff = Piece[] | ((spot: number) => number);

export const always = (cash: number, asset = 0): Piece[] =>
  cash || asset ? [{ from: 0, to: Infinity, cash, asset }] : [];

/** Above the strike for `sign` 1, below it for −1. */
export const beyond = (sign: number, strike: number, cash: number, asset: number): Piece[] => [
  { from: sign > 0 ? strike : 0, to: sign > 0 ? Infinity : strike, cash, asset },
];

export const vanillaPayoff = (sign: number, strike: number): Piece[] => beyond(sign, strike, -sign * strike, sign);

export const difference = (a: Piece[], b: Piece[]): Piece[] => [
  ...a,
  ...b.map((piece) => ({ ...piece, cash: -piece.cash, asset: -piece.asset })),
];

/** The payoff at `spot`; for pieces, of those in force at `branch`, carried on in a straight line. */
export function payoffAt(payoff: Payoff, spot: number, branch = spot): number {
  if (typeof payoff === 'function') return payoff(spot);
  let total = 0;
  for (const { from, to, cash, asset } of payoff) if (branch > from && branch <= to) total += cash + asset * spot;
  return total;
}

/** The spots at which a payoff is known to have a kink or a jump. */
export const breaksOf = (payoff: Payoff): number[] =>
  typeof payoff === 'function'
    ? []
    : [...new Set(payoff.flatMap(({ from, to }) => [from, to]))].filter((spot) => spot > 0 && spot < Infinity);

/** The least spot that counts as above a level. */
export const justAbove = (level: number): number => level * (1 + 1e-13);

/** One unit of either currency. */
export const unitOf = (payout: 'domestic' | 'foreign' = 'domestic'): [cash: number, asset: number] =>
  payout === 'domestic' ? [1, 0] : [0, 1];

/** The pieces, where spot lies between two levels. */
export const within = (pieces: Piece[], low: number, high: number): Piece[] =>
  pieces
    .map((piece) => ({ ...piece, from: Math.max(piece.from, low), to: Math.min(piece.to, high) }))
    .filter(({ from, to }) => from < to);
