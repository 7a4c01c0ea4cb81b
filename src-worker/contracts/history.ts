// The fixings of a running trade that are already known.
import { counted } from '../format/errors.ts';
import type { Moment } from '../format/moment.ts';
import { INSTANT, last } from '../numerics/arrays.ts';
import type { Fixings, PastFixings } from '../products/keys.ts';
import type { FixingHistory, FixingSeries, HistoryRules, ProductContext } from '../products/context.ts';

type Dated = { at: string; spot: number };

const isSameDay = (a: Moment, b: Moment): boolean => Math.abs(a.time - b.time) < INSTANT;

function datedHistory(
  given: Dated[],
  { moments, passed }: FixingSeries,
  context: ProductContext,
  { mayHaveBase, hasEnded }: HistoryRules,
): FixingHistory {
  const all = given.map(({ at, spot }, i) => ({ spot, moment: context.moment(at, 'pastFixings', i, 'at') }));
  all.sort((a, b) => a.moment.time - b.moment.time);
  const twice = all.find(({ moment }, i) => i > 0 && isSameDay(moment, all[i - 1].moment));
  if (twice) context.refuse(`pastFixings has ${twice.moment.label} twice`, 'pastFixings');
  const past = all.filter(({ moment }) => context.dayTime(moment) <= 0);
  const isKnown = (date: Moment): boolean => past.some(({ moment }) => isSameDay(moment, date));
  const missing = passed?.filter((date) => !isKnown(date)) ?? [];
  const unbroken = past.filter(({ moment }) => moment.time < missing[0]?.time).map(({ spot }) => spot);
  if (missing.length && !hasEnded?.(unbroken)) {
    const others = missing.length > 1 ? `, or for ${counted(missing.length - 1, 'later date')}` : '';
    context.refuse(`pastFixings has no spot for ${missing[0].label}${others}`, 'pastFixings');
  }
  const strays = past.filter(
    ({ moment }) => passed && ![...passed, ...moments].some((date) => isSameDay(date, moment)),
  );
  if (strays.length > (mayHaveBase ? 1 : 0))
    context.warn(
      'past-fixings',
      `has a past fixing on ${last(strays).moment.label}, which is none of its dates; it is counted`,
    );
  if (moments.some((date) => date.time > 0 && isKnown(date)))
    context.warn('too-early', "has a spot for today's fixing, whose time is still to come; it is counted as fixed");
  if (past.length < all.length)
    context.warn('past-fixings', `has ${counted(all.length - past.length, 'past fixing')} dated after today, left out`);
  return { past, moments: moments.filter((date) => !isKnown(date)) };
}

export function readHistory(
  trade: { fixings: Fixings; pastFixings?: PastFixings },
  context: ProductContext,
  rules: HistoryRules,
): FixingHistory {
  const series = context.series(trade.fixings, 'fixings');
  const { moments, passed } = series;
  const given = trade.pastFixings ?? [];
  if (typeof given[0] === 'object') return datedHistory(given as Dated[], series, context, rules);
  const spots = given as number[];
  const isCutShort = spots.length < (passed?.length ?? 0) && !!rules.hasEnded?.(spots);
  const extra = isCutShort ? 0 : spots.length - (passed?.length ?? spots.length);
  if (extra < 0 && passed && Array.isArray(trade.fixings))
    context.refuse(
      `the fixing ${passed[0].label} is in the past; give each such date its spot in pastFixings`,
      'fixings',
    );
  const isMatched = extra === 0 || (extra === 1 && rules.mayHaveBase);
  const past = spots.map((spot, i) => ({ spot, moment: extra >= 0 ? passed?.[i - extra] : undefined }));
  return { past, moments, passed: isMatched ? undefined : passed?.length };
}
