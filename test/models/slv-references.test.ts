// Stochastic-local barriers against outside values. Each market is the one that the factor alone would quote, so the
// leverage must come out as one, and the barrier at the pure model's price.
import { describe, expect, it } from 'vitest';
import { calibrate, price, type Workspace } from '../../src-worker/index.ts';
import { linspace, mean } from '../../src-worker/numerics/arrays.ts';
import { impliedDeviation, outOfMoneyPrice } from '../../src-worker/numerics/black.ts';
import { expectNear } from '../support/assert.ts';
import { hestonMarket } from '../support/heston.ts';
import { expectWithinError, simulated } from '../support/results.ts';
import { type Terms, values, withTrades } from '../support/workspaces.ts';

const SPOT = 1.0514;
const TIMES = [3, 7, 14, 30, 45, 61, 91, 137, 182, 228, 273, 319, 365].map((days) => days / 365);

const ratesAt = (vol: number, spotDomestic = 0) => ({
  domestic: { meanReversion: 0.03, vol },
  foreign: { meanReversion: 0.03, vol },
  correlation: { spotDomestic, spotForeign: 0, domesticForeign: 0 },
});
const withModels = (workspace: Workspace, models: Workspace['models']): Workspace => ({
  ...workspace,
  models: { ...workspace.models, ...models },
});
const range = (lower: number, upper: number): Terms => ({ type: 'touch', kind: 'no-touch', expiry: 1, lower, upper });

describe('on a market made by Heston', () => {
  const period = { kappa: 0.9519, theta: 0.0216, xi: 0.4298, rho: -0.5447 };
  const workspace = withModels(hestonMarket({ v0: 0.0117, periods: [{ until: 10, ...period }] }, TIMES, SPOT), {
    heston: { v0: 0.0117, periods: [period] },
    slv: { mixing: 1 },
  });
  const trade = range(0.9463, 1.1776);
  // Heston's own price, from QuantLib 1.29's finite differences, extrapolated over three grids.
  const reference = 0.550249;

  it('slv gives Heston’s double no-touch, far from local vol’s', () => {
    expectNear(values(workspace, [trade], 'slv')[0], reference, 8e-4);
    expect(reference - values(workspace, [trade], 'lv')[0]).toBeGreaterThan(0.03);
  });

  it('a mixing that is out by a hundredth would not', () => {
    const [nearly] = values(withModels(workspace, { slv: { mixing: 0.99 } }), [trade], 'slv');
    expect(Math.abs(nearly - reference)).toBeGreaterThan(8e-4);
  });

  it.each([0, 1e-6])('so does slv-hw, at a rate vol of %f', (vol) =>
    expectWithinError(simulated(withModels(workspace, { rates: ratesAt(vol) }), [trade], 'slv-hw'), [reference], {
      mostError: 4e-3,
      bias: 30e-4,
    }),
  );

  it('slv-hw reprices the quotes under moving rates', () => {
    const moving = withModels(workspace, { rates: ratesAt(0.01, 0.3), slv: { mixing: 0.6 } });
    expect(calibrate(moving, { model: 'slv-hw' }).fit.rmsBp).toBeLessThan(10);
  });
});

describe('on a market made by two vols, one drawn at the start', () => {
  const dispersion = 0.282;
  const vols = [-1, 1].map((state) => 0.092 * Math.exp(state * dispersion));
  const quotes = TIMES.map((expiry) => {
    const logStrikes = linspace(-2.5, 2.5, 9).map((score) => score * 0.096 * Math.sqrt(expiry));
    const priceAt = (x: number): number => mean(vols.map((vol) => outOfMoneyPrice(x, vol * Math.sqrt(expiry))));
    return {
      expiry,
      strikes: logStrikes.map((x) => SPOT * Math.exp(x)),
      vols: logStrikes.map((x) => (impliedDeviation(x, priceAt(x)) ?? NaN) / Math.sqrt(expiry)),
    };
  });
  const market = { underlying: 'EURUSD', spot: SPOT, domestic: 0.025, foreign: 0.025, quotes };
  const workspace: Workspace = { format: 1, market, models: { 'slv-mixed': { mixing: 1, dispersion, states: 2 } } };
  const trade = range(0.9568, 1.1565);
  const underFlatVol = (atm: number): number =>
    values({ format: 1, market: { ...market, quotes: [{ expiry: 1, atm }] } }, [trade], 'bs')[0];
  // The mean of two Black-Scholes closed forms.
  const reference = mean(vols.map(underFlatVol));

  it('slv-mixed gives the mean of the two double no-touches', () =>
    expectNear(values(workspace, [trade], 'slv-mixed')[0], reference, 3e-4));

  it.each([0, 1e-6])('so does slv-mixed-hw, at a rate vol of %f', (vol) =>
    expectNear(values(withModels(workspace, { rates: ratesAt(vol) }), [trade], 'slv-mixed-hw')[0], reference, 3e-4),
  );

  it('slv-mixed-hw reprices the quotes under moving rates, and its grid agrees with its paths', () => {
    const moving = withModels(workspace, { rates: ratesAt(0.01, 0.3) });
    expect(calibrate(moving, { model: 'slv-mixed-hw' }).fit.maxBp).toBeLessThan(0.5);
    const [onGrid] = price(withTrades(moving, [trade]), { models: ['slv-mixed-hw'] }).results;
    expectWithinError(simulated(moving, [trade], 'slv-mixed-hw'), [onGrid.pv ?? NaN], {
      mostError: 2.4e-3,
      bias: 10e-4,
    });
  });
});
