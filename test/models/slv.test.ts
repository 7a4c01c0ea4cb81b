import { describe, expect, it } from 'vitest';
import { pictureSurface } from '../../src-worker/pictures/surfaces.ts';
import { calibrate, pillars, type Workspace } from '../../src-worker/index.ts';
import { linspace } from '../../src-worker/numerics/arrays.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import type { MixingSpec } from '../../src-worker/workspace/model-schema.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { hestonMarket, MILD } from '../support/heston.ts';
import { contextOf, SKEWED, type Terms, values } from '../support/workspaces.ts';

const mixed = (mixing: MixingSpec): Workspace => ({ ...SKEWED, models: { slv: { mixing } } });

const RANGE: Terms = { type: 'touch', kind: 'no-touch', expiry: '1Y', lower: 1.12, upper: 1.4 };
const EXOTICS: Terms[] = [
  RANGE,
  { type: 'touch', kind: 'one-touch', paid: 'hit', expiry: '6M', lower: 1.15 },
  { type: 'barrier', knock: 'out', option: 'call', strike: 1.25, upper: 1.4, expiry: '1Y' },
];

describe.each([
  { model: 'lv', mixing: 0, bp: 0.1 },
  { model: 'slv', mixing: 0.6, bp: 1 },
  { model: 'slv', mixing: 1, bp: 2 },
] as const)('$model at mixing $mixing', ({ model, mixing, bp }) => {
  it(`reprices every quote within ${bp} bp, forward and backward`, () => {
    const { fit, warnings } = calibrate(mixed(mixing), { model });
    expect(fit.quotes).toHaveLength(15);
    expect(fit.maxBp).toBeLessThan(bp);
    expect(warnings).toEqual([]);
    const { pillars: quoted, expiry, forward, time } = pillars(SKEWED).expiries[2];
    const trades = quoted.map(({ label, strike }): Terms => ({
      type: 'vanilla',
      option: label.endsWith('P') ? 'put' : 'call',
      strike,
      expiry,
    }));
    const premiums = quoted.map(({ premium }) => premium);
    const vega = 0.4 * forward * Math.sqrt(time);
    expectAllNear(values(mixed(mixing), trades, model, 'pde'), premiums, 1e-4 * bp * vega);
  });
});

describe('mixing', () => {
  it('of zero gives local vol', () =>
    expectAllNear(values(mixed(0), EXOTICS, 'slv'), values(SKEWED, EXOTICS, 'lv'), 2e-5));

  it('raises a double no-touch', () => {
    const [none, half, full] = [0, 0.5, 1].map((mixing) => values(mixed(mixing), [RANGE], 'slv')[0]);
    expect(half - none).toBeGreaterThan(0.002);
    expect(full - half).toBeGreaterThan(0.002);
  });

  it('that starts after a trade expires leaves it at its local vol price', () => {
    const trades: Terms[] = [{ ...RANGE, expiry: '3M', lower: 1.18, upper: 1.32 }];
    const late = mixed([
      { until: '3M', value: 0 },
      { until: '1Y', value: 1 },
    ]);
    expectAllNear(values(late, trades, 'slv'), values(SKEWED, trades, 'lv'), 5e-5);
    expect(calibrate(late, { model: 'slv' }).fit.maxBp).toBeLessThan(2);
  });
});

it('gives Black’s prices on a flat market, when a jump in θ lifts the variance off zero', () => {
  const quotes = ['1W', '2W', '1M'].map((expiry) => ({ expiry, atm: 0.15 }));
  const periods = [
    { until: '1W', kappa: 40, theta: 0.0001, xi: 1.5, rho: 0.2 },
    { kappa: 40, theta: 0.03, xi: 0.6, rho: 0 },
  ];
  const workspace: Workspace = {
    format: 1,
    market: { ...SKEWED.market, quotes },
    models: { heston: { v0: 0.02, periods }, slv: { mixing: 1 } },
  };
  const trades: Terms[] = [{ type: 'vanilla', option: 'call', strike: 'ATM', expiry: '2W' }];
  const vega = 0.4 * 1.25 * Math.sqrt(14 / 365);
  expectAllNear(values(workspace, trades, 'slv'), values(workspace, trades, 'bs'), 1e-4 * vega);
  expect(calibrate(workspace, { model: 'slv' }).fit.maxBp).toBeLessThan(2);
});

describe('a surface made by Heston, at full mixing', () => {
  const times = linspace(0.15, 1, 14).map((root) => root * root);
  const workspace: Workspace = { ...hestonMarket(MILD, times), models: { heston: MILD, slv: { mixing: 1 } } };

  it('has leverage near one', () => {
    const picture = finish(pictureSurface(contextOf(workspace), { kind: 'leverage', model: 'slv', axis: 'delta' }));
    // Local vol is constant between expiries where Heston's is not, so leverage swings about one.
    const gaps = picture.values
      .filter((_, row) => picture.times[row] > 0.1)
      .flatMap((row) => row.filter((_, c) => Math.abs(picture.deltas[c] - 50) < 40).map((value) => value - 1));
    expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(0.04);
    expectNear(gaps.reduce((a, b) => a + b) / gaps.length, 0, 0.005, 'mean');
  });

  it("gives Heston's barrier prices", () => {
    const trades: Terms[] = [
      { type: 'touch', kind: 'no-touch', expiry: 1, lower: 0.95, upper: 1.18 },
      { type: 'touch', kind: 'one-touch', expiry: 1, lower: 0.9 },
    ];
    expectAllNear(values(workspace, trades, 'slv'), values(workspace, trades, 'heston'), 5e-4);
  });
});
