// The paired steps between close fixings.
import { expect, test } from 'vitest';
import { price, type Trade, type Workspace } from '../../src-worker/index.ts';
import { dot, linspace } from '../../src-worker/numerics/arrays.ts';

const VOL = 0.1;
const DAYS = 120;
const DAILY = { id: 'daily', expiry: DAYS / 365, monitoring: { every: 'day' } } as const;

const marketWith = (carry: number): Workspace['market'] => ({
  underlying: 'EURUSD',
  spot: 1,
  domestic: 0,
  foreign: -carry,
  quotes: [{ expiry: '1Y', atm: VOL }],
});

/** The chance of being inside a range at every fixing, by Simpson's rule on each day's normal law. */
function chanceInside(lower: number, upper: number, carry: number): number {
  const deviation = VOL / Math.sqrt(365);
  const drift = (carry - (VOL * VOL) / 2) / 365;
  const nodes = linspace(Math.log(lower), Math.log(upper), 201);
  const third = (nodes[1] - nodes[0]) / 3;
  const weightsFrom = (x: number): number[] =>
    nodes.map((y, k) => {
      const simpson = k === 0 || k === nodes.length - 1 ? 1 : 2 + 2 * (k % 2);
      const density = Math.exp(-(((y - x - drift) / deviation) ** 2) / 2) / (deviation * Math.sqrt(2 * Math.PI));
      return simpson * third * density;
    });
  const rows = nodes.map(weightsFrom);
  const dayBefore = (later: number[]): number[] => rows.map((row) => dot(row, later));
  let chances = nodes.map(() => 1);
  for (let day = 1; day < DAYS; day++) chances = dayBefore(chances);
  return dot(weightsFrom(0), chances);
}

test.each([
  { lower: 0.94, upper: 1.06, carry: 0 },
  { lower: 0.998, upper: 1.12, carry: 0.15 },
  { lower: 1.002, upper: 1.12, carry: 0.15 },
])('a daily range from $lower to $upper is within half a basis point, and its uncertainty', (terms) => {
  const { lower, upper, carry } = terms;
  const trades: Trade[] = [{ ...DAILY, type: 'touch', kind: 'no-touch', lower, upper }];
  const [{ pv = NaN, uncertainty = NaN }] = price(
    { format: 1, market: marketWith(carry), trades },
    { models: ['bs'] },
  ).results;
  expect(Math.abs(pv - chanceInside(lower, upper, carry))).toBeLessThan(Math.min(5e-5, uncertainty));
});

test.each([-0.69, -0.98])('at a correlation of %f, a put that is hardly ever knocked out is Heston’s own', (rho) => {
  const put = { option: 'put', strike: 1, expiry: DAILY.expiry } as const;
  const [knockOut, vanilla] = price(
    {
      format: 1,
      market: marketWith(0),
      models: { heston: { v0: 0.01, periods: [{ kappa: 1, theta: 0.01, xi: 0.2, rho }] } },
      settings: { pde: { preset: 'fast' } },
      trades: [
        { ...DAILY, ...put, type: 'barrier', knock: 'out', upper: 1.2 },
        { ...put, id: 'plain', type: 'vanilla' },
      ],
    },
    { models: ['heston'] },
  ).results;
  expect(vanilla.engine).toBe('analytic');
  expect(Math.abs((knockOut.pv ?? NaN) - (vanilla.pv ?? NaN))).toBeLessThan(2e-5);
});
