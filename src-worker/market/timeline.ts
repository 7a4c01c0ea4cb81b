import { INSTANT } from '../numerics/arrays.ts';
import { linear } from '../numerics/interpolation.ts';
import { currenciesOf } from '../workspace/conventions.ts';
import { InputError, type Path, type Warning } from '../format/errors.ts';
import type { Moment } from '../format/moment.ts';
import { LIMITS } from '../format/limits.ts';
import type { Conventions, MarketSpec } from '../workspace/market-schema.ts';
import {
  isDate,
  isoDate,
  parseIsoDate,
  parseTenor,
  precedence,
  tenorYears,
  type When,
  whenLabel,
} from '../format/when.ts';
import { Calendar } from './calendar.ts';
import { Cuts } from './cuts.ts';
import { isWeekend } from './days.ts';
import { HOLIDAY_RULES } from './holidays.ts';

/** A day of weight zero keeps this much, so that the days stay in order on the model's clock. */
const LEAST_WEIGHT = 1e-4;
/** A 50-year tenor may roll a few days past 50 × 365 days. */
const LONGEST_YEARS = LIMITS.years + 0.06;

/** Turns tenors, dates and year fractions into times, with or without a calendar. */
export class Timeline {
  readonly calendar?: Calendar;
  /** The valuation date as a day number. */
  readonly today?: number;
  readonly spotDate?: string;
  /** Calendar time to the spot date. */
  readonly spotTime: number = 0;
  readonly daysPerYear: number;
  readonly warnings: Warning[] = [];
  /** The years that have passed for the market's own dates, for theta. */
  readonly age: number;
  /** The variance that a day carries, against 1 for a business day; absent if all are alike. */
  readonly weightOf?: (day: number) => number;
  private readonly cuts?: Cuts;
  /** The model's clock at the end of each day from today, extended on demand. */
  private readonly clockByDay = [0];

  constructor(market: MarketSpec, conventions: Conventions, age = 0) {
    this.age = age;
    this.daysPerYear = conventions.daysPerYear;
    this.today = market.valuationDate === undefined ? undefined : parseIsoDate(market.valuationDate);
    const { weekend = 1, holiday = 1, events = [] } = market.weights ?? {};
    const weighted = weekend !== 1 || holiday !== 1 || events.length > 0;
    if (this.today === undefined) {
      if (weighted)
        throw new InputError('market.weights needs a valuationDate: without one there are no weekends or events.', [
          'market',
          'weights',
        ]);
      if (market.valuationTime !== undefined)
        throw new InputError('market.valuationTime needs a valuationDate.', ['market', 'valuationTime']);
      if (market.holidays || market.conventions?.spotLag || market.conventions?.cut) {
        this.warnings.push({
          code: 'no-calendar',
          message: 'Holidays, the spot lag and the cut have no effect without a valuation date.',
        });
      }
      return;
    }
    const calendar = new Calendar(market, conventions.spotLag);
    this.calendar = calendar;
    this.cuts = new Cuts(this.today, conventions.cut, market.valuationTime);
    this.spotDate = isoDate(calendar.spotDay(this.today));
    this.spotTime = this.yearsTo(calendar.spotDay(this.today));
    const eventWeights = new Map(events.map(({ at, weight }) => [parseIsoDate(at), weight]));
    const weekdayWeight = (day: number): number => (calendar.isBusinessDay(day) ? 1 : holiday);
    if (weighted) this.weightOf = (day) => eventWeights.get(day) ?? (isWeekend(day) ? weekend : weekdayWeight(day));
    this.noteCalendars(market);
  }

  /** A time of the market's own, such as a quote's expiry. As time passes a date comes nearer, and a tenor does not. */
  resolve(when: When, place: string, path: Path, delivery?: When): Moment {
    const moment = this.dayOf(when, place, path, delivery);
    if (!this.age || !isDate(when) || moment.time <= 0) return moment;
    return { ...this.nearer(moment, this.age), time: moment.time - this.age };
  }

  /**
   * A moment brought `age` years nearer. Where days have weights, it is the days just ahead that pass, so the clock
   * loses their weight, not that of the days before the moment.
   */
  nearer(moment: Moment, age: number): Moment {
    if (!age) return moment;
    const settlement = moment.settlement - age;
    if (moment.time <= 0) return { ...moment, settlement };
    const left = moment.clock - this.clockAt(age);
    const clock = left < INSTANT ? 0 : left;
    return { ...moment, clock, time: this.timeAt(clock), settlement };
  }

  /** A whole day's moment, moved to a cut on that day: by default the market's own. */
  atCut(moment: Moment, cut?: string): Moment {
    const days = Math.round(moment.time * this.daysPerYear);
    const elapsed = this.cuts?.elapsedBy(days, cut) ?? days;
    const time = elapsed / this.daysPerYear;
    return elapsed === days ? moment : { ...moment, time, clock: this.clockAt(time) };
  }

  /** In whole days, on a calendar. `place` and `path` name the value in an error. A date before today has a negative time. */
  dayOf(when: When, place: string, path: Path, delivery?: When): Moment {
    const label = whenLabel(when);
    const moment = this.calendar
      ? this.onCalendar(when, label, this.calendar)
      : this.offCalendar(when, label, place, path);
    if (!(moment.time <= (LONGEST_YEARS * 365) / Math.min(365, this.daysPerYear))) {
      throw new InputError(`${place}: ${label} is past the limit of ${LIMITS.years} years.`, path);
    }
    if (delivery === undefined) return moment;
    const deliveryPath = [...path.slice(0, -1), 'delivery'];
    const settlement = this.curveTime(delivery, place, deliveryPath);
    if (settlement < moment.time)
      throw new InputError(
        `${place}: the delivery ${whenLabel(delivery)} is before the expiry ${label}.`,
        deliveryPath,
      );
    return { ...moment, settlement, deliveryDate: this.dateAt(settlement) };
  }

  /** The time of a point on a curve: a date is that date, and a tenor is its delivery date. Curves may run past the expiry limit. */
  curveTime(when: When, place: string, path: Path): number {
    if (typeof when === 'number' && when > 4 * LIMITS.years)
      throw new InputError(`${place}: ${when} years is too far out.`, path);
    const moment = this.calendar
      ? this.onCalendar(when, '', this.calendar)
      : this.offCalendar(when, whenLabel(when), place, path);
    return typeof when === 'string' && parseTenor(when) ? moment.settlement : moment.time;
  }

  /** The model's clock at a calendar time. */
  clockAt(time: number): number {
    if (!this.weightOf || time <= 0) return time;
    const days = time * this.daysPerYear;
    this.extendClock(() => this.clockByDay.length <= days + 1);
    const whole = Math.floor(days);
    return this.clockByDay[whole] + (days - whole) * (this.clockByDay[whole + 1] - this.clockByDay[whole]);
  }

  /** The calendar time at a reading of the model's clock. */
  timeAt(clock: number): number {
    if (!this.weightOf || clock <= 0) return clock;
    this.extendClock(() => this.clockByDay[this.clockByDay.length - 1] <= clock);
    const days = this.clockByDay.length;
    if (this.dayNumbers.length !== days) this.dayNumbers = Array.from({ length: days }, (_, day) => day);
    return linear(this.clockByDay, this.dayNumbers, clock) / this.daysPerYear;
  }

  private dayNumbers: number[] = [];

  private extendClock(isShort: () => boolean): void {
    const { clockByDay, weightOf, today = 0 } = this;
    while (weightOf && isShort() && clockByDay.length < 100_000) {
      const weight = Math.max(LEAST_WEIGHT, weightOf(today + clockByDay.length));
      clockByDay.push(clockByDay[clockByDay.length - 1] + weight / this.daysPerYear);
    }
  }

  private yearsTo(day: number): number {
    return (day - (this.today ?? 0)) / this.daysPerYear;
  }

  private dateAt(time: number): string | undefined {
    return this.today === undefined ? undefined : isoDate(this.today + Math.round(time * this.daysPerYear));
  }

  private offCalendar(when: When, label: string, place: string, path: Path): Moment {
    const tenor = typeof when === 'number' ? ({ count: when, unit: 'Y' } as const) : parseTenor(when);
    if (!tenor)
      throw new InputError(
        `${place}: the date ${label} needs market.valuationDate; without one, use tenors or years.`,
        path,
      );
    const time = tenorYears(tenor);
    return { label, time, clock: time, settlement: time };
  }

  private onCalendar(when: When, label: string, calendar: Calendar): Moment {
    const today = this.today ?? 0;
    const tenor = typeof when === 'string' ? parseTenor(when) : undefined;
    const day =
      typeof when === 'number'
        ? today + Math.round(Math.min(when, 1000) * this.daysPerYear)
        : (parseIsoDate(when) ?? today);
    const { expiry, delivery } = tenor
      ? calendar.tenorDays(today, tenor)
      : { expiry: day, delivery: calendar.spotDay(day) };
    const time = this.yearsTo(expiry);
    const clock = this.clockAt(Math.min(time, 4 * LIMITS.years));
    return {
      label,
      time,
      clock,
      settlement: this.yearsTo(delivery),
      expiryDate: isoDate(expiry),
      deliveryDate: isoDate(delivery),
    };
  }

  private noteCalendars(market: MarketSpec): void {
    const pair = currenciesOf(market);
    if (!pair) return;
    const given = Object.keys(market.holidays ?? {});
    for (const currency of [pair.foreign, pair.domestic].filter((name) => !HOLIDAY_RULES.has(name))) {
      const known = given.includes(currency)
        ? 'weekends and the holidays that you listed'
        : 'only weekends; add its holidays under market.holidays';
      this.warnings.push({ code: 'weekends-only', message: `${currency} has no built-in calendar: it has ${known}.` });
    }
    for (const name of given.filter((currency) => ![pair.foreign, pair.domestic, 'USD'].includes(currency))) {
      this.warnings.push({
        code: 'holidays-unused',
        message: `The holidays for ${name} have no effect on ${market.underlying}.`,
      });
    }
  }
}

/** The rows by time. Of those that share a date one is kept, by `precedence`, and `onClash` hears of each other. */
export function onePerDate<Row extends { time: number }>(
  rows: Row[],
  whenOf: (row: Row) => When,
  onClash: (leftOut: Row, kept: Row) => void,
): Row[] {
  const isSameDate = (a: Row, b: Row): boolean => Math.abs(a.time - b.time) <= INSTANT;
  const sorted = rows.toSorted((a, b) =>
    isSameDate(a, b) ? precedence(whenOf(b)) - precedence(whenOf(a)) : a.time - b.time,
  );
  const kept: Row[] = [];
  for (const row of sorted) {
    const before = kept.at(-1);
    if (before && isSameDate(before, row)) onClash(row, before);
    else kept.push(row);
  }
  return kept;
}

/** The clock times at which each of a list of periods ends, checked to ascend. One that is over ends now, and the last never. */
export function periodEnds(timeline: Timeline, periods: { until?: When }[], path: Path): number[] {
  const place = path.join('.');
  let previous = -Infinity;
  return periods.map(({ until }, index) => {
    const isLast = index === periods.length - 1;
    const at = [...path, index, 'until'];
    if (until === undefined && !isLast)
      throw new InputError(`${place}: period ${index + 1} needs an "until"; only the last may go without.`, at);
    const end = until === undefined ? Infinity : timeline.resolve(until, place, at).clock;
    // Two tenors may fall on one date, which leaves the second period empty.
    const isRepeated = index > 0 && until === periods[index - 1].until;
    if (end < previous || isRepeated || (end === 0 && !isDate(until)))
      throw new InputError(
        `${place}: "until" must rise from one period to the next, and ${whenLabel(until ?? '')} does not.`,
        at,
      );
    previous = end;
    return isLast ? Infinity : Math.max(0, end);
  });
}
