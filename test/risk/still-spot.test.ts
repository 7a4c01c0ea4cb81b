import { describe, it } from 'vitest';
import { price, scenarios, type Workspace } from '../../src-worker/index.ts';
import { expectNear } from '../support/assert.ts';
import { type Terms, withTrades } from '../support/workspaces.ts';

/** Spot stands at 100 until 12 May, and at 97 from then on. */
const PAYS_THREE: Workspace = {
  format: 1,
  market: {
    underlying: 'ACME',
    assetClass: 'equity',
    valuationDate: '2025-03-14',
    spot: 100,
    domestic: 0.04,
    dividends: [{ at: '2025-05-12', cash: 3 }],
    quotes: [{ expiry: '1Y', atm: 0.2 }],
  },
  scenarios: [{ name: 'Past the expiry', days: 300 }],
  settings: { pde: { preset: 'fast' } },
};
const TOUCH = { type: 'touch', kind: 'one-touch', expiry: '6M' } as const;

describe('spot that stands still through a cash dividend', () => {
  it.each<[string, Terms, number]>([
    ['drops the whole of it', { type: 'forward', strike: 90, expiry: '6M' }, 7],
    ['falls through a window that is open', { ...TOUCH, lower: 98, window: { to: '3M' } }, 1],
    ['misses a window that has closed', { ...TOUCH, lower: 98, window: { to: '1M' } }, 0],
    ['is under a window that opens later', { ...TOUCH, upper: 99, window: { from: '3M' } }, 0],
    ['is over a window that opens sooner', { ...TOUCH, upper: 99, window: { from: '1M' } }, 1],
  ])('%s', (_, terms, payoff) => {
    const workspace = withTrades(PAYS_THREE, [terms]);
    const [{ pv = NaN }] = price(workspace, { models: ['lv'] }).results;
    const [{ profit = NaN }] = scenarios(workspace, { model: 'lv' }).results;
    expectNear(profit + pv, payoff, 1e-3);
  });
});
