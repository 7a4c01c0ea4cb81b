import { beforeAll, describe, expect, it } from 'vitest';
import { parseWorkspace, range, type RangeReport, type Workspace } from '../../src-worker/index.ts';
import { mean } from '../../src-worker/numerics/arrays.ts';
import { normalCdf } from '../../src-worker/numerics/normal.ts';
import { rangeHtml } from '../../src-worker/validation/saved-report.ts';
import { EURUSD_2012 } from '../../src/state/presets/eurusd-2012.ts';
import { DOMESTIC, FLAT, FOREIGN, SPOT, VOL } from '../support/flat.ts';
import { SKEWED, type Terms, values, withTrades } from '../support/workspaces.ts';

const widthOf = ({ low = NaN, high = NaN }: { low?: number; high?: number }): number => high - low;

it('on a flat market every member gives a one-touch its Black-Scholes price', () => {
  const barrier = Math.log(1.35 / SPOT);
  const drift = DOMESTIC - FOREIGN - VOL ** 2 / 2;
  const reflected = Math.exp((2 * drift * barrier) / VOL ** 2) * normalCdf((-drift - barrier) / VOL);
  const exact = Math.exp(-DOMESTIC) * (normalCdf((drift - barrier) / VOL) + reflected);
  const { results } = range(withTrades(FLAT, [{ type: 'touch', kind: 'one-touch', expiry: 1, upper: 1.35 }]));
  for (const { pv, kept } of results[0].members) {
    expect(Math.abs((pv ?? NaN) - exact)).toBeLessThan(2e-4);
    expect(kept).toBe(true);
  }
});

// The traded prices are those of Zhu, Tian, Lee, Luo, Owens and Lo (2014).
it('on EURUSD 2012 it reaches the touches that were held out, and the other eight narrow it', () => {
  const heldOut = EURUSD_2012.market.exotics?.filter(({ weight }) => weight === 0) ?? [];
  const trades = heldOut.map(({ price, weight: _, ...trade }) => ({ ...trade, outsidePrice: price }));
  const { results } = range({ ...EURUSD_2012, trades });
  const reaches = (span: { low?: number; high?: number } | undefined, t: number): boolean =>
    heldOut[t].price > (span?.low ?? NaN) - 0.001 && heldOut[t].price < (span?.high ?? NaN) + 0.001;
  expect(results.filter(({ before }, t) => reaches(before, t)).length / results.length).toBeGreaterThan(28 / 33);
  expect(results.filter(reaches).length / results.length).toBeGreaterThan(19 / 25);
  expect(mean(results.map(widthOf))).toBeLessThan(mean(results.map(({ before = {} }) => widthOf(before))) / 2);
  for (const { inRange, outsidePrice = NaN, low = NaN, high = NaN } of results)
    if (outsidePrice > low && outsidePrice < high) expect(inRange).toBe(true);
});

describe('a book', () => {
  const call = { option: 'call', strike: 1.24, expiry: '3M' } as const;
  const knockOut: Terms = { ...call, type: 'barrier', knock: 'out', upper: 1.33 };
  const text = '<img src="x"><script>';
  // A knock-out and a knock-in make the vanilla, which is sold.
  const hedged = withTrades({ ...SKEWED, title: text }, [
    knockOut,
    { ...knockOut, knock: 'in' },
    { ...call, type: 'vanilla', notional: -1 },
  ]);
  let report: RangeReport;
  beforeAll(() => {
    report = range(hedged);
  });

  it('nets under each member, so that one with no exotic left has no range', () => {
    const { results, book } = report;
    expect(widthOf(results[0])).toBeGreaterThan(5e-4);
    expect(widthOf(results[2])).toBe(0);
    expect(Math.max(Math.abs(book.low ?? NaN), Math.abs(book.high ?? NaN))).toBeLessThan(5e-5);
  });

  it.each([
    ['SLV, mixing 1, correlation +0.2', 'slv', { slv: { mixing: 1, correlationShift: 0.2 } }],
    ['SLV OU, mixing 0.7', 'slv-ou', { 'slv-ou': { mixing: 0.7 } }],
  ] as const)('has under %s the price of a fine grid, within its uncertainty', (name, model, models) => {
    const { pv = NaN, uncertainty = 0 } = report.results[0].members.find((member) => member.name === name) ?? {};
    const [fine] = values({ ...SKEWED, models, settings: { pde: { preset: 'fine' } } }, [knockOut], model);
    expect(Math.abs(pv - fine)).toBeLessThan(uncertainty);
  });

  it('is saved with its trades first, and a user’s text as text', () => {
    const html = rangeHtml(parseWorkspace(hedged), report);
    expect(html.match(/<h2>[^<]*/g)?.slice(0, 2)).toEqual(['<h2>Trades', '<h2>Assumptions']);
    expect(html).toContain('a mixing of 0.6 (the default)');
    expect(html).not.toMatch(/<img|<script|NaN|undefined/);
  });
});

it('warns of a peg and of an exotic quote that it cannot use, and an expired trade has no width', () => {
  const peg: Workspace = {
    format: 1,
    market: {
      underlying: 'USDHKD',
      spot: 7.8,
      domestic: 0.04,
      foreign: 0.04,
      valuationDate: '2025-03-03',
      quotes: [{ expiry: '6M', atm: 0.011, rr25: -0.002, bf25: 0.002 }],
      exotics: [{ id: 'crossed', type: 'touch', kind: 'no-touch', expiry: '3M', lower: 7.85, upper: 7.75, price: 0.5 }],
    },
  };
  const expired: Terms = { type: 'touch', kind: 'no-touch', expiry: '2025-02-03', upper: 7.85 };
  const { results, warnings } = range(withTrades(peg, [expired]));
  expect(warnings.map(({ code }) => code)).toContain('peg');
  expect(warnings.find(({ code }) => code === 'ignored')?.message).toMatch(/not used to narrow.*crossed/);
  expect(results[0]).toMatchObject({ low: 0, high: 0, reserve: 0 });
});

it('a workspace with no trades is refused', () => expect(() => range(FLAT)).toThrow(/no trade on EURUSD/));
