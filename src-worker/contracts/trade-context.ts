import { InputError, type Path, type Warning } from '../format/errors.ts';
import type { When } from '../format/when.ts';
import type { Maturity } from '../market/basis.ts';
import type { Market } from '../market/market.ts';
import type { Moment } from '../format/moment.ts';
import { INSTANT } from '../numerics/arrays.ts';
import { compileFormula } from '../numerics/formula.ts';
import type { Fixings, PastFixings } from '../products/keys.ts';
import type { FixingHistory, FixingSeries, HistoryRules, ProductContext } from '../products/context.ts';
import { productOf, type Trade } from '../products/registry.ts';
import { delayOf, type Delay } from '../products/terms/delivery.ts';
import { terminal, type Terms } from '../products/terms/terms.ts';
import { logStrikeOnSmile } from '../smile/pillars.ts';
import { surfaceOf } from '../smile/surface.ts';
import { cutDoubts } from './cut-doubts.ts';
import { readHistory } from './history.ts';
import { Ledger } from './ledger.ts';
import { readFixings } from './schedule.ts';

export interface Standpoint {
  /** Brings every date of the trade that many years nearer, for theta. */
  age?: number;
  /** The time of an earlier day, from which its payments are to be added up. */
  since?: number;
  /** Spot has stood still, so a past payment counts at its face value, with no interest or forward points. */
  standsStill?: boolean;
}

/** Reads one trade's fields against a market, and names the trade in every error. */
export class TradeContext implements ProductContext {
  readonly market: Market;
  readonly spot: number;
  readonly written: Market['spec'];
  readonly maturity: Maturity;
  readonly delivered: Maturity;
  readonly ordinary: Maturity;
  readonly now: Moment;
  readonly delay: Delay;
  readonly warnings: Warning[] = [];
  readonly ledger: Ledger;
  /** See `Contract`. */
  readonly edges: number[] = [];
  readonly place: string;
  private readonly expiry: When;
  private readonly cut?: string;
  private readonly path: Path;
  private readonly age: number;
  readonly standsStill: boolean;
  readonly unaged: TradeContext;

  constructor(trade: Trade, market: Market, path: Path, { age = 0, since = 0, standsStill = false }: Standpoint = {}) {
    const { timeline, curves } = market;
    this.market = market;
    this.spot = curves.spot;
    this.written = market.spec;
    this.expiry = trade.expiry;
    this.cut = trade.cut;
    this.path = path;
    this.age = age;
    this.standsStill = standsStill;
    this.unaged = age ? new TradeContext(trade, market, path) : this;
    this.place = `Trade ${JSON.stringify(trade.id)}`;
    this.ledger = new Ledger(curves, age, since, standsStill);
    this.now = this.aged({ label: 'today', time: 0, clock: 0, settlement: timeline.spotTime });
    this.ordinary = market.maturity(this.resolve(trade.expiry, ['expiry']));
    const isOrdinary = trade.delivery === undefined;
    this.delivered = isOrdinary
      ? this.ordinary
      : market.maturity(this.resolve(trade.expiry, ['expiry'], trade.delivery));
    const { deliveryDate } = this.delivered;
    this.maturity = isOrdinary || productOf(trade).goesByDelivery ? this.delivered : { ...this.ordinary, deliveryDate };
    this.delay = delayOf(this.maturity, this.delivered);
    for (const { code, message } of cutDoubts(market, this.maturity, trade.cut)) this.warn(code, message);
  }

  private resolve(when: When, keys: Path, delivery?: When): Moment {
    const { timeline } = this.market;
    return this.aged(timeline.atCut(timeline.dayOf(when, this.place, [...this.path, ...keys], delivery), this.cut));
  }

  refuse(cause: string, ...keys: Path): never {
    throw new InputError(`${this.place}: ${cause}.`, [...this.path, ...keys]);
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message: `${this.place} ${message}.`, paths: [this.path] });
  }

  moment(when: When, ...keys: Path): Moment {
    const moment = this.resolve(when, keys);
    if (moment.time > this.maturity.time + INSTANT)
      this.refuse(`${keys[0]} (${moment.label}) is after the expiry ${this.maturity.label}`, ...keys);
    return moment.time > this.maturity.time - INSTANT ? { ...this.maturity, label: moment.label } : moment;
  }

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

  series(fixings: Fixings, key: string): FixingSeries {
    return readFixings(fixings, this.expiry, this, key);
  }

  dayTime({ expiryDate, time }: Moment): number {
    return expiryDate ? this.market.timeline.dayOf(expiryDate, this.place, this.path).time : time;
  }

  turnsOn(fixing: Moment | undefined, levels: number[]): void {
    if (fixing?.time === 0) this.edges.push(...levels.filter((level) => level > 0 && level < Infinity));
  }

  history(trade: { fixings: Fixings; pastFixings?: PastFixings }, rules: HistoryRules = {}): FixingHistory {
    return readHistory(trade, this, rules);
  }

  settling(fixed: Moment): Moment {
    return fixed.time > this.maturity.time - INSTANT ? this.delivered : fixed;
  }

  owing(fixed: Moment | undefined, amount: number): Terms {
    if (fixed) this.ledger.add(this.settling(fixed), amount);
    return terminal([]);
  }

  endedEarly(fixed: Moment | undefined, amount: number, cause: string): Terms {
    this.warn('ended', `${cause}, so only what it has fixed and not yet paid is left`);
    return this.owing(fixed, amount);
  }

  formula(text: string, key: string): (spot: number) => number {
    try {
      return compileFormula(text, 'S');
    } catch (error) {
      return this.refuse(`the ${key} cannot be read: ${(error as Error).message}`, key);
    }
  }

  aged(moment: Moment): Moment {
    const aged = this.market.timeline.nearer(moment, this.age);
    return this.standsStill && this.age ? { ...aged, settlement: Math.max(0, aged.settlement) } : aged;
  }
}
