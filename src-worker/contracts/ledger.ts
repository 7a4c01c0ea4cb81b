// The amounts that a running trade has already fixed. Each is owed until the day that it settles.
import type { Curves } from '../market/curves.ts';
import type { Moment } from '../format/moment.ts';
import { INSTANT } from '../numerics/arrays.ts';
import { payoffAt, type Piece } from '../products/terms/payoff.ts';

type Dates = Pick<Moment, 'time' | 'settlement'>;

/** Amounts are in the domestic currency, for a unit of notional. */
export class Ledger {
  /** The present value of what has yet to settle. */
  owed = 0;
  /** What has settled since the earlier day, at its face value. */
  paid = 0;
  private readonly curves: Curves;
  private readonly age: number;
  private readonly since: number;
  private readonly standsStill: boolean;

  /** The dates that it is given are `age` years nearer than they stand. `since` is the earlier day's time, 0 or less. */
  constructor(curves: Curves, age: number, since: number, standsStill: boolean) {
    this.curves = curves;
    this.age = age;
    this.since = since;
    this.standsStill = standsStill;
  }

  /** An amount counts on the day that it is fixed, even if it settles that day. */
  private isOwedAt(day: number, { time, settlement }: Dates): boolean {
    return settlement + this.age > day + INSTANT || time > day - INSTANT;
  }

  /** Whether an amount with these dates would add to `owed` or to `paid`. */
  counts(dates: Dates): boolean {
    return this.isOwedAt(this.since, dates);
  }

  add(dates: Dates, amount: number): void {
    if (this.isOwedAt(0, dates)) this.owed += amount * this.curves.discount(dates.settlement);
    else if (this.counts(dates)) this.paid += amount;
  }

  /** The amounts of the two currencies that a spot of `deciding` chose. The foreign one is worth its forward. */
  exchange(dates: Dates, pieces: Piece[], deciding: number): void {
    const rate = this.standsStill && dates.settlement < 0 ? deciding : this.curves.forward(0, dates.settlement);
    this.add(dates, payoffAt(pieces, rate, deciding));
  }
}
