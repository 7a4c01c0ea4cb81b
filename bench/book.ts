// A book's risk beside its prices, in one run.
import { buckets, price, type Trade, type Workspace } from '../src-worker/index.ts';
import { EURUSD_2012 } from '../src/state/presets/eurusd-2012.ts';

const EXPIRIES = [0.25, 0.4, 0.5, 0.75, 1];

/** Touches, ranges and knock-outs, no two alike. */
export function barriers(count: number): Workspace {
  const trades = Array.from({ length: count }, (_, n): Trade => {
    const expiry = EXPIRIES[n % EXPIRIES.length];
    const move = Math.exp((0.5 + ((n * 0.618) % 1)) * 0.11 * Math.sqrt(expiry));
    const base = { id: `Trade ${n}`, expiry };
    const lower = 1.257 / move;
    const upper = 1.257 * move;
    if (n % 3 === 0) return { ...base, type: 'touch', kind: 'one-touch', lower };
    if (n % 3 === 1) return { ...base, type: 'touch', kind: 'no-touch', lower, upper };
    return { ...base, type: 'barrier', knock: 'out', option: 'call', strike: 1.25, upper };
  });
  return { ...EURUSD_2012, trades };
}

const RUNS = {
  prices: (workspace: Workspace) => price(workspace, { models: ['slv'] }),
  buckets: (workspace: Workspace) => buckets(workspace, { model: 'slv' }),
  greeks: (workspace: Workspace) => price(workspace, { models: ['slv'], greeks: true }),
};

/** The least of `repeats` times for each job, taken by turns, from the quotes on. */
export function timeBook(count: number, repeats: number): Record<string, number> {
  const workspace = barriers(count);
  for (const run of Object.values(RUNS)) run(barriers(6));
  const times: Record<string, number> = {};
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [name, run] of Object.entries(RUNS)) {
      const start = performance.now();
      run(workspace);
      times[name] = Math.min(times[name] ?? Infinity, performance.now() - start);
    }
  }
  return { ...times, megabytes: Math.round(process.resourceUsage().maxRSS / 1024) };
}
