import { LIMITS } from '../format/limits.ts';
import { isDate, isoDate, parseIsoDate, type When } from '../format/when.ts';
import { addMonths, roll } from '../market/calendar.ts';
import type { Moment } from '../format/moment.ts';
import { INSTANT } from '../numerics/arrays.ts';
import type { Fixings } from '../products/keys.ts';
import type { Timeline } from '../market/timeline.ts';
import type { FixingSeries, ProductContext } from '../products/context.ts';

/** What a schedule is read against. */
export type ScheduleContext = Pick<ProductContext, 'moment' | 'refuse'> & {
  market: { timeline: Timeline };
  place: string;
};

type Schedule = Exclude<Fixings, unknown[]>;

const MOST_DATES = 366 * LIMITS.years;
const DAYS: Partial<Record<Schedule['every'], number>> = { day: 1, week: 7 };
const MONTHS: typeof DAYS = { month: 1, quarter: 3, 'half-year': 6, year: 12 };

/** The n-th date back from the expiry. On a calendar, it is the business day on or before that. */
function nthBack({ every }: Schedule, n: number, expiry: Moment, { market }: ScheduleContext): When {
  const { calendar } = market.timeline;
  const days = n * (DAYS[every] ?? 0);
  const months = n * (MONTHS[every] ?? 0);
  const time = expiry.time - days / 365 - months / 12;
  if (!calendar) return Math.abs(time) < INSTANT ? 0 : time;
  const day = addMonths(parseIsoDate(expiry.expiryDate ?? '') ?? 0, -months) - days;
  return isoDate(roll(day, calendar.isBusinessDay, -1));
}

/** A date within a week of a new trade's start would only be a stub of a period measured in months. */
const LONGEST_STUB = 0.02;

/** The earliest time that is a fixing. A trade given by tenor is struck today, unless it says when it begins. */
function earliestFixing({ every, from }: Schedule, expiry: When, start: number, end: number): number {
  if (isDate(expiry) || from !== undefined) return start - INSTANT;
  return Math.max(2 * INSTANT, every in MONTHS ? Math.min(LONGEST_STUB, end / 2) : 0);
}

/** A schedule counts back from the expiry, which is its last fixing. */
function scheduled(schedule: Schedule, expiry: When, context: ScheduleContext, key: string): FixingSeries {
  // The dates are chosen before the trade is aged, so that theta never drops a fixing.
  const resolve = (when: When): Moment => context.market.timeline.dayOf(when, context.place, []);
  const end = resolve(expiry);
  if (schedule.from !== undefined) context.moment(schedule.from, key, 'from');
  const start = schedule.from === undefined ? 0 : resolve(schedule.from).time;
  const earliest = earliestFixing(schedule, expiry, start, end.time);
  const dates = [{ when: expiry, time: end.time }];
  for (let n = 1; ; n++) {
    const when = nthBack(schedule, n, end, context);
    const { time } = resolve(when);
    if (time < earliest) break;
    if (time !== dates[0].time) dates.unshift({ when, time });
    if (time >= 0 && dates.length > LIMITS.fixings)
      context.refuse(`the schedule is past the limit of ${LIMITS.fixings} fixings`, key);
    if (dates.length > MOST_DATES) context.refuse('the schedule starts too long ago', key, 'from');
  }
  const all = dates.map(({ when }) => context.moment(when, key));
  const passed = all.filter(({ time }) => time < 0);
  return { moments: all.slice(passed.length), passed: schedule.from === undefined ? undefined : passed };
}

/** `key` is the trade's own for them. */
export function readFixings(fixings: Fixings, expiry: When, context: ScheduleContext, key: string): FixingSeries {
  if (!Array.isArray(fixings)) return scheduled(fixings, expiry, context, key);
  const all = fixings.map((when, i) => context.moment(when, key, i)).sort((a, b) => a.time - b.time);
  const passed = all.filter(({ time }) => time < 0);
  return { moments: all.slice(passed.length), passed: passed.length ? passed : undefined };
}
