// The change in value between two workspaces, by cause. The earlier market is turned into the later one a step at a time,
// and the trades are priced after each, so the parts add up to the whole. What two causes do together goes to the later.
import { centreOf } from '../smile/smile.ts';
import { InputError, type Warning } from '../format/errors.ts';
import { parseIsoDate } from '../format/when.ts';
import type { Expiry, Market } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { openContext } from '../models/open.ts';
import type { ModelId } from '../models/registry.ts';
import { last, range, sum } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { priceTrade } from '../pricing/price.ts';
import { whatFloats } from '../products/floating.ts';
import type { Trade } from '../products/registry.ts';
import { resolveMarket } from '../smile/resolve.ts';
import { splineSmile } from '../smile/smile.ts';
import type { MarketSpec, QuoteRow } from '../workspace/market-schema.ts';
import type { Workspace } from '../workspace/schema.ts';
import { moveRow, parallelMove } from './quote-moves.ts';

export const CAUSES = ['time', 'spot', 'rates', 'atm', 'riskReversal', 'butterfly', 'rest', 'trades'] as const;
export type Cause = (typeof CAUSES)[number];

export interface Explained {
  trade: string;
  /** Present values. A trade that one workspace lacks is worth nothing there. */
  before: number;
  after: number;
  /** "rest" is every other change to the market, the model or the settings, and "trades" a change to the trade itself. */
  parts: Record<Cause, number>;
}

export interface Explanation {
  results: Explained[];
  total: Omit<Explained, 'trade'>;
  warnings: Warning[];
}

type VolCause = Extract<Cause, 'atm' | 'riskReversal' | 'butterfly'>;

const KEYS: Record<VolCause, RegExp> = { atm: /^atm$/, riskReversal: /^rr/, butterfly: /^bf/ };

/** For a row that is not quoted that way: the measure at about 25 delta, read from its smile. */
function measured(expiry: Expiry, cause: VolCause): number {
  const smile = splineSmile(expiry);
  const { logStrike, vol } = centreOf(expiry);
  const [put, call] = [-1, 1].map((side) => smile(logStrike + side * 0.6745 * vol * Math.sqrt(expiry.time)));
  return { atm: expiry.atmVol, riskReversal: call - put, butterfly: (call + put) / 2 - vol }[cause];
}

/** Each row with one kind of its quotes taken from the later market's row of the same expiry. */
function withVols(spec: MarketSpec, later: Market, cause: VolCause): MarketSpec {
  const quotes = [...spec.quotes];
  for (const expiry of resolveMarket(spec).expiries) {
    const target = later.expiries.find(({ label }) => label === expiry.label);
    if (!target) continue;
    const row = quotes[expiry.row];
    const targetRow = later.spec.quotes[target.row];
    if (row.atm !== undefined && targetRow.atm !== undefined) {
      const taken = Object.entries(targetRow).filter(([key]) => KEYS[cause].test(key) && key in row);
      quotes[expiry.row] = { ...row, ...Object.fromEntries(taken) };
      continue;
    }
    const change = (kind: VolCause): number => (kind === cause ? measured(target, kind) - measured(expiry, kind) : 0);
    if (change(cause))
      quotes[expiry.row] = {
        ...row,
        ...moveRow(row, expiry, parallelMove(change('atm'), change('riskReversal'), change('butterfly'))),
      };
  }
  return { ...spec, quotes };
}

function marketAfter(cause: Cause, spec: MarketSpec, later: Market): MarketSpec {
  const { valuationDate, spot, domestic, foreign, forwards, dividends } = later.spec;
  if (cause === 'time') {
    const isLive = ({ expiry }: QuoteRow): boolean =>
      !valuationDate || parseIsoDate(String(expiry)) === undefined || expiry > valuationDate;
    return { ...spec, valuationDate, quotes: spec.quotes.filter(isLive) };
  }
  // Outright forwards move with spot, so that the rates stay.
  if (cause === 'spot')
    return {
      ...spec,
      spot,
      forwards: spec.forwards?.map((point) => ({ ...point, forward: (point.forward * spot) / spec.spot })),
    };
  if (cause === 'rates') return { ...spec, domestic, foreign, forwards, dividends };
  return withVols(spec, later, cause as VolCause);
}

function* valuesOn(context: Context, model: ModelId, trades: Trade[]): Task<number[]> {
  const values: number[] = [];
  for (const trade of trades) {
    const { pv, error = '' } = yield* quietly(priceTrade(context, model, trade));
    if (pv === undefined) throw new InputError(`Trade ${JSON.stringify(trade.id)}: ${error}`);
    values.push(pv);
  }
  return values;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** `before` holds the earlier trades; `trades` are the later, on the context's own market. */
export function* explainChange(
  context: Context,
  { before, trades, model }: { before: Workspace; trades: Trade[]; model: ModelId },
): Task<Explanation> {
  const later = context.quoted;
  if (before.market.underlying !== later.spec.underlying)
    throw new InputError(
      `The earlier market is ${before.market.underlying} and the later ${later.spec.underlying}; a change is explained on one underlying.`,
    );
  const { trades: earlier = [] } = before;
  const warnings: Warning[] = earlier
    .filter((trade) => whatFloats(trade, !!later.spec.valuationDate).length)
    .map(({ id }) => ({
      code: 'floating',
      message: `Trade ${JSON.stringify(id)} is struck anew on each market, so little of the change is its own; book it first.`,
    }));
  const valuesAt = function* (market: MarketSpec): Task<number[]> {
    return yield* valuesOn(yield* quietly(openContext({ ...before, market }, context.cache.branch())), model, earlier);
  };
  let spec = before.market;
  const steps = [yield* valuesAt(spec)];
  for (const cause of CAUSES.slice(0, -2)) {
    let values = last(steps);
    try {
      const next = marketAfter(cause, spec, later);
      if (!isSame(next, spec)) values = yield* valuesAt(next);
      spec = next;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push({
        code: 'not-separable',
        message: `The change in ${cause} leaves no market by itself, so it counts under the rest: ${error.message}`,
      });
    }
    steps.push(values);
    yield { stage: 'explain', fraction: steps.length / (CAUSES.length + 1) };
  }
  steps.push(yield* valuesOn(context, model, earlier));
  const earlierById = new Map(earlier.map((trade, n) => [trade.id, n]));
  const changed = trades.filter((trade) => !isSame(trade, earlier[earlierById.get(trade.id) ?? -1]));
  const changedValues = yield* valuesOn(context, model, changed);
  const now = new Map(trades.map(({ id }) => [id, last(steps)[earlierById.get(id) ?? -1]]));
  for (const [n, { id }] of changed.entries()) now.set(id, changedValues[n]);
  const paths = [...new Set([...earlierById.keys(), ...now.keys()])].map((id) => ({
    id,
    values: [...steps.map((values) => values[earlierById.get(id) ?? -1] ?? 0), now.get(id) ?? 0],
  }));
  const explained = (values: number[]): Omit<Explained, 'trade'> => ({
    before: values[0],
    after: last(values),
    parts: Object.fromEntries(CAUSES.map((cause, n) => [cause, values[n + 1] - values[n]])) as Explained['parts'],
  });
  return {
    results: paths.map(({ id, values }) => ({ trade: id, ...explained(values) })),
    total: explained(range(CAUSES.length + 1).map((n) => sum(paths.map(({ values }) => values[n])))),
    warnings,
  };
}
