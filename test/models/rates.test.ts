import { describe, expect, it } from 'vitest';
import { PRESETS } from '../../src/state/presets/index.ts';
import { mimicSchobelZhu } from '../../src-worker/models/hybrids/schobel-zhu.ts';
import { calibrate, type Workspace } from '../../src-worker/index.ts';
import { calibrateRates } from '../../src-worker/models/hybrids/rates.ts';
import { range, sum } from '../../src-worker/numerics/arrays.ts';
import { normalDensity } from '../../src-worker/numerics/normal.ts';
import { integrate } from '../../src-worker/numerics/quadrature.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import type { HullWhiteSpec } from '../../src-worker/workspace/model-schema.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { black, DOMESTIC, FLAT } from '../support/flat.ts';
import { expectWithinError, simulated } from '../support/results.ts';
import { contextOf, SKEWED, type Terms, values } from '../support/workspaces.ts';

const LONG = PRESETS['long-dated'];
const withRateVols = (workspace: Workspace, vol: number): Workspace => ({
  ...workspace,
  models: {
    rates: { ...LONG.models?.rates, domestic: { meanReversion: 0.05, vol }, foreign: { meanReversion: 0.05, vol } },
  },
});

describe('lv-hw', () => {
  it('reprices both zero-coupon bonds and the forward, and a ten-year barrier is the same on paths', () => {
    const correlation = { spotDomestic: -0.2, spotForeign: 0.3, domesticForeign: 0.4 };
    const workspace = { ...LONG, models: { rates: { ...LONG.models?.rates, correlation } } };
    const trades: Terms[] = [
      ...['1', 'S / 110', 'S / 110 - exp(-0.15)'].map((payoff) => ({ type: 'custom', payoff, expiry: 10 }) as const),
      { type: 'touch', kind: 'no-touch', lower: 70, upper: 140, expiry: 10 },
    ];
    const grid = values(workspace, trades, 'lv-hw', 'pde');
    const bonds = [Math.exp(-0.1), Math.exp(-0.25), 0];
    expectAllNear(grid.slice(0, 3), bonds, 1e-4);
    expectWithinError(simulated(workspace, trades, 'lv-hw'), [...bonds, grid[3]], { mostError: 3.6e-3, bias: 1e-4 });
  });

  it.each([0, 1e-6])('is lv at a rate vol of %f', (vol) => {
    const trades: Terms[] = [{ type: 'touch', kind: 'no-touch', lower: 1.12, upper: 1.4, expiry: 1 }];
    expectAllNear(values(withRateVols(SKEWED, vol), trades, 'lv-hw'), values(SKEWED, trades, 'lv'), 1e-4);
  });

  it('reprices the twenty-year preset within 2 bp rms', () => {
    const { fit, warnings } = calibrate(LONG, { model: 'lv-hw' });
    expect(fit.rmsBp).toBeLessThan(2);
    expect(warnings.map(({ code }) => code)).not.toContain('no-local-vol');
  });

  it('says that no local vol exists there at rate vols of 1%', () => {
    const { warnings } = calibrate(withRateVols(LONG, 0.01), { model: 'lv-hw' });
    expect(warnings.find(({ code }) => code === 'no-local-vol')?.message).toMatch(/no local vol exists/i);
  });

  it('refuses correlations that no matrix has', () => {
    const correlation = { spotDomestic: 0.9, spotForeign: -0.9, domesticForeign: 0.9 };
    expect(() => calibrate({ ...SKEWED, models: { rates: { correlation } } }, { model: 'lv-hw' })).toThrow(
      /no correlation matrix/,
    );
  });
});

describe('a swaption bootstrap', () => {
  const reversion = 0.05;
  const expiries = [2, 5, 8];
  const vols = [0.008, 0.011, 0.006];
  const rate = Math.expm1(DOMESTIC);
  const fitted = (swaptions: HullWhiteSpec['swaptions']) =>
    finish(
      calibrateRates(contextOf({ ...FLAT, models: { rates: { domestic: { meanReversion: reversion, swaptions } } } })),
    );

  /** A payer into year ten over its annuity, by integrating its payoff over the short rate (Hull and White, 1990). */
  function premium(expiry: number, n: number): number {
    const decay = (time: number): number => Math.exp(-2 * reversion * (expiry - time)) / (2 * reversion);
    const deviation = Math.sqrt(
      sum(range(n + 1).map((k) => vols[k] ** 2 * (decay(expiries[k]) - decay(expiries[k - 1] ?? 0)))),
    );
    const years = range(10 - expiry).map((k) => k + 1);
    const payoff = (z: number): number => {
      const bonds = years.map((year) => {
        const move = (deviation * (1 - Math.exp(-reversion * year))) / reversion;
        return Math.exp(-DOMESTIC * year - move * z - move ** 2 / 2);
      });
      return Math.max(0, 1 - rate * sum(bonds) - bonds[bonds.length - 1]);
    };
    return (
      integrate((z) => normalDensity(z) * payoff(z), -1, 8, 400) / sum(years.map((year) => Math.exp(-DOMESTIC * year)))
    );
  }

  it('finds the vols that made normal quotes', () => {
    const swaptions = expiries.map((expiry, n) => ({
      expiry,
      tenor: 10 - expiry,
      normalVol: premium(expiry, n) * Math.sqrt((2 * Math.PI) / expiry),
    }));
    expectAllNear(
      fitted(swaptions).value.rates.domestic.vol.map(({ value }) => value),
      vols,
      1e-7,
    );
  });

  it('finds the vols that made lognormal quotes', () => {
    const swaptions = expiries.map((expiry, n) => {
      const target = premium(expiry, n);
      let lognormalVol = 0.2;
      for (let pass = 0; pass < 12; pass++) lognormalVol *= target / black(1, rate, rate, lognormalVol ** 2 * expiry);
      return { expiry, tenor: `${10 - expiry}Y`, lognormalVol };
    });
    expectAllNear(
      fitted(swaptions).value.rates.domestic.vol.map(({ value }) => value),
      vols,
      1e-7,
    );
  });

  it('names a swaption cheaper than the earlier ones allow', () => {
    const { warnings } = fitted([
      { expiry: '5Y', tenor: '5Y', normalVol: 0.01 },
      { expiry: '6Y', tenor: '4Y', normalVol: 0.004 },
    ]);
    expect(warnings.find(({ code }) => code === 'swaption-floored')?.message).toContain('6Y into 4Y');
  });
});

describe('Schöbel-Zhu', () => {
  it('has the simulated mean of ν² as its closed form, and a conditional mean with a smile', () => {
    const models = { rates: { domestic: { vol: 0.03 } }, 'schobel-zhu': { domesticCorrelation: 0.6 } };
    const { expiries } = finish(mimicSchobelZhu(contextOf({ ...FLAT, models })));
    for (const { closedForm, simulated: mean } of expiries) expectNear(mean, closedForm, 6e-4);
    const { conditional } = expiries[expiries.length - 1];
    expect(Math.min(conditional[0], conditional[15])).toBeGreaterThan(1.2 * conditional[8]);
  });
});
