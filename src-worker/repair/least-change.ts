// The smallest change of quotes that removes every arbitrage: least squares under the conditions, linearised and
// solved again until they all hold.
import { InputError, type Path } from '../format/errors.ts';
import type { Market } from '../market/market.ts';
import { clamp, median } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { fails, type Condition } from '../smile/arbitrage.ts';
import { resolveRow } from '../smile/resolve.ts';
import { valueAt, withValueAt } from '../workspace/parse.ts';
import { conditionsNear, halfSpreadAt, TICK, type Mended } from './conditions.ts';

interface Variable {
  /** Within the quotes: the row's index, then the keys. */
  path: Path;
  start: number;
  halfSpread?: number;
  move: number;
}

const BUMP = 1e-6;

/** Hildreth's method for the least Σ (move/scale)² with slope · move ≥ need for each row, within the bounds. */
function leastMoves(
  rows: { slopes: [number, number][]; need: number }[],
  scales: number[],
  bounds: number[],
): number[] {
  const pull = scales.map(() => 0);
  const prices = rows.map(() => 0);
  const move = (j: number): number => clamp(pull[j] * scales[j] ** 2, -bounds[j], bounds[j]);
  const sizes = rows.map(({ slopes }) => slopes.reduce((total, [j, slope]) => total + (slope * scales[j]) ** 2, 0));
  for (let sweep = 0, worst = 1; sweep < 3000 && worst > TICK / 100; sweep++) {
    worst = 0;
    rows.forEach(({ slopes, need }, r) => {
      const short = slopes.reduce((rest, [j, slope]) => rest - slope * move(j), need);
      const change = sizes[r] > 0 ? Math.max(-prices[r], short / sizes[r]) : 0;
      prices[r] += change;
      worst = Math.max(worst, Math.abs(change) * sizes[r]);
      for (const [j, slope] of slopes) pull[j] += change * slope;
    });
  }
  return scales.map((_, j) => move(j));
}

function* attempt(market: Market, marginShare: number, bounded: boolean): Task<Mended> {
  const original = market.spec.quotes;
  const indices = market.expiries.map((_, n) => n);
  const variables = new Map<string, Variable>();
  const targets = new Map<string, number>();
  const initial = conditionsNear(market.expiries, indices);
  const targetOf = (key: string, { margin }: Condition): number => {
    const before = initial.get(key);
    return before && !fails(before)
      ? Math.min(marginShare * margin + 3 * TICK, before.slack)
      : marginShare * margin + 3 * TICK;
  };
  let rows = original;
  let expiries = market.expiries;
  let conditions = initial;
  for (let round = 0; round < 15; round++) {
    const short = [...conditions].filter(
      ([key, condition]) => condition.slack < targetOf(key, condition) - 2 * TICK || fails(condition),
    );
    if (!short.length) break;
    for (const [key, condition] of short) {
      targets.set(key, Math.max(targetOf(key, condition), 3 * TICK));
      for (const path of condition.paths().map((whole) => whole.slice(2))) {
        if (!variables.has(String(path)))
          variables.set(String(path), {
            path,
            start: valueAt(original, path) as number,
            halfSpread: halfSpreadAt(original, path),
            move: 0,
          });
      }
    }
    const list = [...variables.values()];
    const linear = new Map(
      [...targets].map(([key, target]) => [
        key,
        { slopes: [] as [number, number][], need: target - (conditions.get(key)?.slack ?? Infinity) },
      ]),
    );
    for (const [j, { path, move }] of list.entries()) {
      const n = expiries.findIndex(({ row }) => row === path[0]);
      const row = withValueAt(rows[expiries[n].row], path.slice(1), (valueAt(rows, path) as number) + BUMP);
      for (const [key, { slack }] of conditionsNear(expiries.with(n, resolveRow(market, row, expiries[n].row)), [
        n,
        n + 1,
      ])) {
        const condition = linear.get(key);
        const slope = (slack - (conditions.get(key)?.slack ?? slack)) / BUMP;
        if (!condition || Math.abs(slope) < 1e-4) continue;
        condition.slopes.push([j, slope]);
        condition.need += slope * move;
      }
      yield { stage: 'repair', fraction: 1 - 0.6 ** (round + j / list.length) };
    }
    // A quote with a wide spread is the cheaper one to move. No vol may lose more than most of itself.
    const typical = median(list.flatMap(({ halfSpread }) => halfSpread ?? [])) ?? 1;
    const bounds = list.map(({ halfSpread, start, path }) =>
      Math.min(
        bounded ? (halfSpread ?? Infinity) : Infinity,
        /^(rr|bf)/.test(String(path[1])) ? Infinity : 0.9 * start,
      ),
    );
    const moves = leastMoves(
      [...linear.values()].filter(({ need }) => need > -Infinity),
      list.map(({ halfSpread }) => (halfSpread ?? typical) / typical),
      bounds,
    );
    for (const [j, variable] of list.entries()) variable.move = Math.trunc(moves[j] / TICK) * TICK;
    rows = list.reduce(
      (all, { path, start, move }) => withValueAt(all, path, Number((start + move).toPrecision(12))),
      original,
    );
    expiries = market.expiries.map((expiry) =>
      rows[expiry.row] === original[expiry.row] ? expiry : resolveRow(market, rows[expiry.row], expiry.row),
    );
    conditions = conditionsNear(expiries, indices);
  }
  const moved = [...variables.values()].filter(({ move }) => move !== 0).map(({ path }) => path);
  return { quotes: rows, moved, remaining: [...conditions.values()].filter(fails).length };
}

/** Within bid and ask if that can be done, and with room for a smooth local vol if that can be too. */
export function* leastChange(market: Market): Task<Mended> {
  const hasSpreads = market.spec.quotes.some((row) => row.spreads);
  let best: Mended | undefined;
  for (const [marginShare, bounded] of [
    [1, true],
    [0, true],
    ...(hasSpreads
      ? [
          [1, false],
          [0, false],
        ]
      : []),
  ] as [number, boolean][]) {
    try {
      const repair = yield* attempt(market, marginShare, bounded);
      if (!best || repair.remaining < best.remaining) best = repair;
      if (best.remaining === 0) break;
    } catch (error) {
      // A trial can leave a delta without a strike; the next attempt asks for less.
      if (!(error instanceof InputError)) throw error;
    }
  }
  if (!best)
    throw new InputError(
      'No small change of these quotes removes the arbitrage; check the marked cells for a typing slip.',
    );
  return best;
}
