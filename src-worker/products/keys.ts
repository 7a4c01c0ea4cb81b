// The keys that several products share.
import * as z from 'zod';
import { amount, cut, date, list, name, positive, when } from '../format/fields.ts';
import { LIMITS } from '../format/limits.ts';
import { PILLAR_PATTERN } from '../format/quote-keys.ts';

/** The keys that every trade has, and then its own. */
export const tradeFields = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({
    id: name,
    type: z.literal(type),
    expiry: when,
    delivery: when.optional(),
    /** The time of day of its expiry, its fixings and the ends of its windows. */
    cut: cut.optional(),
    notional: amount.optional(),
    /** For a trade that has expired and not yet settled. */
    expirySpot: positive.optional(),
    /** Somebody else's present value for it, in the domestic currency and for its notional. */
    outsidePrice: amount.optional(),
    /** The day that price is of. On any other valuation date it is not compared. */
    outsideDate: date.optional(),
    /** The page's mark on a preset's trade that it has placed on another market. The engine does not read it. */
    sample: name.optional(),
    ...shape,
  });

/** Only a whole trade has these: no leg, and no exotic quote. */
export const OUTSIDE_KEYS = { outsidePrice: true, outsideDate: true } as const;

export const option = z.enum(['call', 'put']);
export const payout = z.enum(['domestic', 'foreign']).optional();
export const strike = z.union([
  positive,
  z.string().regex(PILLAR_PATTERN, 'must be a level, a delta such as 25C, or ATM'),
]);
export const currency = z
  .string()
  .regex(/^[A-Z]{3}$/, 'must be a currency such as USD')
  .optional();
/** With a triangle: another pair than the market's, and another currency to be paid in. */
export const elsewhere = { underlying: name.optional(), currency };
export const fixings = z.union([
  list(when, LIMITS.fixings, 'fixings'),
  z.strictObject({ every: z.enum(['day', 'week', 'month', 'quarter', 'half-year', 'year']), from: when.optional() }),
]);

export const datedFixings = list(z.strictObject({ at: date, spot: positive }), LIMITS.fixings, 'fixings');
export const pastFixings = z.union([list(positive, LIMITS.fixings, 'fixings'), datedFixings]).optional();
const levels = { lower: positive.optional(), upper: positive.optional() };
const period = { from: when.optional(), to: when.optional() };
export const barriers = {
  ...levels,
  window: z.strictObject(period).optional(),
  windows: list(z.strictObject({ ...period, ...levels }), LIMITS.windows, 'windows')
    .min(1, 'must not be empty')
    .optional(),
  monitoring: z
    .union([z.enum(['continuous', 'expiry']), fixings], 'must be "continuous", "expiry", a list of dates or a schedule')
    .optional(),
  touched: z.boolean().optional(),
  /** Says that it was touched, and when: what is paid at the hit is owed until that day's spot date. */
  touchedOn: date.optional(),
};
export const paid = z.enum(['expiry', 'hit']).optional();
export type Fixings = z.infer<typeof fixings>;
export type PastFixings = z.infer<typeof pastFixings>;

export const signOf = (trade: { option: 'call' | 'put' }): number => (trade.option === 'call' ? 1 : -1);
