import { addMonths, roll } from '../market/calendar.ts';
import type { Moment } from '../market/timeline.ts';
import { INSTANT } from '../numerics/arrays.ts';
import { LIMITS } from '../workspace/limits.ts';
import type { Fixings } from '../workspace/trade-schema.ts';
import { isoDate, parseIsoDate, type When } from '../workspace/when.ts';
import type { TradeContext } from './trade-context.ts';

type Schedule = Exclude<Fixings, unknown[]>;

const MONTHS = { month: 1, quarter: 3, 'half-year': 6, year: 12 };

/** The n-th date back from the expiry. On a calendar, it is the business day on or before that. */
function nthBack({ every }: Schedule, n: number, expiry: Moment, { market }: TradeContext): When {
  const { calendar } = market.timeline;
  const days = every === 'day' ? n : every === 'week' ? 7 * n : 0;
  const months = every === 'day' || every === 'week' ? 0 : n * MONTHS[every];
  if (!calendar) return Math.max(0, expiry.time - days / 365 - months / 12);
  const day = addMonths(parseIsoDate(expiry.expiryDate ?? '') ?? 0, -months) - days;
  return isoDate(roll(day, calendar.isBusinessDay, -1));
}

/** A schedule's fixings still to come, and the time at which the first one's period began. */
export function scheduled(
  schedule: Schedule,
  expiry: When,
  context: TradeContext,
): { moments: Moment[]; began: number } {
  // The dates are chosen before the trade is aged, so that theta never drops a fixing.
  const resolve = (when: When): Moment => context.market.timeline.resolve(when, context.place, []);
  const end = resolve(expiry);
  if (schedule.from !== undefined) context.moment(schedule.from, 'fixings', 'from');
  const start = schedule.from === undefined ? 0 : resolve(schedule.from).time;
  // Without a start, a date within a week of today would only be a stub of a period measured in months.
  const earliest = Math.max(
    start - INSTANT,
    schedule.every in MONTHS && !start ? Math.min(0.02, end.time / 2) : 0,
    2 * INSTANT,
  );
  const whens = [expiry];
  for (let n = 1, next = end.time; ; n++) {
    const when = nthBack(schedule, n, end, context);
    const { time } = resolve(when);
    if (time < earliest) {
      const began = start < 0 ? Math.max(start, time) : start;
      return { moments: whens.map((own) => context.moment(own, 'fixings')), began };
    }
    if (time !== next) whens.unshift(when);
    next = time;
    if (whens.length > LIMITS.fixings)
      context.refuse(`the schedule is past the limit of ${LIMITS.fixings} fixings`, 'fixings');
  }
}

/** The fixings still to come, in time order. A schedule counts back from the expiry, which is its last fixing. */
export function fixingMoments(fixings: Fixings, expiry: When, context: TradeContext): Moment[] {
  if (!Array.isArray(fixings)) return scheduled(fixings, expiry, context).moments;
  const moments = fixings.map((when, i) => context.moment(when, 'fixings', i)).sort((a, b) => a.time - b.time);
  if (moments[0]?.time < 0)
    context.refuse(
      `the fixing ${moments[0].label} is in the past; list only those to come (an Asian takes the others as pastFixings)`,
      'fixings',
    );
  return moments;
}
