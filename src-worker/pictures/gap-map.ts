// One model's price less another's, over a trade's barrier and expiry.
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { largest, last, linspace, smallest, thin } from '../numerics/arrays.ts';
import { cubicAt, naturalSpline } from '../numerics/interpolation.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { priceTradeLadder, type BarrierTrade } from '../pricing/ladder.ts';
import { valueAt } from '../workspace/parse.ts';

export interface GapMap {
  levels: number[];
  /** Calendar years: quoted expiries, and the trade's own. */
  times: number[];
  ownTime: number;
  expiryCount: { quoted: number; drawn: number };
  /** By expiry, then level, as a share of the payout or the foreign notional. Null where no price was taken. */
  gaps: (number | null)[][];
}

const MOST_EXPIRIES = 8;

/** A window and a list of fixings are left out, since their dates suit only the trade's own expiry. */
export function* pictureGaps(
  context: Context,
  { trade, models }: { trade: BarrierTrade; models: ModelId[] },
): Task<GapMap> {
  const { expiries, spec, timeline } = context.market;
  const ownTime = timeline.resolve(trade.expiry, 'The map', []).time;
  const near = expiries.filter(({ time }) => time > ownTime / 30 && time < 4.1 * ownTime);
  const chosen = thin(near.length > 1 ? near : expiries, MOST_EXPIRIES);
  const isDated = Array.isArray(trade.monitoring) || valueAt(trade, ['monitoring', 'from']) !== undefined;
  const monitoring = isDated ? undefined : trade.monitoring;
  const rows: { levels: number[]; gaps: number[] }[] = [];
  for (const { row } of chosen) {
    const moved = { ...trade, expiry: spec.quotes[row].expiry, delivery: undefined, window: undefined, monitoring };
    const first = yield* quietly(priceTradeLadder(context, { trade: moved, model: models[0] }));
    const second = yield* quietly(priceTradeLadder(context, { trade: moved, model: models[1] }));
    const gaps = second.prices.map((price, k) => price - first.prices[k]);
    const ascends = first.levels[0] < last(first.levels);
    rows.push(
      ascends ? { levels: first.levels, gaps } : { levels: first.levels.toReversed(), gaps: gaps.toReversed() },
    );
    yield { stage: 'prices', fraction: rows.length / chosen.length };
  }
  const all = rows.flatMap((row) => row.levels);
  const levels = linspace(smallest(all), largest(all), 73);
  const gaps = rows.map((row) => {
    const spline = naturalSpline(row.levels, row.gaps);
    const isPriced = (level: number): boolean => level >= row.levels[0] && level <= last(row.levels);
    return levels.map((level) => (isPriced(level) ? cubicAt(spline, level, () => 0) : null));
  });
  const expiryCount = { quoted: expiries.length, drawn: chosen.length };
  return { levels, times: chosen.map(({ time }) => time), ownTime, expiryCount, gaps };
}
