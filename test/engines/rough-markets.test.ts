import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pillars, price, type Workspace } from '../../src-worker/index.ts';
import { median } from '../../src-worker/numerics/arrays.ts';
import { expectNear } from '../support/assert.ts';
import { gapsOf, noisyIndex, peg, roughDraws, steepOvernight } from '../support/rough-markets.ts';
import { simulated } from '../support/results.ts';
import { type Terms, withTrades } from '../support/workspaces.ts';

const DRAWS = Number(process.env.ROUGH_DRAWS ?? 24);

// An uncertainty holds 19 times in 20, so no draw may be far beyond it and few beyond it at all.
it(
  'on rough markets the fit, the PDE and Monte Carlo are within their uncertainty of each other',
  () => {
    const gaps: number[] = [];
    const holds = fc.property(roughDraws, (draw) => {
      const ofDraw = Object.values(gapsOf(draw));
      gaps.push(...ofDraw);
      return ofDraw.every((gap) => gap < 2.5);
    });
    fc.assert(holds, { seed: 13, numRuns: DRAWS, unbiased: true, endOnFailure: true });
    expect(gaps.filter((gap) => gap > 1).length).toBeLessThanOrEqual(0.05 * gaps.length);
  },
  5000 * DRAWS,
);

describe('on a peg', () => {
  const workspace: Workspace = { format: 1, market: peg(0.0035, 0.45, 0.3) };

  it.each(['lv', 'slv'] as const)('an Asian of one fixing is the quoted vanilla under %s', (model) => {
    for (const { expiry, pillars: quoted } of [pillars(workspace).expiries[0], pillars(workspace).expiries[2]]) {
      const { strike, premium } = quoted[2];
      const [{ pv, standardError = NaN }] = simulated(
        workspace,
        [{ type: 'asian', option: 'call', strike, expiry, fixings: [expiry] }],
        model,
      );
      expect(standardError).toBeLessThan(0.02 * premium);
      expectNear(pv, premium, 0.01 * premium + 3 * standardError);
    }
  });
});

describe('the uncertainty', () => {
  const markets = [
    peg(0.005, 0.4, 0.25),
    steepOvernight(0.09, 1.5, -0.25),
    noisyIndex({ vol: 0.25, rho: -0.7, eta: 1, strikes: 15, noise: 0.002, seed: 2 }),
  ];

  it.each(['lv', 'slv'] as const)(
    'covers the gap to a much finer %s run, calibration included, and is small',
    (model) => {
      const sizes = markets.flatMap((market) => {
        const { expiry, time, forward, pillars: quoted } = pillars({ format: 1, market }).expiries[2];
        const move = Math.exp(quoted[quoted.length >> 1].vol * Math.sqrt(time));
        const trades: Terms[] = [
          { type: 'touch', kind: 'one-touch', upper: forward * move, expiry },
          { type: 'touch', kind: 'no-touch', lower: market.spot / move, upper: forward * move, expiry },
          { type: 'digital', option: 'put', strike: forward, expiry },
        ];
        const book = withTrades({ format: 1, market }, trades);
        const settings = { pde: { spotNodes: 480, factorNodes: 72, timeSteps: 192 } };
        const finer = price({ ...book, settings }, { models: [model] }).results;
        return price(book, { models: [model] }).results.map(({ pv, uncertainty = NaN }, k) => {
          expectNear(pv, finer[k].pv ?? NaN, uncertainty, `${market.underlying} ${k}`);
          return uncertainty;
        });
      });
      expect(median(sizes)).toBeLessThan(4e-4);
    },
  );

  it('comes with every engine, and scales with the notional', () => {
    const call = { type: 'vanilla', option: 'call', strike: 1.12, expiry: '6M' } as const;
    const book = withTrades({ format: 1, market: markets[1], settings: { mc: { paths: 4096 } } }, [
      call,
      { ...call, notional: -1000 },
    ]);
    const [{ pv: exact = NaN }] = price(book, { models: ['ts'] }).results;
    for (const engine of ['analytic', 'pde', 'lattice', 'mc'] as const) {
      const [one, many] = price(book, { models: ['ts'], engine }).results;
      expectNear(one.pv, exact, one.uncertainty ?? NaN, engine);
      expectNear(many.uncertainty, 1000 * (one.uncertainty ?? NaN), 1e-12);
    }
  });
});
