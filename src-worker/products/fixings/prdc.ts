// A power reverse dual currency note, per unit of domestic notional. Each coupon rate is
// foreignCoupon · S/referenceSpot − domesticCoupon, between the floor and the cap. A fixing at or above the knock-out
// pays its coupon and redeems the note. Interest runs from the schedule's `from`, or else from today.
import * as z from 'zod';
import { percent } from '../../format/errors.ts';
import { positive, rate } from '../../format/fields.ts';
import { clamp, INSTANT } from '../../numerics/arrays.ts';
import { fixings, tradeFields } from '../parts.ts';
import type { Product } from '../product.ts';
import { fixingsText } from '../shorthand.ts';

const schema = tradeFields('prdc', {
  fixings,
  foreignCoupon: rate,
  domesticCoupon: rate,
  referenceSpot: positive.optional(),
  floor: rate.optional(),
  cap: rate.optional(),
  knockOut: positive.optional(),
  principal: z.boolean().optional(),
});

export const prdc: Product<typeof schema> = {
  schema,
  notional: () => ({ kind: 'note', currency: 'domestic' }),
  booked: (trade, { spot }) => ({ referenceSpot: spot, ...trade }),
  flows: {
    title: 'Value by coupon',
    note: 'An early redemption counts with its coupon; the redemption at expiry is left out.',
  },

  terms(trade, context) {
    const { moments, began } = context.unaged.fixings(trade.fixings);
    const coupons = moments.filter(({ time }, i) => time > began + INSTANT || i === moments.length - 1);
    const { foreignCoupon, domesticCoupon, floor = 0, cap = Infinity, knockOut = Infinity } = trade;
    const referenceSpot = trade.referenceSpot ?? context.market.spec.spot;
    const redemption = trade.principal === false ? 0 : 1;
    if (!coupons.length) context.refuse('it needs at least one fixing', 'fixings');
    if (floor > cap) context.refuse(`the floor (${floor}) is above the cap (${cap})`, 'floor');
    const accruals = coupons.map(({ time }, i) => time - (coupons[i - 1]?.time ?? began));
    const end = coupons.length;
    return {
      kind: 'path',
      // Each coupon's fixing, and then the redemption at expiry. An early redemption is paid with its coupon.
      fixings: [
        ...coupons.map((coupon) => context.aged(coupon)),
        { clock: context.maturity.clock, label: 'Redemption' },
      ],
      cashflows(spots, pay) {
        for (let i = 0; i < end; i++) {
          pay(i, accruals[i] * clamp((foreignCoupon * spots[i]) / referenceSpot - domesticCoupon, floor, cap));
          if (spots[i] >= knockOut) return pay(i, redemption);
        }
        pay(end, redemption);
      },
    };
  },

  shorthand: (trade) =>
    `PRDC ${percent(trade.foreignCoupon)} less ${percent(trade.domesticCoupon)} ${fixingsText(trade.fixings)}`,

  ticket: (_, { foreign, domestic }) => [
    { kind: 'fixings' },
    { kind: 'percent', label: `${foreign} coupon`, key: 'foreignCoupon' },
    { kind: 'percent', label: `${domestic} coupon`, key: 'domesticCoupon' },
    { kind: 'number', label: 'Reference spot', key: 'referenceSpot', placeholder: 'today’s' },
    { kind: 'percent', label: 'Floor', key: 'floor', placeholder: '0' },
    { kind: 'percent', label: 'Cap', key: 'cap', placeholder: 'none' },
    { kind: 'number', label: 'Redeems at spot', key: 'knockOut', placeholder: 'never' },
    { kind: 'toggle', label: 'With principal', key: 'principal', fallback: true },
  ],

  templates: {
    'Power reverse dual': () => ({
      type: 'prdc',
      fixings: { every: 'half-year' },
      foreignCoupon: 0.12,
      domesticCoupon: 0.08,
      floor: 0,
    }),
  },
};
