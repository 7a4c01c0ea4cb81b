import { describe, expect, it, vi } from 'vitest';
import { Draws } from '../../src-worker/engines/monte-carlo/draws.ts';
import { price, type PriceOptions, type PriceReport, type Workspace } from '../../src-worker/index.ts';
import { createContext } from '../../src-worker/models/open.ts';
import { range } from '../../src-worker/numerics/arrays.ts';
import { BATCHES, priceFromBatches } from '../../src-worker/numerics/random/batches.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { planBatches, runBatches } from '../../src-worker/pricing/simulation.ts';
import { expectNear } from '../support/assert.ts';
import { FLAT } from '../support/flat.ts';
import { SKEWED, type Terms, withTrades } from '../support/workspaces.ts';

const expiry = '1M';
const CALL: Terms = { type: 'vanilla', option: 'call', strike: 1.26, expiry };
const RANGE: Terms = { type: 'touch', kind: 'no-touch', lower: 1.2, upper: 1.3, expiry };
const BOOK: Terms[] = [
  CALL,
  RANGE,
  { type: 'digital', option: 'put', strike: 1.24, expiry },
  { type: 'touch', kind: 'one-touch', upper: 1.28, paid: 'hit', expiry },
  { type: 'asian', option: 'call', strike: 1.25, fixings: [expiry], expiry },
];

const byPaths = (workspace: Workspace, trades: Terms[], options: Partial<PriceOptions>): PriceReport =>
  price(withTrades(workspace, trades), { models: ['lv'], engine: 'mc', ...options });
const figures = ({ results }: PriceReport): object[] => results.map((result) => ({ ...result, trade: '' }));
const codes = ({ warnings }: PriceReport): string[] => warnings.map(({ code }) => code);

describe('trades on shared paths', () => {
  it.each<Partial<PriceOptions>>([
    { models: ['slv'], paths: 256 },
    { paths: 4096, tolerance: 0.025 },
  ])('have exactly the prices that they have alone, with %j', (options) => {
    const alone = BOOK.flatMap((trade) => figures(byPaths(SKEWED, [trade], options)));
    expect(figures(byPaths(SKEWED, BOOK, options))).toEqual(alone);
  });

  it('draw no more paths than one trade does, in a book or as legs', () => {
    const generate = vi.spyOn(Draws.prototype, 'generate');
    const drawsFor = (trades: Terms[]): number => {
      generate.mockClear();
      byPaths(SKEWED, trades, { models: ['slv'], paths: 256 });
      return generate.mock.calls.length;
    };
    const legs = [1.24, 1.26, 1.28].map((strike) => ({ ...CALL, strike }));
    const counts = [[CALL], legs, [{ type: 'structure', expiry, legs } as Terms]].map(drawsFor);
    generate.mockRestore();
    // The price's batches, and the probe's.
    expect(counts).toEqual(counts.map(() => 2 * BATCHES));
  });
});

describe('a tolerance', () => {
  it('is met on fewer paths, and the price and its Greeks are those of that many paths', () => {
    const options = { models: ['ts'], greeks: true } satisfies Partial<PriceOptions>;
    const report = byPaths(FLAT, [CALL], { ...options, tolerance: 1e-4 });
    const [stopped] = report.results;
    const [fixed] = byPaths(FLAT, [CALL], { ...options, paths: stopped.paths }).results;
    const [exact] = price(withTrades(FLAT, [CALL]), { models: ['ts'] }).results;
    expect(stopped.paths).toBeLessThan(65_536);
    expect(stopped.uncertainty).toBeLessThanOrEqual(1e-4 * FLAT.market.spot);
    expectNear(stopped.pv, exact.pv ?? NaN, stopped.uncertainty ?? NaN);
    expect([stopped.pv, stopped.greeks]).toEqual([fixed.pv, fixed.greeks]);
    expect(codes(report)).not.toContain('tolerance-missed');
  });

  it('is warned of when the paths run out, and without one they are all run', () => {
    const missed = byPaths(SKEWED, [RANGE], { tolerance: 1e-4, paths: 1500 });
    expect(missed.results[0].paths).toBe(1536);
    expect(codes(missed)).toContain('tolerance-missed');
    expect(byPaths(FLAT, [CALL], { models: ['ts'] }).results[0].paths).toBe(65_536);
  });

  it('leaves an uncertainty that holds 19 times in 20, even for a payment that few paths meet', () => {
    const digitals = [1.26, 1.33, 1.38].map((strike): Terms => ({ type: 'digital', option: 'call', strike, expiry }));
    const exact = price(withTrades(FLAT, digitals), { models: ['ts'] }).results;
    const covered = range(40).flatMap((seed) => {
      const workspace: Workspace = { ...FLAT, settings: { mc: { seed, generator: 'mersenne' } } };
      const { results } = byPaths(workspace, digitals, { models: ['ts'], tolerance: 0.015 });
      return results.filter(({ pv = NaN, uncertainty = 0 }, n) => Math.abs(pv - (exact[n].pv ?? NaN)) <= uncertainty);
    });
    expect(covered.length).toBeGreaterThanOrEqual(0.95 * 40 * digitals.length);
  });

  it('gives the same price when the batches are spread over workers', () => {
    const workspace = withTrades({ ...SKEWED, settings: { mc: { tolerance: 5e-4 } } }, [CALL]);
    const context = createContext(workspace);
    const order = { trade: { ...CALL, id: 'Call' }, model: 'lv' } as const;
    const plan = finish(planBatches(context, order));
    const values = range(BATCHES).flatMap(
      (n) => finish(runBatches(context, { ...order, ...plan, batches: [n] })).values,
    );
    const [whole] = price(workspace, { models: ['lv'], engine: 'mc' }).results;
    expect(whole).toMatchObject({ ...priceFromBatches(values, plan.bias), paths: plan.paths });
  });

  it('is refused in the wrong unit', () => {
    expect(() => byPaths(FLAT, [CALL], { tolerance: 5 })).toThrow(/tolerance must be .* 0.001 is 10 bp, not 5/);
  });
});
