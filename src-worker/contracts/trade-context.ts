import { InputError, type Path, type Warning } from '../format/errors.ts';
import type { When } from '../format/when.ts';
import type { Maturity } from '../market/basis.ts';
import type { Market } from '../market/market.ts';
import type { Moment, Timeline } from '../market/timeline.ts';
import { INSTANT } from '../numerics/arrays.ts';
import { compileFormula } from '../numerics/formula.ts';
import type { Fixings } from '../products/parts.ts';
import { productOf, type Trade } from '../products/registry.ts';
import { type Delay, delayOf } from '../products/terms/delivery.ts';
import { logStrikeOnSmile } from '../smile/pillars.ts';
import { surfaceOf } from '../smile/surface.ts';
import { type FixingSeries, readFixings } from './schedule.ts';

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

  fixings(fixings: Fixings): FixingSeries {
    return readFixings(fixings, this.expiry, this);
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
