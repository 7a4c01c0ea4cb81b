// Booking a trade: what it says by delta, by tenor or by schedule is written out as it stands today.
import type { Leg } from '../products/structure.ts';
import type { When } from '../format/when.ts';
import type { Market } from '../market/market.ts';
import { DATE_KEYS } from '../products/floating.ts';
import type { Fixings } from '../products/keys.ts';
import { legsOf, productOf, type Trade } from '../products/registry.ts';
import type { Single } from '../products/singles.ts';
import { buildContract } from './build.ts';
import { TradeContext } from './trade-context.ts';

/** Fields, or a leg's or a window's within them. */
type Fields = Record<string, unknown>;

function withDates(fields: Fields, context: TradeContext): Fields {
  const { timeline } = context.market;
  const dated = (when: unknown): When => timeline.resolve(when as When, context.place, []).expiryDate ?? (when as When);
  const series = (fixings: Fixings, key: string): Fixings => {
    if (Array.isArray(fixings)) return fixings.map(dated);
    // A schedule that has a start gives the same dates on any day, once its two ends are dates.
    if (fixings.from !== undefined) return { ...fixings, from: dated(fixings.from) };
    return context.series(fixings, key).moments.map(({ expiryDate, time }) => expiryDate ?? time);
  };
  const written = Object.entries(fields).map(([key, value]): [string, unknown] => {
    if (DATE_KEYS.includes(key)) return [key, dated(value)];
    if (key === 'delivery') return [key, context.delivered.deliveryDate];
    if (key === 'window') return [key, withDates(value as Fields, context)];
    if (key === 'windows') return [key, (value as Fields[]).map((window) => withDates(window, context))];
    const isSeries = (key === 'fixings' || key === 'monitoring') && typeof value === 'object';
    return [key, isSeries ? series(value as Fixings, key) : value];
  });
  return Object.fromEntries(written);
}

function bookSingle(trade: Single, market: Market): Single {
  const { strike, maturity } = buildContract(trade, market, ['trade']);
  if (maturity.time < 0) return trade;
  const context = new TradeContext(trade, market, ['trade']);
  const struck = strike === undefined ? trade : ({ ...trade, strike: Number(strike.toPrecision(12)) } as Single);
  const booked = (productOf(trade).booked?.(struck, context) ?? struck) as Single;
  if (!market.spec.valuationDate) return booked;
  const dated = withDates(booked, context) as Single;
  // A tenor's delivery is nearly always the spot date of its expiry. Where it is not, it is written down too.
  const { deliveryDate } = context.delivered;
  const isUsual = new TradeContext(dated, market, ['trade']).delivered.deliveryDate === deliveryDate;
  return isUsual ? dated : { ...dated, delivery: deliveryDate };
}

/** Its price is unchanged. Without a valuation date, only its levels can be fixed. */
export function bookTrade(trade: Trade, market: Market): Trade {
  if (trade.type !== 'structure') return bookSingle(trade, market);
  const { id, expiry, delivery } = trade;
  const dates = bookSingle(
    { id, type: 'forward', strike: 1, expiry, ...(delivery !== undefined && { delivery }) },
    market,
  );
  const legs = legsOf(trade).map((single, n) => {
    const given = trade.legs[n];
    const sharesDates = given.expiry === undefined;
    const isOwn = (key: string): boolean =>
      key in given ||
      !(['id', 'notional', 'expiry', 'expirySpot', 'cut'].includes(key) || (key === 'delivery' && sharesDates));
    const kept = Object.entries(bookSingle(single, market)).filter(([key]) => isOwn(key));
    return { ...Object.fromEntries(kept), ...(given.notional !== undefined && { notional: given.notional }) } as Leg;
  });
  return { ...trade, expiry: dates.expiry, ...(dates.delivery !== undefined && { delivery: dates.delivery }), legs };
}
