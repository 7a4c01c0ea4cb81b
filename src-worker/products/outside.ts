// Somebody else's price for a trade. It is no term of the trade, and it holds only for the terms and the day that it was given for.
import type { Warning } from '../format/errors.ts';
import { legsOf, productOf, type Trade } from './registry.ts';

interface Day {
  valuationDate?: string;
}

/** The same object, if it has none. */
export function withoutOutside<Some extends Trade>(trade: Some): Some {
  if (!('outsidePrice' in trade || 'outsideDate' in trade)) return trade;
  const terms = { ...trade };
  delete terms.outsidePrice;
  delete terms.outsideDate;
  return terms;
}

/** It is of another day than the market. One with no date is taken to be of the market's. */
export const isStale = ({ outsidePrice, outsideDate }: Trade, { valuationDate }: Day): boolean =>
  outsidePrice !== undefined && outsideDate !== undefined && outsideDate !== valuationDate;

/** The outside price, if it may be compared with prices on this market. */
export const comparablePrice = (trade: Trade, market: Day): number | undefined =>
  isStale(trade, market) ? undefined : trade.outsidePrice;

export const staleWarnings = (trades: Trade[], market: Day): Warning[] =>
  trades
    .filter((trade) => isStale(trade, market))
    .map(({ id, outsideDate }) => ({
      code: 'outside-stale',
      message: `Trade ${JSON.stringify(id)}: its outside price is of ${outsideDate}, and the market ${market.valuationDate ? `is of ${market.valuationDate}` : 'has no date'}, so the two are not compared.`,
    }));

/** 1 if its value can only be positive, as a bought option's; −1 if only negative; and otherwise 0. */
export function signOfValue(trade: Trade): number {
  const signs = legsOf(trade).map((leg) => (productOf(leg).isAsset?.(leg) ? Math.sign(leg.notional ?? 1) : 0));
  return signs.every((sign) => sign === signs[0]) ? signs[0] : 0;
}
