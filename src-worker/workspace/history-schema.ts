// The market's past, as columns with one entry a day, oldest first. A null is a gap.
import * as z from 'zod';
import { date, list, name, positive, vol, volSpread, when } from '../format/fields.ts';
import { LIMITS } from '../format/limits.ts';

const column = <Value extends z.ZodType>(value: Value) => list(value.nullable(), LIMITS.historyDays, 'days').optional();

const tenor = z.strictObject({ expiry: when, atm: column(vol), rr25: column(volSpread), bf25: column(volSpread) });

export const historySchema = z.strictObject({
  /** The pair that it is a history of. */
  underlying: name.optional(),
  /** A bare list of spots has none. */
  dates: list(date, LIMITS.historyDays, 'days').optional(),
  spot: column(positive),
  tenors: list(tenor, LIMITS.expiries, 'tenors').optional(),
  /** What was assumed or left out when it was read. */
  notes: z.array(z.string()).optional(),
});

export type History = z.infer<typeof historySchema>;
