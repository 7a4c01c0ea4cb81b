import { expect, test } from 'vitest';
import { vol } from '../../src-worker/index.ts';
import { linspace, sum } from '../../src-worker/numerics/arrays.ts';
import { blackPrice, impliedDeviation } from '../../src-worker/numerics/black.ts';
import { buildSmile } from '../../src-worker/smile/methods.ts';
import { resolveMarket } from '../../src-worker/smile/resolve.ts';
import { EMERGING_MARKET } from '../../src/state/presets/made-up.ts';

const TIME = 14 / 365;

/** Parts of a weight, a forward and a vol. */
const lognormals = (parts: number[][]) => (x: number) => {
  const prices = parts.map(
    ([weight, forward, level]) =>
      weight * forward * blackPrice(x < 0 ? -1 : 1, x - Math.log(forward), level * Math.sqrt(TIME)),
  );
  return (impliedDeviation(x, sum(prices)) ?? NaN) / Math.sqrt(TIME);
};

test.each([
  [
    'bi-svi',
    [
      [0.4, 0.91, 0.25],
      [0.6, 1.06, 0.2],
    ],
  ],
  [
    'tri-svi',
    [
      [0.2, 0.88, 0.3],
      [0.5, 1, 0.15],
      [0.3, 1.08, 0.25],
    ],
  ],
] as const)('%s finds an event’s smile between its quotes', (method, parts) => {
  const exact = lognormals(parts.map((part) => [...part]));
  const points = linspace(-0.2, 0.16, 16).map((logStrike) => ({ logStrike, vol: exact(logStrike), label: '' }));
  const smile = buildSmile(method, { time: TIME, points });
  for (const x of linspace(-0.19, 0.15, 23)) expect(Math.abs(smile(x) - exact(x))).toBeLessThan(2e-4);
});

test('two parts meet the steep preset within 2 bp, with no butterfly arbitrage', () => {
  for (const expiry of resolveMarket(EMERGING_MARKET.market).expiries) {
    const smile = buildSmile('bi-svi', expiry);
    for (const point of expiry.points) expect(Math.abs(smile(point.logStrike) - point.vol)).toBeLessThan(2e-4);
    const call = (strike: number) => blackPrice(1, Math.log(strike), smile(Math.log(strike)) * Math.sqrt(expiry.time));
    const step = 0.01 * expiry.atmVol;
    for (const deviations of linspace(-4, 6, 60)) {
      const strike = Math.exp(deviations * expiry.atmVol * Math.sqrt(expiry.time));
      expect(call(strike - step) - 2 * call(strike) + call(strike + step)).toBeGreaterThan(-1e-11);
    }
  }
});

test('too few quotes give fewer parts, and a warning', () => {
  const market = { ...EMERGING_MARKET.market, smile: 'tri-svi' } as const;
  const reading = vol({ format: 1, market }, { expiry: '1Y', strike: 'ATM' });
  expect(reading.vol).toBeCloseTo(market.quotes.find(({ expiry }) => expiry === '1Y')?.atm ?? 0, 4);
  expect(reading.warnings.find(({ code }) => code === 'fewer-parts')?.message).toMatch(
    /needs 8 quotes, so the smile has 2 slices/,
  );
});
