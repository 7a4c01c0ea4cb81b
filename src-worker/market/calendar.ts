// Spot, expiry and delivery dates by the FX market's rules (Clark, 2011, §1.4 and §1.5).
import { currenciesOf } from '../workspace/conventions.ts';
import type { MarketSpec } from '../workspace/market-schema.ts';
import { civilDate, dayOf, parseIsoDate, type Tenor } from '../format/when.ts';
import { isWeekend } from './days.ts';
import { HOLIDAY_RULES, isGulfFriday } from './holidays.ts';

type IsOpen = (day: number) => boolean;

/** Against these, a US holiday does not count as the day between trade and spot. */
const COUNT_US_HOLIDAYS = ['MXN', 'CLP', 'ARS'];

function openDays(currency: string, extra: string[] = []): IsOpen {
  const closed = new Set(extra.map(parseIsoDate));
  const rule = HOLIDAY_RULES.get(currency);
  const loaded = new Set<number>();
  return (day) => {
    if (isWeekend(day)) return false;
    const { year } = civilDate(day);
    if (rule && !loaded.has(year)) for (const holiday of rule(year)) closed.add(holiday);
    loaded.add(year);
    return !closed.has(day);
  };
}

const allOpen =
  (calendars: IsOpen[]): IsOpen =>
  (day) =>
    !isWeekend(day) && calendars.every((isOpen) => isOpen(day));

/** An FX option may expire on any weekday but 1 January, when every centre is shut. */
function isFxExpiryDay(day: number): boolean {
  const { month, date } = civilDate(day);
  return !isWeekend(day) && !(month === 1 && date === 1);
}

export function roll(day: number, isOpen: IsOpen, direction = 1): number {
  while (!isOpen(day)) day += direction;
  return day;
}

function advance(day: number, count: number, isOpen: IsOpen): number {
  for (let i = 0; i < count; i++) day = roll(day + 1, isOpen);
  return day;
}

export function addMonths(day: number, months: number): number {
  const { year, month, date } = civilDate(day);
  return Math.min(dayOf(year, month + months, date), dayOf(year, month + months + 1, 0));
}

export class Calendar {
  /** A business day in both currencies. */
  readonly isBusinessDay: IsOpen;
  /** A day on which money can move: for FX, also a US business day. */
  private readonly settles: IsOpen;
  /** The calendars that count the days to spot. */
  private readonly counting: IsOpen[];
  private readonly lag: number;
  private readonly isFx: boolean;

  constructor(market: MarketSpec, spotLag: number) {
    const pair = currenciesOf(market);
    const holidays = new Map(Object.entries(market.holidays ?? {}));
    const of = (currency: string): IsOpen => openDays(currency, holidays.get(currency));
    // An equity has no currencies of its own: it keeps every calendar that its holidays name.
    const names = pair ? [pair.foreign, pair.domestic] : [...holidays.keys()];
    this.lag = spotLag;
    this.isFx = pair !== undefined;
    this.isBusinessDay = allOpen(names.map(of));
    const notGulfFriday: IsOpen = (day) => !names.some((name) => isGulfFriday(name, day));
    this.settles = pair ? allOpen([this.isBusinessDay, of('USD'), notGulfFriday]) : this.isBusinessDay;
    this.counting = pair
      ? names
          .filter((name) => name !== 'USD')
          .map((name) => (COUNT_US_HOLIDAYS.includes(name) ? allOpen([of(name), of('USD')]) : of(name)))
      : [this.isBusinessDay];
  }

  /** The day on which a deal struck on `day` settles. */
  spotDay(day: number): number {
    if (this.lag === 0) return day;
    return roll(Math.max(...this.counting.map((isOpen) => advance(day, this.lag, isOpen))), this.settles);
  }

  /** Days and weeks count from today to the expiry; FX months and years count from spot to the delivery. */
  tenorDays(today: number, { count, unit }: Tenor): { expiry: number; delivery: number } {
    const months = unit === 'Y' ? 12 * count : count;
    if (count === 0) return { expiry: today, delivery: this.spotDay(today) };
    if (unit === 'D' || unit === 'W' || !Number.isInteger(months)) {
      const days = Math.round(count * { D: 1, W: 7, M: 30, Y: 365 }[unit]);
      const trades = this.isFx ? isFxExpiryDay : this.isBusinessDay;
      const expiry = days <= 3 ? advance(today, days, trades) : roll(today + days, trades);
      return { expiry, delivery: this.spotDay(expiry) };
    }
    if (!this.isFx) {
      const expiry = this.modifiedFollowing(addMonths(today, months));
      return { expiry, delivery: this.spotDay(expiry) };
    }
    const spot = this.spotDay(today);
    const { year, month } = civilDate(spot);
    const atMonthEnd = civilDate(roll(spot + 1, this.settles)).month !== month;
    const delivery = this.modifiedFollowing(atMonthEnd ? dayOf(year, month + months + 1, 0) : addMonths(spot, months));
    return { expiry: this.expiryFor(delivery), delivery };
  }

  private modifiedFollowing(day: number): number {
    const following = roll(day, this.settles);
    return civilDate(following).month === civilDate(day).month ? following : roll(day, this.settles, -1);
  }

  /** The last business day whose own spot date is no later than `delivery`. */
  private expiryFor(delivery: number): number {
    return roll(delivery, (day) => this.isBusinessDay(day) && this.spotDay(day) <= delivery, -1);
  }
}
