import { describe, expect, it } from 'vitest';
import { PRESETS } from '../../src/state/presets/index.ts';
import { calibrate, pillars } from '../../src-worker/index.ts';
import { latticePricer, pathPricer } from '../../src-worker/models/grid-vol/pricers.ts';
import { GridSurface } from '../../src-worker/models/grid-vol/surface.ts';
import { largest, linspace, rootMeanSquare, tabulate } from '../../src-worker/numerics/arrays.ts';
import { expectAllNear } from '../support/assert.ts';
import { warningCodes } from '../support/results.ts';
import { contextOf, SKEWED, type Terms, values } from '../support/workspaces.ts';

describe('lv-dupire', () => {
  it('reprices EURUSD 2012 within 1 bp', () => {
    expect(calibrate(PRESETS['eurusd-2012'], { model: 'lv-dupire' }).fit.maxBp).toBeLessThan(1);
  });

  it('reports a floored region where there is an arbitrage, and only there', () => {
    const floored = [PRESETS.arbitrage, SKEWED].map((workspace) =>
      calibrate(workspace, { model: 'lv-dupire' }).warnings.some(({ code }) => code === 'dupire-floored'),
    );
    expect(floored).toEqual([true, false]);
  });
});

describe('lv-grid', () => {
  const surface = new GridSurface(contextOf(SKEWED).market, 4, 5);
  const times = linspace(0, 1, 17);
  const quotes = [
    { step: 4, sign: -1, strike: 0.97 },
    { step: 4, sign: 1, strike: 1.02 },
    { step: 16, sign: 1, strike: 1.08 },
  ];
  const problem = { surface, times, quotes, dividends: [{ time: 0.5, share: 0.02 }] };

  it.each([
    [
      'the lattice',
      () =>
        latticePricer(
          problem,
          times.map((time) => 0.7 * Math.sqrt(time)),
        ),
    ],
    ['paths', () => pathPricer(problem, 1)],
  ])('has the Jacobian that bumps give, on %s', (_, create) => {
    const pricer = create();
    const vols = tabulate(surface.times.length * surface.states, (at) => 0.1 + 0.01 * Math.sin(at));
    pricer.prices(vols);
    const jacobian = pricer.jacobian(vols);
    const bumped = new Float64Array(jacobian.length);
    vols.forEach((_, k) => {
      const [down, up] = [-1e-8, 1e-8].map((step) => pricer.prices(vols.map((vol, at) => vol + (at === k ? step : 0))));
      for (const q of quotes.keys()) bumped[q * vols.length + k] = (up[q] - down[q]) / 2e-8;
    });
    expectAllNear(jacobian, bumped, 1e-3 * largest([...bumped]));
  });

  it('reprices the quotes of USDCNY 2022 as trades, by the PDE', () => {
    const workspace = PRESETS['usdcny-2022'];
    const quoted = pillars(workspace).expiries.flatMap(({ expiry, deliveryDate, pillars: row }) =>
      row.map((pillar) => ({ ...pillar, expiry, delivery: deliveryDate ?? undefined })),
    );
    const trades = quoted.map(({ label, strike, expiry, delivery }): Terms => {
      return { type: 'vanilla', option: label.endsWith('P') ? 'put' : 'call', strike, expiry, delivery };
    });
    const errors = values(workspace, trades, 'lv-grid').map((value, q) => value / quoted[q].premium - 1);
    // 1 bp of vol is 0.2% of an at-the-money premium here, 0.4% of a 25-delta one and 0.8% of a 10-delta one: 0.55% rms.
    expect(rootMeanSquare(errors)).toBeLessThan(5.5e-3);
  });
});

describe('vanna-volga', () => {
  it('reprices its three hedges', () => {
    const hedges = pillars(SKEWED).expiries[2].pillars.slice(1, 4);
    const trades = hedges.map(({ label, strike }): Terms => ({
      type: 'vanilla',
      option: label.endsWith('P') ? 'put' : 'call',
      strike,
      expiry: '1Y',
    }));
    expectAllNear(
      values(SKEWED, trades, 'vv'),
      hedges.map(({ premium }) => premium),
      1e-7,
    );
  });

  it('flags a price below zero', () => {
    const steep = {
      ...SKEWED,
      market: { ...SKEWED.market, quotes: [{ expiry: '1Y', atm: 0.1, rr25: -0.04, bf25: 0.001 }] },
    };
    const call: Terms = { type: 'vanilla', option: 'call', strike: 1.55, expiry: '1Y' };
    expect(values(steep, [call], 'vv')[0]).toBeLessThan(0);
    expect(warningCodes(steep, call, 'vv')).toContain('outside-bounds');
  });

  it('lets a rebate that the holder pays take the price below zero', () => {
    const trade: Terms = {
      type: 'barrier',
      knock: 'out',
      option: 'call',
      strike: 1.25,
      upper: 1.3,
      rebate: -0.01,
      expiry: '1Y',
    };
    expect(warningCodes(SKEWED, trade, 'vv')).toEqual([]);
  });
});
