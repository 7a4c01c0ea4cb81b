// A trade on three pairs, with its strikes and its expiry written out as they stand today.
import { legsOf, type Trade } from '../products/registry.ts';
import type { Single } from '../products/singles.ts';
import { datesOf, strikeOn } from './claim.ts';
import type { Triangle } from './triangle.ts';

/** The keys of `trade` that booking changes. */
function fixedKeys(triangle: Triangle, trade: Single): object {
  const level = (index: number, strike: number | string): number =>
    Number(strikeOn(triangle, trade, index, strike).toPrecision(12));
  const { expiryDate, deliveryDate } = datesOf(triangle, trade).delivered;
  return {
    ...(expiryDate && { expiry: expiryDate }),
    ...(deliveryDate && trade.delivery !== undefined && { delivery: deliveryDate }),
    ...('strike' in trade && typeof trade.strike === 'string' && { strike: level(0, trade.strike) }),
    ...('options' in trade && {
      options: trade.options.map((each, n) => ({ ...each, strike: level(n, each.strike) })),
    }),
  };
}

export function bookJointTrade(triangle: Triangle, trade: Trade): Trade {
  const fixed = legsOf(trade).map((leg) => fixedKeys(triangle, leg));
  if (trade.type !== 'structure') return { ...trade, ...fixed[0] };
  const { expiry = trade.expiry } =
    (fixed[trade.legs.findIndex((leg) => leg.expiry === undefined)] as Partial<Trade>) ?? {};
  return { ...trade, expiry, legs: trade.legs.map((leg, n) => ({ ...leg, ...fixed[n] })) };
}
