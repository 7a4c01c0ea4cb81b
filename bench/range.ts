// The model range beside one price, and as a book grows.
import { price, range, type Workspace } from '../src-worker/index.ts';
import { EURUSD_2012 } from '../src/state/presets/eurusd-2012.ts';
import { barriers } from './book.ts';

const ONE_TRADE: Workspace = { ...EURUSD_2012, trades: EURUSD_2012.trades?.slice(1, 2) };
const UNQUOTED: Workspace = { ...ONE_TRADE, market: { ...ONE_TRADE.market, exotics: undefined } };
const REPEATS = 6;

function timed(run: () => unknown): number {
  const start = performance.now();
  run();
  return performance.now() - start;
}

/** The least of some runs of each, taken by turns, from the quotes on. */
export function timeOneRange(): Record<'price' | 'unquoted' | 'quoted', number> {
  const least = { price: Infinity, unquoted: Infinity, quoted: Infinity };
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    least.price = Math.min(
      least.price,
      timed(() => price(ONE_TRADE, { models: ['slv'] })),
    );
    least.unquoted = Math.min(
      least.unquoted,
      timed(() => range(UNQUOTED)),
    );
    least.quoted = Math.min(
      least.quoted,
      timed(() => range(ONE_TRADE)),
    );
  }
  return least;
}

export function timeBookRange(count: number): { milliseconds: number; megabytes: number } {
  const milliseconds = timed(() => range(barriers(count)));
  return { milliseconds, megabytes: Math.round(process.resourceUsage().maxRSS / 1024) };
}
