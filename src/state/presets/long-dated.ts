// The vols are Xiong (2024), table 3, which names no pair, spot or rates. Those, and the rate model, are illustrative.
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { strategyRows } from './rows.ts';

export const LONG_DATED: Workspace = {
  format: 1,
  title: 'Twenty years (illustrative spot and rates)',
  note: 'Vols from Xiong (2024), table 3. The pair, spot, rates and Hull-White parameters are illustrative.',
  market: {
    underlying: 'USDJPY',
    spot: 110,
    domestic: 0.01,
    foreign: 0.025,
    conventions: { atmForwardAfter: '10Y' },
    quotes: strategyRows([
      ['1M', 9.13, -1.13, 0.28, -2.09, 0.73],
      ['3M', 9.59, -1.43, 0.36, -2.72, 1.01],
      ['6M', 10, -1.66, 0.44, -3.15, 1.33],
      ['1Y', 10.39, -1.88, 0.51, -3.66, 1.67],
      ['3Y', 10.58, -1.9, 0.68, -3.59, 2.34],
      ['5Y', 10.86, -2, 0.74, -3.64, 2.65],
      ['7Y', 11.36, -2.2, 0.73, -3.85, 2.8],
      ['10Y', 12.43, -2.63, 0.57, -4.6, 2.75],
      ['12Y', 12.73, -2.78, 0.64, -4.44, 2.23],
      ['15Y', 13.03, -3.13, 0.62, -5.07, 2.16],
      ['20Y', 13.03, -3.18, 0.63, -5.08, 2.13],
    ]),
  },
  models: {
    rates: {
      domestic: { meanReversion: 0.05, vol: 0.006 },
      foreign: { meanReversion: 0.05, vol: 0.005 },
      correlation: { spotDomestic: 0, spotForeign: 0, domesticForeign: 0.4 },
    },
  },
  trades: [
    { id: '10Y range', type: 'touch', kind: 'no-touch', expiry: '10Y', lower: 70, upper: 140, notional: 100_000_000 },
    {
      id: '20Y PRDC',
      type: 'prdc',
      expiry: '20Y',
      fixings: { every: 'year' },
      foreignCoupon: 0.12,
      domesticCoupon: 0.08,
      floor: 0,
      cap: 0.08,
      knockOut: 125,
      notional: 100_000_000,
    },
  ],
};
