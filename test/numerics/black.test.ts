import { describe, expect, it } from 'vitest';
import { blackPrice, blackVega, impliedDeviation, outOfMoneyPrice } from '../../src-worker/numerics/black.ts';
import { inverseNormal, logNormalCdf, normalCdf } from '../../src-worker/numerics/normal.ts';
import { integrate } from '../../src-worker/numerics/quadrature.ts';
import { expectNear } from '../support/assert.ts';

/** x and Φ(x), from the C library's erfc. */
const NORMAL = [
  [-37, 5.725571222525139e-300],
  [-20, 2.7536241186063314e-89],
  [-8, 6.220960574271819e-16],
  [-3, 0.0013498980316300957],
  [-1, 0.15865525393145707],
  [0, 0.5],
  [0.5, 0.6914624612740131],
  [2, 0.9772498680518208],
];

describe('the normal law', () => {
  it.each(NORMAL)('is accurate at %d, and so is its inverse', (x, p) => {
    // Rounding x/√2 costs the reference x² units in the last place.
    expectNear(normalCdf(x) / p, 1, 4e-15 * (1 + x * x));
    expectNear(inverseNormal(p), x, 1e-13);
  });

  it("has a logarithm that follows Mills's series where Φ underflows", () => {
    const x = 100;
    const series = 1 - x ** -2 + 3 * x ** -4 - 15 * x ** -6;
    expectNear(logNormalCdf(-x), -(x * x) / 2 + Math.log(series / (x * Math.sqrt(2 * Math.PI))), 1e-11);
  });
});

describe("Black's formula", () => {
  const DEVIATIONS = [1e-4, 0.005, 0.1, 1, 3];
  const SCORES = [-30, -8, -2, -0.1, 0, 0.1, 2, 8, 30];
  const points = DEVIATIONS.flatMap((s) => SCORES.map((score) => [score * s, s]));

  it('equals the integral of the payoff, out to thirty deviations', () => {
    for (const [x, s] of points) {
      const side = x < 0 ? -1 : 1;
      const payoff = (z: number): number =>
        side * Math.expm1(side * s * z) * Math.exp(x - ((x + (s * s) / 2) / s + side * z) ** 2 / 2);
      const integral = integrate(payoff, 0, 12, 1200) / Math.sqrt(2 * Math.PI);
      expectNear(outOfMoneyPrice(x, s) / integral, 1, 1e-8, `x ${x}, s ${s}`);
    }
  });

  it('keeps put-call parity, is intrinsic at no vol, and has its vega as its slope', () => {
    for (const x of [-0.3, 0, 0.2]) {
      expectNear(blackPrice(1, x, 0.2) - blackPrice(-1, x, 0.2), 1 - Math.exp(x), 1e-15);
      expectNear(blackPrice(1, x, 0), Math.max(0, 1 - Math.exp(x)), 1e-15);
      expectNear(blackVega(x, 0.2), (blackPrice(1, x, 0.20001) - blackPrice(1, x, 0.19999)) / 2e-5, 1e-8);
    }
  });

  it('is inverted at far strikes and short expiries', () => {
    for (const [x, s] of points) expectNear(impliedDeviation(x, outOfMoneyPrice(x, s)), s, 1e-10 * s, `x ${x}`);
  });

  it('has no implied vol for a price outside its bounds', () => {
    for (const price of [0, -0.01, Math.exp(-0.1), 2, NaN]) expect(impliedDeviation(-0.1, price)).toBeUndefined();
  });
});
