import { describe, expect, it } from 'vitest';
import { price, type Workspace } from '../../src-worker/index.ts';
import { FLAT } from '../support/flat.ts';

const EQUITY: Workspace = {
  format: 1,
  market: {
    underlying: 'ACME',
    assetClass: 'equity',
    spot: 100,
    domestic: 0.03,
    dividends: [{ at: 0.5, cash: 4 }],
    quotes: [{ expiry: 1, strikes: [80, 100, 120], vols: [0.2, 0.2, 0.2] }],
  },
};

describe('a trade that meets a cash dividend', () => {
  const codes = (model, exercise) =>
    price(
      { ...EQUITY, trades: [{ id: 'a', type: 'vanilla', option: 'call', expiry: 1, strike: 90, exercise }] },
      { models: [model] },
    ).warnings.map(({ code }) => code);

  it.each([
    ['bs', ['model-unsuited']],
    ['ts', ['dividends-proportional']],
    ['lv', []],
  ])('under %s is warned of only if it may be exercised early', (model, expected) => {
    expect(codes(model, 'american')).toEqual(expected);
    expect(codes(model, 'european')).toEqual([]);
  });
});

it('says that Greeks by Monte Carlo are noisy', () => {
  const trades = [{ id: 'a', type: 'digital', option: 'call', expiry: 1, strike: 'ATM' }];
  const { warnings } = price(
    { ...FLAT, trades, settings: { mc: { paths: 1024 } } },
    { models: ['bs'], engine: 'mc', greeks: true },
  );
  expect(warnings.map(({ code }) => code)).toContain('greeks-sampled');
});
