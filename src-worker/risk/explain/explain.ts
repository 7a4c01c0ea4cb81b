// The change in value between two workspaces, by cause. The earlier market is turned into the later one a step at a time,
// and the trades are priced after each, so the parts add up to the whole. What two causes do together goes to the later.
import { buildContract, buildLegs } from '../../contracts/build.ts';
import { InputError, type Warning } from '../../format/errors.ts';
import type { Context } from '../../models/context.ts';
import { openContext } from '../../models/open.ts';
import { MODELS, type ModelId } from '../../models/registry.ts';
import { last, range, sum } from '../../numerics/arrays.ts';
import { quietly, type Task } from '../../numerics/task.ts';
import { calibrateWhole } from '../../pricing/calibration.ts';
import { priceTrade } from '../../pricing/price.ts';
import { whatFloats } from '../../products/floating.ts';
import { withoutOutside } from '../../products/outside.ts';
import { legsOf, type Trade } from '../../products/registry.ts';
import type { Single } from '../../products/singles.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import type { Workspace } from '../../workspace/schema.ts';
import { liveThrough, NO_EVENTS, type Crossing, type Lived } from './events.ts';
import { MARKET_CAUSES, marketAfter } from './market-steps.ts';

export const CAUSES = [...MARKET_CAUSES, 'refit', 'rest', 'cash', 'trades'] as const;
export type Cause = (typeof CAUSES)[number];

export interface Explained {
  trade: string;
  /** Present values. A trade that one workspace lacks is worth nothing there. */
  before: number;
  after: number;
  /**
   * "refit" is the factor's parameters fitted again, and "rest" every other change to the market, the model or the
   * settings. "cash" is the value that left as payments, so it is negative where the holder was paid. "trades" is a
   * change to the trade itself.
   */
  parts: Record<Cause, number>;
}

export interface Explanation {
  results: Explained[];
  total: Omit<Explained, 'trade'>;
  warnings: Warning[];
}

/** Of one leg, for its notional. */
interface Worth {
  pv: number;
  /** Since the earlier day. */
  paid: number;
  /** Nothing is left to fix. */
  isOver: boolean;
}

/** `since` is the earlier day's date. */
function* worthOf(context: Context, model: ModelId, legs: Single[], since?: string): Task<Worth[]> {
  const { market } = context;
  const time = since && market.spec.valuationDate ? market.timeline.dayOf(since, 'The earlier day', []).time : 0;
  const worths: Worth[] = [];
  for (const leg of legs) {
    const { pv, error = '' } = yield* quietly(priceTrade(context, model, leg));
    if (pv === undefined) throw new InputError(`Trade ${JSON.stringify(leg.id)}: ${error}`);
    const { paid = 0, terms, maturity } = buildContract(leg, market, ['trade'], { since: Math.min(0, time) });
    const paysNoMore = terms.kind === 'terminal' && Array.isArray(terms.payoff) && !terms.payoff.length;
    worths.push({ pv, paid: (leg.notional ?? 1) * paid, isOver: paysNoMore || maturity.time <= 0 });
  }
  return worths;
}

/** Says which workspace holds a trade that cannot be used. */
function checkTrades(trades: Trade[], { market }: Context, which: string): void {
  try {
    for (const [index, trade] of trades.entries()) buildLegs(trade, market, ['trades', index]);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`In the ${which} workspace: ${error.message}`, error.path)
      : error;
  }
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function crossingOf({ quoted: earlier }: Context, { quoted: later }: Context): Crossing | undefined {
  const from = earlier.spec.valuationDate;
  const to = later.spec.valuationDate;
  if (!from || !to) return undefined;
  const hasTimePassed = to > from || (to === from && later.spec.valuationTime !== earlier.spec.valuationTime);
  return hasTimePassed ? { earlier, later, from, to } : undefined;
}

function livesOf(trade: Trade, later: Trade | undefined, crossing?: Crossing): Lived[] {
  const laterLegs = later ? legsOf(later) : [];
  return legsOf(trade).map((leg, n) =>
    crossing ? liveThrough(leg, laterLegs[n], crossing) : { quiet: leg, actual: leg, warnings: [] },
  );
}

const floatingWarnings = (trades: Trade[], { valuationDate }: MarketSpec): Warning[] =>
  trades
    .filter((trade) => whatFloats(trade, !!valuationDate).length)
    .map(({ id }) => ({
      code: 'floating',
      message: `Trade ${JSON.stringify(id)} is struck anew on each market, so little of the change is its own; book it first.`,
    }));

/** The worth of each earlier trade's legs at the start, and after each cause up to the rest. */
function* walk(
  [first, context]: [Context, Context],
  model: ModelId,
  lives: Lived[][],
  warnings: Warning[],
): Task<Worth[][][]> {
  const before = first.workspace;
  const later = context.quoted;
  const legsWhen = (kind: 'quiet' | 'actual'): Single[][] => lives.map((legs) => legs.map((lived) => lived[kind]));
  const worthOn = function* (at: Context, book: Single[][]): Task<Worth[][]> {
    const worths: Worth[][] = [];
    for (const legs of book) worths.push(yield* worthOf(at, model, legs, before.market.valuationDate));
    return worths;
  };
  const isFactorFitted = MODELS[model].local === 'leverage';
  const held = isFactorFitted ? (yield* quietly(calibrateWhole(first, model))).parameters : undefined;
  let state = { market: before.market, book: (before.trades ?? []).map(legsOf), isHeld: false };
  const steps = [yield* worthOn(first, state.book)];
  const stateAfter = (cause: Cause): typeof state => {
    if (cause === 'refit')
      return state.isHeld
        ? { ...state, market: { ...state.market, exotics: later.spec.exotics }, isHeld: false }
        : state;
    const market = marketAfter(cause as (typeof MARKET_CAUSES)[number], state.market, later);
    const isOnLaterDay = market.valuationDate === later.spec.valuationDate;
    const book = isOnLaterDay ? legsWhen(cause === 'time' ? 'quiet' : 'actual') : state.book;
    return { market, book, isHeld: state.isHeld || (!!held && !isSame(market, state.market)) };
  };
  for (const cause of [...MARKET_CAUSES, 'refit'] as const) {
    let worths = last(steps);
    try {
      const next = stateAfter(cause);
      const workspace = { ...before, market: next.market, models: { ...before.models, ...(next.isHeld && held) } };
      if (!isSame(next, state))
        worths = yield* worthOn(yield* quietly(openContext(workspace, context.cache.branch())), next.book);
      state = next;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push({
        code: 'not-separable',
        message: `The change in ${cause} leaves no market by itself, so it counts under the rest: ${error.message}`,
      });
    }
    steps.push(worths);
    yield { stage: 'explain', fraction: steps.length / (CAUSES.length - 1) };
  }
  return [...steps, yield* worthOn(context, legsWhen('actual'))];
}

const termsOf = (leg: Single): unknown => Object.entries({ ...withoutOutside(leg), ...NO_EVENTS }).sort();

/** `before` holds the earlier trades; `trades` are the later, on the context's own market. */
export function* explainChange(
  context: Context,
  { before, trades, model }: { before: Workspace; trades: Trade[]; model: ModelId },
): Task<Explanation> {
  const later = context.quoted.spec;
  if (before.market.underlying !== later.underlying)
    throw new InputError(
      `The earlier market is ${before.market.underlying} and the later ${later.underlying}; a change is explained on one underlying.`,
    );
  const { trades: earlier = [] } = before;
  // Both days take one engine, or the gap between two would pass for a change.
  const settings = { ...before.settings, stripEngine: context.settings.stripEngine };
  const first = yield* quietly(openContext({ ...before, settings }, context.cache.branch()));
  checkTrades(earlier, first, 'earlier');
  checkTrades(trades, context, 'later');
  const crossing = crossingOf(first, context);
  const laterById = new Map(trades.map((trade) => [trade.id, trade]));
  const lives = earlier.map((trade) => livesOf(trade, laterById.get(trade.id), crossing));
  const warnings = [...floatingWarnings(earlier, later), ...lives.flat().flatMap((lived) => lived.warnings)];
  const steps = yield* walk([first, context], model, lives, warnings);
  const earlierById = new Map(earlier.map((trade, n) => [trade.id, n]));
  const paths: { id: string; values: number[] }[] = [];
  for (const id of new Set([...earlierById.keys(), ...laterById.keys()])) {
    const n = earlierById.get(id) ?? -1;
    const worths = steps.map((step) => step[n] ?? []);
    const lived = lives[n]?.map(({ actual }) => actual);
    const trade = laterById.get(id);
    const legs = trade ? legsOf(trade) : [];
    const now = isSame(legs.map(withoutOutside), lived?.map(withoutOutside))
      ? last(worths)
      : yield* worthOf(context, model, legs);
    // A leg that is over, and that the later workspace drops or values at nothing, has been paid out.
    const isPaidOut = ({ isOver }: Worth, leg: number): boolean =>
      !!crossing && isOver && (!trade || (now[leg]?.pv === 0 && isSame(termsOf(legs[leg]), termsOf(lived[leg]))));
    const kept = last(worths).filter((worth, leg) => !isPaidOut(worth, leg));
    const withCash = worths.map((step) => sum(step.map(({ pv, paid }) => pv + paid)));
    paths.push({ id, values: [...withCash, ...[kept, now].map((step) => sum(step.map(({ pv }) => pv)))] });
  }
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
