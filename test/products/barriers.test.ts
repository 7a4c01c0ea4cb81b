import { describe, expect, it } from 'vitest';
import { price, type Workspace } from '../../src-worker/index.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { MILD } from '../support/heston.ts';
import { SKEWED, type Terms, values, withTrades } from '../support/workspaces.ts';

describe('at a flat vol', () => {
  const workspace: Workspace = {
    format: 1,
    market: {
      underlying: 'EURUSD',
      spot: 1.0514,
      domestic: 0.035,
      foreign: 0.012,
      quotes: [{ expiry: '1Y', atm: 0.0714 }],
    },
    models: { heston: MILD, slv: { mixing: 0 } },
  };
  const expiry = 358 / 365;
  const lower = 0.95569;
  const upper = 1.1244;
  const call = { expiry, option: 'call', strike: 1.0366 } as const;
  const put = { expiry, option: 'put', strike: 1.0626 } as const;
  const touch = { expiry, type: 'touch', kind: 'one-touch' } as const;
  /** From the closed forms of QuantLib 1.29. */
  const QUANTLIB: [Terms, number][] = [
    [{ ...call, type: 'vanilla' }, 0.0513141454754],
    [{ ...call, type: 'digital' }, 0.662715403481],
    [{ ...put, type: 'digital', payout: 'foreign' }, 0.435349608637],
    [{ ...call, type: 'barrier', knock: 'in', lower }, 0.000157615268823],
    [{ ...call, type: 'barrier', knock: 'out', upper }, 0.00835277176813],
    [{ ...call, type: 'barrier', knock: 'out', lower, upper }, 0.00822440094663],
    [{ ...put, type: 'barrier', knock: 'out', lower }, 0.0120810246041],
    [{ ...put, type: 'barrier', knock: 'in', upper }, 0.000945462062159],
    [{ ...touch, lower }, 0.113795473073],
    [{ ...touch, lower, paid: 'hit' }, 0.115285588512],
    [{ ...touch, upper, payout: 'foreign' }, 0.482580006823],
    [{ ...touch, upper: 1.0536 }, 0.95052727717],
    [{ ...touch, upper: 1.0536, paid: 'hit' }, 0.982952990138],
    [{ ...touch, lower, upper }, 0.537160364697],
    [{ ...touch, lower, upper, kind: 'no-touch' }, 0.429093415239],
  ];

  it.each([
    ['bs', 'analytic', 1e-9],
    ['bs', 'pde', 5e-6],
    ['ts', 'pde', 5e-6],
    ['lv', 'pde', 1e-5],
    ['slv', 'pde', 1e-5],
  ] as const)('%s on %s matches QuantLib', (model, engine, tolerance) => {
    const trades = QUANTLIB.map(([trade]) => trade);
    const expected = QUANTLIB.map(([, value]) => value);
    expectAllNear(values(workspace, trades, model, engine), expected, tolerance);
  });

  it('prices a barrier a hair from spot in proportion to the gap, on the grid as in closed form', () => {
    const trades = [1e-3, 1e-5, 1e-8].flatMap((gap): Terms[] => [
      { ...touch, kind: 'no-touch', upper: 1.0514 * (1 + gap) },
      { ...call, type: 'barrier', knock: 'out', lower: 1.0514 * (1 - gap) },
    ]);
    const exact = values(workspace, trades, 'bs', 'analytic');
    values(workspace, trades, 'lv').forEach((value, n) => expectNear(value / exact[n], 1, 1e-3, `trade ${n}`));
  });

  it('agrees between grid and closed form for payments at hit under negative rates', () => {
    const negative = { ...workspace, market: { ...workspace.market, domestic: -0.0075, foreign: -0.009 } };
    const trades: Terms[] = [
      { ...touch, paid: 'hit', lower },
      { ...touch, paid: 'hit', lower, upper, payout: 'foreign' },
    ];
    expectAllNear(values(negative, trades, 'bs', 'pde'), values(negative, trades, 'bs', 'analytic'), 5e-6);
  });
});

describe.each(['bs', 'lv', 'heston', 'slv'] as const)('under %s and a smile', (model) => {
  const expiry = '6M';
  const spot = 1.25;
  const discount = Math.exp(-0.015);
  const foreignDiscount = Math.exp(-0.005);
  const call = { expiry, option: 'call', strike: 1.24 } as const;
  const touch = { expiry, type: 'touch', kind: 'one-touch' } as const;
  const value = (...trades: Terms[]): number[] => values(SKEWED, trades, model);

  it('in plus out is the vanilla and the rebate', () => {
    const barrier = { ...call, type: 'barrier', lower: 1.15, upper: 1.36, rebate: 0.01 } as const;
    const [knockIn, knockOut, vanilla] = value(
      { ...barrier, knock: 'in' },
      { ...barrier, knock: 'out' },
      { ...call, type: 'vanilla' },
    );
    expectNear(knockIn + knockOut, vanilla + 0.01 * discount, 1e-5);
  });

  it('touch plus no-touch is the payout', () => {
    const foreign = { ...touch, upper: 1.33, payout: 'foreign' } as const;
    const [touched, clear] = value(foreign, { ...foreign, kind: 'no-touch' });
    expectNear(touched + clear, spot * foreignDiscount, 1e-6);
  });

  it('a foreign payout at hit is worth the barrier in domestic payouts', () => {
    const atHit = { ...touch, lower: 1.18, paid: 'hit' } as const;
    // On one grid: left to choose, the two might be refined differently.
    const onOneGrid = { ...SKEWED, settings: { pde: { spotNodes: 160 } } };
    const [domestic, foreign] = values(onOneGrid, [atHit, { ...atHit, payout: 'foreign' }], model);
    expectNear(foreign, 1.18 * domestic, 1e-9);
  });

  it('prices are continuous as the barrier reaches spot and passes it', () => {
    const [vanilla] = value({ ...call, type: 'vanilla' });
    const trades = [spot * (1 - 1e-7), spot, 1.3].flatMap((lower): Terms[] => [
      { ...touch, lower },
      { ...touch, lower, paid: 'hit' },
      { ...call, type: 'barrier', knock: 'in', lower },
      { ...call, type: 'barrier', knock: 'out', lower, rebate: 0.01 },
    ]);
    const limits = [discount, 1, vanilla, 0.01 * discount];
    expectAllNear(value(...trades), [...limits, ...limits, ...limits], 1e-5);
  });

  it('far strikes are worth nothing or the forward, and far barriers change nothing', () => {
    const far = (option: 'call' | 'put', strike: number): Terms => ({ type: 'vanilla', expiry: '1D', option, strike });
    const forward = (strike: number): number => spot * Math.exp(-0.01 / 365) - strike * Math.exp(-0.03 / 365);
    const trades = [far('call', 2.5), far('put', 0.5), far('put', 2.5), far('call', 0.5), far('call', 1000)];
    for (const engine of [undefined, 'pde'] as const)
      expectAllNear(values(SKEWED, trades, model, engine), [0, 0, -forward(2.5), forward(0.5), 0], 1e-9);
    const [vanilla, knockOut] = value(
      { ...call, type: 'vanilla' },
      { ...call, type: 'barrier', knock: 'out', lower: 0.01, upper: 100 },
    );
    expectNear(knockOut, vanilla, 1e-5);
  });

  it('an expired trade is worth nothing, a touched one warns, and one that expires today pays at spot', () => {
    const dated = { ...SKEWED, market: { ...SKEWED.market, valuationDate: '2025-03-03', domestic: 0, foreign: 0 } };
    const { results, warnings } = price(
      withTrades(dated, [
        { ...call, type: 'vanilla', expiry: '2025-02-03' },
        { ...call, type: 'vanilla', expiry: '2025-03-03', notional: -100 },
        { ...touch, kind: 'no-touch', lower: 1.2, expiry: '2025-03-03' },
        { ...touch, upper: 1.2 },
      ]),
      { models: [model] },
    );
    expectAllNear(
      results.map(({ pv = NaN }) => pv),
      [0, -1, 1, 1],
      1e-12,
    );
    expect(warnings).toEqual([
      { code: 'expired', message: expect.stringContaining('trade 0') },
      { code: 'expires-today', message: expect.stringContaining('trade 1') },
      { code: 'expires-today', message: expect.stringContaining('trade 2') },
      { code: 'touched', message: expect.stringContaining('trade 3') },
    ]);
  });
});
