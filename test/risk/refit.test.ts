import { describe, expect, it } from 'vitest';
import { buildContract } from '../../src-worker/contracts/build.ts';
import { buckets, calibrate, price, scenarios, type ModelId, type Workspace } from '../../src-worker/index.ts';
import { MODELS } from '../../src-worker/models/registry.ts';
import { StageCache } from '../../src-worker/models/stages.ts';
import { largest } from '../../src-worker/numerics/arrays.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { preparePricing, valueContract } from '../../src-worker/pricing/engine-choice.ts';
import { quoteBuckets } from '../../src-worker/risk/buckets/buckets.ts';
import { bookRisk, type TradeRisk } from '../../src-worker/risk/reports.ts';
import { valueAt, withValueAt } from '../../src-worker/workspace/parse.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { FLAT } from '../support/flat.ts';
import { noisyIndex } from '../support/rough-markets.ts';
import { contextOf, SKEWED, type Terms, values, withTrades } from '../support/workspaces.ts';

const FAST = { pde: { preset: 'fast' } } as const;
const range = (spot: number, move: number, expiry: string): Terms => ({
  type: 'touch',
  kind: 'no-touch',
  lower: spot / move,
  upper: spot * move,
  expiry,
});
const RANGE = withTrades({ ...SKEWED, settings: FAST }, [range(1.25, 1.05, '3M')]);

function edited(workspace: Workspace, row: number, key: string, step: number): Workspace {
  const path = ['market', 'quotes', row, key];
  return withValueAt(workspace, path, (valueAt(workspace, path) as number) + step);
}

describe('a bucket and its refit', () => {
  const EDIT = 1e-4;

  // The trade's own row, and the next, which reaches it by the refit alone.
  it.each([
    ['eurusd-2012', 'slv', 1.06],
    ['dated-pair', 'slv', 1.04],
    ['emerging-market', 'slv', 1.1],
  ] as const)('match an edit of that quote on %s under %s', (preset, model, move) => {
    const { market } = PRESETS[preset];
    const workspace = withTrades({ format: 1, market, settings: FAST }, [range(market.spot, move, '3M')]);
    const cache = new StageCache();
    const worth = (given: Workspace): number => {
      const context = contextOf(given, cache.branch());
      const contract = buildContract(given.trades?.[0] ?? expect.fail(), context.market, []);
      const calibration = finish(MODELS[model].calibrate(context, contract.maturity.clock));
      return finish(valueContract({ context, model, calibration, contract, engine: 'pde' })).value;
    };
    const { total } = buckets(workspace, { model });
    const size = largest(total.map(({ value, refit }) => Math.abs(value + refit)));
    const base = worth(workspace);
    const checked = total.filter(({ expiry, quote }) => ['3M', '6M'].includes(expiry) && !quote.endsWith('10'));
    const real = checked.map(({ expiry, quote }) => {
      const row = market.quotes.findIndex((each) => each.expiry === expiry);
      return (worth(edited(workspace, row, quote, EDIT)) - base) / EDIT;
    });
    const sums = checked.map(({ value, refit }) => value + refit);
    expectAllNear(sums, real, 0.04 * size);
    expect(largest(checked.map(({ value }, q) => Math.abs(value - real[q])))).toBeGreaterThan(0.04 * size);
  });

  it.each(['slv', 'slv-ou', 'slv-chain', 'slv-mixed'] as const)('are the same by the adjoint under %s', (model) => {
    const [adjoint, bumped] = [false, true].map(
      (byBumping) => finish(quoteBuckets(contextOf(RANGE), { trades: RANGE.trades ?? [], model, byBumping })).refits[0],
    );
    expect(largest(bumped.map(Math.abs))).toBeGreaterThan(0);
    expectAllNear(adjoint, bumped, 0.05 * largest(bumped.map(Math.abs)));
  });

  it('are cancelled together by the two lists of hedges', () => {
    const { total, hedges, refitHedges } = buckets(RANGE, { model: 'slv' });
    const vanillas = [...hedges, ...refitHedges].map(({ expiry, option, strike, notional }): Terms => ({
      type: 'vanilla',
      option,
      strike,
      notional,
      expiry,
    }));
    const sums = total.map(({ value, refit }) => value + refit);
    const ofHedges = buckets(withTrades(SKEWED, vanillas), { model: 'lv' }).total.map(({ value }) => -value);
    expectAllNear(ofHedges, sums, 0.02 * largest(sums.map(Math.abs)));
  });
});

describe('a scenario and its refit', () => {
  const shift = 0.004;
  const raised = SKEWED.market.quotes.reduce((workspace, _, row) => edited(workspace, row, 'atm', shift), RANGE);
  const withScenario = { ...RANGE, scenarios: [{ name: 'Vols up', atm: shift }] };
  const worth = (workspace: Workspace, model: ModelId): number =>
    price(workspace, { models: [model] }).results[0].pv ?? NaN;

  it.each(['heston', 'slv', 'slv-mixed'] as const)('add up to the same edit under %s', (model) => {
    const [{ profit, refit }] = scenarios(withScenario, { model }).results;
    expect(refit).not.toBe(0);
    expectNear((profit ?? NaN) + (refit ?? NaN), worth(raised, model) - worth(RANGE, model), 1e-9);
  });

  it.each(['lv', 'slv', 'slv-ou'] as const)('have no refit under %s with every parameter held', (model) => {
    const held = { ...withScenario, models: calibrate(RANGE, { model }).parameters };
    const { results, refitHedges } = buckets(held, { model });
    const refits = [...scenarios(held, { model }).results, ...results].map(({ refit }) => refit);
    expect(new Set(refits)).toEqual(new Set([0]));
    expect(refitHedges).toEqual([]);
  });
});

describe('vega on noisy quotes', () => {
  const market = noisyIndex({ vol: 0.2, rho: -0.6, eta: 0.8, strikes: 13, noise: 0.004, seed: 3, days: [91, 182] });
  const bookOf = (terms: Terms[]): Workspace => withTrades({ format: 1, market, settings: FAST }, terms);
  const risksOf = (terms: Terms[]): TradeRisk[] =>
    finish(bookRisk(contextOf(bookOf(terms)), { trades: bookOf(terms).trades ?? [], model: 'lv' })) as TradeRisk[];
  const expiry = 182 / 365;

  it('is within a tenth of a real move of the quotes, or says what that move gives', () => {
    const step = 0.002;
    const quotes = market.quotes.map((row) => ({ ...row, vols: row.vols?.map((vol) => vol + step) }));
    const digitals = [3970, 4030, 4100].map((strike): Terms => ({
      type: 'digital',
      option: 'call',
      strike,
      expiry,
    }));
    const [before, after] = [market, { ...market, quotes }].map((each) =>
      values({ format: 1, market: each, settings: FAST }, digitals, 'lv'),
    );
    const risks = risksOf(digitals);
    for (const [n, { vega, editedVega, warnings }] of risks.entries()) {
      const real = (after[n] - before[n]) / step;
      expectNear(editedVega ?? vega, real, 0.1 * Math.abs(real) + 0.006);
      expect(warnings.some(({ code }) => code === 'vega-gap')).toBe(editedVega !== undefined);
    }
    expect(risks.some(({ editedVega }) => editedVega !== undefined)).toBe(true);
    const { warnings } = price(bookOf(digitals), { models: ['lv'], greeks: true });
    expect(warnings.map(({ code }) => code)).toContain('vega-gap');
  });

  it('has no such note for a vanilla', () => {
    expect(risksOf([{ type: 'vanilla', option: 'call', strike: 4000, expiry }])[0].editedVega).toBeUndefined();
  });
});

describe('a parameter on its bound', () => {
  // Only the last period's ξ ends on its bound here.
  const workspace = { ...PRESETS['emerging-market'], settings: FAST };
  const { spot } = workspace.market;
  const isTold = (terms: Terms, model: ModelId): boolean =>
    price(withTrades(workspace, [terms]), { models: [model] }).warnings.some(({ code }) => code === 'parameter-bound');
  const call: Terms = { type: 'vanilla', option: 'call', strike: spot, expiry: '2Y' };

  it('is told with a price that depends on it', () => {
    expect(isTold(range(spot, 1.4, '2Y'), 'slv')).toBe(true);
    expect(isTold(call, 'heston')).toBe(true);
  });

  it('is not told with a trade that ends before it acts, nor with one whose price leverage keeps', () => {
    expect(isTold(range(spot, 1.1, '3M'), 'slv')).toBe(false);
    expect(isTold(call, 'slv')).toBe(false);
  });
});

it('refuses a grid that is too large before any leverage is solved', () => {
  const large = {
    ...RANGE,
    models: { 'slv-mixed': { states: 41 } },
    settings: { pde: { spotNodes: 130, rateNodes: 41 } },
  };
  const context = contextOf(large);
  const task = preparePricing(context, 'slv-mixed-hw', large.trades?.[0] ?? expect.fail());
  expect(() => {
    for (const progress of task) expect(progress?.stage).not.toBe('leverage');
  }).toThrow(/131 × 41 × 41 × 41 nodes is past the limit/);
});

it('prices nested windows on shared fixings as the tightest of them', () => {
  const watched = { type: 'touch', kind: 'no-touch', expiry: 1, monitoring: { every: 'week' } } as const;
  const windows = [
    { lower: 1.1, upper: 1.5 },
    { lower: 1.05, upper: 1.4 },
    { from: 0.3, to: 0.6, lower: 1, upper: 1.45 },
  ];
  const [nested, tightest] = values(
    FLAT,
    [
      { ...watched, windows },
      { ...watched, lower: 1.1, upper: 1.4 },
    ],
    'bs',
  );
  expectNear(nested, tightest, 1e-12);
});

it('says when the buckets of a payoff that jumps are lost in the noise of few paths', () => {
  const tarf: Terms = {
    type: 'tarf',
    option: 'call',
    strike: 1.24,
    expiry: '3M',
    fixings: { every: 'month' },
    target: 0.05,
    gearing: 2,
  };
  const { warnings } = buckets(withTrades({ ...SKEWED, settings: { mc: { paths: 1024 } } }, [tarf]), { model: 'lv' });
  expect(warnings.map(({ code }) => code)).toContain('greek-noise');
});
