import { InputError, type Path, type Warning } from '../format/errors.ts';
import type { When } from '../format/when.ts';
import type { Maturity } from '../market/basis.ts';
import type { Market } from '../market/market.ts';
import type { Moment, Timeline } from '../market/timeline.ts';
import { INSTANT } from '../numerics/arrays.ts';
import { compileFormula } from '../numerics/formula.ts';
import type { Fixings, PastFixings } from '../products/parts.ts';
import { productOf, type Trade } from '../products/registry.ts';
import { delayOf, type Delay } from '../products/terms/delivery.ts';
import { terminal, type Terms } from '../products/terms/terms.ts';
import { logStrikeOnSmile } from '../smile/pillars.ts';
import { surfaceOf } from '../smile/surface.ts';
import { readHistory, type FixingHistory } from './history.ts';
import { readFixings, type FixingSeries } from './schedule.ts';

/**
 * A moment still to come, brought `age` years nearer. Where days have weights, it is the days just ahead that pass, so
 * the clock loses their weight, not that of the days before the moment.
 */
export function nearer(moment: Moment, age: number, timeline: Timeline): Moment {
  if (!age || moment.time <= 0) return moment;
  const clock = Math.max(0, moment.clock - timeline.clockAt(age));
  return { ...moment, clock, time: timeline.timeAt(clock), settlement: moment.settlement - Math.min(age, moment.time) };
}

/** Reads one trade's fields against a market, and names the trade in every error. */
export class TradeContext {
  readonly market: Market;
  /** The expiry, at which spot is observed. Only a vanilla's settles on a delivery date of the trade's own. */
  readonly maturity: Maturity;
  /** The expiry with the trade's own delivery. */
  readonly delivered: Maturity;
  readonly delay: Delay;
  readonly warnings: Warning[] = [];
  /** The present value of what is fixed and not yet paid. */
  owed = 0;
  readonly place: string;
  private readonly expiry: When;
  private readonly path: Path;
  private readonly age: number;
  /** The same trade as it stands today, before any ageing. */
  readonly unaged: TradeContext;

  /** `age` brings every date of the trade that many years nearer. */
  constructor(trade: Trade, market: Market, path: Path, age: number) {
    this.market = market;
    this.expiry = trade.expiry;
    this.path = path;
    this.age = age;
    this.unaged = age ? new TradeContext(trade, market, path, 0) : this;
    this.place = `Trade ${JSON.stringify(trade.id)}`;
    const settling = (delivery?: When): Maturity =>
      market.maturity(this.aged(market.timeline.resolve(trade.expiry, this.place, [...path, 'expiry'], delivery)));
    this.delivered = settling(trade.delivery);
    const isOrdinary = trade.delivery === undefined || productOf(trade).goesByDelivery;
    this.maturity = isOrdinary ? this.delivered : { ...settling(), deliveryDate: this.delivered.deliveryDate };
    this.delay = delayOf(this.maturity, this.delivered);
  }

  refuse(cause: string, ...keys: Path): never {
    throw new InputError(`${this.place}: ${cause}.`, [...this.path, ...keys]);
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message: `${this.place} ${message}.`, paths: [this.path] });
  }

  /** A time in the trade's life: it may not be after the expiry. */
  moment(when: When, ...keys: Path): Moment {
    const moment = this.aged(this.market.timeline.resolve(when, this.place, [...this.path, ...keys]));
    if (moment.time > this.maturity.time + INSTANT)
      this.refuse(`${keys[0]} (${moment.label}) is after the expiry ${this.maturity.label}`, ...keys);
    return moment.time > this.maturity.time - INSTANT ? { ...this.maturity, label: moment.label } : moment;
  }

  /** A level, or the strike that has a delta such as "25C" on the market's smile at the trade's expiry. */
  strike(strike: number | string): number {
    const { delivered: maturity, market } = this;
    if (typeof strike === 'number') return strike;
    if (maturity.time <= 0) return market.curves.spot;
    const quoted = market.expiries
      .find(({ time }) => Math.abs(time - maturity.time) < INSTANT)
      ?.points.find(({ label }) => label === strike);
    if (quoted) return maturity.forward * Math.exp(quoted.logStrike);
    const variance = surfaceOf(market).varianceAt(maturity.clock);
    const logStrike = logStrikeOnSmile(maturity, strike, (x) => Math.sqrt(variance(x) / maturity.time));
    return (
      maturity.forward *
      Math.exp(logStrike ?? this.refuse(`no strike has the delta ${strike} at ${maturity.label}`, 'strike'))
    );
  }

  /** A series that may have begun. */
  series(fixings: Fixings, key: string): FixingSeries {
    return readFixings(fixings, this.expiry, this, key);
  }

  /** For a product that keeps no record of its past. */
  fixings(fixings: Fixings): FixingSeries {
    const series = this.series(fixings, 'fixings');
    if (Array.isArray(fixings) && series.passed)
      this.refuse(`the fixing ${series.passed[0].label} is in the past; list only those to come`, 'fixings');
    return series;
  }

  history(trade: { fixings: Fixings; pastFixings?: PastFixings }, { mayHaveBase = false } = {}): FixingHistory {
    return readHistory(trade, this, mayHaveBase ? 1 : 0);
  }

  /** Counts an amount that is already fixed, if it settles after today. Gives the terms of a trade with nothing more to come. */
  owing(fixed: Moment | undefined, amount: number): Terms {
    if (fixed && (fixed.settlement > 0 || fixed.time === 0))
      this.owed += amount * this.market.curves.discount(fixed.settlement);
    return terminal([]);
  }

  endedEarly(fixed: Moment | undefined, amount: number, cause: string): Terms {
    this.warn('ended', `${cause}, so only what it has fixed and not yet paid is left`);
    return this.owing(fixed, amount);
  }

  /** A formula in S, as a function of spot. */
  formula(text: string, key: string): (spot: number) => number {
    try {
      return compileFormula(text, 'S');
    } catch (error) {
      return this.refuse(`the ${key} cannot be read: ${(error as Error).message}`, key);
    }
  }

  aged(moment: Moment): Moment {
    return nearer(moment, this.age, this.market.timeline);
  }
}
