// Ordinary trades that a grid or a schedule can get wrong. Values are closed forms, quadratures and identities.
import { describe, expect, it } from 'vitest';
import { calibrate, price, type Workspace } from '../../src-worker/index.ts';
import { normalCdf, normalDensity } from '../../src-worker/numerics/normal.ts';
import { integrate } from '../../src-worker/numerics/quadrature.ts';
import { buildSurface } from '../../src-worker/smile/surface.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { black, FLAT, withMarket } from '../support/flat.ts';
import { expectWithinError, simulated, warningCodes } from '../support/results.ts';
import { contextOf, SKEWED, type Terms, values, withTrades } from '../support/workspaces.ts';

/** The chance that a Brownian motion with this drift and variance stays under `distance`. */
function staysUnder(distance: number, drift: number, variance: number): number {
  const s = Math.sqrt(variance);
  const beyond = (distance + drift) / s;
  // e^(2 · drift · distance / variance) Φ(−beyond), by Mills's ratio where the first factor would overflow.
  const image =
    beyond < 30
      ? Math.exp((2 * drift * distance) / variance) * normalCdf(-beyond)
      : (normalDensity((distance - drift) / s) / beyond) * (1 - 1 / beyond ** 2);
  return normalCdf((distance - drift) / s) - image;
}

describe('a later delivery', () => {
  const workspace = withMarket(SKEWED, { valuationDate: '2025-03-14', domestic: 0.03, foreign: 0.08 });
  // The expiry's own spot date is 18 June, 92 days before.
  const expiry = '2025-06-16';
  const delivery = '2025-09-18';
  const [domestic, foreign] = [0.03, 0.08].map((rate) => Math.exp((-rate * 92) / 365));

  it.each<[string, Terms, number]>([
    ['a touch', { type: 'touch', kind: 'one-touch', upper: 1.28, expiry }, domestic],
    ['a touch paid in foreign', { type: 'touch', kind: 'no-touch', lower: 1.2, payout: 'foreign', expiry }, foreign],
    ['a touch paid at the hit', { type: 'touch', kind: 'one-touch', upper: 1.28, paid: 'hit', expiry }, 1],
    ['a digital', { type: 'digital', option: 'call', strike: 1.25, expiry }, domestic],
    ['a formula', { type: 'custom', payoff: 'max(S - 1.25, 0)', expiry }, domestic],
    ['an Asian', { type: 'asian', option: 'call', strike: 1.24, fixings: { every: 'month' }, expiry }, domestic],
  ])('only discounts %s', (_, terms, factor) => {
    const [onTime, late] = values(
      { ...workspace, settings: { mc: { paths: 4096 } } },
      [terms, { ...terms, delivery }],
      'lv',
    );
    expectNear(late, factor * onTime, 1e-9);
  });

  it('leaves a vanilla its forward to delivery, and its knock-in and knock-out add up to it', () => {
    const flat = withMarket(workspace, { quotes: [{ expiry: '1Y', atm: 0.1 }] });
    const option = { option: 'call', strike: 1.22, expiry, delivery } as const;
    const barrier = { ...option, type: 'barrier', upper: 1.3 } as const;
    const [vanilla, out, knockIn] = values(
      flat,
      [
        { ...option, type: 'vanilla' },
        { ...barrier, knock: 'out' },
        { ...barrier, knock: 'in' },
      ],
      'bs',
    );
    const forward = 1.25 * Math.exp((-0.05 * 184) / 365);
    expectNear(vanilla, Math.exp((-0.03 * 188) / 365) * black(1, forward, 1.22, (0.01 * 94) / 365), 1e-12);
    expectNear(out + knockIn, vanilla, 1e-12);
  });
});

it.each([
  [95, 0.05, 0.052],
  [98, 0.011, 0.054],
  [90, 0.52, 0.05],
])('a dividend can carry spot through a barrier at %d', (lower, at, proportion) => {
  const rate = 0.03;
  const vol = 0.19;
  const market = {
    underlying: 'Share',
    assetClass: 'equity' as const,
    spot: 100,
    domestic: rate,
    dividends: [{ at, proportion }],
    quotes: [{ expiry: 1, atm: vol }],
  };
  const drift = rate - (vol * vol) / 2;
  const barrier = Math.log(lower / 100);
  const fall = Math.log(1 - proportion);
  const s = vol * Math.sqrt(at);
  // The density of the paths that survive to the ex-date, times their chance of surviving from where they fall.
  const density = (y: number): number =>
    (normalDensity((y - drift * at) / s) -
      Math.exp((2 * drift * barrier) / vol ** 2) * normalDensity((y - 2 * barrier - drift * at) / s)) /
    s;
  const survives = (y: number): number => staysUnder(y + fall - barrier, -drift * (1 - at), vol * vol * (1 - at));
  const expected = Math.exp(-rate) * integrate((y) => density(y) * survives(y), barrier - fall, 8 * s, 40);
  const trades: Terms[] = [{ type: 'touch', kind: 'no-touch', lower, expiry: 1 }];
  expectAllNear(values({ format: 1, market }, trades, 'lv'), [expected], 1e-4);
  expectWithinError(simulated({ format: 1, market }, trades, 'lv'), [expected], { mostError: 1.8e-3, bias: 1e-4 });
});

it('prices a one-day window on a five-year trade', () => {
  const trade: Terms = { type: 'touch', kind: 'no-touch', upper: 1.2515, window: { to: '1D' }, expiry: 5 };
  const expected = Math.exp(-0.25) * staysUnder(Math.log(1.2515 / 1.25), (0.03 - 0.0072) / 365, 0.0144 / 365);
  expectAllNear(values(FLAT, [trade], 'lv'), [expected], 1e-4);
});

it.each([0.97, 1, 1.02])('prices a barrier at %d of the forward on a crawling peg', (share) => {
  const crawling = withMarket(FLAT, { domestic: 0.45, foreign: 0.05, quotes: [{ expiry: 1, atm: 0.015 }] });
  const distance = 0.4 + Math.log(share);
  const expected = Math.exp(-0.45) * staysUnder(distance, 0.4 - 0.015 ** 2 / 2, 0.015 ** 2);
  expectAllNear(
    values(crawling, [{ type: 'touch', kind: 'no-touch', upper: 1.25 * Math.exp(distance), expiry: 1 }], 'lv'),
    [expected],
    3e-4,
  );
});

describe('a fixing series', () => {
  const dated = withMarket(FLAT, { valuationDate: '2025-03-14' });
  const tarf = { type: 'tarf', option: 'call', strike: 1.3, target: 0.5, gearing: 2 } as const;
  const monthly = { every: 'month' } as const;

  it.each([
    ['keeps a date within a week', '2025-05-20', ['2025-03-20', '2025-04-17', '2025-05-20']],
    ['keeps today', '2025-05-14', ['2025-03-14', '2025-04-14', '2025-05-14']],
    ['of a new trade by tenor has no stub', '2M', ['2025-04-15', '2025-05-15']],
  ])('%s', (_, expiry, fixings) => {
    const [scheduled, listed] = values(
      dated,
      [
        { ...tarf, expiry, fixings: monthly },
        { ...tarf, expiry, fixings },
      ],
      'bs',
    );
    expect(scheduled).toBe(listed);
  });

  it('says how many past dates an Asian has, unless it has a value for each', () => {
    const asian = {
      type: 'asian',
      option: 'call',
      strike: 1.25,
      expiry: '2025-06-20',
      fixings: { ...monthly, from: '2024-07-01' },
    } as const;
    const messages = (count: number): string[] =>
      price(withTrades(dated, [{ ...asian, pastFixings: Array<number>(count).fill(1.2) }]), {
        models: ['bs'],
      }).warnings.map(({ message }) => message);
    expect(messages(0)).toEqual([expect.stringMatching(/8 fixing dates before today, but 0 values/)]);
    expect(messages(30)).toEqual([expect.stringMatching(/8 fixing dates before today, but 30 values/)]);
    expect(messages(8)).toEqual([]);
  });
});

it.each(['lv', 'slv'] as const)('%s stays on the implied surface before and between the quotes', (model) => {
  const steep = withMarket(SKEWED, {
    domestic: 0,
    foreign: 0,
    quotes: ['1M', '3M', '1Y'].map((expiry, n) => ({
      expiry,
      atm: 0.15 - 0.01 * n,
      rr25: -0.02,
      bf25: 0.005,
      rr10: -0.037,
      bf10: 0.02,
    })),
  });
  const surface = buildSurface(contextOf(steep).market);
  for (const time of [1, 3, 7, 20, 55, 200].map((days) => days / 365)) {
    const xs = [-1.5, 0, 1.3].map((score) => score * 0.15 * Math.sqrt(time));
    const trades = xs.map((x): Terms => ({ type: 'vanilla', option: 'put', strike: 1.25 * Math.exp(x), expiry: time }));
    values(steep, trades, model).forEach((value, k) => {
      const vol = Math.sqrt(surface.varianceAt(time)(xs[k]) / time);
      const at = (traded: number): number => black(-1, 1.25, 1.25 * Math.exp(xs[k]), traded * traded * time);
      expectNear(value, at(vol), at(vol + 0.001) - at(vol), `${365 * time} days, quote ${k}`);
    });
  }
});

describe('with at-the-money quotes alone', () => {
  const quotes = [0.078, 0.083, 0.088, 0.094].map((atm, n) => ({ expiry: [0.08, 0.25, 0.5, 1][n], atm }));
  const workspace: Workspace = withMarket(FLAT, { domestic: 0, foreign: 0, quotes });
  const range: Terms = { type: 'touch', kind: 'no-touch', lower: 1.125, upper: 1.39, expiry: 1 };

  // Without carry, a term structure of vol only changes the clock, so the closed form holds.
  it.each(['heston', 'slv'] as const)('%s invents no smile, and says so', (model) => {
    expectAllNear(values(workspace, [range], model), values(workspace, [range], 'bs'), 5e-4);
    expect(warningCodes(workspace, range, model)).toContain('least-smile');
  });
});

it('warns when a fitted parameter ends on its bound', () => {
  const quotes = [{ expiry: '3M', atm: 0.1, rr25: 0.04, bf25: 0.0005, rr10: 0.07, bf10: 0.001 }];
  const { warnings } = calibrate(withMarket(FLAT, { quotes }), { model: 'heston' });
  expect(warnings.find(({ code }) => code === 'parameter-bound')?.message).toMatch(/ρ on its upper bound of 0.95/);
});
