import { describe, expect, it } from 'vitest';
import { scenarioProfits } from '../../src-worker/risk/reports.ts';
import { pillars, price, type PriceResult, type Workspace } from '../../src-worker/index.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { expectNear } from '../support/assert.ts';
import { FLAT, withMarket } from '../support/flat.ts';
import { peg, steepOvernight } from '../support/rough-markets.ts';
import { contextOf, SKEWED, type Terms, withTrades } from '../support/workspaces.ts';

const priced = (workspace: Workspace, terms: Terms, model: 'lv' | 'slv' | 'bs' = 'lv'): PriceResult =>
  price(withTrades(workspace, [terms]), { models: [model], greeks: true }).results[0];

// The one-year smile is flat, so whatever comes before it, one-year vanillas have Black's Greeks.
it.each(['lv', 'slv'] as const)('a steep overnight smile leaves one-year Greeks alone under %s', (model) => {
  const [overnight] = steepOvernight(0.08, 1.4, -0.25).quotes;
  const flat = ['1W', '3M', '1Y'].map((expiry) => ({ expiry, atm: 0.08, rr25: 0, bf25: 0, rr10: 0, bf10: 0 }));
  const heston = { v0: 0.0064, periods: [{ kappa: 1.5, theta: 0.0064, xi: 0.15, rho: -0.2 }] };
  const workspace = { ...withMarket(FLAT, { quotes: [overnight, ...flat] }), models: { heston } };
  for (const strike of [1.21, 1.29, 1.36]) {
    const call: Terms = { type: 'vanilla', option: 'call', strike, expiry: '1Y' };
    const greeks = priced(workspace, call, model).greeks;
    const exact = priced(workspace, call, 'bs').greeks;
    expectNear(greeks?.gamma, exact?.gamma ?? NaN, 0.01 * (exact?.gamma ?? NaN), 'gamma');
    expectNear(greeks?.vanna, exact?.vanna ?? NaN, 0.05, 'vanna');
    expectNear(greeks?.volga, exact?.volga ?? NaN, 0.05, 'volga');
  }
});

describe('under market strangles', () => {
  const conventions = { strangle: 'market', delta: 'forward', premiumAdjusted: true } as const;
  const lira = [{ expiry: 1, atm: 0.3, rr25: 0.112, bf25: 0.028, rr10: 0.262, bf10: 0.089 }];

  it.each([
    ['a peg', { ...peg(0.0033, 0.48, 0.27), conventions }],
    [
      'a steep smile at high carry',
      { ...FLAT.market, underlying: 'EURTRY', domestic: 0.38, quotes: lira, conventions },
    ],
  ])('delta and vega on %s do not depend on the bump', (_, market) => {
    const { expiry, pillars: quoted } = pillars({ format: 1, market }).expiries.at(-1) ?? { expiry: 1, pillars: [] };
    for (const k of [0, 2]) {
      const put: Terms = {
        type: 'vanilla',
        option: 'put',
        strike: (quoted[k].strike + quoted[k + 1].strike) / 2,
        expiry,
      };
      const [small, usual] = [0.004, 0.025].map(
        (bump) => priced({ format: 1, market, settings: { risk: { spotBump: bump, volBump: bump } } }, put).greeks,
      );
      expectNear((small?.delta ?? NaN) / (usual?.delta ?? NaN), 1, 0.01, 'delta');
      expectNear((small?.vega ?? NaN) / (usual?.vega ?? NaN), 1, 0.03, 'vega');
    }
  });
});

it('bounds the error of Monte Carlo Greeks, and names those that are noise', () => {
  const digital: Terms = { type: 'digital', option: 'call', strike: 1.3, expiry: 1 };
  const book = withTrades({ ...FLAT, settings: { mc: { paths: 2048, generator: 'mersenne' } } }, [digital]);
  const { results, warnings } = price(book, { models: ['bs'], engine: 'mc', greeks: true });
  const [{ greeks, greekUncertainty }] = results;
  const exact = priced(FLAT, digital, 'bs').greeks;
  for (const name of ['delta', 'gamma', 'vega'] as const)
    expectNear(greeks?.[name], exact?.[name] ?? NaN, 1.5 * (greekUncertainty?.[name] ?? NaN), name);
  expect(warnings.find(({ code }) => code === 'greek-noise')?.message).toContain('gamma');
});

describe('what a shocked market warns of is passed on', () => {
  const call: Terms = { type: 'vanilla', option: 'call', strike: 1.27, expiry: '1Y' };

  it('by a scenario', () => {
    const context = contextOf(withTrades(SKEWED, [call]));
    const scenarios = [{ spot: 0.01 }, { riskReversal: -0.06 }];
    const [calm, wild] = finish(
      scenarioProfits(context, { trades: context.workspace.trades ?? [], model: 'lv', scenarios }),
    );
    expect(calm.warnings).toEqual([]);
    expect(wild.warnings.map(({ code }) => code)).toContain('butterfly-arbitrage');
  });

  it('by the Greeks', () => {
    // Variance barely rises between the two, and a fall of every vol ends that.
    const quotes = [
      { expiry: 0.5, atm: 0.1 },
      { expiry: 1, atm: 0.0709 },
    ];
    const book = withTrades(withMarket(FLAT, { quotes }), [call]);
    expect(price(book, { models: ['lv'] }).warnings).toEqual([]);
    const { warnings } = price(book, { models: ['lv'], greeks: true });
    expect(warnings.map(({ message }) => message)).toContainEqual(expect.stringMatching(/^With vols down .*variance/));
  });
});
