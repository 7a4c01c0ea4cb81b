import { INSTANT } from '../numerics/arrays.ts';
import { linear } from '../numerics/interpolation.ts';
import { figure, InputError, type Path, type Warning } from '../format/errors.ts';
import type { CurveSpec, MarketSpec } from '../workspace/market-schema.ts';
import { mayCoincide, type When, whenLabel } from '../format/when.ts';
import type { Moment } from '../format/moment.ts';
import { onePerDate, type Timeline } from './timeline.ts';

/** ln of the discount factor from the valuation date to a calendar time. */
export type LogDiscount = (time: number) => number;

/** Parallel shifts of the continuous rates, and a new spot, under which the rates stay as they were. */
export interface CurveShock {
  spot?: number;
  domestic?: number;
  foreign?: number;
  /** Years that pass. Ex-dates and quotes by date come nearer, and each term's rate stays. */
  age?: number;
}

export interface Dividend {
  exDate: Moment;
  /** The cash, valued on the ex-date's own settlement day. */
  cash: number;
  proportion: number;
}

/** The points in time order, one a date. Where two tenors share a date, `warnings` says which is left out. */
function timed<Point extends { at: When }>(
  points: Point[],
  key: string,
  timeline: Timeline,
  warnings: Warning[],
): (Point & { time: number; path: Path; place: string })[] {
  const resolved = points.map((point, index) => {
    const path = ['market', key, index];
    return {
      ...point,
      path,
      place: `market.${key}[${whenLabel(point.at)}]`,
      time: timeline.curveTime(point.at, `market.${key}`, [...path, 'at']),
    };
  });
  const past = resolved.find(({ time }) => time < 0);
  if (past) throw new InputError(`${past.place} is before the valuation date.`, [...past.path, 'at']);
  return onePerDate(
    resolved,
    (point) => point.at,
    ({ at, place, path }, kept) => {
      const clash = `${place} falls on the same date as ${whenLabel(kept.at)}`;
      if (!mayCoincide(at, kept.at)) throw new InputError(`${clash}.`, [...path, 'at']);
      warnings.push({ code: 'same-date', message: `${clash}, so it is left out.`, paths: [path] });
    },
  );
}

/** Log-linear in the discount factor, and at the last forward rate beyond the points. */
function readCurve(spec: CurveSpec, key: string, timeline: Timeline, warnings: Warning[]): LogDiscount {
  if (typeof spec === 'number') return (time) => -spec * time;
  const times = [0];
  const logs = [0];
  for (const { rate, discount, time, place, path } of timed(spec, key, timeline, warnings)) {
    if ((rate === undefined) === (discount === undefined))
      throw new InputError(`${place} needs either a rate or a discount.`, path);
    const log = discount === undefined ? -(rate ?? 0) * time : Math.log(discount);
    if (Math.abs(log) > 2 * time + 1e-9)
      throw new InputError(`${place}: a discount of ${discount} implies a rate beyond 200%.`, [...path, 'discount']);
    if (time === 0) continue;
    times.push(time);
    logs.push(log);
  }
  if (times.length === 1)
    throw new InputError(`market.${key} needs a point after the valuation date.`, ['market', key]);
  return (time) => linear(times, logs, time);
}

/** Discount factors and forwards. Times are calendar years from the valuation date. */
export class Curves {
  readonly spot: number;
  readonly dividends: Dividend[] = [];
  readonly warnings: Warning[] = [];
  domestic: LogDiscount;
  foreign: LogDiscount = () => 0;
  private readonly spotTime: number;

  constructor(market: MarketSpec, timeline: Timeline, shock: CurveShock = {}) {
    this.spot = market.spot;
    this.spotTime = timeline.spotTime;
    this.domestic = readCurve(market.domestic, 'domestic', timeline, this.warnings);
    this.readDividends(market, timeline);
    if (market.forwards && market.foreign !== undefined)
      throw new InputError('market has both "foreign" and "forwards": give one of them.', ['market', 'forwards']);
    if (market.forwards) this.implyForeign(market.forwards, timeline);
    else if (market.foreign !== undefined) this.foreign = readCurve(market.foreign, 'foreign', timeline, this.warnings);
    else if (market.assetClass !== 'equity')
      throw new InputError('market needs "foreign" (the foreign rate) or "forwards".', ['market', 'foreign']);
    for (const dividend of this.dividends) dividend.exDate = timeline.nearer(dividend.exDate, timeline.age);
    const { domestic, foreign } = this;
    this.spot = shock.spot ?? market.spot;
    if (shock.domestic) this.domestic = (time) => domestic(time) - (shock.domestic ?? 0) * time;
    if (shock.foreign) this.foreign = (time) => foreign(time) - (shock.foreign ?? 0) * time;
    this.dividends.forEach(({ exDate }) => {
      if (this.forward(exDate.time, exDate.settlement) > 0) return;
      throw new InputError(
        `market.dividends: by ${exDate.label} the cash dividends are worth more than the spot of ${figure(this.spot)}.`,
        ['market', 'dividends'],
      );
    });
  }

  discount(time: number): number {
    return Math.exp(this.domestic(time));
  }

  /** The foreign discount factor from the spot date: the ratio of a spot delta to a forward delta. */
  foreignDiscount(time: number): number {
    return Math.exp(this.foreign(time) - this.foreign(this.spotTime));
  }

  /** The forward for delivery at `settlement`, net of the dividends that go ex by `expiry`. */
  forward(expiry: number, settlement: number): number {
    let net = this.spot;
    for (const { exDate, cash, proportion } of this.dividends) {
      if (exDate.time > expiry + INSTANT) break;
      net = net * (1 - proportion) - cash / this.growth(exDate.settlement);
    }
    return net * this.growth(settlement);
  }

  /** Spot at `time` if it stands still, but for the dividends that it drops by then. */
  stillSpot(time: number): number {
    const gone = this.dividends.filter(({ exDate }) => exDate.time <= time + INSTANT);
    return gone.reduce((spot, { cash, proportion }) => spot * (1 - proportion) - cash, this.spot);
  }

  private growth(time: number): number {
    return this.foreignDiscount(time) * Math.exp(this.domestic(this.spotTime) - this.domestic(time));
  }

  private readDividends(market: MarketSpec, timeline: Timeline): void {
    market.dividends?.forEach(({ at, paid, cash, proportion }, index) => {
      const path = ['market', 'dividends', index];
      const place = `market.dividends[${whenLabel(at)}]`;
      if (market.assetClass !== 'equity') throw new InputError('market.dividends needs "assetClass": "equity".', path);
      if ((cash === undefined) === (proportion === undefined))
        throw new InputError(`${place} needs either "cash" or "proportion".`, path);
      const exDate = timeline.dayOf(at, place, [...path, 'at']);
      const payTime = paid === undefined ? exDate.settlement : timeline.dayOf(paid, place, [...path, 'paid']).time;
      if (payTime < exDate.time) throw new InputError(`${place} is paid before its ex-date.`, [...path, 'paid']);
      const delay = this.discount(payTime) / this.discount(exDate.settlement);
      if (exDate.time > 0)
        this.dividends.push({ exDate, cash: (cash ?? 0) * delay, proportion: (proportion ?? 0) * delay });
      else
        this.warnings.push({
          code: 'past-dividend',
          message: `The dividend at ${exDate.label} has gone ex, so it is left out.`,
          paths: [path],
        });
    });
    this.dividends.sort((a, b) => a.exDate.time - b.exDate.time);
  }

  /** The foreign curve that gives these outrights, point by point. Only cash dividends make that more than one step. */
  private implyForeign(forwards: { at: When; forward: number }[], timeline: Timeline): void {
    const times = [this.spotTime];
    const logs = [0];
    this.foreign = (time) => linear(times, logs, time);
    for (const { time, forward, place, path } of timed(forwards, 'forwards', timeline, this.warnings)) {
      if (time < this.spotTime + INSTANT) {
        this.warnings.push({
          code: 'forward-before-spot',
          message: `${place} does not settle after spot, so it is left out.`,
          paths: [path],
        });
        continue;
      }
      times.push(time);
      logs.push(0);
      const expiry = time - this.spotTime;
      for (let pass = 0; pass < (this.dividends.length ? 30 : 1); pass++)
        logs[logs.length - 1] += Math.log(forward / this.forward(expiry, time));
      if (!(Math.abs(logs[logs.length - 1]) < 0.02 + 3 * time)) {
        throw new InputError(
          `${place}: ${forward} against a spot of ${this.spot} implies a rate beyond 300%. It must be an outright, not points.`,
          [...path, 'forward'],
        );
      }
    }
    if (times.length === 1)
      throw new InputError('market.forwards needs a point after the spot date.', ['market', 'forwards']);
  }
}
