import type { CurveSpec, MarketSpec, QuoteRow } from '../../../src-worker/workspace/market-schema.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { MADE_UP_MIXING, madeUpHistory } from './made-up-history.ts';
import { fromPercent, strategyRows } from './rows.ts';

const MIDS = strategyRows([
  ['ON', 6.9, -0.15, 0.1, -0.275, 0.3],
  ['1W', 7, -0.275, 0.14, -0.5, 0.425],
  ['2W', 7.1, -0.35, 0.16, -0.625, 0.5],
  ['1M', 7.25, -0.475, 0.19, -0.85, 0.6],
  ['2M', 7.45, -0.575, 0.215, -1.05, 0.7],
  ['3M', 7.6, -0.65, 0.24, -1.2, 0.8],
  ['6M', 7.85, -0.775, 0.28, -1.425, 0.95],
  ['9M', 8.025, -0.85, 0.305, -1.575, 1.05],
  ['1Y', 8.175, -0.9, 0.325, -1.675, 1.125],
  ['18M', 8.375, -0.925, 0.335, -1.725, 1.15],
  ['2Y', 8.55, -0.95, 0.345, -1.775, 1.175],
]);

/** Ask less bid at the money, in percent, for each row. */
const ATM_SPREADS = [2, 0.8, 0.55, 0.3, 0.25, 0.25, 0.25, 0.25, 0.25, 0.3, 0.35];

function withSpreads(row: QuoteRow, index: number): QuoteRow {
  const times = (factor: number): number => fromPercent(factor * ATM_SPREADS[index]);
  return { ...row, spreads: { atm: times(1), rr25: times(0.8), bf25: times(0.6), rr10: times(1.2), bf10: times(0.8) } };
}

const curve = (percents: number[]): CurveSpec =>
  ['1W', '1M', '3M', '6M', '1Y', '2Y'].map((at, n) => ({ at, rate: fromPercent(percents[n]) }));

const MARKET: MarketSpec = {
  underlying: 'GBPUSD',
  valuationDate: '2026-09-15',
  spot: 1.342,
  domestic: curve([3.68, 3.66, 3.6, 3.52, 3.41, 3.33]),
  foreign: curve([3.76, 3.75, 3.72, 3.68, 3.63, 3.62]),
  quotes: MIDS.map(withSpreads),
};

export const DATED_PAIR: Workspace = {
  format: 1,
  title: 'GBPUSD with bid and ask (made up)',
  note: `Made-up broker quotes from overnight to two years, on a calendar. Tick Bid/ask to see both sides. Its history is made up too, at a mixing of ${MADE_UP_MIXING}.`,
  market: MARKET,
  history: madeUpHistory(MARKET),
  trades: [
    { id: 'Touch 1.27', type: 'touch', kind: 'one-touch', expiry: '6M', lower: 1.27, notional: 1_000_000 },
    {
      id: 'Range 1.29 to 1.39',
      type: 'touch',
      kind: 'no-touch',
      expiry: '3M',
      lower: 1.29,
      upper: 1.39,
      notional: 1_000_000,
    },
    {
      id: 'Knock-out put',
      type: 'barrier',
      knock: 'out',
      option: 'put',
      strike: 1.33,
      lower: 1.22,
      expiry: '6M',
      notional: 10_000_000,
    },
    { id: '25-delta call', type: 'vanilla', option: 'call', strike: '25C', expiry: '1M', notional: 10_000_000 },
  ],
};
