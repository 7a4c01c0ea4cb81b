// The earlier market turned into the later one, a cause at a time.
import { isDate, parseIsoDate, type When } from '../../format/when.ts';
import { resolveBasis } from '../../market/basis.ts';
import { atmVariance, type Expiry, type Market } from '../../market/market.ts';
import { last } from '../../numerics/arrays.ts';
import { linearFlat } from '../../numerics/interpolation.ts';
import { resolveMarket } from '../../smile/resolve.ts';
import { centreOf, splineSmile } from '../../smile/smile.ts';
import type { CurveSpec, MarketSpec, QuoteRow } from '../../workspace/market-schema.ts';
import { moveRow, parallelMove } from '../quote-moves.ts';

export const MARKET_CAUSES = ['time', 'spot', 'rates', 'atm', 'riskReversal', 'butterfly'] as const;
type MarketCause = (typeof MARKET_CAUSES)[number];
type VolCause = Extract<MarketCause, 'atm' | 'riskReversal' | 'butterfly'>;

const KEYS: Record<VolCause, RegExp> = { atm: /^atm$/, riskReversal: /^rr/, butterfly: /^bf/ };
/** The normal distribution's, which is where 25 delta lies. */
const QUARTILE = 0.6745;

/** For a row that is not quoted that way: the measure at about 25 delta, read from its smile. */
function measured(expiry: Expiry, cause: VolCause): number {
  const smile = splineSmile(expiry);
  const { logStrike, vol } = centreOf(expiry);
  const [put, call] = [-1, 1].map((side) => smile(logStrike + side * QUARTILE * vol * Math.sqrt(expiry.time)));
  return { atm: expiry.atmVol, riskReversal: call - put, butterfly: (call + put) / 2 - vol }[cause];
}

/** The same at another market's expiry, between this one's rows. */
function measuredAt(market: Market, { time, clock }: Expiry, cause: VolCause): number {
  if (cause === 'atm') return Math.sqrt(atmVariance(market, clock) / time);
  const times = market.expiries.map((expiry) => expiry.time);
  return linearFlat(
    times,
    market.expiries.map((expiry) => measured(expiry, cause)),
    time,
  );
}

/** Each row with one kind of its quotes as the later market has it at that expiry. */
function withVols(spec: MarketSpec, later: Market, cause: VolCause): MarketSpec {
  const quotes = [...spec.quotes];
  for (const expiry of resolveMarket(spec).expiries) {
    const row = quotes[expiry.row];
    const twin = later.expiries.find(({ label, time }) => label === expiry.label || time === expiry.time);
    const twinRow = twin && later.spec.quotes[twin.row];
    if (row.atm !== undefined && twinRow?.atm !== undefined) {
      const taken = Object.entries(twinRow).filter(([key]) => KEYS[cause].test(key) && key in row);
      quotes[expiry.row] = { ...row, ...Object.fromEntries(taken) };
      continue;
    }
    const change = (twin ? measured(twin, cause) : measuredAt(later, expiry, cause)) - measured(expiry, cause);
    const [atm, riskReversal, butterfly] = Object.keys(KEYS).map((kind) => (kind === cause ? change : 0));
    if (change) quotes[expiry.row] = { ...row, ...moveRow(row, expiry, parallelMove(atm, riskReversal, butterfly)) };
  }
  return { ...spec, quotes };
}

/** The rows that expire after a date. If none does, the last stays as far off as it was. */
function rowsAfter(spec: MarketSpec, date: string): QuoteRow[] {
  const live = spec.quotes.filter(({ expiry }) => !isDate(expiry) || expiry > date);
  if (live.length) return live;
  const { row, time } = last(resolveMarket(spec).expiries);
  return [{ ...spec.quotes[row], expiry: time, delivery: undefined }];
}

/** The market on a later day if nothing happens: rates and vols stay, and spot only drops its dividends. */
export function onLaterDay(
  spec: MarketSpec,
  { spec: { valuationDate, valuationTime }, timeline: then }: Pick<Market, 'spec' | 'timeline'>,
): MarketSpec {
  const { timeline, curves } = resolveBasis(spec);
  const moved = { ...spec, valuationDate, valuationTime };
  if (!valuationDate || !spec.valuationDate || valuationDate <= spec.valuationDate) return moved;
  const timeOf = (date = ''): number => ((parseIsoDate(date) ?? 0) - (timeline.today ?? 0)) / timeline.daysPerYear;
  const elapsed = timeOf(valuationDate);
  const spot = curves.stillSpot(elapsed);
  const rolled = (curve: CurveSpec, logDiscount: (time: number) => number): CurveSpec => {
    if (typeof curve === 'number') return curve;
    const rebased = (at: When, discount?: number): object =>
      discount && isDate(at) ? { discount: discount / Math.exp(logDiscount(elapsed)) } : {};
    const points = curve.filter(({ at }) => !isDate(at) || at > valuationDate);
    if (!points.length) return -logDiscount(elapsed) / elapsed;
    return points.map((point) => ({ ...point, ...rebased(point.at, point.discount) }));
  };
  // An outright to a date loses the points of the days by which the spot date has moved on.
  const pointsLost = spot / curves.forward(elapsed, timeOf(then.spotDate));
  const forwards = spec.forwards
    ?.filter(({ at }) => !isDate(at) || at > (then.spotDate ?? ''))
    .map(({ at, forward }) => ({ at, forward: forward * (isDate(at) ? pointsLost : spot / spec.spot) }));
  return {
    ...moved,
    spot,
    quotes: rowsAfter(spec, valuationDate),
    domestic: rolled(spec.domestic, curves.domestic),
    foreign: spec.foreign && rolled(spec.foreign, curves.foreign),
    forwards,
  };
}

export function marketAfter(cause: MarketCause, spec: MarketSpec, later: Market): MarketSpec {
  const { spot, domestic, foreign, forwards, dividends } = later.spec;
  if (cause === 'time') return onLaterDay(spec, later);
  if (cause === 'rates') return { ...spec, domestic, foreign, forwards, dividends };
  if (cause !== 'spot') return withVols(spec, later, cause);
  // Outright forwards move with spot, so that the rates stay.
  const moved = spec.forwards?.map((point) => ({ ...point, forward: point.forward * (spot / spec.spot) }));
  return { ...spec, spot, forwards: moved };
}
