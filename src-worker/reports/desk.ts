// A book's reports, as the library and the command line give them.
import { buildLegs } from '../contracts/build.ts';
import { counted, distinctWarnings, InputError, type Warning } from '../format/errors.ts';
import { LIMITS } from '../format/limits.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { INSTANT, last, range, smallest, sum } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole, marketWarnings, stageWarnings, warningsFor } from '../pricing/calibration.ts';
import type { Trade } from '../products/registry.ts';
import { quoteBuckets, withTotals, type Buckets } from '../risk/buckets/buckets.ts';
import type { Hedge } from '../risk/buckets/hedges.ts';
import { backTest, type HedgeReport } from '../risk/hedging.ts';
import { clockAfter } from '../risk/later.ts';
import { scenarioProfits } from '../risk/reports.ts';
import { doubtOfLevel, whyNotOf } from '../workspace/history.ts';
import type { History } from '../workspace/history-schema.ts';
import { eventsOf } from '../risk/theta.ts';
import type { Scenario } from '../workspace/schema.ts';
import { shareOf, WHOLE } from './prices.ts';

export function tradeNamed({ workspace: { trades = [] } }: Context, id: string): Trade {
  const trade = trades.find((candidate) => candidate.id === id);
  if (trade) return trade;
  const some = trades
    .slice(0, 8)
    .map((other) => JSON.stringify(other.id))
    .join(', ');
  throw new InputError(
    `There is no trade ${JSON.stringify(id)}; ${trades.length ? `the first are ${some}` : 'the workspace has none'}.`,
  );
}

/** The workspace's trades, each tried on its market so that an error names its place. */
function checkedTrades({ workspace: { trades = [] }, market }: Context): Trade[] {
  if (!trades.length) throw new InputError('The workspace has no trades.', ['trades']);
  for (const [index, trade] of trades.entries()) buildLegs(trade, market, ['trades', index]);
  return trades;
}

/** With `priced`, the only trades that the report shows, it leaves out what cannot matter to those. */
export function* withModelWarnings(
  context: Context,
  model: ModelId,
  warnings: Warning[],
  priced?: Trade[],
): Task<Warning[]> {
  const calibration = yield* quietly(calibrateWhole(context, model));
  const contracts = priced?.flatMap((trade) =>
    buildLegs(trade, context.market, ['trade']).map(({ contract }) => contract),
  );
  const ofModel = contracts ? warningsFor(model, calibration, contracts) : stageWarnings(calibration);
  return distinctWarnings([...marketWarnings(context), ...ofModel, ...warnings]);
}

export interface BucketReport {
  /** ∂pv/∂quote for a unit of vol with the factor's parameters held, and what their refit adds to it. */
  results: { trade: string; expiry: string; quote: string; value: number; refit: number }[];
  total: { expiry: string; quote: string; value: number; refit: number }[];
  /** The vanillas that cancel each `value` of `total`, and the further ones that cancel each `refit`. */
  hedges: Hedge[];
  refitHedges: Hedge[];
  warnings: Warning[];
}

export function* shareBuckets(context: Context, model: ModelId, share = WHOLE): Task<Buckets> {
  const trades = checkedTrades(context);
  const buckets = yield* quoteBuckets(context, { model, trades: shareOf(trades, share) });
  return { ...buckets, warnings: yield* withModelWarnings(context, model, buckets.warnings, trades) };
}

/** The items of each thread's share, back in the book's order. `each` of them belong to one trade. */
export function interleaved<Item>(shares: Item[][], each = 1): Item[] {
  const count = sum(shares.map(({ length }) => length)) / each;
  return range(count).flatMap((n) => {
    const first = Math.floor(n / shares.length) * each;
    return shares[n % shares.length].slice(first, first + each);
  });
}

export function reportBuckets(context: Context, shares: Buckets[]): BucketReport {
  const { quotes, values, refits, total, totalRefit, hedges, refitHedges } = withTotals(context, {
    ...shares[0],
    values: interleaved(shares.map((share) => share.values)),
    refits: interleaved(shares.map((share) => share.refits)),
  });
  const rowsOf = (row: number[], refit: number[]): BucketReport['total'] =>
    quotes.map(({ expiry, key }, q) => ({ expiry, quote: key, value: row[q], refit: refit[q] }));
  return {
    results: (context.workspace.trades ?? []).flatMap(({ id }, t) =>
      rowsOf(values[t], refits[t]).map((row) => ({ trade: id, ...row })),
    ),
    total: rowsOf(total, totalRefit),
    hedges,
    refitHedges,
    warnings: distinctWarnings(shares.flatMap(({ warnings }) => warnings)),
  };
}

export interface ScenarioReport {
  /**
   * The change in the book's value with the factor's parameters held, and what their refit adds to it. Both are null, with
   * the reason, where a scenario is no market.
   */
  results: { name: string; profit: number | null; reason?: string; refit: number | null }[];
  warnings: Warning[];
}

/** Says what spot is assumed, for each scenario whose days pass something that spot decides. */
function passageWarnings({ market }: Context, trades: Trade[], scenarios: Scenario[]): Warning[] {
  if (!scenarios.some(({ days }) => days)) return [];
  const firstEvents = trades.map((trade) => {
    const contracts = buildLegs(trade, market, ['trade']).map(({ contract }) => contract);
    const times = contracts.flatMap(({ terms, maturity }) => [...eventsOf(terms), maturity.clock]);
    return smallest(times.filter((time) => time > INSTANT));
  });
  return scenarios.flatMap(({ name, days = 0 }) => {
    const count = firstEvents.filter((time) => time < clockAfter(market, days) + INSTANT).length;
    const message = `Scenario ${JSON.stringify(name)} passes a fixing, a window or the expiry of ${counted(count, 'trade')}. Spot is taken to move at once and then stand still, and what is paid counts in the profit.`;
    return count ? [{ code: 'assumed-fixing', message }] : [];
  });
}

export function* reportScenarios(context: Context, model: ModelId, share = WHOLE): Task<ScenarioReport> {
  const { scenarios = [] } = context.workspace;
  if (!scenarios.length)
    throw new InputError('The workspace has no scenarios. Add some, such as [{"name": "Spot up", "spot": 0.02}].', [
      'scenarios',
    ]);
  const trades = checkedTrades(context);
  const profits = yield* scenarioProfits(context, { model, scenarios, trades: shareOf(trades, share) });
  return {
    results: profits.map(({ profit, reason, refit }, n) => ({ name: scenarios[n].name, profit, reason, refit })),
    warnings: yield* withModelWarnings(
      context,
      model,
      [...passageWarnings(context, trades, scenarios), ...profits.flatMap(({ warnings }) => warnings)],
      trades,
    ),
  };
}

export interface HedgeOptions {
  trade: string;
  /** Whose deltas are held. */
  models: ModelId[];
  /** The model that spot really follows; by default the last of `models`. */
  world?: ModelId;
  /** Over the trade's life; 52 by default. */
  hedges?: number;
  /** In place of simulated paths: a spot for each business day, oldest first; or the workspace's history. */
  history?: number[] | 'workspace';
}

export interface HedgeSummary {
  paths: number;
  hedges: number;
  /** The seller's profit at expiry, in today's money. */
  results: Pick<HedgeReport['results'][number], 'name' | 'mean' | 'deviation' | 'fifthPercentile'>[];
  warnings: Warning[];
}

function ownHistory({ workspace: { history, market } }: Context): History {
  if (!history) throw new InputError('The workspace has no history.', ['history']);
  const objection = whyNotOf(history, market);
  if (objection) throw new InputError(objection, ['history', 'underlying']);
  return history;
}

export function* reportHedging(
  context: Context,
  { trade, models, world = last(models), hedges = 52, history }: HedgeOptions,
): Task<HedgeSummary> {
  if (!(Number.isInteger(hedges) && hedges >= 1 && hedges <= LIMITS.fixings))
    throw new InputError(`The number of hedges must be a whole number from 1 to ${LIMITS.fixings}.`);
  const saved = history === 'workspace' ? ownHistory(context) : undefined;
  const report = yield* backTest(context, {
    trade: tradeNamed(context, trade),
    hedgers: models,
    world,
    hedges,
    history: history === 'workspace' ? saved : history,
  });
  const doubt = saved && doubtOfLevel(saved, context.workspace.market);
  const notes = [...report.notes, ...(doubt ? [doubt] : [])].map((message): Warning => ({ code: 'assumed', message }));
  return {
    paths: report.paths,
    hedges: report.hedges,
    results: report.results.map(({ name, mean, deviation, fifthPercentile }) => ({
      name,
      mean,
      deviation,
      fifthPercentile,
    })),
    warnings: [...(yield* withModelWarnings(context, world, [])), ...notes],
  };
}
