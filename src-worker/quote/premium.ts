// The currency, the unit and the day that a trade's premium is quoted in.
import { TradeContext } from '../contracts/trade-context.ts';
import type { Market } from '../market/market.ts';
import { minimumBy } from '../numerics/arrays.ts';
import type { Notional } from '../products/product.ts';
import { legsOf, notionalOf, type Trade } from '../products/registry.ts';
import { currenciesOf, defaultConventions, pipSize } from '../workspace/conventions.ts';
import type { Payment } from './choices.ts';

export interface PaymentDay {
  payment: Payment;
  /** Absent without a calendar. */
  date?: string;
  /** Today's value, in the domestic currency, of one unit of the premium's currency paid then. */
  worth: number;
}

export interface PremiumTerms {
  currency: string;
  isForeign: boolean;
  /** A premium times `scale` is the price as it is said. */
  unit: { name: string; scale: number; decimals: number };
  /** The currency of the notional, with its period if it has one. */
  notionalIn: string;
  days: Record<Payment, PaymentDay>;
}

/** A structure counts what its legs do, if they all count the same. */
function countedBy(trade: Trade): Notional {
  const [first, ...others] = legsOf(trade).map(notionalOf);
  const isAlike = others.every(({ kind, currency }) => kind === first.kind && currency === first.currency);
  return isAlike ? first : notionalOf(trade);
}

/** The last of its legs' deliveries. */
export const deliveryOf = (trade: Trade, market: Market): TradeContext['delivered'] =>
  minimumBy(
    legsOf(trade).map((leg) => new TradeContext(leg, market, ['trade']).delivered),
    ({ settlement }) => -settlement,
  );

function unitOf({ spec }: Market, { kind, currency }: Notional, isForeign: boolean): PremiumTerms['unit'] {
  const pair = currenciesOf(spec);
  if (kind !== 'option') {
    const base = !pair && currency === 'foreign' ? spec.spot : 1;
    return { name: kind === 'payout' ? '% of payout' : '% of notional', scale: 100 / base, decimals: 3 };
  }
  if (!pair) return { name: 'a share', scale: 1, decimals: 4 };
  if (isForeign) return { name: `% of ${pair.foreign}`, scale: 100, decimals: 4 };
  return { name: `${pair.domestic} pips`, scale: 1 / pipSize(spec), decimals: 2 };
}

/** An option's premium is in the pair's usual currency, and that of a set amount in the currency of the amount. */
export function premiumTerms(market: Market, trade: Trade): PremiumTerms {
  const { spec, curves, timeline } = market;
  const pair = currenciesOf(spec);
  const names = pair ?? { foreign: 'shares', domestic: 'cash' };
  const counted = countedBy(trade);
  const isForeign =
    !!pair && (counted.kind === 'option' ? defaultConventions(spec).premiumAdjusted : counted.currency === 'foreign');
  const dayAt = (payment: Payment, time: number, date?: string): PaymentDay => ({
    payment,
    date,
    worth: curves.discount(time) * (isForeign ? curves.forward(time, time) : 1),
  });
  const spot = dayAt('spot', timeline.spotTime, timeline.spotDate);
  const { settlement, deliveryDate } = deliveryOf(trade, market);
  const unit = unitOf(market, counted, isForeign);
  return {
    currency: isForeign ? names.foreign : names.domestic,
    isForeign,
    unit: { ...unit, scale: unit.scale / Math.abs(trade.notional ?? 1) },
    notionalIn: `${names[counted.currency]}${counted.isPerFixing ? ' a fixing' : ''}`,
    // No premium is paid before spot, even for a trade that has been delivered.
    days: { spot, delivery: settlement > timeline.spotTime ? dayAt('delivery', settlement, deliveryDate) : spot },
  };
}
