import type { MarketSpec, QuoteRow } from '../../src-worker/workspace/market-schema.ts';

export const specOf = (quotes: QuoteRow[], more?: Partial<MarketSpec>): MarketSpec => ({
  underlying: 'EURUSD',
  spot: 1,
  domestic: 0,
  foreign: 0,
  quotes,
  ...more,
});

export const SKEWED: QuoteRow = { expiry: '1Y', atm: 0.1, rr25: -0.015, bf25: 0.004, rr10: -0.028, bf10: 0.014 };
