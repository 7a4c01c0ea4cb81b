import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { fromPercent, strategyRows } from './rows.ts';

const INDEX_SMILES: [string, number[], number[]][] = [
  ['1M', [4500, 4700, 4850, 5000, 5150, 5300], [23.3, 19.93, 17.3, 14.9, 13.25, 12.65]],
  ['3M', [4100, 4450, 4750, 5000, 5250, 5500], [25.75, 21.94, 18.59, 15.9, 13.84, 12.85]],
  ['6M', [3750, 4250, 4650, 5000, 5400, 5800], [27.2, 22.9, 19.5, 16.75, 14.3, 13.15]],
  ['1Y', [3300, 4000, 4550, 5000, 5600, 6200], [28.3, 23.55, 20.15, 17.65, 15.05, 13.65]],
  ['2Y', [2800, 3700, 4400, 5000, 5900, 6900], [28.6, 23.75, 20.65, 18.45, 15.85, 14.25]],
];

export const EQUITY_INDEX: Workspace = {
  format: 1,
  title: 'Equity index (made up)',
  note: 'Made-up vols by strike, with a steep skew and cash dividends.',
  market: {
    underlying: 'Index',
    assetClass: 'equity',
    spot: 5000,
    domestic: 0.04,
    foreign: 0,
    dividends: [0.2, 0.45, 0.7, 0.95, 1.2, 1.45, 1.7, 1.95].map((at) => ({ at, cash: 18 })),
    quotes: INDEX_SMILES.map(([expiry, strikes, vols]) => ({ expiry, strikes, vols: vols.map(fromPercent) })),
  },
  trades: [
    {
      id: 'Knock-in put',
      type: 'barrier',
      knock: 'in',
      option: 'put',
      strike: 5000,
      lower: 3750,
      expiry: '1Y',
      notional: 100,
    },
    {
      id: 'American put',
      type: 'vanilla',
      exercise: 'american',
      option: 'put',
      strike: 5000,
      expiry: '1Y',
      notional: 100,
    },
  ],
};

export const EMERGING_MARKET: Workspace = {
  format: 1,
  title: 'Steep emerging market (made up)',
  note: 'Made-up quotes with high carry, a steep call skew and market strangles.',
  market: {
    underlying: 'USDZAR',
    spot: 18.5,
    domestic: 0.12,
    foreign: 0.04,
    conventions: { strangle: 'market' },
    quotes: strategyRows([
      ['1W', 15.5, 2.4, 0.4, 4.5, 1.35],
      ['1M', 16.2, 3.1, 0.5, 5.9, 1.7],
      ['3M', 17, 3.9, 0.6, 7.5, 2.1],
      ['6M', 17.8, 4.5, 0.68, 8.8, 2.45],
      ['1Y', 18.8, 5.1, 0.76, 10.1, 2.8],
      ['2Y', 19.8, 5.5, 0.8, 11, 3],
    ]),
  },
  trades: [
    { id: 'Touch 24', type: 'touch', kind: 'one-touch', expiry: '1Y', upper: 24, notional: 10_000_000 },
    {
      id: 'Exporter TARF',
      type: 'tarf',
      option: 'put',
      strike: 20,
      expiry: '1Y',
      fixings: { every: 'month' },
      target: 4,
      gearing: 2,
      notional: 100_000,
    },
  ],
};

export const WITH_ARBITRAGE: Workspace = {
  format: 1,
  title: 'An arbitrage to find (made up)',
  note: 'Made-up quotes with two slips in them. Find them, then try Repair.',
  market: {
    underlying: 'GBPUSD',
    spot: 1.27,
    domestic: 0.045,
    foreign: 0.042,
    quotes: strategyRows([
      ['1M', 8.2, -0.5, 0.2, -0.9, 0.62],
      ['2M', 10.6, -0.65, 0.23, -1.2, 0.74],
      ['3M', 8.4, -0.78, 0.26, -1.45, 0.86],
      ['6M', 8.7, -0.95, 0.3, -1.8, 1.02],
      ['1Y', 9, -1.1, 1.5, -2.1, 1.2],
      ['2Y', 9.4, -1.15, 0.37, -2.2, 1.28],
    ]).map((row) => ({ ...row, spreads: { atm: 0.008, rr25: 0.004, bf25: 0.02, rr10: 0.008, bf10: 0.008 } })),
  },
  trades: [
    {
      id: 'Range 1.20 to 1.34',
      type: 'touch',
      kind: 'no-touch',
      expiry: '6M',
      lower: 1.2,
      upper: 1.34,
      notional: 1_000_000,
    },
  ],
};
