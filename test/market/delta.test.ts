import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveBasis } from '../../src-worker/market/basis.ts';
import { atmLogStrike, deltaOf, largestDelta, logStrikeOfDelta } from '../../src-worker/market/delta.ts';
import { blackPrice } from '../../src-worker/numerics/black.ts';

// QuantLib 1.29's BlackDeltaCalculator: spot 1.3, rates 5% and 2%, two years, vol 20%. The 25P, straddle and 25C strikes.
test.each([
  ['spot', false, [1.1979064591, 1.4367221935, 1.7231484525]],
  ['forward', false, [1.187190693, 1.4367221935, 1.7387018559]],
  ['spot', true, [1.1538913243, 1.326261742, 1.6546298179]],
  ['forward', true, [1.1447885353, 1.326261742, 1.6719737689]],
])('strikes by %s delta, premium-adjusted %s', (kind, premiumAdjusted, strikes) => {
  const convention = { scale: kind === 'spot' ? Math.exp(-0.04) : 1, premiumAdjusted, atm: 'straddle' } as const;
  const s = 0.2 * Math.SQRT2;
  const xs = [
    logStrikeOfDelta(convention, -1, 0.25, s),
    atmLogStrike(convention, s),
    logStrikeOfDelta(convention, 1, 0.25, s),
  ];
  xs.forEach((x = NaN, i) => expect(1.3 * Math.exp(0.06 + x)).toBeCloseTo(strikes[i], 7));
});

test('the strike of a delta has that slope of price, less the premium where it is adjusted', () => {
  const within = (min: number, max: number): fc.Arbitrary<number> => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    fc.boolean(),
    fc.constantFrom(-1, 1),
    within(0.02, 0.35),
    within(0.01, 0.5),
    (premiumAdjusted, sign, delta, s) => {
      const x = logStrikeOfDelta({ scale: 1, premiumAdjusted, atm: 'straddle' }, sign, delta, s) ?? NaN;
      const price = (forward: number): number => forward * blackPrice(sign, x - Math.log(forward), s);
      const slope = (price(1 + 1e-6) - price(1 - 1e-6)) / 2e-6;
      expect(slope - (premiumAdjusted ? price(1) : 0)).toBeCloseTo(sign * delta, 6);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("a premium-adjusted call's strike is above the peak of its delta, and there is none past the peak", () => {
  const convention = { scale: 1, premiumAdjusted: true, atm: 'straddle' } as const;
  const peak = Math.max(...Array.from({ length: 4000 }, (_, i) => deltaOf(convention, 1, i / 1000 - 2, 1)));
  expect(largestDelta(convention, 1, 1)).toBeCloseTo(peak, 6);
  expect(logStrikeOfDelta(convention, 1, peak + 0.001, 1)).toBeUndefined();
  const x = logStrikeOfDelta(convention, 1, 0.25, 1) ?? NaN;
  expect(deltaOf(convention, 1, x + 0.01, 1)).toBeLessThan(0.25);
});

// Clark, Foreign Exchange Option Pricing, §3.3.
test.each([
  ['EURUSD', '1Y', { premiumAdjusted: false, scale: Math.exp(-0.02), atm: 'straddle' }],
  ['EURUSD', '2Y', { premiumAdjusted: false, scale: 1 }],
  ['USDJPY', '1Y', { premiumAdjusted: true }],
  ['EURGBP', '1Y', { premiumAdjusted: true }],
  ['USDBRL', '1Y', { premiumAdjusted: true, scale: 1, atm: 'forward' }],
])('the usual conventions of %s at %s', (underlying, tenor, convention) => {
  const { maturity, timeline } = resolveBasis({ underlying, spot: 1, domestic: 0.05, foreign: 0.02, quotes: [] });
  expect(maturity(timeline.resolve(tenor, 'The expiry', [])).convention).toMatchObject(convention);
});
