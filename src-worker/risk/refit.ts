// A shock holds the factor's parameters, and an edit of the market fits them again. This is that second fit.
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { quietly, type Task } from '../numerics/task.ts';
import type { ModelSettings } from '../workspace/model-schema.ts';
import { shockedContext, type Shock } from './shocks.ts';

/** A fit repeats itself to this many digits on a market that differs only by rounding, as after a move of spot. */
const SURE_DIGITS = 7;

const rounded = (parameters: ModelSettings): string =>
  JSON.stringify(parameters, (_, value: unknown) =>
    typeof value === 'number' ? value.toPrecision(SURE_DIGITS) : value,
  );

/** The parameters that an edit of the market by this shock would give, unless they are still those `inForce`. */
export function* refitAfter(
  base: Context,
  model: ModelId,
  inForce: ModelSettings,
  shock: Shock,
): Task<ModelSettings | undefined> {
  const { fitFactor } = MODELS[model];
  if (!fitFactor) return undefined;
  // As in an edit, the workspace alone says which parameters are held.
  const shocked = shockedContext(base, model, {}, shock);
  const edited = { ...shocked, workspace: { ...shocked.workspace, models: base.workspace.models } };
  const fitted = { ...inForce, ...(yield* quietly(fitFactor(edited, inForce))) };
  return rounded(fitted) === rounded(inForce) ? undefined : fitted;
}
