// The keys and ticket controls that several products share.
import * as z from 'zod';
import { amount, cut, date, list, name, positive, when } from '../format/fields.ts';
import { LIMITS } from '../format/limits.ts';
import { PILLAR_PATTERN } from '../format/quote-keys.ts';
import type { Currencies, Notional, TicketField } from './product.ts';
import type { Watched } from './terms/barriers.ts';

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
    ...shape,
  });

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

export const LEVEL_FIELDS: TicketField[] = [
  { kind: 'number', label: 'Lower barrier', key: 'lower', placeholder: 'none' },
  { kind: 'number', label: 'Upper barrier', key: 'upper', placeholder: 'none' },
];

const WINDOW_FIELDS: TicketField[] = [
  { kind: 'when', label: 'Watched from', key: ['window', 'from'], placeholder: 'today' },
  { kind: 'when', label: 'Watched to', key: ['window', 'to'], placeholder: 'expiry' },
];

const TOUCH_DATE_FIELD: TicketField = {
  kind: 'when',
  label: 'Touched on',
  key: 'touchedOn',
  placeholder: 'and since paid',
};

export const barrierFields = ({ windows, touched, touchedOn, paid }: Watched & { paid?: string }): TicketField[] => [
  ...(windows ? [] : [...LEVEL_FIELDS, ...WINDOW_FIELDS]),
  { kind: 'monitoring' },
  { kind: 'toggle', label: 'Touched already', key: 'touched', fallback: !!touchedOn, clears: 'touchedOn' },
  ...((touched && paid === 'hit') || touchedOn ? [TOUCH_DATE_FIELD] : []),
  { kind: 'windows' },
];

export const paidField = (label: string): TicketField => ({
  kind: 'choice',
  label,
  key: 'paid',
  choices: { expiry: 'At expiry', hit: 'At hit' },
});

/** A difference of two levels, to two figures. */
export const roundGap = (gap: number): number => Number(gap.toPrecision(2));

export const hasHistory = (trade: { pastFixings?: unknown[] }): string | undefined =>
  trade.pastFixings?.length ? 'it has past fixings.' : undefined;
