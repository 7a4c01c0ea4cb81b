import { describe, expect, it } from 'vitest';
import { book, explain, price, riskMap, scenarios, type Workspace } from '../../src-worker/index.ts';
import { normalCdf } from '../../src-worker/numerics/normal.ts';
import type { Trade } from '../../src-worker/products/registry.ts';
import { expectNear } from '../support/assert.ts';
import { black, DOMESTIC, FLAT, FOREIGN, SPOT, VOL, withMarket } from '../support/flat.ts';

const CALL: Trade = { id: 'Call', type: 'vanilla', option: 'call', strike: 1.25, expiry: 0.2 };
const TOUCH: Trade = { id: 'Touch', type: 'touch', kind: 'one-touch', upper: 1.3, expiry: 0.2, paid: 'hit' };
/** A Friday. */
const DATED = withMarket(FLAT, { valuationDate: '2025-03-14' });
const BOTH = [
  ['no calendar', FLAT],
  ['a calendar', DATED],
] as const;

const pvOf = (workspace: Workspace, trade: Trade): number =>
  price({ ...workspace, trades: [trade] }, { models: ['lv'] }).results[0].pv ?? NaN;

function profitOf(workspace: Workspace, trade: Trade, days: number, spot = 0): number {
  const moved = { ...workspace, trades: [trade], scenarios: [{ name: 'Later', days, spot }] };
  const [{ profit, reason }] = scenarios(moved, { model: 'lv' }).results;
  expect(reason).toBeUndefined();
  return profit ?? NaN;
}

const callAt = (spot: number, time: number, strike = 1.25): number =>
  Math.exp(-DOMESTIC * time) * black(1, spot * Math.exp((DOMESTIC - FOREIGN) * time), strike, VOL * VOL * time);

describe('a scenario with days', () => {
  it('is Black-Scholes with less time left, and one night of it is theta', () => {
    expectNear(profitOf(FLAT, CALL, 30, 0.02), callAt(1.02 * SPOT, 0.2 - 30 / 365) - callAt(SPOT, 0.2), 1e-6);
    const [{ greeks }] = price({ ...FLAT, trades: [CALL] }, { models: ['lv'], greeks: true }).results;
    expectNear((365 * profitOf(FLAT, CALL, 1)) / (greeks?.theta ?? NaN), 1, 0.005);
  });

  it.each([
    ['tenor', ['1W', '6M'], 3, '2025-03-17'],
    ['date', ['2025-03-21', '2025-09-15'], 1, '2025-03-15'],
    ['date', ['2025-03-21', '2025-09-15'], 10, '2025-03-24'],
  ])('is the time of an explanation, with quotes by %s', (_, expiries, days, valuationDate) => {
    const quotes = expiries.map((expiry, n) => ({ expiry, atm: 0.1 + 0.02 * n, rr25: -0.01, bf25: 0.003 }));
    const today = withMarket(DATED, { quotes, weights: { weekend: 0.2 } });
    const before = book({ ...today, trades: [TOUCH] }).workspace;
    const after = withMarket(before, { valuationDate, quotes: quotes.slice(days > 7 ? 1 : 0) });
    expectNear(profitOf(today, TOUCH, days), explain(before, after, { model: 'lv' }).total.parts.time, 2e-5);
  });

  it.each(BOTH)('pays what has expired or been touched at the moved spot, with %s', (_, workspace) => {
    expectNear(profitOf(workspace, CALL, 400, 0.04) + pvOf(workspace, CALL), 0.05, 1e-6);
    expectNear(profitOf(workspace, TOUCH, 30, 0.05) + pvOf(workspace, TOUCH), 1, 1e-5);
    expectNear(profitOf(workspace, TOUCH, 400, 0.01) + pvOf(workspace, TOUCH), 0, 1e-5);
    const touched = { ...TOUCH, upper: 1.24 };
    expectNear(profitOf(workspace, touched, 30, -0.05) + pvOf(workspace, touched), 1, 1e-9);
  });

  it.each(BOTH)('counts foreign currency at the moved spot, however long ago it was paid, with %s', (_, workspace) => {
    const forward: Trade = { id: 'Late', type: 'forward', strike: 1.2, expiry: '1M', delivery: '1Y' };
    const touch: Trade = { ...TOUCH, payout: 'foreign' };
    expectNear(profitOf(workspace, forward, 800, 0.08) + pvOf(workspace, forward), 1.35 - 1.2, 1e-9);
    expectNear(profitOf(workspace, touch, 800, 0.08) + pvOf(workspace, touch), 1.35, 1e-5);
  });

  it.each(BOTH)('gives a swap the one return of the move, with %s', (_, plain) => {
    const workspace: Workspace = { ...plain, settings: { mc: { paths: 1024 } } };
    const fixings = ['1M', '2M', '3M'];
    const swap: Trade = { id: 'Swap', type: 'variance-swap', strike: 0.1, expiry: '3M', fixings, annualisation: 12 };
    expectNear(profitOf(workspace, swap, 400, 0.08) + pvOf(workspace, swap), 4 * Math.log(1.08) ** 2 - 0.01, 1e-9);
  });

  it('drops a dividend on the way', () => {
    const market = {
      underlying: 'ACME',
      assetClass: 'equity',
      spot: 100,
      dividends: [{ at: '2025-04-01', cash: 2 }],
    } as const;
    const workspace = withMarket(DATED, { ...market, dividends: [...market.dividends], domestic: 0, foreign: 0 });
    const call: Trade = { ...CALL, strike: 90, expiry: '2025-04-15' };
    expectNear(profitOf(workspace, call, 60, 0.1) + pvOf(workspace, call), 110 - 2 - 90, 1e-4);
  });

  it.each(BOTH)('judges a window that it passes, with %s', (_, workspace) => {
    const window = { from: '1W', to: '2W' };
    const out: Trade = { ...CALL, type: 'barrier', knock: 'out', upper: 1.3, window };
    const plain = pvOf(workspace, CALL) + profitOf(workspace, CALL, 30, 0.02);
    expectNear(profitOf(workspace, out, 30, 0.02) + pvOf(workspace, out), plain, 1e-5);
    expectNear(profitOf(workspace, out, 30, 0.05) + pvOf(workspace, out), 0, 1e-5);
  });

  it.each(BOTH)('fixes at the moved spot, and counts the cash, with %s', (_, plain) => {
    const workspace: Workspace = { ...plain, settings: { stripEngine: 'pde' } };
    const fixings = ['1M', '2M', '3M', '4M'];
    const tarf: Trade = { id: 'T', type: 'tarf', option: 'call', strike: 1.2, target: 0.25, expiry: '4M', fixings };
    // Each fixing gains 0.1, so the third meets the target.
    for (const days of [110, 400])
      expectNear(
        profitOf(workspace, { ...tarf, lastPayment: 'full' }, days, 0.04) +
          pvOf(workspace, { ...tarf, lastPayment: 'full' }),
        0.3,
        1e-5,
      );
  });
});

describe('the map over spot and days', () => {
  const BARRIER = 1.35;
  /** The image solution: what pays below the barrier, less its reflection. */
  function upAndOut(spot: number, time: number): number {
    const below = (from: number): number => {
      const deviation = VOL * Math.sqrt(time);
      const above = normalCdf((Math.log(from / BARRIER) + (DOMESTIC - FOREIGN) * time) / deviation - deviation / 2);
      return callAt(from, time) - callAt(from, time, BARRIER) - (BARRIER - 1.25) * Math.exp(-DOMESTIC * time) * above;
    };
    const power = (2 * (DOMESTIC - FOREIGN)) / VOL ** 2 - 1;
    return spot >= BARRIER ? 0 : below(spot) - (BARRIER / spot) ** power * below(BARRIER ** 2 / spot);
  }

  it.each([
    ['out', upAndOut],
    ['in', (spot: number, time: number) => callAt(spot, time) - upAndOut(spot, time)],
  ] as const)('meets the closed form of a knock-%s on every day', (knock, exact) => {
    const trade: Trade = { ...CALL, type: 'barrier', knock, upper: BARRIER, expiry: 1, notional: -2 };
    const map = riskMap({ ...FLAT, trades: [trade] }, { trade: 'Call', model: 'lv' });
    expect(map.barriers).toEqual([{ level: BARRIER, from: 365, to: 0 }]);
    expect([map.days[0], map.days.at(-1)]).toEqual([1, 365]);
    const bump = 1e-4;
    for (const [t, days] of map.days.entries()) {
      const wanted = map.spots.map((spot) => {
        const [down, pv, up] = [-bump, 0, bump].map((move) => -2 * exact(spot + move, days / 365));
        return { pv, delta: (up - down) / (2 * bump), gamma: (up - 2 * pv + down) / bump ** 2 };
      });
      for (const [key, share] of [
        ['pv', 0.001],
        ['delta', 0.003],
        ['gamma', 0.01],
      ] as const) {
        const size = Math.max(...wanted.map((figures) => Math.abs(figures[key])));
        const miss = Math.max(...wanted.map((figures, s) => Math.abs(figures[key] - map[key][t][s])));
        expect(miss / size, `${key} at ${days} days`).toBeLessThan(share);
      }
    }
  });

  it('leaves a plain call once a window has closed, and the payout beyond a touch', () => {
    const out: Trade = { ...CALL, type: 'barrier', knock: 'out', upper: 1.3, window: { to: 0.1 } };
    const map = riskMap({ ...FLAT, trades: [out] }, { trade: 'Call', model: 'lv' });
    const t = map.days.findLastIndex((days) => days < 36);
    for (const [s, spot] of map.spots.entries()) expectNear(map.pv[t][s], callAt(spot, map.days[t] / 365), 1e-5);
    const touch = riskMap({ ...FLAT, trades: [TOUCH] }, { trade: 'Touch', model: 'lv' });
    for (const row of touch.pv) expectNear(row[row.length - 1], 1, 1e-5);
  });

  it('says why a trade with fixings has none', () => {
    const asian = { ...CALL, type: 'asian', fixings: { every: 'week' } } as Trade;
    expect(() => riskMap({ ...FLAT, trades: [asian] }, { trade: 'Call', model: 'lv' })).toThrow(/fixings on the way/);
  });
});
