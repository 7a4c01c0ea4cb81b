// What befell a trade between two workspaces: its fixings, a touch, its start and its expiry.
import { buildContract } from '../../contracts/build.ts';
import { TradeContext } from '../../contracts/trade-context.ts';
import type { Warning } from '../../format/errors.ts';
import { isDate, type When } from '../../format/when.ts';
import type { Market } from '../../market/market.ts';
import { clamp } from '../../numerics/arrays.ts';
import { productOf } from '../../products/registry.ts';
import type { Single } from '../../products/singles.ts';

type Fixing = number | { at: string; spot: number };

/** The keys in which a trade records its life. */
interface Events {
  pastFixings?: Fixing[];
  touched?: boolean;
  touchedOn?: string;
  expirySpot?: number;
  startSpot?: number;
}

export const NO_EVENTS = {
  pastFixings: undefined,
  touched: undefined,
  touchedOn: undefined,
  expirySpot: undefined,
  startSpot: undefined,
} satisfies Required<Record<keyof Events, undefined>>;

export interface Crossing {
  earlier: Market;
  from: string;
  to: string;
  later: Market;
}

/** A trade on the later day. */
export interface Lived {
  /** Had spot stood still. */
  quiet: Single;
  actual: Single;
  warnings: Warning[];
}

/** Its dates from the earlier day up to the later one, without those that move on with the day. */
function crossedFixings(trade: Single, { earlier, to }: Crossing): string[] {
  if (!('fixings' in trade)) return [];
  const { fixings, expiry } = trade;
  const { moments } = new TradeContext(trade, earlier, ['trade']).series(fixings, 'fixings');
  const stays = (date: string): boolean => (Array.isArray(fixings) ? fixings.includes(date) : isDate(expiry));
  return moments.map(({ expiryDate = '' }) => expiryDate).filter((date) => date < to && stays(date));
}

const dateOf = (fixing: Fixing): string | undefined => (typeof fixing === 'number' ? undefined : fixing.at);
const withSpot = (fixing: Fixing, spot: number): Fixing => (typeof fixing === 'number' ? spot : { ...fixing, spot });

/** The fixings that the later trade adds, and then the dates that it leaves without one. */
function newFixings(old: Fixing[], given: Fixing[], crossed: string[], from: string): [Fixing[], string[]] {
  const isNew = (date?: string): boolean => !old.some((fixing) => dateOf(fixing) === date);
  const dates = crossed.filter(isNew);
  if (typeof old[0] === 'number' || typeof given[0] === 'number') {
    const added = given.slice(old.length);
    return [added, dates.slice(added.length)];
  }
  const added = given.filter((fixing) => (dateOf(fixing) ?? '') >= from && isNew(dateOf(fixing)));
  return [added, dates.filter((date) => !added.some((fixing) => dateOf(fixing) === date))];
}

/** With no valuation time, the later spot is the one at that day's cut, and needs no stand-in. */
function hasPassed(date: When, { cut }: Single, { later: { timeline, spec }, to }: Crossing): boolean {
  return (
    date < to || (!!spec.valuationTime && timeline.atCut(timeline.dayOf(date, 'The later day', []), cut).time <= 0)
  );
}

/** When spot, standing still, is found beyond a barrier. */
function quietTouch(trade: Single, { earlier, from, to }: Crossing, lastDay: string): string | undefined {
  const { terms, warnings } = buildContract(trade, earlier, ['trade']);
  if (warnings.some(({ code }) => code === 'touched')) return from;
  const { curves, timeline } = earlier;
  const { clock } = timeline.dayOf(to, 'The later day', []);
  const spotAt = (watched: number): number => curves.stillSpot(timeline.timeAt(clamp(watched, 0, clock)));
  const begun = terms.kind === 'barrier' ? terms.barriers.filter((each) => each.from < clock) : [];
  // Dividends only lower spot, so it is highest as a watch begins and lowest as it ends.
  return begun.some((each) => spotAt(each.from) >= each.upper || spotAt(each.to) <= each.lower) ? lastDay : undefined;
}

const withEvents = (trade: Single, events: Events): Single =>
  ({ ...trade, ...Object.fromEntries(Object.entries(events).filter(([, value]) => value !== undefined)) }) as Single;

/** `later` is the same trade in the later workspace. A spot that it does not give is taken from the nearer workspace. */
export function liveThrough(trade: Single, later: Single | undefined, crossing: Crossing): Lived {
  const { earlier, from, to } = crossing;
  const before: Events = trade;
  const given: Events = later?.type === trade.type ? later : {};
  const still = earlier.curves.spot;
  // Spot that stands still drops its dividends all the same.
  const stillOn = (date = from): number => earlier.curves.stillSpot(earlier.timeline.dayOf(date, 'A fixing', []).time);
  const assumed: string[] = [];
  const assume = (date: string): number => {
    assumed.push(date);
    return date === from && from < to ? still : crossing.later.curves.spot;
  };
  const quiet: Events = {};
  const actual: Events = {};

  const old = before.pastFixings ?? [];
  const [added, missing] = newFixings(old, given.pastFixings ?? [], crossedFixings(trade, crossing), from);
  const fixings = [...added, ...missing.map((at) => ({ at, spot: assume(at) }))];
  if (fixings.length) {
    const isBare = [...old, ...fixings].some((fixing) => typeof fixing === 'number');
    const inOneForm = (all: Fixing[]): Fixing[] =>
      all.map((fixing) => (isBare && typeof fixing !== 'number' ? fixing.spot : fixing));
    actual.pastFixings = inOneForm([...old, ...fixings]);
    quiet.pastFixings = inOneForm([...old, ...fixings.map((fixing) => withSpot(fixing, stillOn(dateOf(fixing))))]);
  }

  const observe = (key: 'expirySpot' | 'startSpot', when: When, isNeeded: boolean): void => {
    if (before[key] !== undefined || !isDate(when) || when < from || when > to) return;
    actual[key] = given[key] ?? (isNeeded && hasPassed(when, trade, crossing) ? assume(String(when)) : undefined);
    quiet[key] = actual[key] && stillOn(String(when));
  };
  const isTouched = given.touched || given.touchedOn !== undefined;
  observe('expirySpot', trade.expiry, !('fixings' in trade) && !productOf(trade).alwaysPays);
  if (trade.type === 'forward-start') observe('startSpot', trade.start, true);

  if (!before.touched && before.touchedOn === undefined) {
    const lastDay = isDate(trade.expiry) && trade.expiry < to ? String(trade.expiry) : to;
    quiet.touchedOn = quietTouch(trade, crossing, lastDay);
    if (isTouched) actual.touchedOn = given.touchedOn ?? quiet.touchedOn ?? lastDay;
    else if (quiet.touchedOn === from) actual.touchedOn = from;
    for (const events of [quiet, actual]) if (events.touchedOn) events.touched = true;
  }

  const dates = [...new Set(assumed)];
  const others = dates.length > 1 ? ` and ${dates.length - 1} more of its dates` : '';
  const message = `Trade ${JSON.stringify(trade.id)}: the later workspace gives no spot for ${dates[0]}${others}, so the workspaces' own spots stand in.`;
  const revived = `Trade ${JSON.stringify(trade.id)} was touched on ${from}, and the later workspace does not say so; give its touchedOn.`;
  const warnings = [
    ...(dates.length ? [{ code: 'assumed-fixing', message }] : []),
    ...(later && actual.touchedOn && !isTouched ? [{ code: 'touch-missing', message: revived }] : []),
  ];
  return {
    quiet: withEvents(trade, quiet),
    actual: withEvents(trade, actual),
    warnings,
  };
}
