import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src-worker/numerics/black.ts';
import { normalCdf, normalDensity } from '../../src-worker/numerics/normal.ts';
import { resolveMarket } from '../../src-worker/smile/resolve.ts';
import { buildSmile } from '../../src-worker/smile/methods.ts';
import { sabrVol } from '../../src-worker/smile/sabr.ts';
import type { Smile, SmilePoints } from '../../src-worker/smile/smile.ts';
import { buildSurface } from '../../src-worker/smile/surface.ts';
import { type QuoteRow, SMILE_METHODS } from '../../src-worker/workspace/market-schema.ts';
import { SKEWED, specOf } from './support.ts';

const [skewed] = resolveMarket(specOf([SKEWED])).expiries;
const sampled = (smile: Smile): SmilePoints => ({
  time: 1,
  points: [-0.16, -0.07, 0, 0.06, 0.13].map((x) => ({ logStrike: x, vol: smile(x), label: x ? '' : 'ATM' })),
});

test('pillar vols are ATM + BF ± RR/2', () => {
  expect(skewed.points.map(({ label }) => label)).toEqual(['10P', '25P', 'ATM', '25C', '10C']);
  [0.128, 0.1115, 0.1, 0.0965, 0.1].forEach((vol, i) => expect(skewed.points[i].vol).toBeCloseTo(vol, 14));
});

describe.each(SMILE_METHODS)('%s', (method) => {
  test('passes through the quotes that it has parameters for', () => {
    const quotes = /vanna|sabr/.test(method) ? { time: 1, points: skewed.points.slice(1, 4) } : skewed;
    const smile = buildSmile(method, quotes);
    // A mixture has more parameters than quotes, and a slight penalty on them.
    const digits = method.endsWith('-svi') ? 5 : 7;
    for (const { logStrike, vol } of quotes.points) expect(smile(logStrike)).toBeCloseTo(vol, digits);
  });

  test.each([{}, { rr25: 0, bf25: 0 }])('is flat for flat quotes: %j', (wings) => {
    const smile = buildSmile(method, resolveMarket(specOf([{ expiry: '1Y', atm: 0.1, ...wings }])).expiries[0]);
    for (const x of [-0.2, 0, 0.2]) expect(smile(x)).toBeCloseTo(0.1, 5);
  });
});

// Xiong's equations 97 and 99, and Hagan's expansion.
test.each([
  ['polynomial', (x: number) => 0.1 * Math.exp(-0.3 * (normalCdf(x / 0.1) - 0.5) + (normalCdf(x / 0.1) - 0.5) ** 4)],
  ['svi', (x: number) => Math.sqrt(0.005 + 0.05 * (-0.4 * (x - 0.01) + Math.hypot(x - 0.01, 0.1)))],
  ['sabr', (x: number) => sabrVol(0.1, -0.3, 0.8, 1, x)],
] as const)('%s recovers a smile of its own form from five quotes', (method, truth) => {
  const smile = buildSmile(method, sampled(truth));
  for (const x of [-0.3, -0.03, 0.25]) expect(smile(x)).toBeCloseTo(truth(x), 6);
});

test("SABR agrees with QuantLib 1.29's sabrVolatility", () => {
  for (const [strike, vol] of [
    [0.8, 0.17554998765962798],
    [1, 0.127008],
    [1.25, 0.1395457615122501],
  ])
    expect(sabrVol(0.12, -0.3, 0.8, 1.5, Math.log(strike))).toBeCloseTo(vol, 12);
});

describe('vanna-volga', () => {
  const hedges = skewed.points.slice(1, 4);
  const exact = buildSmile('vanna-volga', skewed);

  test("adds the cost of the hedge, with the weights of Xiong's equation 115", () => {
    const x = -0.12;
    const vega = (at: number): number => normalDensity(0.05 - at / 0.1);
    const costs = hedges.map(({ logStrike: hedgeStrike, vol }, i) => {
      const [a, b] = hedges.toSpliced(i, 1).map(({ logStrike }) => logStrike);
      const weight = ((vega(x) / vega(hedgeStrike)) * (a - x) * (b - x)) / ((a - hedgeStrike) * (b - hedgeStrike));
      return weight * (blackPrice(1, hedgeStrike, vol) - blackPrice(1, hedgeStrike, 0.1));
    });
    expect(blackPrice(1, x, exact(x))).toBeCloseTo(blackPrice(1, x, 0.1) + costs[0] + costs[1] + costs[2], 12);
  });

  test('is nearer in the wings at second order than at first', () => {
    const miss = (method: 'vanna-volga-first' | 'vanna-volga-second'): number =>
      Math.abs(buildSmile(method, skewed)(-0.17) - exact(-0.17));
    expect(miss('vanna-volga-second')).toBeLessThan(miss('vanna-volga-first') / 3);
  });
});

test("the default's wings keep within Lee's bound, a variance of 2|x|", () => {
  const smile = buildSmile('spline', skewed);
  for (const x of [-10, 10]) expect(smile(x) ** 2).toBeLessThan(2 * Math.abs(x));
});

test.each(['EURUSD', 'USDJPY'])(
  'the smile prices each market strangle of %s and keeps the risk reversals',
  (underlying) => {
    const [expiry] = resolveMarket(specOf([SKEWED], { underlying, conventions: { strangle: 'market' } })).expiries;
    const smile = buildSmile('spline', expiry);
    for (const [delta, vol, reversal] of [
      [25, 0.104, -0.015],
      [10, 0.114, -0.028],
    ]) {
      // The broker's strikes are those of a flat smile at ATM + BF.
      const flat = { expiry: '1Y', pillars: { [`${delta}P`]: vol, [`${delta}C`]: vol } };
      const [put, call] = resolveMarket(specOf([flat], { underlying })).expiries[0].points.map(
        ({ logStrike }) => logStrike,
      );
      const price = (volAt: Smile): number => blackPrice(-1, put, volAt(put)) + blackPrice(1, call, volAt(call));
      expect(price(smile)).toBeCloseTo(
        price(() => vol),
        10,
      );
      const volOf = (label: string): number => expiry.points.find((point) => point.label === label)?.vol ?? NaN;
      expect(volOf(`${delta}C`) - volOf(`${delta}P`)).toBeCloseTo(reversal, 12);
    }
  },
);

describe('the surface', () => {
  test('passes through the quotes', () => {
    const variance = buildSurface(resolveMarket(specOf([{ ...SKEWED, expiry: '3M' }, SKEWED]))).varianceAt(1);
    for (const { logStrike, vol } of skewed.points) expect(Math.sqrt(variance(logStrike))).toBeCloseTo(vol, 6);
  });

  test.each([
    [0.5, 0.005],
    [1.5, 0.045],
    [4, 0.16],
  ])('has flat forward variance at %d years', (time, variance) => {
    const market = resolveMarket(
      specOf([
        { expiry: '1Y', atm: 0.1 },
        { expiry: '2Y', atm: 0.2 },
      ]),
    );
    expect(buildSurface(market).varianceAt(time)(0.05)).toBeCloseTo(variance, 10);
  });
});

test.each<[QuoteRow[], RegExp]>([
  [[{ expiry: '1Y', atm: 0.1, rr25: 0.01 }], /1Y: bf25 is missing/],
  [[{ expiry: '1Y', atm: 0.1, rr25: 0.3, bf25: 0 }], /1Y: .*25P vol as -5%/],
  [[{ expiry: '20Y', atm: 0.5, rr25: 0, bf25: 0 }], /20Y: no strike has the delta 25C/],
  [[{ expiry: '1Y', strikes: [1, 1], vols: [0.1, 0.1] }], /strike 1 appears twice/],
  [[SKEWED, SKEWED], /the expiry 1Y appears twice/],
])('refuses %j', (quotes, message) => {
  expect(() => resolveMarket(specOf(quotes, { underlying: 'USDJPY' }))).toThrow(message);
});
