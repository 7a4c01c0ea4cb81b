import { clamp, INSTANT, sum } from '../numerics/arrays.ts';
import { counted } from '../workspace/errors.ts';
import type { TradeOf } from '../workspace/trade-schema.ts';
import type { PathDependent } from './contract.ts';
import { readFixings } from './schedule.ts';
import type { TradeContext } from './trade-context.ts';

export const signOf = ({ option }: { option: 'call' | 'put' }): number => (option === 'call' ? 1 : -1);

/** An option on the average against a strike or, with no strike, on the final spot against the average. */
export function asianTerms(trade: TradeOf<'asian'>, strike: number | undefined, context: TradeContext): PathDependent {
  const { moments, passed } = readFixings(trade.fixings, trade.expiry, context);
  const past = trade.pastFixings ?? [];
  if (passed !== undefined && passed !== past.length)
    context.warn(
      'past-fixings',
      `has ${counted(passed, 'fixing date')} before today, but ${counted(past.length, 'value')} in pastFixings; its average is taken over those and the ${moments.length} to come`,
    );
  const count = moments.length + past.length;
  if (count === 0) context.refuse('it needs at least one fixing', 'fixings');
  const geometric = trade.average === 'geometric';
  const known = sum(geometric ? past.map(Math.log) : past);
  const sign = signOf(trade);
  const end = moments.length;
  return {
    kind: 'path',
    fixings: [...moments, context.maturity],
    cashflows(spots, pay) {
      let total = known;
      for (let i = 0; i < end; i++) total += geometric ? Math.log(spots[i]) : spots[i];
      const average = geometric ? Math.exp(total / count) : total / count;
      pay(end, Math.max(0, sign * (strike === undefined ? spots[end] - average : average - strike)));
    },
  };
}

export function forwardStartTerms(trade: TradeOf<'forward-start'>, context: TradeContext): PathDependent {
  const start = context.moment(trade.start, 'start');
  if (start.time < 0)
    context.refuse(`it started on ${start.label}, so its strike is set: enter it as a vanilla`, 'start');
  const { moneyness = 1 } = trade;
  const sign = signOf(trade);
  // It becomes a vanilla, which goes by the forward to its delivery.
  const toDelivery = context.delay.foreign / context.delay.domestic;
  return {
    kind: 'path',
    fixings: [start, context.maturity],
    cashflows: (spots, pay) => pay(1, Math.max(0, sign * (toDelivery * spots[1] - moneyness * spots[0]))),
  };
}

/** A forward at each fixing, with losses geared, until the gains reach the target. */
export function tarfTerms(trade: TradeOf<'tarf'>, strike: number, context: TradeContext): PathDependent {
  const { moments: fixings, passed } = readFixings(trade.fixings, trade.expiry, context);
  if (!fixings.length) context.refuse('it needs at least one fixing', 'fixings');
  if (passed)
    context.warn(
      'past-fixings',
      `has ${counted(passed, 'fixing date')} before today, whose gains are not known; its target is taken as what is left of it`,
    );
  const { target, gearing = 1, lastPayment = 'capped' } = trade;
  const sign = signOf(trade);
  return {
    kind: 'path',
    fixings,
    cashflows(spots, pay) {
      for (let i = 0, room = target; i < fixings.length; i++) {
        const gain = sign * (spots[i] - strike);
        if (gain >= room) return pay(i, lastPayment === 'full' ? gain : lastPayment === 'capped' ? room : 0);
        pay(i, gain > 0 ? gain : gearing * gain);
        room -= Math.max(0, gain);
      }
    },
  };
}

/**
 * A power reverse dual currency note, per unit of domestic notional. Each coupon rate is
 * foreignCoupon · S/referenceSpot − domesticCoupon, between the floor and the cap. A fixing at or above the knock-out
 * pays its coupon and redeems the note. Interest runs from the schedule's `from`, or else from today.
 */
export function prdcTerms(trade: TradeOf<'prdc'>, context: TradeContext): PathDependent {
  const { moments, began } = readFixings(trade.fixings, trade.expiry, context.unaged);
  const coupons = moments.filter(({ time }, i) => time > began + INSTANT || i === moments.length - 1);
  const { foreignCoupon, domesticCoupon, floor = 0, cap = Infinity, knockOut = Infinity, principal = true } = trade;
  const referenceSpot = trade.referenceSpot ?? context.market.spec.spot;
  if (!coupons.length) context.refuse('it needs at least one fixing', 'fixings');
  if (floor > cap) context.refuse(`the floor (${floor}) is above the cap (${cap})`, 'floor');
  const accruals = coupons.map(({ time }, i) => time - (coupons[i - 1]?.time ?? began));
  const end = coupons.length;
  return {
    kind: 'path',
    // Each coupon's fixing, and then the redemption at expiry. An early redemption is paid with its coupon.
    fixings: [...coupons.map((coupon) => context.aged(coupon)), { clock: context.maturity.clock, label: 'Redemption' }],
    cashflows(spots, pay) {
      for (let i = 0; i < end; i++) {
        pay(i, accruals[i] * clamp((foreignCoupon * spots[i]) / referenceSpot - domesticCoupon, floor, cap));
        if (spots[i] >= knockOut) return pay(i, +principal);
      }
      pay(end, +principal);
    },
  };
}
