import type { QuoteRow } from '../../../src-worker/workspace/market-schema.ts';

export const fromPercent = (percent: number): number => Number((percent / 100).toPrecision(12));

/** Rows of a tenor and, in percent, its ATM vol, 25-delta risk reversal and butterfly, and the same at 10 delta. */
export const strategyRows = (rows: [string, ...number[]][]): QuoteRow[] =>
  rows.map(([expiry, ...quotes]) => {
    const [atm, rr25, bf25, rr10, bf10] = quotes.map(fromPercent);
    return { expiry, atm, rr25, bf25, rr10, bf10 };
  });
