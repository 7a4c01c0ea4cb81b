// The time of day. Each day's variance accrues evenly from one of the market's cuts to the next, and the first day's
// from the valuation time to tomorrow's cut.
import { InputError } from '../format/errors.ts';
import { instantOn, parseTimeOfDay, type TimeOfDay } from '../format/time-of-day.ts';

const instantOf = (day: number, time: string): number => instantOn(day, parseTimeOfDay(time) as TimeOfDay);

export class Cuts {
  private readonly today: number;
  private readonly marketCut: string;
  private readonly valuationTime: string;
  /** The instant at which each day's variance has all accrued, by days from today. */
  private readonly ends = new Map<number, number>();

  constructor(today: number, marketCut: string, valuationTime = marketCut) {
    this.today = today;
    this.marketCut = marketCut;
    this.valuationTime = valuationTime;
    if (valuationTime !== marketCut && this.endOf(0) >= this.endOf(1))
      throw new InputError(
        `market.valuationTime (${valuationTime}) is past the next day's cut (${marketCut}); move the valuation date on a day, and give the time in the cut's zone.`,
        ['market', 'valuationTime'],
      );
  }

  /** The days of variance up to a cut, `days` days from today. It is 0 once today's cut has passed. */
  elapsedBy(days: number, cut = this.marketCut): number {
    const isWhole = cut === this.marketCut && (days > 0 || cut === this.valuationTime);
    if (days < 0 || isWhole) return days;
    const instant = instantOf(this.today + days, cut);
    // Zones span 26 hours, so a cut lies within two days of the market's own.
    let day = Math.max(1, days - 2);
    while (this.endOf(day) < instant) day++;
    const start = this.endOf(day - 1);
    return Math.max(0, day - 1 + (instant - start) / (this.endOf(day) - start));
  }

  private endOf(day: number): number {
    const end = this.ends.get(day) ?? instantOf(this.today + day, day ? this.marketCut : this.valuationTime);
    this.ends.set(day, end);
    return end;
  }
}
