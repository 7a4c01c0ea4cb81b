// Whether a history rules a model out.
import { hasFourFactors } from '../engines/dynamics.ts';
import type { Context } from '../models/context.ts';
import { hasGrid } from '../models/model.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { last } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { gatherEvidence, pool, type TenorEvidence } from './evidence.ts';
import { modelBeta } from './model-beta.ts';

/** The model's beta at each tenor, as the context configures it. Undefined if it has none at one of them. */
export function* modelBetas(context: Context, model: ModelId, tenors: TenorEvidence[]): Task<number[] | undefined> {
  if (!hasGrid(MODELS[model]) || !MODELS[model].local) return undefined;
  const { dynamics } = yield* quietly(MODELS[model].calibrate(context, last(tenors).maturity.clock));
  if (hasFourFactors(dynamics)) return undefined;
  const betas: number[] = [];
  for (const { maturity } of tenors) {
    const beta = yield* modelBeta(context, dynamics, maturity);
    if (beta === undefined) return undefined;
    betas.push(beta);
  }
  return betas;
}

/**
 * Whether the workspace's history rejects the model, at 19 in 20: 1 if the model's beta is too high, −1 if it is too low,
 * and otherwise 0. Undefined when the history cannot tell.
 */
export function* sideOfHistory(context: Context, model: ModelId): Task<number | undefined> {
  const { tenors } = yield* gatherEvidence(context);
  const betas = tenors.length ? yield* modelBetas(context, model, tenors) : undefined;
  if (!betas) return undefined;
  const { shareOf, share, margin } = pool(tenors);
  const gap = shareOf(betas) - share;
  return Math.abs(gap) > margin ? Math.sign(gap) : 0;
}
