// How near each model comes to the quoted exotics.
import { InputError } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { largest, mean, rootMeanSquare } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { unitOfPrice, valueTrades } from '../pricing/ladder.ts';

/** In basis points of each quote's payout, or of its foreign notional. */
export interface ModelRank {
  model: ModelId;
  /** Over all the quotes, over those with some weight, and over those with none, which test a fit. */
  rmsBp?: number;
  fittedRmsBp?: number;
  heldOutRmsBp?: number;
  meanBp?: number;
  maxBp?: number;
  /** Why it has no figures. */
  error?: string;
}

export function* rankModel(context: Context, { model }: { model: ModelId }): Task<ModelRank> {
  const exotics = (context.quoted.spec.exotics ?? []).filter(({ notional }) => notional !== 0);
  if (!exotics.length)
    throw new InputError('There are no quotes in market.exotics to rank the models against.', ['exotics']);
  let values: number[];
  try {
    values = yield* valueTrades(context, model, exotics);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { model, error: error.message };
  }
  const errors = exotics.map((quote, q) =>
    Math.abs((1e4 * (values[q] - quote.price / (quote.notional ?? 1))) / unitOfPrice(context, quote)),
  );
  const rmsWhere = (isHeldOut: boolean): number | undefined => {
    const some = errors.filter((_, q) => (exotics[q].weight === 0) === isHeldOut);
    return some.length ? rootMeanSquare(some) : undefined;
  };
  return {
    model,
    rmsBp: rootMeanSquare(errors),
    fittedRmsBp: rmsWhere(false),
    heldOutRmsBp: rmsWhere(true),
    meanBp: mean(errors),
    maxBp: largest(errors),
  };
}
