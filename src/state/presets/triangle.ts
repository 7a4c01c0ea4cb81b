import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { strategyRows } from './rows.ts';

const RATES = { EUR: 0.02, USD: 0.04, JPY: 0.005 };

const both = (option: 'call' | 'put', euro: number, yen: number) => [
  { underlying: 'EURUSD', option, strike: euro },
  { underlying: 'USDJPY', option, strike: yen },
];

export const THREE_PAIRS: Workspace = {
  format: 1,
  title: 'EUR, USD and JPY (made up)',
  note: 'Made-up smiles of three pairs. The Triangle tab joins them.',
  market: {
    underlying: 'EURUSD',
    spot: 1.1,
    domestic: RATES.USD,
    foreign: RATES.EUR,
    quotes: strategyRows([
      ['1M', 7.6, -0.3, 0.18, -0.55, 0.58],
      ['3M', 7.8, -0.4, 0.22, -0.73, 0.74],
      ['6M', 7.95, -0.45, 0.25, -0.83, 0.85],
      ['1Y', 8.1, -0.5, 0.28, -0.93, 0.98],
      ['2Y', 8.3, -0.5, 0.3, -0.93, 1.05],
    ]),
  },
  triangle: [
    {
      underlying: 'USDJPY',
      spot: 150,
      domestic: RATES.JPY,
      foreign: RATES.USD,
      quotes: strategyRows([
        ['1M', 10, -1, 0.24, -1.85, 0.78],
        ['3M', 10, -1.05, 0.27, -1.95, 0.92],
        ['6M', 9.95, -1, 0.3, -1.88, 1.04],
        ['1Y', 9.9, -0.95, 0.33, -1.8, 1.18],
        ['2Y', 9.9, -0.9, 0.35, -1.7, 1.28],
      ]),
    },
    {
      underlying: 'EURJPY',
      spot: 165,
      domestic: RATES.JPY,
      foreign: RATES.EUR,
      quotes: strategyRows([
        ['1M', 9.5, -1.3, 0.25, -2.4, 0.82],
        ['3M', 9.7, -1.45, 0.29, -2.7, 1],
        ['6M', 9.8, -1.5, 0.32, -2.8, 1.12],
        ['1Y', 9.95, -1.55, 0.35, -2.9, 1.27],
        ['2Y', 10.1, -1.55, 0.37, -2.9, 1.36],
      ]),
    },
  ],
  trades: [
    {
      id: 'Range 1.02 to 1.22',
      type: 'touch',
      kind: 'no-touch',
      lower: 1.02,
      upper: 1.22,
      expiry: '1Y',
      notional: 1e6,
    },
    { id: 'Both fall', type: 'dual-digital', options: both('put', 1.08, 140), expiry: '1Y', notional: 1e6 },
    { id: 'Worst of two puts', type: 'worst-of', options: both('put', 1.12, 145), expiry: '1Y', notional: 1e7 },
    { id: 'Best of two calls', type: 'best-of', options: both('call', 1.12, 145), expiry: '1Y', notional: 1e7 },
    {
      id: 'Cross put',
      type: 'vanilla',
      underlying: 'EURJPY',
      option: 'put',
      strike: '10P',
      expiry: '1Y',
      notional: 1e7,
    },
  ],
};
