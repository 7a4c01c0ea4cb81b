import { expect, test } from 'vitest';
import { type Maturity, resolveBasis } from '../../src-worker/market/basis.ts';
import type { MarketSpec } from '../../src-worker/workspace/market-schema.ts';
import type { When } from '../../src-worker/format/when.ts';

function maturity(when: When, more: Partial<MarketSpec>): Maturity {
  const basis = resolveBasis({ underlying: 'EURUSD', spot: 1.1, domestic: 0.05, foreign: 0.02, quotes: [], ...more });
  return basis.maturity(basis.timeline.resolve(when, 'The expiry', []));
}

test('carry runs from spot to delivery, and discounting from today', () => {
  // From Thursday 4 March, spot is the 8th and the one-week option delivers on the 15th.
  const { forward, discount } = maturity('1W', { valuationDate: '2021-03-04' });
  expect(forward).toBeCloseTo(1.1 * Math.exp((0.03 * 7) / 365), 14);
  expect(discount).toBeCloseTo(Math.exp((-0.05 * 11) / 365), 14);
});

test.each([
  [0.5, 0.01],
  [1.5, 0.04],
  [3, 0.1],
])('discount factors are log-linear, then at the last forward rate: %d years', (time, integral) => {
  const domestic = [
    { at: '2Y', discount: Math.exp(-0.06) },
    { at: '1Y', rate: 0.02 },
  ];
  expect(maturity(time, { domestic }).discount).toBeCloseTo(Math.exp(-integral), 14);
});

test('outrights come back as given', () => {
  const forwards = [
    { at: '1M', forward: 1.102 },
    { at: '1Y', forward: 1.09 },
  ];
  for (const { at, forward } of forwards)
    expect(maturity(at, { valuationDate: '2021-03-04', foreign: undefined, forwards }).forward).toBeCloseTo(
      forward,
      13,
    );
});

test('dividends come off the forward once they go ex', () => {
  const dividends = [
    { at: 0.5, cash: 2 },
    { at: 0.75, proportion: 0.1 },
  ];
  const stock = { assetClass: 'equity', spot: 100, foreign: 0, dividends } as const;
  expect(maturity(0.25, stock).forward).toBeCloseTo(100 * Math.exp(0.0125), 11);
  expect(maturity(1, stock).forward).toBeCloseTo(0.9 * (100 * Math.exp(0.05) - 2 * Math.exp(0.025)), 11);
});

test.each<[Partial<MarketSpec>, RegExp]>([
  [{ forwards: [{ at: '1Y', forward: 1.1 }] }, /both "foreign" and "forwards"/],
  [{ foreign: undefined, forwards: [{ at: '1Y', forward: 190 }] }, /forwards\[1Y\].*not points/],
  [
    {
      domestic: [
        { at: '1Y', rate: 0 },
        { at: '1Y', rate: 0.01 },
      ],
    },
    /same date/,
  ],
  [{ assetClass: 'equity', dividends: [{ at: 0.5, cash: 2 }] }, /worth more than the spot/],
])('refuses %j', (more, message) => {
  expect(() => maturity(1, more)).toThrow(message);
});
