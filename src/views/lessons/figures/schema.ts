// The numbers that a lesson's text may quote.
import * as z from 'zod';
import { SMILE_METHODS } from '../../../../src-worker/workspace/market-schema.ts';
import { ENGINE_IDS } from '../../../../src-worker/workspace/model-schema.ts';
import { JOINT_MODELS } from '../../../../src-worker/workspace/triangle.ts';
import { ALL_MODELS } from '../../../state/models.ts';

const METHOD_PICTURES = [
  'dupireParts',
  'latticeParts',
  'latticeErrors',
  'forwardParts',
  'descent',
  'pointSets',
  'bridgedPath',
  'pathErrors',
  'rollback',
] as const;

const model = z.enum(ALL_MODELS);
/** An expiry as the grid labels it. */
const expiry = z.string();
export const shown = { digits: z.number().int().min(0).max(8).optional(), scale: z.number().optional() };

/** A number in a step's text, computed from the workspace as it stands. */
export const figureSchema = z.discriminatedUnion('of', [
  z.strictObject({ of: z.literal('value'), path: z.string(), ...shown }),
  z.strictObject({ of: z.literal('pillar'), expiry, label: z.string(), field: z.enum(['vol', 'strike']), ...shown }),
  z.strictObject({ of: z.literal('arbitrages'), ...shown }),
  z.strictObject({
    of: z.literal('fit'),
    model,
    field: z.enum(['rmsBp', 'maxBp', 'medianBp', 'averagePriceError', 'iterations', 'quotes', 'setAside']),
    ...shown,
  }),
  z.strictObject({ of: z.literal('parameter'), model, path: z.string(), ...shown }),
  z.strictObject({
    of: z.literal('surface'),
    kind: z.enum(['implied', 'local', 'leverage']),
    model,
    expiry,
    field: z.enum(['atm', 'skew', 'butterfly', 'lowest', 'highest']),
    ...shown,
  }),
  z.strictObject({
    of: z.literal('price'),
    trade: z.string(),
    model,
    engine: z.enum(ENGINE_IDS).optional(),
    field: z.enum(['pv', 'error']).optional(),
    ...shown,
  }),
  z.strictObject({ of: z.literal('forwardSmile'), model, expiry, field: z.enum(['butterfly', 'today']), ...shown }),
  z.strictObject({ of: z.literal('ratesShare'), expiry, ...shown }),
  z.strictObject({ of: z.literal('method'), picture: z.enum(METHOD_PICTURES), field: z.string(), ...shown }),
  z.strictObject({
    of: z.literal('smile'),
    method: z.enum(SMILE_METHODS),
    field: z.enum(['missBp', 'leastDensity']),
    ...shown,
  }),
  z.strictObject({ of: z.literal('rank'), model, field: z.enum(['rmsBp', 'fittedRmsBp', 'heldOutRmsBp']), ...shown }),
  z.strictObject({
    of: z.literal('vegaMap'),
    trade: z.string(),
    model,
    field: z.enum(['total', 'gains', 'losses']),
    ...shown,
  }),
  z.strictObject({ of: z.literal('bucket'), trade: z.string(), model, expiry, quote: z.string(), ...shown }),
  z.strictObject({
    of: z.literal('beta'),
    model,
    expiry,
    field: z.enum(['riskReversalBeta', 'standardError', 'localVolBeta', 'staleDays', 'model']),
    ...shown,
  }),
  z.strictObject({ of: z.literal('historyMixing'), model, field: z.enum(['mixing', 'low', 'high']), ...shown }),
  z.strictObject({ of: z.literal('range'), trade: z.string(), field: z.enum(['low', 'high', 'kept']), ...shown }),
  z.strictObject({ of: z.literal('fairStrike'), trade: z.string(), model, ...shown }),
  z.strictObject({ of: z.literal('jointPrice'), trade: z.string(), model: z.enum(JOINT_MODELS), ...shown }),
  z.strictObject({
    of: z.literal('cross'),
    model: z.enum(JOINT_MODELS),
    expiry,
    field: z.enum(['maxBp', 'cappedShare']),
    ...shown,
  }),
  z.strictObject({ of: z.literal('correlation'), expiry, field: z.enum(['centre', 'lowest', 'highest']), ...shown }),
]);

export type LessonFigure = z.infer<typeof figureSchema>;
