// The building blocks of the schema. Each message completes the sentence "<place> …".
import * as z from 'zod';
import { LIMITS } from './limits.ts';
import { parseTimeOfDay } from './time-of-day.ts';
import { isWhen, parseIsoDate } from './when.ts';

// The page's content security policy forbids the generated code that zod would otherwise try.
z.config({ jitless: true });

export const between = (low: number, high: number, hint = ''): z.ZodNumber => {
  const error = `must be from ${low} to ${high}${hint}`;
  return z.number().min(low, error).max(high, error);
};

export const count = (low: number, high: number): z.ZodNumber =>
  between(low, high, ` (the limit is ${high})`).int('must be a whole number');

export const list = <Item extends z.ZodType>(item: Item, limit: number, what: string): z.ZodArray<Item> =>
  z.array(item).max(limit, `holds more than the limit of ${limit} ${what}`);

const AS_DECIMAL = ', as a decimal (5% is 0.05)';

export const positive = z.number().gt(0, 'must be above zero').max(1e15, 'must be below 1e15');
export const amount = between(-1e15, 1e15);
export const rate = between(-1, 2, AS_DECIMAL);
export const correlation = between(-1, 1);
export const name = z.string().min(1, 'must not be empty').max(200, 'must be at most 200 characters');

export const vol = z
  .number()
  .gt(0, 'must be above zero')
  .max(LIMITS.vol, `is past the vol limit of ${100 * LIMITS.vol}%; vols are decimals (12.5% is 0.125)`);

/** A difference of vols: a risk reversal, a butterfly or a shift. */
export const volSpread = between(-LIMITS.vol, LIMITS.vol, AS_DECIMAL);

export const date = z.string().refine((text) => parseIsoDate(text) !== undefined, 'must be a date written YYYY-MM-DD');

const WHEN_ERROR = 'must be a tenor such as 1M, a date written YYYY-MM-DD, or a number of years';
export const when = z.union([z.string(), z.number()], WHEN_ERROR).refine(isWhen, WHEN_ERROR);

const isTimeOfDay = (text: string): boolean => parseTimeOfDay(text) !== undefined;
export const timeOfDay = z.string().refine(isTimeOfDay, 'must be a time and an IANA zone, such as 08:00 Europe/London');
export const cut = z
  .string()
  .refine(isTimeOfDay, 'must be NY, TOK, or a time and an IANA zone, such as 15:00 Europe/London');

/** Values that each hold until a time; the last runs on. */
export const steps = <Value extends z.ZodType>(value: Value) =>
  list(z.strictObject({ until: when.optional(), value }), LIMITS.expiries, 'periods').min(1, 'must not be empty');
