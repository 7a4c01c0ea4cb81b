// Single days of a trade's life, against closed forms and identities.
import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../src/state/presets/index.ts';
import { book, hedge, price, scenarios, vol, type Workspace } from '../../src-worker/index.ts';
import { normalCdf, normalDensity } from '../../src-worker/numerics/normal.ts';
import { expectNear } from '../support/assert.ts';
import { black, withMarket } from '../support/flat.ts';
import { warningCodes } from '../support/results.ts';
import { values, withTrades, type Terms } from '../support/workspaces.ts';

const SPOT = 1.25;
const TUESDAY: Workspace = {
  format: 1,
  market: {
    underlying: 'EURUSD',
    valuationDate: '2025-03-18',
    spot: SPOT,
    domestic: 0,
    foreign: 0,
    quotes: [{ expiry: '1Y', atm: 0.1 }],
  },
  settings: { mc: { paths: 4096 } },
};
const WITH_RATES = withMarket(TUESDAY, { domestic: 0.05, foreign: 0.02 });
const discount = (days: number): number => Math.exp((-0.05 * days) / 365);

const greeksOf = (workspace: Workspace, trade: Terms) =>
  price(withTrades(workspace, [trade]), { models: ['ts'], greeks: true }).results[0].greeks;

describe('on a fixing day', () => {
  test('a no-touch that is watched today and tomorrow has the Greeks of tomorrow’s digital', () => {
    const upper = SPOT + 0.002;
    const greeks = greeksOf(TUESDAY, {
      type: 'touch',
      kind: 'no-touch',
      upper,
      expiry: '1Y',
      monitoring: ['2025-03-18', '2025-03-19'],
    });
    const deviation = 0.1 / Math.sqrt(365);
    const score = Math.log(upper / SPOT) / deviation + deviation / 2;
    const delta = -normalDensity(score) / (SPOT * deviation);
    expectNear(greeks?.delta, delta, 0.005 * -delta);
    expectNear(greeks?.gamma, (delta * (score / deviation - 1)) / SPOT, 0.03 * -delta * (score / deviation));
  });

  test.each([
    { type: 'accumulator', upper: SPOT + 1e-4 },
    { type: 'tarf', target: 0.0501, lastPayment: 'none' },
  ] as const)('a $type that today’s fixing all but ends has that fixing’s delta', (ending) => {
    const trade: Terms = { ...ending, option: 'call', strike: 1.2, expiry: '1Y', fixings: ['2025-03-18'] };
    expectNear(greeksOf(TUESDAY, trade)?.delta, 1, 1e-6);
  });

  test('theta is the night’s change, with tomorrow’s fixing passed', () => {
    const monitoring = ['2025-03-19', '2025-03-20', '2025-03-21'];
    const trade: Terms = { type: 'touch', kind: 'no-touch', upper: SPOT + 0.002, expiry: '2025-03-21', monitoring };
    const [today, tomorrow] = [TUESDAY, withMarket(TUESDAY, { valuationDate: '2025-03-19' })].map(
      (day) => values(day, [trade], 'ts')[0],
    );
    expectNear(greeksOf(TUESDAY, trade)?.theta, 365 * (tomorrow - today), 0.1);
  });

  test('theta stops short of a fixing that is two nights away', () => {
    const upper = SPOT + 0.002;
    const trade: Terms = { type: 'touch', kind: 'no-touch', upper, expiry: '1M', monitoring: ['2025-03-20'] };
    const survival = (years: number): number => {
      const deviation = 0.1 * Math.sqrt(years);
      return normalCdf(Math.log(upper / SPOT) / deviation + deviation / 2);
    };
    const theta = (survival(2 / 365 - 1e-6) - survival(2 / 365)) / 1e-6;
    expectNear(greeksOf(TUESDAY, trade)?.theta, theta, 0.02 * theta);
  });

  test('a series from today counts today, booked or not', () => {
    const fixings = { every: 'week', from: '0D' } as const;
    const workspace = withTrades(TUESDAY, [
      { type: 'accumulator', option: 'call', strike: 1.05, expiry: '4W', fixings },
    ]);
    const undated = withMarket(workspace, { valuationDate: undefined });
    for (const each of [workspace, book(workspace).workspace, undated])
      expectNear(price(each, { models: ['ts'] }).results[0].pv, 5 * 0.2, 1e-3);
  });

  test('a trade that has ended needs no later fixings', () => {
    const fixings = ['2025-03-04', '2025-03-11', '2025-03-25'];
    const common = { option: 'call', strike: 1.2, expiry: '2025-03-25', fixings } as const;
    const ended: Terms[] = [
      { ...common, type: 'tarf', target: 0.1, pastFixings: [{ at: '2025-03-04', spot: 1.4 }] },
      { ...common, type: 'accumulator', upper: 1.3, pastFixings: [1.4] },
    ];
    expect(values(TUESDAY, ended, 'ts')).toEqual([0, 0]);
  });
});

describe('between expiry and payment', () => {
  test('a late forward keeps its points, its rho and its carry on expiry day', () => {
    const trade: Terms = { type: 'forward', strike: 1.2, expiry: '2025-03-18', delivery: '2025-09-16' };
    const forward = SPOT * Math.exp((0.03 * 180) / 365);
    expectNear(values(WITH_RATES, [trade], 'lv')[0], discount(182) * (forward - 1.2), 1e-12);
    const greeks = greeksOf(WITH_RATES, trade);
    expectNear(greeks?.rhoForeign, (-180 / 365) * discount(182) * forward, 1e-6);
    expectNear(greeks?.theta, discount(182) * (0.02 * forward - 0.05 * 1.2), 1e-6);
  });

  test('a late call that its forward put in the money stays exercised', () => {
    const trade: Terms = {
      type: 'vanilla',
      option: 'call',
      strike: 1.26,
      expiry: '2025-03-17',
      delivery: '2025-09-16',
      expirySpot: SPOT,
    };
    expectNear(
      values(WITH_RATES, [trade], 'lv')[0],
      discount(182) * (SPOT * Math.exp((0.03 * 180) / 365) - 1.26),
      1e-12,
    );
  });

  test('an outcome settles what today’s forward points would leave in doubt', () => {
    const call = {
      type: 'vanilla',
      option: 'call',
      strike: 1.26,
      expiry: '2025-03-17',
      delivery: '2025-09-16',
    } as const;
    expect(warningCodes(WITH_RATES, { ...call, expirySpot: SPOT }, 'bs')).toContain('exercise-assumed');
    const decided: Terms[] = [
      { ...call, outcome: 'exercised' },
      { ...call, outcome: 'lapsed', expirySpot: 1.3 },
    ];
    expect(values(TUESDAY, decided, 'bs')).toEqual([expect.closeTo(-0.01, 12), 0]);
  });

  test('a touch is owed from the day of its hit to that day’s spot date', () => {
    const touch = { type: 'touch', kind: 'one-touch', paid: 'hit', upper: 1.3, expiry: '2025-06-17' } as const;
    const hits = ['2025-03-14', '2025-03-17', '2025-03-18'].map((touchedOn) => ({ ...touch, touchedOn }));
    expect(values(WITH_RATES, hits, 'lv')).toEqual(
      [0, discount(1), discount(2)].map((value) => expect.closeTo(value, 12)),
    );
    expect(() => values(WITH_RATES, [{ ...touch, touchedOn: '2025-03-19' }], 'lv')).toThrow('after the valuation date');
  });
});

describe('a booked PRDC', () => {
  const note: Terms = {
    type: 'prdc',
    expiry: '1Y',
    fixings: { every: 'half-year' },
    foreignCoupon: 0,
    domesticCoupon: -0.1,
  };
  const { workspace } = book(withTrades(TUESDAY, [note]));
  const valueOn = (valuationDate: string) =>
    price(withMarket(workspace, { valuationDate }), { models: ['ts'] }).results[0].pv;

  test('keeps the coupon that has accrued', () => expectNear(valueOn('2025-06-17'), 1.1, 1e-12));
  test('loses a coupon only when it is paid', () => {
    expectNear(valueOn('2025-09-19'), 1.1, 1e-12);
    expectNear(valueOn('2025-09-22'), 1 + (0.1 * 181) / 365, 1e-12);
  });
});

describe('a variance swap', () => {
  const swap = { type: 'variance-swap', strike: 0.1, annualisation: 52, expiry: '26W' } as const;

  test('that is not booked gains the square of a move of spot', () => {
    const workspace = withTrades({ ...TUESDAY, scenarios: [{ name: 'Up', spot: 0.05 }] }, [
      { ...swap, fixings: { every: 'week' } },
    ]);
    expectNear(scenarios(workspace, { model: 'ts' }).results[0].profit ?? NaN, 2 * Math.log(1.05) ** 2, 5e-5);
  });

  test('that starts later takes its first fixing as its base', () => {
    const later: Terms = { ...swap, fixings: { every: 'week', from: '13W' } };
    expectNear(values(TUESDAY, [later], 'ts')[0], 0.01 * (364 / 365 - 1), 3e-5);
    expect(warningCodes(TUESDAY, later, 'ts')).toEqual([]);
  });

  test('is warned of a first return that spans the wait', () => {
    expect(warningCodes(TUESDAY, { ...swap, fixings: ['24W', '25W', '26W'] }, 'ts')).toEqual(['first-gap']);
  });
});

test('theta ages quotes by date, so a quoted option has Black’s own', () => {
  const quotes = [
    { expiry: '2025-03-25', atm: 0.09 },
    { expiry: '2025-03-26', atm: 0.11 },
  ];
  const greeks = greeksOf(withMarket(TUESDAY, { quotes }), {
    type: 'vanilla',
    option: 'call',
    strike: SPOT,
    expiry: '2025-03-26',
  });
  const deviation = 0.11 * Math.sqrt(8 / 365);
  expectNear(greeks?.theta, (-SPOT * normalDensity(deviation / 2) * 0.11 ** 2) / (2 * deviation), 1e-4);
});

test('a schedule of parameters outlives its first dates', () => {
  const trade: Terms = { type: 'vanilla', option: 'call', strike: SPOT, expiry: '2025-06-17' };
  const periods = [{ until: '2025-03-10', theta: 0.09 }, { theta: 0.01 }].map((period) => ({
    ...period,
    kappa: 1,
    xi: 0,
    rho: 0,
  }));
  const workspace = { ...TUESDAY, models: { heston: { v0: 0.01, periods } } };
  expectNear(values(workspace, [trade], 'heston')[0], black(1, SPOT, SPOT, (0.01 * 91) / 365), 1e-7);
});

describe('the back-test of a window between two hedges', () => {
  const window = { from: '50D', to: '57D' };
  const workspace = withTrades(TUESDAY, [{ type: 'touch', kind: 'no-touch', upper: 1.26, window, expiry: '1Y' }]);

  test('has no mean', () => {
    const [unhedged] = hedge(workspace, { trade: 'trade 0', models: ['bs'], hedges: 4 }).results;
    // Four standard errors of a thousand payouts.
    expectNear(unhedged.mean, 0, (4 * 0.5) / Math.sqrt(1000));
    expect(unhedged.deviation).toBeGreaterThan(0.45);
  });
});

test('a strike by delta on a cross moves with the spot that its legs imply', () => {
  const three = PRESETS['three-pairs'];
  const trade: Terms = { type: 'digital', underlying: 'EURJPY', option: 'put', strike: '25P', expiry: '1Y' };
  const [leg, cross] = three.triangle ?? [];
  const stale = withTrades({ ...three, triangle: [leg, { ...cross, spot: 160 }] }, [trade]);
  const { strike } = vol({ format: 1, market: cross }, { expiry: '1Y', strike: '25P' });
  expect(book(stale).workspace.trades?.[0]).toMatchObject({ strike: expect.closeTo(strike, 7) });
});
