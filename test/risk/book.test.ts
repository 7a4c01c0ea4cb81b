import { describe, expect, it } from 'vitest';
import {
  buckets,
  calibrate,
  explain,
  type ModelId,
  price,
  rank,
  type Trade,
  vegaMap,
  type Workspace,
} from '../../src-worker/index.ts';
import { largest, sum } from '../../src-worker/numerics/arrays.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { quoteBuckets } from '../../src-worker/risk/buckets/buckets.ts';
import { withValueAt } from '../../src-worker/workspace/parse.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { FLAT, withMarket } from '../support/flat.ts';
import { noisyIndex, peg } from '../support/rough-markets.ts';
import { contextOf, SKEWED, type Terms, values, withTrades } from '../support/workspaces.ts';

function bookAround(spot: number, move: number): Terms[] {
  const lower = spot / move;
  const upper = spot * move;
  return [
    { type: 'touch', kind: 'no-touch', lower, upper, expiry: 0.6 },
    { type: 'touch', kind: 'one-touch', lower, paid: 'hit', expiry: 0.2, notional: -2 },
    { type: 'barrier', knock: 'in', option: 'call', strike: spot, upper, monitoring: { every: 'month' }, expiry: 0.6 },
    {
      type: 'structure',
      expiry: 0.4,
      legs: [
        { type: 'vanilla', option: 'put', strike: lower },
        { type: 'digital', option: 'call', strike: upper, notional: (lower - spot) / 2 },
      ],
    },
  ];
}

const BOOK = withTrades(SKEWED, bookAround(1.25, 1.08));

/** A bucket holds the factor's parameters anyway. Giving them spares its refit, which refit.test.ts checks. */
const withoutRefit = (workspace: Workspace, model: ModelId): Workspace => ({
  ...workspace,
  models: calibrate(workspace, { model }).parameters,
});

describe('buckets by the adjoint', () => {
  const noisy = noisyIndex({ vol: 0.2, rho: -0.6, eta: 0.8, strikes: 13, noise: 0.002, seed: 3 });
  const markets: Record<string, [Workspace['market'], number]> = {
    'a skew': [SKEWED.market, 1.08],
    'a peg': [peg(0.008, 0.3, 0.25), 1.007],
    'noisy quotes with a dividend': [{ ...noisy, dividends: [{ at: 0.3, cash: 30 }] }, 1.15],
  };

  it.each([
    ...Object.keys(markets).flatMap((name) => [[name, 'lv'] as const, [name, 'slv'] as const]),
    ...(['lv-dupire', 'slv-ou', 'slv-chain', 'slv-mixed'] as const).map((model) => ['a skew', model] as const),
  ])('are their bumped twins on %s under %s, to a hundredth of each trade’s largest', (name, model) => {
    const [market, move] = markets[name];
    const workspace = withTrades({ format: 1, market }, bookAround(market.spot, move));
    const context = contextOf(withoutRefit(workspace, model));
    const [adjoint, bumped] = [false, true].map(
      (byBumping) => finish(quoteBuckets(context, { trades: workspace.trades ?? [], model, byBumping })).values,
    );
    for (const [t, row] of bumped.entries()) expectAllNear(adjoint[t], row, 0.01 * largest(row.map(Math.abs)));
  });

  it('are cancelled by the vanillas that hedge them', () => {
    const book = withoutRefit(BOOK, 'slv');
    const { total, hedges } = buckets(book, { model: 'slv' });
    const vanillas = hedges.map(({ expiry, option, strike, notional }, n): Trade => ({
      id: `hedge ${n}`,
      type: 'vanilla',
      option,
      strike,
      notional,
      expiry,
    }));
    const hedged = buckets({ ...book, trades: [...(book.trades ?? []), ...vanillas] }, { model: 'slv' }).total;
    expect(largest(hedged.map(({ value }) => Math.abs(value)))).toBeLessThan(
      0.02 * largest(total.map(({ value }) => Math.abs(value))),
    );
  });

  it('add up over the vega map to a flat market’s vega', () => {
    const workspace = withTrades(FLAT, bookAround(1.25, 1.12));
    const vega = sum(
      price(workspace, { models: ['bs'], greeks: true }).results.map(({ greeks }) => greeks?.vega ?? NaN),
    );
    expectNear(sum(vegaMap(workspace, { model: 'lv' }).values.flat()) / vega, 1, 0.005);
  });
});

describe('the explanation of a change', () => {
  const before = withTrades(withMarket(SKEWED, { valuationDate: '2027-03-10' }), [
    { type: 'touch', kind: 'no-touch', lower: 1.17, upper: 1.34, expiry: '2027-09-10' },
  ]);
  const changes = {
    time: [['market', 'valuationDate'], '2027-03-17'],
    spot: [['market', 'spot'], 1.26],
    rates: [['market', 'domestic'], 0.035],
    atm: [['market', 'quotes', 2, 'atm'], 0.11],
    riskReversal: [['market', 'quotes', 1, 'rr25'], -0.014],
    butterfly: [['market', 'quotes', 1, 'bf10'], 0.01],
    rest: [['models', 'slv', 'mixing'], 0.3],
    trades: [['trades', 0, 'upper'], 1.35],
  } as const;
  const worth = (workspace: Workspace): number => price(workspace, { models: ['slv'] }).results[0].pv ?? NaN;

  it.each(Object.entries(changes))(
    'gives a change of %s alone to that cause and its refit alone',
    (cause, [path, value]) => {
      const after = withValueAt(before, [...path], value);
      const { refit, ...parts } = explain(before, after, { model: 'slv' }).total.parts;
      const expected = Object.keys(parts).map((other) => (other === cause ? worth(after) - worth(before) - refit : 0));
      if (path[0] !== 'market') expect(refit).toBe(0);
      expectAllNear(Object.values(parts), expected, 1e-10);
    },
  );
});

describe('the mixing fit', () => {
  const range = (expiry: string, move: number) =>
    ({ type: 'touch', kind: 'no-touch', expiry, lower: 1.25 / move, upper: 1.25 * move }) as const;
  const touch = (level: number) =>
    ({ type: 'touch', kind: 'one-touch', expiry: '1Y', [level < 1.25 ? 'lower' : 'upper']: level }) as const;
  const quotedUnder = (slv: object, terms: Terms[], noise: number[] = []): Workspace => {
    const exotics = values({ ...SKEWED, models: { slv } }, terms, 'slv').map((value, n) => ({
      ...terms[n],
      id: `quote ${n}`,
      price: value + (noise[n] ?? 0),
    }));
    return { ...withMarket(SKEWED, { exotics } as Workspace['market']), models: { slv: { mixing: 'fit' } } };
  };

  it('finds the mixing and the shift of correlation that made the quotes', () => {
    const workspace = quotedUnder({ mixing: 0.7, correlationShift: 0.25 }, [
      touch(1.12),
      touch(1.19),
      touch(1.32),
      touch(1.4),
      range('1Y', 1.1),
    ]);
    const { mixing, correlationShift } =
      calibrate(withValueAt(workspace, ['models', 'slv', 'mixing'], 'fit-one'), { model: 'slv' }).parameters.slv ?? {};
    expectAllNear([mixing as number, correlationShift ?? NaN], [0.7, 0.25], 0.01);
    expect(rank(workspace, { models: ['bs', 'slv', 'lv'] }).results.map(({ model }) => model)).toEqual([
      'slv',
      'lv',
      'bs',
    ]);
  });

  it('does not zig-zag on quotes that disagree, nor call one unreachable that a flat mixing prices', () => {
    const terms = [
      range('1M', 1.025),
      range('1M', 1.035),
      range('3M', 1.05),
      range('3M', 1.06),
      range('6M', 1.07),
      range('6M', 1.09),
      range('1Y', 1.1),
      range('1Y', 1.13),
    ];
    const workspace = quotedUnder({ mixing: 0.6 }, terms, [0.012, -0.004, 0.004, 0.012, -0.015, 0.002, 0.01, -0.004]);
    const { parameters, warnings } = calibrate(workspace, { model: 'slv' });
    expectAllNear(
      (parameters.slv?.mixing as { value: number }[]).map(({ value }) => value),
      [0.6, 0.6, 0.6, 0.6],
      0.12,
    );
    expect(warnings.filter(({ code }) => code === 'out-of-reach')).toEqual([]);
  });

  it('is said to be held by the Greeks', () => {
    const workspace = { ...PRESETS['eurusd-2012'], models: { 'slv-mixed': { mixing: 'fit' as const } } };
    const { warnings } = price(withTrades(workspace, [range('6M', 1.08)]), { models: ['slv-mixed'], greeks: true });
    expect(warnings.map(({ code }) => code)).toContain('mixing-held');
  });
});
