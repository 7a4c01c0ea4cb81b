import type { Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { last } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { arbitrageWarnings } from '../smile/arbitrage.ts';

/** A model over the whole market, and on to `horizon` if that is later. */
export const calibrateWhole = (context: Context, model: ModelId, horizon = 0): Task<Calibration> =>
  MODELS[model].calibrate(context, Math.max(horizon, last(context.market.expiries).clock));

export const marketWarnings = ({ quoted, cleaning }: Context): Warning[] => [
  ...quoted.warnings,
  ...(cleaning?.warnings ?? []),
  ...arbitrageWarnings(quoted.expiries),
];

export const stageWarnings = ({ stages }: Calibration): Warning[] => stages.flatMap((stage) => stage.warnings);
