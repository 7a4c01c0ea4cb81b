import { describe, expect, it } from 'vitest';
import { price, solve, type Workspace } from '../../src-worker/index.ts';
import { sum } from '../../src-worker/numerics/arrays.ts';
import { normalCdf } from '../../src-worker/numerics/normal.ts';
import { productOf, type Trade } from '../../src-worker/products/registry.ts';
import { expectNear } from '../support/assert.ts';
import { black, DOMESTIC, FLAT, forwardAt, SPOT, VOL, withMarket } from '../support/flat.ts';
import { SKEWED, type Terms, withTrades } from '../support/workspaces.ts';

const TIMES = [0.25, 0.5, 0.75, 1];
const DATES = { expiry: 1, fixings: TIMES, gearing: 2 };
const TARF = { ...DATES, type: 'tarf', option: 'call', strike: 1.22, target: 0.15 } as const;
const PIVOT = { ...TARF, strike: 1.18, pivot: 1.26, secondStrike: 1.36 };
const FAR = 50;

type Model = Parameters<typeof price>[1]['models'][number];

const priced = (workspace: Workspace, terms: Terms, engine?: 'pde' | 'mc', model: Model = 'ts') =>
  price(withTrades({ settings: { mc: { paths: 4096 } }, ...workspace }, [terms]), { models: [model], engine })
    .results[0];

/** Undiscounted, on the flat market: a vanilla, and a unit that is paid beyond a level. */
const vanilla = (sign: number, strike: number, time: number, spot = SPOT): number =>
  black(sign, (forwardAt(time) * spot) / SPOT, strike, VOL * VOL * time);
function digital(sign: number, level: number, time: number, spot = SPOT): number {
  const deviation = VOL * Math.sqrt(time);
  return normalCdf(sign * (Math.log((forwardAt(time) * spot) / SPOT / level) / deviation - deviation / 2));
}
const strip = (paid: (time: number) => number, times = TIMES): number =>
  sum(times.map((time) => Math.exp(-DOMESTIC * time) * paid(time)));

/** Buying at 1.22, with geared losses from 1.15 down. */
const knockInStrip = (spot: number): number =>
  strip((t) => vanilla(1, 1.22, t, spot) - 2 * (vanilla(-1, 1.15, t, spot) + 0.07 * digital(-1, 1.15, t, spot)));

/** The gains of `PIVOT`: two call spreads, and the step of 0.02 at its pivot. */
const pivotGains = (t: number): number =>
  vanilla(1, 1.18, t) - 2 * vanilla(1, 1.26, t) + vanilla(1, 1.36, t) + 0.02 * digital(1, 1.26, t);

const ONCE = { ...TARF, fixings: [1] };
const spread = vanilla(1, 1.22, 1) - vanilla(1, 1.37, 1) - 2 * vanilla(-1, 1.22, 1);
const IDENTITIES: [string, Terms, number][] = [
  ['a target out of reach', { ...TARF, target: FAR }, strip((t) => vanilla(1, 1.22, t) - 2 * vanilla(-1, 1.22, t))],
  ['a knock-in', { ...TARF, target: FAR, knockIn: 1.15 }, knockInStrip(SPOT)],
  [
    'a pivot',
    { ...PIVOT, target: FAR },
    strip((t) => pivotGains(t) - 2 * (vanilla(-1, 1.18, t) + vanilla(1, 1.36, t))),
  ],
  [
    'a pivot that sells first, with two knock-ins',
    { ...PIVOT, target: FAR, option: 'put', strike: 1.36, knockIn: 1.4, secondStrike: 1.18, secondKnockIn: 1.1 },
    strip(
      (t) =>
        pivotGains(t) -
        2 * (vanilla(-1, 1.1, t) + 0.08 * digital(-1, 1.1, t) + vanilla(1, 1.4, t) + 0.04 * digital(1, 1.4, t)),
    ),
  ],
  ['one capped fixing', ONCE, strip(() => spread, [1])],
  ['one fixing that forfeits', { ...ONCE, lastPayment: 'none' }, strip(() => spread - 0.15 * digital(1, 1.37, 1), [1])],
  ['past gains', { ...ONCE, target: 0.2, pastFixings: [1.27, 1.1] }, strip(() => spread, [1])],
  [
    'an accumulator of one fixing',
    { ...DATES, fixings: [1], type: 'accumulator', option: 'call', strike: 1.22, upper: 1.37 },
    strip(() => spread - 0.15 * digital(1, 1.37, 1), [1]),
  ],
];

describe.each(['pde', 'mc'] as const)('by %s, a strip is its vanillas and digitals', (engine) => {
  it.each(IDENTITIES)('with %s', (_, terms, expected) => {
    const { pv, uncertainty = NaN } = priced(FLAT, terms, engine);
    expectNear(pv, expected, 2 * uncertainty);
    expect(uncertainty).toBeLessThan(engine === 'pde' ? 1e-4 : 5e-3);
  });
});

describe('on the grid', () => {
  it('a capped TARF that is sure to end, and never loses, pays its target', () => {
    const still = withMarket(FLAT, { domestic: 0, foreign: 0 });
    const { pv } = priced(still, { ...TARF, strike: 0.3, target: 1.3 }, 'pde');
    expectNear(pv, 1.3, 1e-6);
  });

  const CASH = withMarket(FLAT, { assetClass: 'equity', underlying: 'A share', dividends: [{ at: 0.5, cash: 0.05 }] });
  const PEG = withMarket(FLAT, { quotes: [{ expiry: '1Y', atm: 0.003 }] });
  const today = withMarket(FLAT, { valuationDate: '2025-03-04', valuationTime: '08:00 Europe/London' });
  const fixingDay = {
    ...TARF,
    expiry: '2025-06-04',
    fixings: ['2025-03-04', '2025-04-04', '2025-06-04'],
    target: 0.07,
  };
  it.each<[string, Workspace, Terms, Model]>([
    ['a pivot under slv', SKEWED, { ...PIVOT, knockIn: 1.12, lastPayment: 'full' }, 'slv'],
    ['deep in the money on a peg', PEG, { ...TARF, strike: 1.2, target: 0.183, lastPayment: 'none' }, 'ts'],
    ['a late delivery', FLAT, { ...TARF, lastPayment: 'none', delivery: 4 }, 'bs'],
    ['a cash dividend on a fixing', CASH, TARF, 'lv'],
    ['hours before a fixing', today, fixingDay, 'ts'],
    ['a fixing that is due now', withMarket(today, { valuationTime: undefined }), fixingDay, 'ts'],
    ['an accumulator', SKEWED, { ...DATES, type: 'accumulator', option: 'put', strike: 1.3, lower: 1.15 }, 'lv'],
  ])('the price agrees with paths: %s', (_, workspace, terms, model) => {
    const grid = priced(workspace, terms, 'pde', model);
    const paths = priced(workspace, terms, 'mc', model);
    expectNear(grid.pv, paths.pv ?? NaN, 1.5 * (paths.uncertainty ?? NaN) + (grid.uncertainty ?? NaN));
    expect(grid.uncertainty).toBeLessThan(5e-4 * SPOT);
  });

  it('delta and gamma are those of the closed form', () => {
    const book = withTrades(FLAT, [{ ...TARF, target: FAR, knockIn: 1.15 }]);
    const { greeks } = price(book, { models: ['ts'], engine: 'pde', greeks: true }).results[0];
    const step = 1e-3;
    const [down, level, up] = [-step, 0, step].map((move) => knockInStrip(SPOT + move));
    expectNear((greeks?.delta ?? NaN) / ((up - down) / (2 * step)), 1, 1e-3);
    expectNear((greeks?.gamma ?? NaN) / ((up - 2 * level + down) / step ** 2), 1, 0.02);
  });

  it('a knock-in is solved for', () => {
    const book = withTrades({ ...FLAT, settings: { stripEngine: 'pde' } }, [{ ...TARF, target: FAR, knockIn: 1.1 }]);
    const trade = book.trades?.[0].id ?? '';
    expectNear(solve(book, { trade, model: 'ts', for: 'knockIn', target: knockInStrip(SPOT) }).value, 1.15, 1e-4);
  });
});

it('Monte Carlo is the default, and the settings may ask for the grid where there is one', () => {
  const onGrid: Workspace = { ...FLAT, settings: { stripEngine: 'pde', mc: { paths: 256 } } };
  const asian: Terms = { type: 'asian', option: 'call', strike: SPOT, expiry: 1, fixings: TIMES };
  expect(priced(FLAT, TARF)).toMatchObject({ engine: 'mc', standardError: expect.any(Number) });
  expect(priced(onGrid, TARF).engine).toBe('pde');
  expect(priced(onGrid, asian).engine).toBe('mc');
  expect(priced(onGrid, asian, 'pde').error).toContain('needs Monte Carlo');
});

it.each<[object, string]>([
  [{ knockIn: 1.3 }, 'must be below the strike'],
  [{ pivot: 1.3 }, 'needs a second strike'],
  [{ secondStrike: 1.3 }, 'needs a pivot'],
  [{ ...PIVOT, pivot: 1.4 }, 'below the one that it sells at'],
  [{ ...PIVOT, secondKnockIn: 1.3 }, 'must be above the strike'],
])('a TARF with %j is refused', (change, cause) => {
  expect(() => priced(FLAT, { ...TARF, ...change })).toThrow(cause);
});

it('the shorthand names a knock-in and a pivot', () => {
  const trade: Trade = { ...PIVOT, id: 'a', knockIn: 1.12 };
  expect(productOf(trade).shorthand(trade)).toBe(
    'TARF buy at 1.18 EKI 1.12 pivot 1.26 sell at 1.36 ×2 target 0.15 4 fixings',
  );
});
