import { describe, expect, it } from 'vitest';
import { calibrate, repair, type Workspace } from '../../src-worker/index.ts';
import { largest, linspace, range, sum } from '../../src-worker/numerics/arrays.ts';
import { blackPrice, impliedDeviation } from '../../src-worker/numerics/black.ts';
import type { QuoteFit } from '../../src-worker/reports/fit.ts';
import { withValueAt } from '../../src-worker/workspace/parse.ts';
import { expectNear } from '../support/assert.ts';
import { withMarket } from '../support/flat.ts';
import { type NoisyGrid, noisyIndex } from '../support/rough-markets.ts';
import { contextOf, type Terms, values } from '../support/workspaces.ts';

const SURFACE = { vol: 0.16, rho: -0.5, eta: 0.7 };
const gridWith = (grid: Partial<NoisyGrid>): Workspace => ({
  format: 1,
  market: noisyIndex({ ...SURFACE, strikes: 10, noise: 0, seed: 3, days: [91, 365, 730, 1825], ...grid }),
});
const GRID = gridWith({});

const volAt = ({ market }: Workspace, row: number, k: number): number => market.quotes[row].vols?.[k] ?? NaN;
const withVol = (workspace: Workspace, row: number, k: number, vol: number): Workspace =>
  withValueAt(workspace, ['market', 'quotes', row, 'vols', k], vol);
const fitOf = (workspace: Workspace): ReturnType<typeof calibrate> => calibrate(workspace, { model: 'lv' });
const isInside = ({ errorBp, spread = 0 }: QuoteFit): boolean => Math.abs(errorBp) <= 5e3 * spread;
const digital = (expiry: number, strike: number): Terms => ({ type: 'digital', option: 'call', strike, expiry });

describe('the automatic smoothing', () => {
  const oneYear = (workspace: Workspace): number => values(workspace, [digital(1, 4100)], 'lv')[0];
  const raised = (by: number): Workspace => withVol(GRID, 3, 5, volAt(GRID, 3, 5) + by);

  it('of one expiry leaves an earlier price alone', () => {
    const withSpreads = withValueAt(GRID, ['market', 'quotes', 3, 'spreads'], Array<number>(10).fill(0.004));
    for (const changed of [raised(0.016), raised(0.018), withSpreads]) {
      expect(contextOf(changed).market.spec.smoothing).toBeGreaterThan(0);
      expectNear(oneYear(changed), oneYear(GRID), 1e-4);
    }
  });

  it('comes on by degrees as a quote moves into arbitrage', () => {
    const chosen = linspace(0.014, 0.03, 81).map((by) => contextOf(raised(by)).market.spec.smoothing ?? 0);
    const steps = chosen.slice(1).map((smoothing, k) => Math.abs(smoothing - chosen[k]));
    expect(chosen[0]).toBe(0);
    expect(largest(steps)).toBeLessThan(largest(chosen) / 3);
  });
});

describe.each([
  ['top', 9],
  ['bottom', 0],
  ['middle', 4],
])('a slip at the %s strike', (_, k) => {
  const slipped = withVol(GRID, 1, k, volAt(GRID, 1, k) + 0.18);

  it.each([undefined, 0, 0.5])('is marked, alone, at a smoothing of %s', (smoothing) => {
    const { warnings } = contextOf(withMarket(slipped, { smoothing })).quoted;
    const marked = warnings.filter(({ code }) => code === 'quote-slip').flatMap(({ paths }) => paths);
    expect(marked).toEqual([['market', 'quotes', 1, 'vols', k]]);
  });

  it('bends no other quote, and is all that Repair changes', () => {
    const kept = fitOf(slipped).fit.quotes.filter(({ setAside }) => !setAside);
    expect(kept).toHaveLength(39);
    expect(largest(kept.map(({ errorBp }) => Math.abs(errorBp)))).toBeLessThan(0.5);
    const { changes } = repair(slipped);
    expect(changes).toHaveLength(1);
    expectNear(changes[0].to, volAt(GRID, 1, k), 0.01);
  });
});

it.each([
  ['whose bid is sound', 0.7],
  ['whose bid is too high as well', 0.2],
])('one very wide quote %s leaves the next expiry within its spreads', (_, spread) => {
  const liquid = gridWith({ noise: 0.001, withSpreads: true, days: [30, 60, 91] });
  const wide = { expiry: 60 / 365, strikes: [4000], vols: [0.45], spreads: [spread] };
  const { quotes } = fitOf(withValueAt(liquid, ['market', 'quotes', 1], wide)).fit;
  expect(quotes.slice(-10).filter(isInside)).toHaveLength(10);
});

describe.each([[[2, 9, 30]], [[3, 4, 5, 6]]])('before a jump of 7%% either way, with expiries in %j days', (days) => {
  const priceAt = (sign: 1 | -1, strike: number, time: number): number =>
    sum([0.93, 1.07].map((jump) => jump * blackPrice(sign, Math.log(strike / 100 / jump), 0.25 * Math.sqrt(time)))) / 2;
  const strikes = range(11).map((k) => 87.5 + 2.5 * k);
  const quotes = days.map((count) => {
    const time = count / 365;
    const deviations = strikes.map((K) => impliedDeviation(Math.log(K / 100), priceAt(K < 100 ? -1 : 1, K, time)));
    const vols = deviations.map((deviation = NaN) => deviation / Math.sqrt(time));
    return { expiry: time, strikes, vols, spreads: strikes.map(() => 0.003) };
  });
  const market = { underlying: 'Share', assetClass: 'equity', spot: 100, domestic: 0, quotes } as const;

  it('the fit is within every spread', () => {
    expect(fitOf({ format: 1, market }).fit.quotes.filter((quote) => !isInside(quote))).toEqual([]);
  });
});

describe('a tenor with only an ATM vol', () => {
  const smile = { atm: 0.1, rr25: -0.02, bf25: 0.004, rr10: -0.038, bf10: 0.013 };
  const marketOf = (...middle: { expiry: number; atm: number }[]): Workspace => ({
    format: 1,
    market: {
      underlying: 'EURUSD',
      spot: 1.1,
      domestic: 0,
      foreign: 0,
      quotes: [{ expiry: 0.25, ...smile }, ...middle, { expiry: 1, ...smile, rr25: -0.025, rr10: -0.047 }],
    },
  });
  const lone = marketOf({ expiry: 0.5, atm: 0.1 });

  // A flat smile would put the first 4% of payout out.
  it.each(['lv', 'lv-dupire'] as const)('on its neighbours’ line changes no price under %s', (model) => {
    const digitals = [digital(0.5, 1.1), digital(0.5, 1.03)];
    const without = values(marketOf(), digitals, model);
    values(lone, digitals, model).forEach((value, k) => expectNear(value, without[k], 1e-3));
  });

  it('is met exactly, and says whose shape it has', () => {
    const { fit, warnings } = fitOf(marketOf({ expiry: 0.5, atm: 0.11 }));
    expect(fit.quotes).toHaveLength(11);
    expect(fit.maxBp).toBeLessThan(0.1);
    expect(warnings.find(({ code }) => code === 'smile-borrowed')?.message).toMatch(/^0\.5y.*0\.25y and 1y/);
  });
});

it.each([
  ['25 delta', { expiry: 2, atm: 0.14, rr25: -0.07, bf25: 0.002 }],
  ['25 and 10 delta', { expiry: 2, atm: 0.14, rr25: -0.07, bf25: 0.002, rr10: -0.135, bf10: 0.04 }],
])('lv prices the market strangles of a steep USDJPY quoted at %s', (_, row) => {
  const conventions = { strangle: 'market' } as const;
  const market = { underlying: 'USDJPY', spot: 100, domestic: 0, foreign: 0, conventions, quotes: [row] };
  const workspace: Workspace = { format: 1, market };
  for (const { put, call, vol } of contextOf(workspace).market.expiries[0].strangles) {
    const legs: Terms[] = [
      { type: 'vanilla', option: 'put', strike: 100 * Math.exp(put), expiry: 2 },
      { type: 'vanilla', option: 'call', strike: 100 * Math.exp(call), expiry: 2 },
    ];
    const priceAt = (flat: number): number =>
      100 * (blackPrice(-1, put, flat * Math.SQRT2) + blackPrice(1, call, flat * Math.SQRT2));
    expectNear(sum(values(workspace, legs, 'lv')), priceAt(vol), priceAt(vol + 0.3e-4) - priceAt(vol));
  }
});
