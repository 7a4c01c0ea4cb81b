import * as z from 'zod';
import {
  between,
  count,
  cut,
  date,
  list,
  name,
  positive,
  rate,
  timeOfDay,
  vol,
  volSpread,
  when,
} from '../format/fields.ts';
import { LIMITS } from '../format/limits.ts';
import { PILLAR_PATTERN, STRATEGY_PATTERN } from '../format/quote-keys.ts';
import type { When } from '../format/when.ts';
import { exoticSchema } from '../products/registry.ts';

export const SMILE_METHODS = [
  'spline',
  'polynomial',
  'polynomial-adaptive',
  'polynomial-corrected',
  'svi',
  'vanna-volga',
  'vanna-volga-first',
  'vanna-volga-second',
  'sabr',
  'bi-svi',
  'tri-svi',
] as const;
export type SmileMethod = (typeof SMILE_METHODS)[number];

/** The `smoothing` that noisy quotes get unasked: it weighs each by its own noise. */
export const USUAL_SMOOTHING = 0.5;

/** One expiry's quotes, in one of three forms: `atm` with risk reversals and butterflies, `pillars`, or `strikes`. */
export interface QuoteRow {
  expiry: When;
  delivery?: When;
  atm?: number;
  [riskReversal: `rr${number}`]: number | undefined;
  [butterfly: `bf${number}`]: number | undefined;
  pillars?: Record<string, number>;
  strikes?: number[];
  vols?: number[];
  /** Ask less bid around the quoted mid: by the quote's key or label, or in the order of `strikes`. */
  spreads?: Record<string, number> | number[];
}

const width = between(0, LIMITS.vol);
const rowShape = {
  expiry: when,
  delivery: when.optional(),
  atm: vol.optional(),
  pillars: z.record(z.string().regex(PILLAR_PATTERN, 'is not a pillar such as 25P, ATM or 10C'), vol).optional(),
  strikes: list(positive, LIMITS.quotes, 'quotes').optional(),
  vols: list(vol, LIMITS.quotes, 'quotes').optional(),
  spreads: z.union([z.array(width), z.record(z.string(), width)]).optional(),
};

const quoteRow = z
  .looseObject(rowShape)
  .superRefine((row, context) => {
    for (const [key, value] of Object.entries(row)) {
      if (Object.hasOwn(rowShape, key)) continue;
      if (!STRATEGY_PATTERN.test(key)) context.addIssue({ code: 'unrecognized_keys', keys: [key], input: row });
      else
        for (const issue of volSpread.optional().safeParse(value).error?.issues ?? [])
          context.addIssue({ ...issue, path: [key] });
    }
  })
  .meta({
    patternProperties: { [STRATEGY_PATTERN.source]: { type: 'number' } },
    additionalProperties: false,
  }) as z.ZodType<QuoteRow>;

const curve = z.union([
  rate,
  list(
    z.strictObject({ at: when, rate: rate.optional(), discount: positive.optional() }),
    LIMITS.curvePoints,
    'points',
  ).min(1, 'must not be empty'),
]);

const conventions = z.strictObject({
  delta: z.enum(['spot', 'forward']).optional(),
  premiumAdjusted: z.boolean().optional(),
  forwardDeltaAfter: when.nullable().optional(),
  atm: z.enum(['straddle', 'forward']).optional(),
  atmForwardAfter: when.nullable().optional(),
  strangle: z.enum(['smile', 'market']).optional(),
  daysPerYear: between(200, 400).optional(),
  spotLag: count(0, 10).optional(),
  /** When the quotes expire. */
  cut: cut.optional(),
});

const weight = between(0, 1000);

export const marketSchema = z.strictObject({
  underlying: name,
  assetClass: z.enum(['fx', 'equity']).optional(),
  valuationDate: date.optional(),
  /** That day's cut by default. */
  valuationTime: timeOfDay.optional(),
  spot: positive,
  domestic: curve,
  foreign: curve.optional(),
  forwards: list(z.strictObject({ at: when, forward: positive }), LIMITS.curvePoints, 'points')
    .min(1, 'must not be empty')
    .optional(),
  dividends: list(
    z.strictObject({
      at: when,
      paid: when.optional(),
      cash: between(0, 1e15).optional(),
      proportion: between(0, 0.99).optional(),
    }),
    LIMITS.curvePoints,
    'dividends',
  ).optional(),
  holidays: z.record(name, list(date, 20_000, 'holidays')).optional(),
  weights: z
    .strictObject({
      weekend: weight.optional(),
      holiday: weight.optional(),
      events: list(z.strictObject({ at: date, weight }), LIMITS.curvePoints, 'events').optional(),
    })
    .optional(),
  conventions: conventions.optional(),
  /** 0 fits the quotes exactly, and 1 is the smoothest. Without it the quotes decide. */
  smoothing: between(0, 1).optional(),
  smile: z.enum(SMILE_METHODS).optional(),
  quotes: list(quoteRow, LIMITS.expiries, 'expiries'),
  exotics: list(exoticSchema, LIMITS.exotics, 'exotics').optional(),
});

export type MarketSpec = z.infer<typeof marketSchema>;
export type CurveSpec = z.infer<typeof curve>;
export type Conventions = Required<z.infer<typeof conventions>>;
