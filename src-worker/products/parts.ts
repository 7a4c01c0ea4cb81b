// The keys and ticket controls that several products share.
import * as z from 'zod';
import { amount, list, name, positive, when } from '../format/fields.ts';
import { LIMITS } from '../format/limits.ts';
import { PILLAR_PATTERN } from '../format/quote-keys.ts';
import type { Currencies, Notional, TicketField } from './product.ts';

/** The keys that every trade has, and then its own. */
export const tradeFields = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({
    id: name,
    type: z.literal(type),
    expiry: when,
    delivery: when.optional(),
    notional: amount.optional(),
    ...shape,
  });

export const option = z.enum(['call', 'put']);
export const payout = z.enum(['domestic', 'foreign']).optional();
export const strike = z.union([
  positive,
  z.string().regex(PILLAR_PATTERN, 'must be a level, a delta such as 25C, or ATM'),
]);
export const barriers = {
  lower: positive.optional(),
  upper: positive.optional(),
  window: z.strictObject({ from: when.optional(), to: when.optional() }).optional(),
};
export const fixings = z.union([
  list(when, LIMITS.fixings, 'fixings'),
  z.strictObject({ every: z.enum(['day', 'week', 'month', 'quarter', 'half-year', 'year']), from: when.optional() }),
]);

export type Fixings = z.infer<typeof fixings>;

export const signOf = (trade: { option: 'call' | 'put' }): number => (trade.option === 'call' ? 1 : -1);

export const paysOut = (trade: { payout?: keyof Currencies }): Notional => ({
  kind: 'payout',
  currency: trade.payout ?? 'domestic',
});

export const optionField = (call = 'Call', put = 'Put'): TicketField => ({
  kind: 'choice',
  label: 'Option',
  key: 'option',
  choices: { call, put },
});

export const payoutField = ({ domestic, foreign }: Currencies): TicketField => ({
  kind: 'choice',
  label: 'Pays in',
  key: 'payout',
  choices: { domestic, foreign },
});

export const BARRIER_FIELDS: TicketField[] = [
  { kind: 'number', label: 'Lower barrier', key: 'lower', placeholder: 'none' },
  { kind: 'number', label: 'Upper barrier', key: 'upper', placeholder: 'none' },
  { kind: 'when', label: 'Watched from', key: ['window', 'from'], placeholder: 'today' },
  { kind: 'when', label: 'Watched to', key: ['window', 'to'], placeholder: 'expiry' },
];

/** A difference of two levels, to two figures. */
export const roundGap = (gap: number): number => Number(gap.toPrecision(2));
