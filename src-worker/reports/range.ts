// Each trade's price beside its model range, with a reserve for each and for the book.
import { distinctWarnings, InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { sumIfKnown } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { rangeLimits } from '../range/limits.ts';
import { askFamily, type Findings, rangesFrom } from '../range/range.ts';
import { liesIn, type Range, reserveOf } from '../range/span.ts';
import { rangeWarnings } from '../range/words.ts';
import { type MixingSource, mixingSource } from '../workspace/mixing-source.ts';
import { interleaved } from './desk.ts';
import { priceWorkspace, type ReportedPrice, type Share, shareOf, WHOLE } from './prices.ts';

/** Amounts are in the domestic currency. */
interface Marked extends Range {
  /** Under the report's `model`. */
  pv?: number;
  /** What is lost from `pv` if the least favourable member is right: `pv` less `low`, or zero. */
  reserve?: number;
}

export interface TradeRange extends Marked {
  trade: string;
  /** For a trade that has an outside price: that price, its excess over `pv`, and whether it lies in the range. */
  outsidePrice?: number;
  difference?: number;
  inRange?: boolean;
}

export interface RangeReport {
  model: ModelId;
  /** Where that model's mixing came from, if it has one. */
  mixingSource?: MixingSource;
  results: TradeRange[];
  /** Each member values the whole book, so long and short trades offset. */
  book: Marked;
  warnings: Warning[];
}

/** One thread's trades. */
export interface RangeShare extends Findings {
  marks: ReportedPrice[];
  warnings: Warning[];
}

export function checkHasTrades(context: Context): Context {
  if (context.workspace.trades?.length) return context;
  throw new InputError(`The workspace has no trade on ${context.workspace.market.underlying} to give a range for.`, [
    'trades',
  ]);
}

export function* shareRange(context: Context, model: ModelId, share: Share = WHOLE): Task<RangeShare> {
  // The members take strips of fixings on the grid, so the price that is set against them does too.
  const onGrid = { ...context, settings: { ...context.settings, stripEngine: 'pde' as const } };
  const { results: marks, warnings } = yield* quietly(priceWorkspace(onGrid, { models: [model] }, share));
  const findings = yield* askFamily(context, shareOf(context.workspace.trades ?? [], share));
  return { ...findings, marks, warnings };
}

export function reportRange(context: Context, model: ModelId, shares: RangeShare[]): RangeReport {
  const { workspace } = context;
  const [{ evidence }] = shares;
  const prices = evidence.map((_, m) => interleaved(shares.map((share) => share.prices[m])));
  const marks = interleaved(shares.map((share) => share.marks));
  const ranges = rangesFrom({ prices, evidence });
  const results = (workspace.trades ?? []).map((trade, t): TradeRange => {
    const { members, ...range } = ranges.trades[t];
    const { pv, outsidePrice, difference } = marks[t];
    const outside = outsidePrice !== undefined && {
      outsidePrice,
      difference,
      inRange: liesIn(ranges.trades[t], outsidePrice),
    };
    return { trade: trade.id, pv, ...range, reserve: reserveOf(ranges.trades[t], pv), ...outside, members };
  });
  const total = sumIfKnown(marks.map(({ pv }) => pv));
  const { mixing } = MODELS[model];
  return {
    model,
    mixingSource: mixing && mixingSource(workspace, mixing),
    results,
    book: { pv: total, reserve: reserveOf(ranges.book, total), ...ranges.book },
    warnings: distinctWarnings([
      ...shares.flatMap(({ warnings }) => warnings),
      ...rangeLimits(context),
      ...results.flatMap((result) => rangeWarnings(`Trade ${JSON.stringify(result.trade)}`, result)),
    ]),
  };
}

export function* wholeRange(context: Context, model: ModelId): Task<RangeReport> {
  return reportRange(context, model, [yield* shareRange(context, model)]);
}
