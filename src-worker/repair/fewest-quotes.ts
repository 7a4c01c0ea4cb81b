// The repair that touches the fewest quotes: each round moves the one that mends the most, and the outlier among equals.
import { InputError, type Path } from '../format/errors.ts';
import type { Market } from '../market/market.ts';
import { minimumBy, range } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { type Condition, fails } from '../smile/arbitrage.ts';
import { resolveMarket, resolveRow } from '../smile/resolve.ts';
import { findSlips, type Slip } from '../smile/slips.ts';
import { valueAt, withValueAt } from '../workspace/parse.ts';
import { conditionsNear, type Mended, TICK } from './conditions.ts';
import { standingOf } from './outliers.ts';

interface Move {
  path: Path;
  from: number;
  to: number;
  /** The failures that it removes. It adds none. */
  mended: number;
  oddness: number;
  isSlip: boolean;
}

/** With more quotes than this in some arbitrage, the cause is noise and no slip. */
const MOST_SUSPECTS = 80;
const MOST_ROUNDS = 12;

const failures = ({ expiries }: Market): Condition[] =>
  [...conditionsNear(expiries, range(expiries.length)).values()].filter(fails);

const onTick = (value: number): number => Number((Math.round(value / TICK) * TICK).toPrecision(12));

/** Gives how many failures a value of the quote removes, each with `room` of its margin; nothing if it makes a new one. */
function mendingBy(market: Market, path: Path): (value: number, room: number) => number {
  const { expiries, spec } = market;
  const n = expiries.findIndex(({ row }) => row === path[0]);
  const before = conditionsNear(expiries, [n, n + 1]);
  const failed = new Set([...before].filter(([, condition]) => fails(condition)).map(([key]) => key));
  return (value, room) => {
    try {
      const row = withValueAt(spec.quotes[expiries[n].row], path.slice(1), value);
      const after = conditionsNear(expiries.with(n, resolveRow(market, row, expiries[n].row)), [n, n + 1]);
      const short = [...after].filter(([key, condition]) =>
        failed.has(key) ? condition.slack < room * condition.margin + TICK : fails(condition),
      );
      return short.every(([key]) => failed.has(key)) ? failed.size - short.length : 0;
    } catch (error) {
      // A trial can leave a delta without a strike.
      if (error instanceof InputError) return 0;
      throw error;
    }
  };
}

/** A slip goes back in line with its neighbours. Any other quote moves as little as it can. */
function bestMove(market: Market, path: Path): Move {
  const from = valueAt(market.spec.quotes, path) as number;
  const mendedAt = mendingBy(market, path);
  const { expected = from, oddness = 0, isSlip = false } = standingOf(market, path) ?? {};
  const vol = market.expiries.find(({ row }) => row === path[0])?.atmVol ?? 0;
  const isSigned = /^(rr|bf)/.test(String(path[1]));
  const trials = range(24)
    .flatMap((k) => [-1, 1].map((side) => onTick(from + side * 0.001 * vol * 1.35 ** k)))
    .filter((value) => isSigned || value > 0.1 * from)
    .map((value) => ({ value, mended: mendedAt(value, 1) }));
  const { value, mended } = minimumBy(trials, (trial) => -trial.mended);
  const inLine = Number(expected.toFixed(5));
  const mendedInLine = isSlip ? mendedAt(inLine, 0) : 0;
  if (isSlip && mendedInLine >= mended) return { path, from, to: inLine, mended: mendedInLine, oddness, isSlip };
  let short = from;
  let enough = value;
  while (mended && Math.abs(enough - short) > 2.5 * TICK) {
    const middle = onTick((short + enough) / 2);
    if (mendedAt(middle, 1) >= mended) enough = middle;
    else short = middle;
  }
  return { path, from, to: enough, mended, oddness, isSlip: false };
}

/** A slip that the fit has marked is put back first, however noisy the rest are. */
const putBack = ({ point, expected }: Slip): Pick<Move, 'path' | 'to' | 'isSlip'> => ({
  path: point.paths[0].slice(2),
  to: Number(expected.toFixed(5)),
  isSlip: true,
});

const size = ({ from, to }: Move): number => Math.abs(to - from);

/** It stops where no single quote helps, so some failures may remain. */
export function* fewestQuotes(given: Market): Task<Mended & { slips: Path[] }> {
  const made = findSlips(given.expiries).slips.map(putBack);
  const quotes = made.reduce((rows, { path, to }) => withValueAt(rows, path, to), given.spec.quotes);
  const most = made.length + MOST_ROUNDS;
  let market = made.length ? resolveMarket({ ...given.spec, quotes }) : given;
  while (made.length < most) {
    const paths = failures(market).flatMap((condition) => condition.paths().map((whole) => whole.slice(2)));
    const suspects = [...new Map(paths.map((path) => [String(path), path])).values()];
    if (suspects.length > MOST_SUSPECTS) break;
    const moves: Move[] = [];
    for (const path of suspects) {
      moves.push(bestMove(market, path));
      yield { stage: 'repair', fraction: 1 - 0.6 ** (made.length + moves.length / suspects.length) };
    }
    const best = moves.sort((a, b) => b.mended - a.mended || b.oddness - a.oddness || size(a) - size(b)).at(0);
    if (!best?.mended) break;
    made.push(best);
    market = resolveMarket({ ...market.spec, quotes: withValueAt(market.spec.quotes, best.path, best.to) });
  }
  return {
    quotes: market.spec.quotes,
    moved: made.map(({ path }) => path),
    slips: made.filter(({ isSlip }) => isSlip).map(({ path }) => path),
    remaining: failures(market).length,
  };
}
