import * as z from 'zod';
import { amount, between, list, name, positive, rate, when } from './fields.ts';
import { LIMITS } from './limits.ts';
import { PILLAR_PATTERN } from './quote-keys.ts';

const option = z.enum(['call', 'put']);
const payout = z.enum(['domestic', 'foreign']).optional();
const strike = z.union([positive, z.string().regex(PILLAR_PATTERN, 'must be a level, a delta such as 25C, or ATM')]);
const barriers = {
  lower: positive.optional(),
  upper: positive.optional(),
  window: z.strictObject({ from: when.optional(), to: when.optional() }).optional(),
};
const fixings = z.union([
  list(when, LIMITS.fixings, 'fixings'),
  z.strictObject({ every: z.enum(['day', 'week', 'month', 'quarter', 'half-year', 'year']), from: when.optional() }),
]);

/** Every trade type, each with the `extra` fields. */
function tradeTypes<Extra extends z.ZodRawShape>(extra: Extra) {
  const trade = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
    z.strictObject({
      id: name,
      type: z.literal(type),
      expiry: when,
      delivery: when.optional(),
      notional: amount.optional(),
      ...shape,
      ...extra,
    });
  return z.discriminatedUnion('type', [
    trade('vanilla', {
      option,
      strike,
      exercise: z.enum(['european', 'american']).optional(),
      exerciseFrom: when.optional(),
    }),
    trade('digital', { option, strike, payout }),
    trade('touch', {
      kind: z.enum(['one-touch', 'no-touch']),
      ...barriers,
      payout,
      paid: z.enum(['expiry', 'hit']).optional(),
    }),
    trade('barrier', { option, strike, knock: z.enum(['in', 'out']), ...barriers, rebate: amount.optional() }),
    trade('asian', {
      option,
      average: z.enum(['arithmetic', 'geometric']).optional(),
      fixings,
      pastFixings: list(positive, LIMITS.fixings, 'fixings').optional(),
      strike: strike.optional(),
    }),
    trade('forward-start', { option, start: when, moneyness: positive.optional() }),
    trade('custom', {
      payoff: z.string().max(LIMITS.formulaLength, `is longer than the limit of ${LIMITS.formulaLength} characters`),
    }),
    trade('tarf', {
      option,
      strike,
      fixings,
      target: positive,
      gearing: between(0, 100).optional(),
      lastPayment: z.enum(['capped', 'full', 'none']).optional(),
    }),
    trade('prdc', {
      fixings,
      foreignCoupon: rate,
      domesticCoupon: rate,
      referenceSpot: positive.optional(),
      floor: rate.optional(),
      cap: rate.optional(),
      knockOut: positive.optional(),
      principal: z.boolean().optional(),
    }),
  ]);
}

export const tradeSchema = tradeTypes({});
export const exoticSchema = tradeTypes({ price: amount, weight: between(0, 1e6).optional() });

export type Trade = z.infer<typeof tradeSchema>;
export type TradeOf<Type extends Trade['type']> = Extract<Trade, { type: Type }>;
export type Exotic = z.infer<typeof exoticSchema>;
export type Fixings = z.infer<typeof fixings>;
