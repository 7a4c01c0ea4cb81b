import * as z from 'zod';
import { between, count, list, name, rate, volSpread } from '../format/fields.ts';
import { FORMAT, LIMITS } from '../format/limits.ts';
import { tradeSchema } from '../products/registry.ts';
import { historySchema } from './history-schema.ts';
import { marketSchema } from './market-schema.ts';
import { modelsSchema } from './model-schema.ts';
import { settingsSchema } from './settings.ts';

/** Spot moves by a share of itself; the rest are added to the quotes and rates. */
const scenario = z.strictObject({
  name,
  spot: between(-0.95, 10).optional(),
  atm: volSpread.optional(),
  riskReversal: volSpread.optional(),
  butterfly: volSpread.optional(),
  domestic: rate.optional(),
  foreign: rate.optional(),
  /** Calendar days that pass after the move. */
  days: count(0, 365 * LIMITS.years).optional(),
});

export const workspaceSchema = z.strictObject({
  $schema: z.string().optional(),
  format: z.literal(FORMAT),
  title: name.optional(),
  note: z.string().max(5000, 'must be at most 5000 characters').optional(),
  market: marketSchema,
  /** With `market`, the three pairs of three currencies. */
  triangle: z.array(marketSchema).length(2, 'must hold two markets').optional(),
  history: historySchema.optional(),
  models: modelsSchema.optional(),
  trades: list(tradeSchema, LIMITS.trades, 'trades').optional(),
  scenarios: list(scenario, 100, 'scenarios').optional(),
  settings: settingsSchema.optional(),
  /** What the page had on screen. The engine does not read it. */
  view: z.record(z.string(), z.unknown()).optional(),
});

/** The whole state of a piece of work: a market, model settings and trades. */
export type Workspace = z.infer<typeof workspaceSchema>;
export type Scenario = z.infer<typeof scenario>;
