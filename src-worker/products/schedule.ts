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
  return isoDate(n === 0 ? day : roll(day, calendar.isBusinessDay, -1));
}

function scheduled(schedule: Schedule, expiry: When, context: TradeContext): Moment[] {
  const end = context.market.timeline.resolve(expiry, context.place, []);
  const start = schedule.from === undefined ? 0 : context.moment(schedule.from, 'fixings', 'from').time;
  // Without a start, a date within a week of today would only be a stub of a period measured in months.
  const earliest = Math.max(
    start - INSTANT,
    schedule.every in MONTHS && !start ? Math.min(0.02, context.maturity.time / 2) : 2 * INSTANT,
  );
  const moments: Moment[] = [];
  for (let n = 0; ; n++) {
    const moment = context.moment(nthBack(schedule, n, end, context), 'fixings');
    if (moment.time < earliest) return moments;
    if (moment.time !== moments[0]?.time) moments.unshift(moment);
    if (moments.length > LIMITS.fixings)
      context.refuse(`the schedule is past the limit of ${LIMITS.fixings} fixings`, 'fixings');
  }
}

/** The fixings still to come, in time order. A schedule counts back from the expiry, which is its last fixing. */
export function fixingMoments(fixings: Fixings, expiry: When, context: TradeContext): Moment[] {
  if (!Array.isArray(fixings)) return scheduled(fixings, expiry, context);
  const moments = fixings.map((when, i) => context.moment(when, 'fixings', i)).sort((a, b) => a.time - b.time);
  if (moments[0]?.time < 0)
    context.refuse(
      `the fixing ${moments[0].label} is in the past; list only those to come (an Asian takes the others as pastFixings)`,
      'fixings',
    );
  return moments;
}
