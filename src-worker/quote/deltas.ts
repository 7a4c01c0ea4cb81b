// The spot to deal now, and when a barrier is hit. Both are for the trade as it is held, and positive to buy.
import { buildContract } from '../contracts/build.ts';
import { TradeContext } from '../contracts/trade-context.ts';
import { InputError, type Warning } from '../format/errors.ts';
import { isoDate } from '../format/when.ts';
import type { Market } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { INSTANT, minimumBy } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { legsOf } from '../products/registry.ts';
import type { Single } from '../products/singles.ts';
import { isFixing, levelsDuring, type Barrier, type Contingent, type Levels } from '../products/terms/terms.ts';
import { computeGreeks } from '../risk/greeks.ts';
import { liveBarriers } from '../risk/reports.ts';
import { horizonOf, RiskRun, type Revaluer } from '../risk/revaluer.ts';
import type { Subject } from './mid.ts';
import { runAfter } from './outlived.ts';
import { barrierLevels, isUndecided } from './shift.ts';

/** A present value is as of today and a spot deal settles on the spot date, so the slope is carried to that date. */
function* spotDelta(run: RiskRun, revaluer: Omit<Revaluer, 'value'>, edges: number[], spot?: number): Task<number> {
  const { curves, timeline } = run.base.market;
  const { values } = yield* quietly(computeGreeks(run, revaluer, edges, ['delta'], spot));
  return (values.delta ?? 0) / curves.discount(timeline.spotTime);
}

/** The trade's own spot delta, before any premium. */
export function* deltaNow(context: Context, { trade, model }: Subject): Task<{ delta: number; warnings: Warning[] }> {
  const run = new RiskRun(context, model, horizonOf(context, [trade]));
  let delta = 0;
  for (const leg of legsOf(trade)) {
    const revaluer = yield* quietly(run.revaluer(leg));
    delta += yield* spotDelta(run, revaluer, liveBarriers(revaluer));
  }
  return { delta, warnings: run.takeWarnings() };
}

export interface Unwind {
  barrier: number;
  /** From today to the hit. */
  days: number;
  /** Absent without a calendar. */
  date?: string;
  /** Of the foreign currency, or shares; negative to sell. */
  buy: number;
}

export interface Unwinds {
  unwinds: Unwind[];
  warnings: Warning[];
}

interface WatchedLeg {
  leg: Single;
  terms: Contingent;
}

interface Hit {
  side: keyof Levels;
  level: number;
  clock: number;
}

/** Shares of the time for which a barrier is watched. The last shows how a reverse barrier's delta grows near expiry. */
const HIT_SHARES = [0, 0.5, 0.9];
/** Each takes two dozen calibrations, and a ticket has room for no more. */
const MOST_BARRIERS = 4;
/** How far inside or outside a barrier spot is put, as a share of it. */
const HAIR = 1e-7;

/** The clocks at which a hit is tried: business days of the first window, or some of the fixings before the expiry. */
function hitClocks({ timeline }: Market, watches: Barrier[], expiry: number): number[] {
  const windows = watches.filter((watch) => !isFixing(watch));
  if (!windows.length) {
    const fixings = watches.map(({ to }) => to).filter((clock) => clock < expiry - INSTANT);
    fixings.sort((a, b) => a - b);
    return fixings.length ? HIT_SHARES.map((share) => fixings[Math.floor(share * fixings.length)]) : [];
  }
  const { from, to } = minimumBy(windows, (window) => window.from);
  const start = timeline.timeAt(from);
  const days = (timeline.timeAt(to) - start) * timeline.daysPerYear;
  const { calendar, today = 0, daysPerYear } = timeline;
  return HIT_SHARES.map((share) => {
    let passed = Math.floor(share * days);
    while (passed > 0 && calendar?.isBusinessDay(today + Math.round(start * daysPerYear) + passed) === false) passed--;
    return timeline.clockAt(start + passed / daysPerYear);
  });
}

/** For each barrier in the order that they are first watched, the hits to try. */
function hitsOf(market: Market, legs: WatchedLeg[], expiry: number): Hit[][] {
  const barriers = legs.flatMap(({ terms }) => terms.barriers);
  const byBarrier = (['lower', 'upper'] as const).flatMap((side) => {
    const levels = new Set(barriers.map((barrier) => barrier[side]).filter((level) => level > 0 && level < Infinity));
    return [...levels].map((level) => {
      const watches = barriers.filter((barrier) => barrier[side] === level);
      return [...new Set(hitClocks(market, watches, expiry))].map((clock) => ({ side, level, clock }));
    });
  });
  return byBarrier.filter((hits) => hits.length).sort((a, b) => a[0].clock - b[0].clock);
}

/** Ageing brings a closed window to today, where it would be judged again, so those are taken out. */
function withoutClosedWindows(leg: Single, market: Market, { side, level, clock }: Hit): Single {
  if (!('windows' in leg) || !leg.windows) return leg;
  const context = new TradeContext(leg, market, ['trade']);
  const windows = leg.windows.filter(
    (window) => window[side] === level || window.to === undefined || context.moment(window.to).clock > clock + INSTANT,
  );
  return { ...leg, windows };
}

/** A leg's delta just inside the barrier, less that just outside. */
function* deltaLost(run: RiskRun, { leg, terms }: WatchedLeg, hit: Hit): Task<number> {
  const { side, level, clock } = hit;
  const open = terms.barriers.filter((barrier) => isFixing(barrier) || barrier.to > clock + INSTANT);
  const levels = levelsDuring(open, clock, clock);
  if (levels?.[side] !== level) return 0;
  const { market } = run.base;
  const age = market.timeline.timeAt(clock) || undefined;
  const trade = withoutClosedWindows(leg, market, hit);
  const today = yield* quietly(run.revaluer(trade));
  const aged: Omit<Revaluer, 'value'> = {
    engine: today.engine,
    contract: { ...buildContract(trade, market, ['trade'], { age }), edges: [] },
    revalue: (shock) => today.revalue({ ...shock, age }),
  };
  const outward = side === 'upper' ? HAIR : -HAIR;
  const inside = yield* spotDelta(run, aged, [levels.lower, levels.upper], level * (1 - outward));
  if (!terms.ifTouched.length && !terms.atHit.length) return inside;
  return inside - (yield* spotDelta(run, aged, [level], level * (1 + outward)));
}

function dayOf({ timeline }: Market, clock: number): Pick<Unwind, 'days' | 'date'> {
  const days = Math.round(timeline.timeAt(clock) * timeline.daysPerYear);
  return { days, date: timeline.today === undefined ? undefined : isoDate(timeline.today + days) };
}

/** The hedge goes from minus the delta inside to minus that outside. Time passes as for theta, with the quotes standing. */
export function* unwindsAtBarriers(context: Context, { trade, model }: Subject): Task<Unwinds> {
  const { market } = context;
  const horizon = horizonOf(context, [trade]);
  const live = legsOf(trade).filter((leg) => barrierLevels(leg).length && isUndecided(context, leg));
  const legs = live.flatMap((leg): WatchedLeg[] => {
    const { terms, strike } = buildContract(leg, market, ['trade']);
    // A strike given by delta is struck today, and stays.
    const struck = strike === undefined ? leg : ({ ...leg, strike } as Single);
    return terms.kind === 'barrier' ? [{ leg: struck, terms }] : [];
  });
  const notes: string[] = [];
  if (legs.length < live.length)
    notes.push('for a barrier that is seen only when a payment is fixed, or whose window has closed.');
  const byBarrier = hitsOf(market, legs, horizon);
  if (byBarrier.length > MOST_BARRIERS) notes.push(`beyond its first ${MOST_BARRIERS} barriers.`);
  const hits = byBarrier.slice(0, MOST_BARRIERS).flat();
  const unwinds: Unwind[] = [];
  for (const [n, hit] of hits.entries()) {
    const day = dayOf(market, hit.clock);
    try {
      const run = yield* runAfter(context, model, horizon, market.timeline.timeAt(hit.clock));
      let buy = 0;
      for (const leg of legs) buy += yield* deltaLost(run, leg, hit);
      unwinds.push({ barrier: hit.level, ...day, buy });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push(`at ${hit.level} in ${day.days} days. ${error.message}`);
    }
    yield { stage: 'unwinds', fraction: (n + 1) / hits.length };
  }
  const warnings = notes.map((text) => ({
    code: 'no-unwind',
    message: `Trade ${JSON.stringify(trade.id)}: no delta to unwind is given ${text}`,
  }));
  return { unwinds, warnings };
}
