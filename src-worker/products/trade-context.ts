import type { Maturity } from '../market/basis.ts';
import type { Moment } from '../market/timeline.ts';
import { INSTANT } from '../numerics/arrays.ts';
import type { Market } from '../smile/market.ts';
import { logStrikeOnSmile } from '../smile/pillars.ts';
import { buildSurface } from '../smile/surface.ts';
import { InputError, type Path, type Warning } from '../workspace/errors.ts';
import type { Trade } from '../workspace/trade-schema.ts';
import type { When } from '../workspace/when.ts';

/** Reads one trade's fields against a market, and names the trade in every error. */
export class TradeContext {
  readonly market: Market;
  readonly maturity: Maturity;
  readonly warnings: Warning[] = [];
  readonly place: string;
  private readonly path: Path;
  readonly age: number;

  /** `age` brings every date of the trade that many years nearer. */
  constructor(trade: Trade, market: Market, path: Path, age: number) {
    this.market = market;
    this.path = path;
    this.age = age;
    this.place = `Trade ${JSON.stringify(trade.id)}`;
    this.maturity = market.maturity(
      this.aged(market.timeline.resolve(trade.expiry, this.place, [...path, 'expiry'], trade.delivery)),
    );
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
    const { maturity, market } = this;
    if (typeof strike === 'number') return strike;
    if (maturity.time <= 0) return market.curves.spot;
    const quoted = market.expiries
      .find(({ time }) => Math.abs(time - maturity.time) < INSTANT)
      ?.points.find(({ label }) => label === strike);
    if (quoted) return maturity.forward * Math.exp(quoted.logStrike);
    const variance = buildSurface(market).varianceAt(maturity.clock);
    const logStrike = logStrikeOnSmile(maturity, strike, (x) => Math.sqrt(variance(x) / maturity.time));
    return (
      maturity.forward *
      Math.exp(logStrike ?? this.refuse(`no strike has the delta ${strike} at ${maturity.label}`, 'strike'))
    );
  }

  aged(moment: Moment): Moment {
    if (!this.age || moment.time <= 0) return moment;
    const time = Math.max(0, moment.time - this.age);
    return {
      ...moment,
      time,
      clock: this.market.timeline.clockAt(time),
      settlement: moment.settlement - moment.time + time,
    };
  }
}
