// A power reverse dual currency note, per unit of domestic notional. Each coupon rate is
// foreignCoupon · S/referenceSpot − domesticCoupon, between the floor and the cap. A fixing at or above the knock-out
// pays its coupon and redeems the note. Interest runs from `accruesFrom`, the schedule's `from`, or else today.
import * as z from 'zod';
import type { ProductContext } from '../context.ts';
import { counted, percent } from '../../format/errors.ts';
import { positive, rate, when } from '../../format/fields.ts';
import type { When } from '../../format/when.ts';
import type { Moment } from '../../format/moment.ts';
import { clamp, INSTANT } from '../../numerics/arrays.ts';
import { datedFixings, fixings, tradeFields } from '../keys.ts';
import { hasHistory } from '../parts.ts';
import type { Product } from '../product.ts';
import { fixingsText } from '../shorthand.ts';
import type { Terms } from '../terms/terms.ts';

const schema = tradeFields('prdc', {
  fixings,
  accruesFrom: when.optional(),
  pastFixings: datedFixings.optional(),
  foreignCoupon: rate,
  domesticCoupon: rate,
  referenceSpot: positive.optional(),
  floor: rate.optional(),
  cap: rate.optional(),
  knockOut: positive.optional(),
  principal: z.boolean().optional(),
});

type Note = z.infer<typeof schema>;

interface Coupon {
  fixing: Moment;
  /** In years. */
  accrual: number;
}

const givenStart = ({ accruesFrom, fixings: series }: Note): When | undefined =>
  accruesFrom ?? (Array.isArray(series) ? undefined : series.from);

/** Every coupon, past and to come. With no start given, a running note's first date starts its second coupon. */
function couponsOf(trade: Note, context: ProductContext): { start: Moment; coupons: Coupon[] } {
  const today = context.unaged;
  const { passed = [], moments } = today.series(trade.fixings, 'fixings');
  const dates = [...passed, ...moments];
  const given = givenStart(trade);
  const start = given === undefined ? (passed[0] ?? today.now) : today.moment(given, 'accruesFrom');
  const paying = dates.filter(
    (date, i) => today.dayTime(date) > today.dayTime(start) + INSTANT || i === dates.length - 1,
  );
  const coupons = paying.map((date, i) => ({
    fixing: context.aged(date),
    accrual: Math.max(0, today.dayTime(date) - today.dayTime(paying[i - 1] ?? start)),
  }));
  return { start, coupons };
}

function noteTerms(trade: Note, context: ProductContext): Terms {
  const { foreignCoupon, domesticCoupon, floor = 0, cap = Infinity, knockOut = Infinity } = trade;
  const referenceSpot = trade.referenceSpot ?? context.written.spot;
  const redemption = trade.principal === false ? 0 : 1;
  const { coupons } = couponsOf(trade, context);
  if (!coupons.length && context.maturity.time >= 0) context.refuse('it needs at least one fixing', 'fixings');
  if (floor > cap) context.refuse(`the floor (${floor}) is above the cap (${cap})`, 'floor');
  const rateAt = (spot: number): number => clamp((foreignCoupon * spot) / referenceSpot - domesticCoupon, floor, cap);
  const given = new Map(trade.pastFixings?.map(({ at, spot }) => [at, spot]));
  const isFixed = ({ fixing }: Coupon): boolean =>
    fixing.time < 0 || (context.dayTime(fixing) === 0 && given.has(fixing.expiryDate ?? ''));
  const fixed = coupons.filter(isFixed);
  const strays = [...given.keys()].filter((at) => !fixed.some(({ fixing }) => fixing.expiryDate === at));
  if (strays.length)
    context.warn(
      'past-fixings',
      `has ${counted(strays.length, 'past fixing')} on no past coupon's date, left out (${strays[0]})`,
    );
  let unknown = 0;
  for (const { fixing, accrual } of fixed) {
    const isExpiry = fixing.time === context.maturity.time;
    const spot = given.get(fixing.expiryDate ?? '') ?? (isExpiry ? trade.expirySpot : undefined);
    if (spot === undefined) unknown++;
    if (spot === undefined && context.ledger.counts(context.settling(fixing)))
      context.warn(
        'past-fixings',
        `has no past fixing for ${fixing.label}, so that unpaid coupon is set at the present spot`,
      );
    context.owing(fixing, accrual * rateAt(spot ?? context.spot));
    if (spot !== undefined && spot >= knockOut)
      return context.endedEarly(fixing, redemption, `was redeemed by its fixing of ${spot}`);
  }
  if (unknown && knockOut < Infinity)
    context.warn('past-fixings', `has no spot for ${counted(unknown, 'past fixing')}, taken not to have redeemed it`);
  if (context.maturity.time < 0) return context.owing(context.delivered, redemption);
  const coming = coupons.slice(fixed.length);
  const spotFor = (couponRate: number): number => ((couponRate + domesticCoupon) * referenceSpot) / foreignCoupon;
  context.turnsOn(coming[0]?.fixing, [spotFor(floor), spotFor(cap), knockOut]);
  return {
    kind: 'path',
    // Each coupon's fixing, and then the redemption at expiry. An early redemption is paid with its coupon.
    fixings: [...coming.map(({ fixing }) => fixing), { clock: context.maturity.clock, label: 'Redemption' }],
    cashflows(spots, pay) {
      for (let i = 0; i < coming.length; i++) {
        pay(i, coming[i].accrual * rateAt(spots[i]));
        if (spots[i] >= knockOut) return pay(i, redemption);
      }
      pay(coming.length, redemption);
    },
  };
}

export const prdc: Product<typeof schema> = {
  schema,
  notional: () => ({ kind: 'note', currency: 'domestic' }),
  alwaysPays: true,
  whyImmovable: hasHistory,
  floats: (trade) => ({ levels: trade.referenceSpot === undefined, dates: givenStart(trade) === undefined }),
  booked(trade, context) {
    const { spot, valuationDate } = context.written;
    const needsStart = valuationDate !== undefined && givenStart(trade) === undefined;
    const accruesFrom = couponsOf(trade, context).start.expiryDate ?? valuationDate;
    return { referenceSpot: spot, ...trade, ...(needsStart && { accruesFrom }) };
  },
  flows: {
    title: 'Value by coupon',
    note: 'An early redemption counts with its coupon; the redemption at expiry is left out.',
  },

  terms: noteTerms,

  shorthand: (trade) =>
    `PRDC ${percent(trade.foreignCoupon)} less ${percent(trade.domesticCoupon)} ${fixingsText(trade.fixings)}`,

  ticket: ({ fixings: series, accruesFrom }, { foreign, domestic }) => [
    { kind: 'fixings' },
    ...(Array.isArray(series) || accruesFrom !== undefined
      ? [{ kind: 'when', label: 'Accrues from', key: 'accruesFrom', placeholder: 'today' } as const]
      : []),
    { kind: 'percent', label: `${foreign} coupon`, key: 'foreignCoupon' },
    { kind: 'percent', label: `${domestic} coupon`, key: 'domesticCoupon' },
    { kind: 'number', label: 'Reference spot', key: 'referenceSpot', placeholder: 'today’s' },
    { kind: 'percent', label: 'Floor', key: 'floor', placeholder: '0' },
    { kind: 'percent', label: 'Cap', key: 'cap', placeholder: 'none' },
    { kind: 'number', label: 'Redeems at spot', key: 'knockOut', placeholder: 'never' },
    { kind: 'toggle', label: 'With principal', key: 'principal', fallback: true },
    { kind: 'past-fixings', needsDates: true },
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
