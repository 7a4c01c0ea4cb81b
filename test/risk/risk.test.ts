import { describe, expect, it } from 'vitest';
import { backTest } from '../../src-worker/risk/hedging.ts';
import { quoteBuckets } from '../../src-worker/risk/buckets/buckets.ts';
import { greekProfile, scenarioProfits, tradeRisk } from '../../src-worker/risk/reports.ts';
import type { ModelId, Trade, Workspace } from '../../src-worker/index.ts';
import { largest, sum } from '../../src-worker/numerics/arrays.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { black, DOMESTIC, FLAT, FOREIGN, SPOT, VOL, withMarket } from '../support/flat.ts';
import { contextOf, SKEWED, values } from '../support/workspaces.ts';

const CALL = { id: 'call', type: 'vanilla', option: 'call', strike: 1.42, expiry: 1 } satisfies Trade;
const RANGE = { id: 'range', type: 'touch', kind: 'no-touch', lower: 1.12, upper: 1.4, expiry: 1 } satisfies Trade;

const riskOf = (workspace: Workspace, trade: Trade, model: ModelId) =>
  finish(tradeRisk(contextOf(workspace), { trade, model }));

describe('Greeks', () => {
  type Formula = (inputs: Record<'spot' | 'vol' | 'time' | 'domestic' | 'foreign', number>) => number;
  const call: Formula = ({ spot, vol, time, domestic, foreign }) =>
    black(1, spot * Math.exp(-foreign * time), CALL.strike * Math.exp(-domestic * time), vol * vol * time);
  const by =
    (key: keyof Parameters<Formula>[0], formula = call): Formula =>
    (at) =>
      (formula({ ...at, [key]: at[key] + 1e-4 }) - formula({ ...at, [key]: at[key] - 1e-4 })) / 2e-4;
  const exact = {
    delta: by('spot'),
    gamma: by('spot', by('spot')),
    vega: by('vol'),
    vanna: by('spot', by('vol')),
    volga: by('vol', by('vol')),
    theta: by('time', (at) => -call(at)),
    rhoDomestic: by('domestic'),
    rhoForeign: by('foreign'),
  };

  it.each([
    ['bs', CALL, 2e-5],
    ['lv', CALL, 3e-3],
    ['lv', { ...CALL, type: 'asian', fixings: [1] } satisfies Trade, 3e-2],
  ] as const)('under %s are those of Garman and Kohlhagen (case %#)', (model, trade, tolerance) => {
    const risk = riskOf({ ...FLAT, settings: { mc: { paths: 16_384 } } }, trade, model);
    for (const name of Object.keys(exact) as (keyof typeof exact)[])
      expectNear(
        risk[name] / exact[name]({ spot: SPOT, vol: VOL, time: 1, domestic: DOMESTIC, foreign: FOREIGN }),
        1,
        tolerance,
        name,
      );
  });

  it('under sticky strike give a quoted option the Black delta at its own vol', () => {
    const quotes = [{ expiry: 1, strikes: [1.15, 1.28, 1.42], vols: [0.14, 0.125, VOL] }];
    const { delta } = riskOf({ ...withMarket(FLAT, { quotes }), settings: { risk: { sticky: 'strike' } } }, CALL, 'lv');
    expectNear(delta, exact.delta({ spot: SPOT, vol: VOL, time: 1, domestic: DOMESTIC, foreign: FOREIGN }), 2e-4);
  });

  it('under sticky delta make a price homogeneous in spot and strike', () => {
    const { pv, delta } = riskOf({ ...SKEWED, settings: { risk: { sticky: 'delta' } } }, CALL, 'lv');
    const [digital] = values(SKEWED, [{ ...CALL, type: 'digital' }], 'lv');
    expectNear(SPOT * delta - CALL.strike * digital, pv, 3e-4);
  });

  it.each(['delta', 'gamma'] as const)('give a double no-touch a %s that is smooth up to its barriers', (greek) => {
    const profile = finish(greekProfile(contextOf(SKEWED), { trade: RANGE, model: 'lv', greek }));
    expectNear(profile.spots[0], RANGE.lower, 1e-3);
    expectNear(profile.spots.at(-1), RANGE.upper, 1e-3);
    const rising = profile.values.slice(1).map((value, n) => value > profile.values[n]);
    expect(rising.slice(1).filter((up, n) => up !== rising[n]).length, 'turning points').toBeLessThanOrEqual(2);
    const [grid, closed] = (['lv', 'bs'] as const).map(
      (model) => finish(greekProfile(contextOf(FLAT), { trade: RANGE, model, greek })).values,
    );
    expectAllNear(grid, closed, 0.01 * largest(closed.map(Math.abs)));
  });
});

describe('theta', () => {
  const share = (age: number, at: number): Workspace =>
    withMarket(FLAT, { underlying: 'Share', assetClass: 'equity', dividends: [{ at: at - age, cash: 0.06 }] });

  it.each([
    ['a call that expires on an ex-date', 0.5, 'european'],
    ['a call that is exercised before an ex-date', 0.25, 'american'],
  ] as const)('of %s brings the dividend nearer too', (_, at, exercise) => {
    const trade = (age: number) => ({ ...CALL, strike: 1.15, exercise, expiry: 0.5 - age });
    const [before, after] = [-0.005, 0.005].map((age) => values(share(age, at), [trade(age)], 'lv')[0]);
    expectNear(riskOf(share(0, at), trade(0), 'lv').theta / ((after - before) / 0.01), 1, 0.02);
  });

  it('is the weight of the day that passes next, not of the last one', () => {
    const theta = (at: string): number => {
      const market = {
        valuationDate: '2025-03-03',
        domestic: 0,
        foreign: 0,
        weights: { events: [{ at, weight: 10 }] },
      };
      return riskOf(withMarket(FLAT, market), { ...CALL, strike: SPOT, expiry: '2025-04-03' }, 'bs').theta;
    };
    const ordinary = theta('2025-03-20');
    expectAllNear(
      ['2025-03-04', '2025-03-05', '2025-04-03'].map((at) => theta(at) / ordinary),
      [10, 1, 1],
      1e-4,
    );
  });

  it('of a note with a fixed coupon is its interest', () => {
    const note = {
      id: 'note',
      type: 'prdc',
      fixings: { every: 'year' },
      foreignCoupon: 0,
      domesticCoupon: -0.03,
      expiry: 2,
    } as const;
    const { pv, theta } = riskOf({ ...FLAT, settings: { mc: { paths: 64 } } }, note, 'bs');
    expectNear(theta, DOMESTIC * pv, 1e-7);
  });

  it('of a schedule is that of its dates, when the first is only days away', () => {
    const dated = { ...withMarket(FLAT, { valuationDate: '2025-03-03' }), settings: { mc: { paths: 1024 } } };
    const asian = { ...CALL, type: 'asian', strike: 1.2, expiry: '2025-05-12' } as const;
    const early = { ...dated, market: { ...dated.market, valuationDate: '2025-03-04' } };
    expect(riskOf(early, { ...asian, fixings: { every: 'month' } }, 'bs').theta).toBe(
      riskOf(early, { ...asian, fixings: ['2025-03-12', '2025-04-11', '2025-05-12'] }, 'bs').theta,
    );
  });
});

describe('buckets', () => {
  it.each(['lv', 'lv-dupire', 'slv-mixed'] as const)('at the money add up to the parallel shift under %s', (model) => {
    const trades = [{ ...RANGE, expiry: 0.2, lower: 1.2, upper: 1.3 }];
    const { quotes, values: byTrade, parallel } = finish(quoteBuckets(contextOf(SKEWED), { trades, model }));
    expectNear(sum(byTrade[0].filter((_, q) => quotes[q].key === 'atm')) / parallel[0], 1, 2e-3);
  });
});

describe('scenarios', () => {
  const profit = (workspace: Workspace, trade: Trade, model: ModelId, spot: number): number | undefined =>
    finish(scenarioProfits(contextOf(workspace), { trades: [trade], model, scenarios: [{ spot }] }))[0].profit ??
    undefined;

  it.each(['quoted', 'delta', 'strike'] as const)('make nothing of no move, with vols sticky by %s', (sticky) => {
    expectNear(profit({ ...SKEWED, settings: { risk: { sticky } } }, RANGE, 'lv', 0), 0, 1e-7);
  });

  it('knock a live trade out, and never bring a touched one back', () => {
    expectNear(profit(FLAT, RANGE, 'bs', 0.2), -values(FLAT, [RANGE], 'bs')[0], 1e-12);
    expect(profit(FLAT, { ...RANGE, upper: 1.24 }, 'bs', -0.05)).toBe(0);
  });
});

describe('the hedging error', () => {
  it.each([RANGE, { ...RANGE, upper: undefined }])(
    'has no mean on a no-touch, which can be touched between hedges (case %#)',
    (trade) => {
      const [, { mean, deviation }] = finish(backTest(contextOf(FLAT), { trade, hedgers: ['bs'], hedges: 50 })).results;
      expectNear(mean, 0, (4 * deviation) / Math.sqrt(1000));
    },
  );

  it('has no mean, and the size that Derman and Kamal (1999) give for each number of hedges', () => {
    const trade = { ...CALL, strike: 1.29 };
    const { vega } = riskOf(FLAT, trade, 'bs');
    for (const hedges of [16, 64]) {
      const [, { mean, deviation }] = finish(backTest(contextOf(FLAT), { trade, hedgers: ['bs'], hedges })).results;
      expectNear(deviation / (Math.sqrt(Math.PI / (4 * hedges)) * VOL * vega), 1, 0.15);
      expectNear(mean, 0, (4 * deviation) / Math.sqrt(1000));
    }
  });
});
