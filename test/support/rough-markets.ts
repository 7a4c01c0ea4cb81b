// Made-up markets of the kinds that users bring, and what must hold on every one of them.
import fc from 'fast-check';
import { calibrate, type ModelId, pillars, price, type Workspace } from '../../src-worker/index.ts';
import { linspace } from '../../src-worker/numerics/arrays.ts';
import { MersenneTwister } from '../../src-worker/numerics/random/mersenne.ts';
import { deskTwins } from '../../src-worker/validation/desk-products.ts';
import type { Terms } from './workspaces.ts';

type Market = Workspace['market'];

const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1000 }).map((n) => low + ((high - low) * n) / 1000);

/** A surface free of arbitrage (Gatheral and Jacquier, 2014), at x = ln(K/F). */
export function ssviVol({ vol, rho, eta }: { vol: number; rho: number; eta: number }, time: number, x: number): number {
  const atm = vol * vol * time;
  const bend = (x * eta) / Math.sqrt(atm * (1 + atm));
  return Math.sqrt((atm * (1 + rho * bend + Math.sqrt((bend + rho) ** 2 + 1 - rho * rho))) / (2 * time));
}

export interface NoisyGrid {
  vol: number;
  rho: number;
  eta: number;
  strikes: number;
  /** The noise is uniform within this much vol at the money, and grows in the wings. */
  noise: number;
  withSpreads?: boolean;
  /** The share of the quotes that are off by three to eight vol points. */
  stale?: number;
  days?: number[];
  seed: number;
}

/** An index at 4000, with no carry. */
export function noisyIndex({
  strikes,
  noise,
  withSpreads,
  stale = 0,
  days = [14, 45, 91, 182, 365],
  seed,
  ...surface
}: NoisyGrid): Market {
  const random = new MersenneTwister(seed);
  const quotes = days.map((count) => {
    const time = count / 365;
    const scores = linspace(-2.4, 1.6, strikes);
    const levels = scores.map((score) => Math.round(4000 * Math.exp(score * surface.vol * Math.sqrt(time))));
    const widths = scores.map((score) => noise * (1 + 0.3 * score * score));
    const vols = levels.map((level, k) => {
      const slip = random.uniform() < stale ? 0.03 + 0.05 * random.uniform() : 0;
      return ssviVol(surface, time, Math.log(level / 4000)) + widths[k] * (2 * random.uniform() - 1) + slip;
    });
    return {
      expiry: time,
      strikes: levels,
      vols,
      spreads: withSpreads ? widths.map((width) => 2.2 * width) : undefined,
    };
  });
  return { underlying: 'Index', assetClass: 'equity', spot: 4000, domestic: 0.03, foreign: 0.03, quotes };
}

/** Risk reversals and butterflies as shares of the at-the-money vol. */
const pillarRow = (expiry: string, atm: number, skew: number, curve: number) => ({
  expiry,
  atm,
  rr25: skew * atm,
  bf25: curve * atm,
  rr10: 1.9 * skew * atm,
  bf10: 3.3 * curve * atm,
});

export function peg(vol: number, skew: number, curve: number, carry = 0.002): Market {
  const quotes = ['1W', '3M', '1Y'].map((expiry) => pillarRow(expiry, vol, skew, curve));
  return { underlying: 'USDHKD', spot: 7.8, domestic: 0.04 + carry, foreign: 0.04, quotes };
}

export function steepOvernight(vol: number, event: number, skew: number, carry = 0.01): Market {
  const later = ['1W', '1M', '6M', '1Y'].map((expiry) => pillarRow(expiry, vol, skew / 2, 0.03));
  const quotes = [pillarRow('ON', event * vol, skew, 0.1), ...later];
  return { underlying: 'EURUSD', spot: 1.1, domestic: 0.02 + carry, foreign: 0.02, quotes };
}

const indices = fc
  .record({
    vol: between(0.14, 0.45),
    rho: between(-0.75, -0.2),
    eta: between(0.4, 1.1),
    strikes: fc.integer({ min: 7, max: 40 }),
    noise: between(0.0003, 0.005),
    withSpreads: fc.boolean(),
    stale: fc.constantFrom(0, 0, 0.04),
    seed: fc.nat(),
  })
  .map(noisyIndex);

const shares = fc
  .tuple(indices, between(0.01, 0.4), between(0.005, 0.05), fc.boolean())
  .map(([market, at, size, isCash]): Market => {
    const dividends = [at, at + 0.5].map((time) => ({
      at: time,
      ...(isCash ? { cash: 4000 * size } : { proportion: size }),
    }));
    // The strikes fall with the forward, so that the dividends put no arbitrage in the quotes.
    const forwards = pillars({ format: 1, market: { ...market, dividends } }).expiries.map(({ forward }) => forward);
    const quotes = market.quotes.map((row, n) => ({
      ...row,
      strikes: row.strikes?.map((strike) => (strike * forwards[n]) / 4000),
    }));
    return { ...market, dividends, quotes };
  });

const markets = fc.oneof(
  indices,
  shares,
  fc
    .tuple(between(0.003, 0.02), between(-0.5, 0.5), between(0.12, 0.3), between(-0.01, 0.03))
    .map((drawn) => peg(...drawn)),
  fc
    .tuple(between(0.05, 0.3), between(0.6, 1.9), between(-0.3, 0.3), between(-0.04, 0.3))
    .map((drawn) => steepOvernight(...drawn)),
);

export const roughDraws = fc.record({
  market: markets,
  model: fc.constantFrom<ModelId>('lv', 'slv'),
  place: between(0, 0.999),
  distance: between(0.3, 1.6),
  product: fc.constantFrom('up', 'down', 'range', 'window', 'knock-out', 'digital', 'desk', 'desk', 'desk'),
  isLate: fc.boolean(),
  seed: fc.nat(),
});

type Draw = typeof roughDraws extends fc.Arbitrary<infer Each> ? Each : never;

/** Each gap between two ways to one price, over their uncertainties together. */
export function gapsOf({ market, model, place, distance, product, isLate, seed }: Draw): Record<string, number> {
  const workspace: Workspace = { format: 1, market, settings: { mc: { paths: 4096, seed } } };
  const { expiries } = pillars(workspace);
  const row = Math.floor(place * expiries.length);
  const { expiry, time, forward } = expiries[row];
  const { quotes } = calibrate(workspace, { model: 'lv' }).fit;
  const ofExpiry = quotes.filter((quote) => quote.expiry === [...new Set(quotes.map((each) => each.expiry))][row]);
  const quote = ofExpiry[Math.floor((0.25 + (distance - 0.3) / 2.6) * ofExpiry.length)];
  const move = Math.exp(distance * ofExpiry[ofExpiry.length >> 1].marketVol * Math.sqrt(time));
  const lower = Math.min(market.spot, forward) / move;
  const upper = Math.max(market.spot, forward) * move;
  const dates = { expiry, delivery: isLate ? time + 0.25 : undefined };
  const exotics: Record<string, Terms> = {
    up: { ...dates, type: 'touch', kind: 'one-touch', upper, paid: 'hit' },
    down: { ...dates, type: 'touch', kind: 'one-touch', lower, payout: 'foreign', paid: 'hit' },
    range: { ...dates, type: 'touch', kind: 'no-touch', lower, upper },
    window: { ...dates, type: 'touch', kind: 'no-touch', lower, window: { from: time / 5, to: time / 2 } },
    'knock-out': { ...dates, type: 'barrier', knock: 'out', option: 'put', strike: forward, lower },
    digital: { ...dates, type: 'digital', option: 'call', strike: forward },
  };
  const vanilla: Terms = {
    type: 'vanilla',
    option: quote.strike < forward ? 'put' : 'call',
    strike: quote.strike,
    expiry,
  };
  const twins = deskTwins(expiry, time, { spot: market.spot, lower, upper });
  const [onPaths, onGrid] = product === 'desk' ? twins[seed % twins.length] : [exotics[product], exotics[product]];
  const priced = (exotic: Terms, engine: 'pde' | 'mc') =>
    price(
      {
        ...workspace,
        trades: [
          { ...vanilla, id: 'vanilla' },
          { ...exotic, id: product },
        ],
      },
      { models: [model], engine },
    ).results;
  const grid = priced(onGrid, 'pde');
  const paths = priced(onPaths, 'mc');
  const gap = (a: { pv?: number; uncertainty?: number }, b: typeof a): number =>
    Math.abs((a.pv ?? NaN) - (b.pv ?? NaN)) / ((a.uncertainty ?? NaN) + (b.uncertainty ?? NaN));
  return {
    // The fit's own solve is good to a ten-thousandth of a price.
    fit: gap(grid[0], { pv: quote.modelPrice, uncertainty: 1e-4 * quote.modelPrice }),
    vanilla: gap(grid[0], paths[0]),
    exotic: gap(grid[1], paths[1]),
  };
}
