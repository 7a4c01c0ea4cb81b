import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  book,
  buckets,
  importTrades,
  parseWorkspace,
  pillars,
  price,
  solve,
  triangle,
  validate,
} from '../../src-worker/index.ts';
import { delimited } from '../../src-worker/format/delimited.ts';
import { blackPrice, blackVega } from '../../src-worker/numerics/black.ts';
import { normalCdf } from '../../src-worker/numerics/normal.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { tradeTable } from '../../src-worker/products/trade-table.ts';
import { openTriangle } from '../../src-worker/triangle/triangle.ts';
import { twinGaps } from '../../src-worker/validation/triangle.ts';
import { THREE_PAIRS } from '../../src/state/presets/triangle.ts';
import { contextOf } from '../support/workspaces.ts';
import { bivariateNormal, flat, pair, RATES, threePairs } from './support.ts';

const EURO = 0.08;
const YEN = 0.11;
const CROSS = 0.1;
const FLAT = [flat('EURUSD', EURO), flat('USDJPY', YEN), flat('EURJPY', CROSS)];
/** Of EURUSD and USDJPY, whose product is the cross. */
const RHO = (CROSS ** 2 - EURO ** 2 - YEN ** 2) / (2 * EURO * YEN);
const FORWARDS = { euro: 1.1 * Math.exp(RATES.USD - RATES.EUR), yen: 150 * Math.exp(RATES.JPY - RATES.USD) };
const BOTH_UP = [
  { underlying: 'EURUSD', option: 'call', strike: 1.12 },
  { underlying: 'USDJPY', option: 'call', strike: 140 },
];
const DUAL = { id: 'dual', type: 'dual-digital', expiry: 1, options: BOTH_UP };
const QUANTO = { id: 'quanto', type: 'vanilla', expiry: 1, option: 'call', strike: 1.12, currency: 'JPY' };
const EXCHANGE = { id: 'cross', type: 'vanilla', expiry: 1, option: 'put', strike: 160, underlying: 'EURJPY' };
const quick = { ...THREE_PAIRS, settings: { mc: { paths: 8192 } } };

// Under the dollar's measure ln EURUSD has the mean −σ²/2, and ln USDJPY +σ²/2.
const dualDigital = (rho: number) =>
  Math.exp(-RATES.USD) *
  bivariateNormal(Math.log(FORWARDS.euro / 1.12) / EURO - EURO / 2, Math.log(FORWARDS.yen / 140) / YEN + YEN / 2, rho);

describe('on flat vols', () => {
  const quantoForward = FORWARDS.euro * Math.exp(-RHO * EURO * YEN);
  const crossForward = FORWARDS.euro * FORWARDS.yen;
  const exact: Record<string, number> = {
    dual: dualDigital(RHO),
    quanto: (Math.exp(-RATES.JPY) * quantoForward * blackPrice(1, Math.log(1.12 / quantoForward), EURO)) / 150,
    cross: (Math.exp(-RATES.JPY) * crossForward * blackPrice(-1, Math.log(160 / crossForward), CROSS)) / 150,
  };

  test('all three models give the closed forms', () => {
    const { results, warnings } = price(threePairs(FLAT, [DUAL, QUANTO, EXCHANGE], 32_768), {
      models: ['bs', 'lv', 'lc'],
    });
    expect(warnings).toEqual([]);
    expect(results).toHaveLength(9);
    for (const { trade, pv = NaN, uncertainty = 0 } of results) {
      expect(Math.abs(pv - exact[trade])).toBeLessThan(1.5 * uncertainty);
      expect(uncertainty).toBeLessThan(0.01 * exact[trade]);
    }
  });

  test('the Greeks are those of the closed forms', () => {
    const [dual, cross] = price(threePairs(FLAT, [DUAL, EXCHANGE], 65_536), { models: ['bs'], greeks: true }).results;
    const slope = (dualDigital(RHO + 1e-3) - dualDigital(RHO - 1e-3)) / 2e-3;
    expect((dual.jointGreeks?.correlation.value ?? 0) / slope).toBeCloseTo(1, 1);
    const { EURJPY, EURUSD } = cross.jointGreeks?.pairs ?? {};
    const x = Math.log(160 / crossForward);
    expect(EURJPY.held).toBe('USDJPY');
    expect(EURJPY.delta.value / ((-Math.exp(-RATES.EUR) * normalCdf(x / CROSS - CROSS / 2)) / 150)).toBeCloseTo(1, 2);
    expect(EURJPY.vega.value / ((Math.exp(-RATES.JPY) * crossForward * blackVega(x, CROSS)) / 150)).toBeCloseTo(1, 2);
    // A vanilla on the cross depends on its own vol alone.
    expect(Math.abs(EURUSD.vega.value)).toBeLessThan(0.01 * EURJPY.vega.value);
  });

  test('vols that no correlation joins are capped, and said to be', () => {
    const { results, warnings } = price(threePairs(FLAT.with(2, flat('EURJPY', 0.25)), [DUAL]), {
      models: ['bs', 'lc'],
    });
    for (const { pv = NaN } of results) expect(pv).toBeCloseTo(dualDigital(0.999999), 2);
    expect(warnings.map(({ code }) => code)).toEqual(['correlation-capped', 'correlation-capped']);
    expect(warnings[1].message).toMatch(/100% of the paths' time.*\+1/);
  });

  test('a digital on a direct pair, whose batches all count alike, still owns to an error', () => {
    const digital = {
      id: 'digital',
      type: 'digital',
      underlying: 'USDJPY',
      option: 'call',
      strike: 140,
      expiry: 1,
      currency: 'USD',
    };
    for (const strike of [138, 140, 143, 147]) {
      const [{ pv = NaN, uncertainty = 0 }] = price(
        threePairs(FLAT.with(0, flat('NZDUSD', EURO)).with(2, flat('NZDJPY', CROSS)), [{ ...digital, strike }], 2048),
        { models: ['bs'] },
      ).results;
      expect(
        Math.abs(pv - Math.exp(-RATES.USD) * normalCdf(Math.log(FORWARDS.yen / strike) / YEN + YEN / 2)),
      ).toBeLessThan(uncertainty);
    }
  });

  test('rates that disagree are named, though every forward agrees', () => {
    const shifted = { ...FLAT[2], domestic: RATES.JPY + 0.05, foreign: RATES.EUR + 0.05 };
    const { warnings } = price(threePairs(FLAT.with(2, shifted), [EXCHANGE]), { models: ['bs'] });
    expect(warnings.map(({ message }) => message.slice(0, 62))).toContain(
      'To 1y, the JPY rate is 0.5% on USDJPY and 5.5% on EURJPY. Trad',
    );
  });

  test('pairs whose spot dates differ agree, if their spots allow for it', () => {
    // On this day EURUSD settles two days later, and Tokyo's holidays put USDJPY and EURJPY off for longer.
    const dated = FLAT.map((market) => ({ ...market, valuationDate: '2026-05-01' }));
    const days = dated.map((market) => Date.parse(pillars({ format: 1, market }).spotDate ?? '') / 864e5);
    expect(days[2]).toBeGreaterThan(days[0]);
    const spot =
      165 *
      Math.exp(((RATES.USD - RATES.EUR) * (days[2] - days[0]) + (RATES.JPY - RATES.USD) * (days[2] - days[1])) / 365);
    const { gaps } = triangle(threePairs(dated.with(2, { ...dated[2], spot }), [], 64), { model: 'bs' });
    for (const { bp } of gaps) expect(bp).toBeCloseTo(0, 6);
  });

  test('a cross that disagrees is named with its gap, and the direct pairs are used', () => {
    const { results, warnings } = price(threePairs(FLAT.with(2, { ...FLAT[2], spot: 165.33 }), [EXCHANGE]), {
      models: ['bs'],
    });
    expect(warnings[0].message).toMatch(/EURJPY's spot is 165.33, which is 20 bp above the 165 /);
    expect((results[0].pv ?? 0) / exact.cross).toBeCloseTo(1, 2);
  });
});

test('neither the order of the pairs nor the way up changes a price', () => {
  const smile = (rr25: number) => [{ expiry: 1, strikes: [0.9, 1, 1.1], vols: [0.105 - rr25, 0.1, 0.105 + rr25] }];
  const quoted = (name: string, rr25: number, isInverted: boolean) => {
    const [{ expiry, strikes, vols }] = smile(rr25);
    const levels = strikes.map((share) => share * pair(name, []).spot);
    if (!isInverted) return pair(name, [{ expiry, strikes: levels, vols }]);
    const row = { expiry, strikes: levels.map((level) => 1 / level).reverse(), vols: vols.toReversed() };
    return pair(name.slice(3) + name.slice(0, 3), [row]);
  };
  const usual = [quoted('EURUSD', -0.004, false), quoted('USDJPY', -0.008, false), quoted('EURJPY', -0.01, false)];
  const turned = [quoted('EURJPY', -0.01, true), quoted('USDJPY', -0.008, true), usual[0]];
  const options = [BOTH_UP[0], { underlying: 'JPYUSD', option: 'put', strike: 1 / 140 }];
  const [first] = price(threePairs(usual, [DUAL]), { models: ['lc'] }).results;
  const [second] = price(threePairs(turned, [{ ...DUAL, options, currency: 'USD' }]), { models: ['lc'] }).results;
  // The second is valued in euros.
  expect((1.1 * (second.pv ?? 0)) / (first.pv ?? 0)).toBeCloseTo(1, 2);
});

test('local correlation reprices the cross’s smile, and local vol only its middle', () => {
  const missesOf = (model: 'lc' | 'lv') =>
    triangle(
      {
        ...THREE_PAIRS,
        triangle: THREE_PAIRS.triangle?.map((market) => ({ ...market, quotes: market.quotes.slice(0, 2) })),
      },
      { model },
    ).expiries[1].quotes.map(({ modelVol, marketVol }) => 1e4 * Math.abs((modelVol ?? 0) - marketVol));
  expect(Math.max(...missesOf('lc'))).toBeLessThan(6);
  const [put, , middle] = missesOf('lv');
  expect(middle).toBeLessThan(5);
  expect(put).toBeGreaterThan(50);
});

test('on rough triangles, trades that reduce to one pair agree with its own PDE', () => {
  const share = (low: number, high: number) =>
    fc.integer({ min: 0, max: 100 }).map((n) => low + ((high - low) * n) / 100);
  const smile = fc.record({
    level: share(0.9, 1.1),
    slope: share(-0.06, 0.06),
    skew: share(-0.1, 0.1),
    wings: share(0.01, 0.03),
  });
  const property = fc.property(
    fc.tuple(smile, smile, smile),
    share(0.05, 0.2),
    fc.nat(2),
    fc.boolean(),
    (smiles, vol, first, isDated) => {
      const markets = ['EURUSD', 'JPYUSD', 'EURJPY'].map((name, n) => {
        const { level, slope, skew, wings } = smiles[n];
        const quotes = ['1W', '2M', '6M'].map((expiry, k) => {
          const atm = vol * level * (1 + slope * k);
          return { expiry, atm, rr25: skew * atm, bf25: wings * atm };
        });
        const calendar = { valuationDate: '2026-03-02', weights: { weekend: 0.2 } };
        return { ...pair(name, quotes), ...(isDated && calendar) };
      });
      const context = contextOf(threePairs([...markets.slice(first), ...markets.slice(0, first)], [], 8192));
      const { gaps, warnings } = finish(twinGaps(finish(openTriangle(context)), '6M'));
      // A cap or a gap costs the cross its smile, and the direct pairs nothing.
      const isSound = warnings.every(({ code }) => code !== 'correlation-capped');
      const cross = (5 - first) % 3;
      expect(Math.max(...gaps.filter((_, n) => isSound || Math.floor(n / 7) !== cross))).toBeLessThan(2);
    },
  );
  fc.assert(property, { seed: 18, numRuns: Number(process.env.ROUGH_DRAWS ?? 5) });
});

test.each([
  [
    [flat('EURUSD', 0.1), flat('USDJPY', 0.1), { ...flat('EURJPY', 0.1), underlying: 'GBPJPY' }],
    [],
    /EURUSD, USDJPY and GBPJPY are no triangle: they have 4/,
  ],
  [[flat('EURUSD', 0.1), flat('USDEUR', 0.1), flat('EURJPY', 0.1)], [], /two are the same pair/],
  [FLAT, [{ ...QUANTO, currency: 'CHF' }], /"quanto": its currency CHF is none of EUR, JPY and USD/],
  [FLAT, [{ ...EXCHANGE, underlying: 'GBPUSD' }], /"GBPUSD" is none of/],
  [FLAT, [{ ...EXCHANGE, exercise: 'american' }], /early exercise/],
  [FLAT.with(1, { ...FLAT[1], quotes: [] }), [DUAL], /^USDJPY: market.quotes is empty/],
  [FLAT.with(1, { ...FLAT[1], valuationDate: '2026-03-02' }), [DUAL], /no valuation date.*USDJPY has 2026-03-02/],
])('bad input %# is refused by name', (markets, trades, message) => {
  expect(() => price(threePairs(markets, trades), { models: ['lc'] })).toThrow(message);
});

test('one pair never prices a trade on three', () => {
  expect(() => parseWorkspace({ format: 1, market: FLAT[0], trades: [EXCHANGE] })).toThrow(/has no triangle/);
  const { results } = price(quick, { models: ['heston'] });
  expect(results.map(({ error }) => error !== undefined)).toEqual([false, true, true, true, true]);
  expect(() => solve(quick, { trade: 'Cross put', for: 'strike', target: 1, model: 'lv' })).toThrow(
    /is on three pairs/,
  );
  const report = buckets(quick, { model: 'lv' });
  expect(new Set(report.results.map(({ trade }) => trade)).size).toBe(1);
  expect(report.warnings.map(({ code }) => code)).toContain('joint-left-out');
});

test('booked, exported and read back, the trades keep their prices', async () => {
  const dated = (market: object) => ({ ...market, valuationDate: '2026-03-02' });
  const given = parseWorkspace({
    ...quick,
    market: dated(quick.market),
    triangle: quick.triangle?.map(dated),
    trades: [...(quick.trades ?? []), QUANTO],
  });
  const { trades = [] } = book(given).workspace;
  expect(trades[4]).toMatchObject({ expiry: expect.stringMatching(/^2027-03/), strike: expect.any(Number) });
  const { head, rows } = tradeTable(trades);
  const { workspace } = await importTrades(delimited([head, ...rows], ','), { into: { ...given, trades: [] } });
  const [before, after] = [given, workspace].map((each) => price(each, { models: ['bs'] }).results);
  for (const [n, { pv = NaN }] of before.entries()) expect((after[n].pv ?? 0) / pv).toBeCloseTo(1, 6);
});

test('the validation report has the triangle', () => {
  const { results } = validate(threePairs(FLAT, [DUAL], 4096), { models: ['lc'] });
  expect(results.find(({ check }) => check === 'triangle')?.status).toBe('pass');
});
