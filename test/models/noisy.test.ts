import { describe, expect, it } from 'vitest';
import { calibrate, price, type Workspace } from '../../src-worker/index.ts';
import { largest, mean } from '../../src-worker/numerics/arrays.ts';
import { impliedDeviation } from '../../src-worker/numerics/black.ts';
import { arbitrageWarnings } from '../../src-worker/smile/arbitrage.ts';
import { withValueAt } from '../../src-worker/workspace/parse.ts';
import { expectNear } from '../support/assert.ts';
import { black, withMarket } from '../support/flat.ts';
import { type NoisyGrid, noisyIndex, ssviVol } from '../support/rough-markets.ts';
import { contextOf, SKEWED, type Terms, values, withTrades } from '../support/workspaces.ts';

const SURFACE = { vol: 0.22, rho: -0.6, eta: 0.8 };
const indexWith = (grid: Partial<NoisyGrid>): Workspace => ({
  format: 1,
  market: noisyIndex({ ...SURFACE, strikes: 13, noise: 0.0025, seed: 1, ...grid }),
});

const POINTS = [45, 130, 365].flatMap((days) =>
  [-1.6, -0.8, 0, 0.8].map((score) => ({ time: days / 365, x: score * SURFACE.vol * Math.sqrt(days / 365) })),
);
const VANILLAS = POINTS.map(({ time, x }): Terms => ({
  type: 'vanilla',
  option: x < 0 ? 'put' : 'call',
  strike: 4000 * Math.exp(x),
  expiry: time,
}));

/** In bp of vol, against the surface that the noise was added to. */
const errorsOf = (prices: number[]): number[] =>
  POINTS.map(({ time, x }, k) => {
    const vol = (impliedDeviation(x, (prices[k] * Math.exp(0.03 * time)) / 4000) ?? NaN) / Math.sqrt(time);
    return 1e4 * Math.abs(vol - ssviVol(SURFACE, time, x));
  });

describe('on quotes with 25 bp of noise, and more in the wings', () => {
  const noisy = { ...indexWith({}), settings: { mc: { paths: 16_384 } } };

  it.each([
    ['lv', 'pde'],
    ['lv', 'mc'],
    ['lv-dupire', 'pde'],
    ['slv', 'pde'],
  ] as const)('%s by %s is nearer the true surface than the quotes are', (model, engine) => {
    const errors = errorsOf(values(noisy, VANILLAS, model, engine));
    expect(mean(errors)).toBeLessThan(12.5);
    expect(largest(errors)).toBeLessThan(45);
  });

  it('digitals, which read the slope of the noise, are within 1% of payout', () => {
    const digitals = POINTS.map(({ time, x }): Terms => ({
      type: 'digital',
      option: 'call',
      strike: 4000 * Math.exp(x),
      expiry: time,
    }));
    values(noisy, digitals, 'lv').forEach((value, k) => {
      const { time, x } = POINTS[k];
      const call = (strike: number): number =>
        black(1, 1, strike, ssviVol(SURFACE, time, Math.log(strike)) ** 2 * time);
      expectNear(value, (Math.exp(-0.03 * time) * (call(Math.exp(x) - 1e-5) - call(Math.exp(x) + 1e-5))) / 2e-5, 0.01);
    });
  });

  it('the cleaned smiles hold no arbitrage, though the quotes do', () => {
    const { market, quoted } = contextOf(noisy);
    expect(arbitrageWarnings(quoted.expiries).length).toBeGreaterThan(0);
    expect(arbitrageWarnings(market.expiries)).toEqual([]);
  });

  it('a vanilla has the vega and gamma of its strike on the true surface', () => {
    const [{ greeks }] = price(withTrades(noisy, [VANILLAS[10]]), { models: ['lv'], greeks: true }).results;
    const at = (spot: number, shift: number): number =>
      Math.exp(-0.03) * black(1, spot, 4000, (SURFACE.vol + shift) ** 2);
    expectNear((greeks?.vega ?? NaN) / ((at(4000, 1e-4) - at(4000, -1e-4)) / 2e-4), 1, 0.01);
    expectNear((greeks?.gamma ?? NaN) / (at(4001, 0) - 2 * at(4000, 0) + at(3999, 0)), 1, 0.03);
  });

  it('more smoothing misses the quotes by more, and none meets them as nearly as can be', () => {
    const misses = [0, 0.5, 1].map(
      (smoothing) => calibrate(withMarket(noisy, { smoothing }), { model: 'lv' }).fit.medianBp,
    );
    expect(misses[0]).toBeLessThan(misses[1] / 3);
    expect(misses[1]).toBeLessThan(misses[2]);
  });
});

it('stays within bid and ask', () => {
  const { fit, smoothing } = calibrate(indexWith({ strikes: 40, withSpreads: true }), { model: 'lv' });
  expect(smoothing).toBe(0.5);
  const inside = fit.quotes.filter(({ errorBp, spread = 0 }) => Math.abs(errorBp) <= 5e3 * spread);
  expect(inside.length / fit.quotes.length).toBeGreaterThan(0.95);
});

describe('stale quotes', () => {
  const clean = indexWith({ strikes: 25, noise: 0.0005, withSpreads: true });
  const moved = (workspace: Workspace, row: number, k: number, by: number): Workspace =>
    withValueAt(workspace, ['market', 'quotes', row, 'vols', k], (workspace.market.quotes[row].vols?.[k] ?? NaN) + by);

  it('are set aside by name, and move no price', () => {
    const stale = moved(moved(clean, 1, 15, 0.05), 4, 6, -0.04);
    const { fit, warnings } = calibrate(stale, { model: 'lv' });
    const strikes = [stale.market.quotes[1].strikes?.[15], stale.market.quotes[4].strikes?.[6]];
    expect(fit.quotes.filter(({ setAside }) => setAside).map(({ strike }) => strike)).toEqual(strikes);
    expect(warnings.find(({ code }) => code === 'quote-set-aside')?.message).toContain(String(strikes[0]));
    expect(largest(errorsOf(values(stale, VANILLAS, 'lv')))).toBeLessThan(10);
  });

  it('of a whole expiry do not cost the later ones their fit', () => {
    const close = indexWith({ strikes: 25, noise: 0.0005, withSpreads: true, days: [30, 60, 63, 66, 70, 120] });
    const stale = withValueAt(
      close,
      ['market', 'quotes', 1, 'vols'],
      close.market.quotes[1].vols?.map((vol) => 1.15 * vol),
    );
    const later = calibrate(stale, { model: 'lv' }).fit.quotes.slice(3 * 25);
    expect(mean(later.map(({ errorBp }) => Math.abs(errorBp)))).toBeLessThan(15);
  });
});

it.each([
  [
    'FX pillars with bid and ask',
    withMarket(SKEWED, { quotes: SKEWED.market.quotes.map((row) => ({ ...row, spreads: { atm: 0.004 } })) }),
  ],
  ['a clean grid of 13 strikes', indexWith({ noise: 0 })],
  ['a clean grid of 30 strikes', indexWith({ noise: 0, strikes: 30 })],
])('%s stay exact', (_, workspace) => {
  const { smoothing, fit } = calibrate(workspace, { model: 'lv' });
  expect(smoothing).toBe(0);
  expect(fit.maxBp).toBeLessThan(0.1);
});
