import type { Step } from '../../engines/dynamics.ts';
import { periodEnds } from '../../market/timeline.ts';
import { last } from '../../numerics/arrays.ts';
import { InputError } from '../../workspace/errors.ts';
import type { MixingSpec } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import { calibrateLocalVol } from '../local-vol/bootstrap.ts';
import { dividendJumps } from '../local-vol/jumps.ts';
import type { Model } from '../model.ts';
import { DEFAULT_MIXING, type Family } from './family.ts';
import { calibrateLeverage, legEnds } from './leverage.ts';

export function mixingSteps(
  { market }: Context,
  family: Family,
  mixing: Exclude<MixingSpec, 'fit' | undefined>,
): Step[] {
  if (typeof mixing === 'number') return [{ until: Infinity, value: mixing }];
  const path = ['models', family.key, 'mixing'];
  if (family.constantMixing && mixing.some(({ value }) => value !== mixing[0].value)) {
    throw new InputError(`${path.join('.')} must be one number, since the state is drawn once.`, path);
  }
  return periodEnds(market.timeline, mixing, path).map((until, n) => ({ until, value: mixing[n].value }));
}

/** A local function on top of `lv`, for a volatility factor. */
export function leveredModel(family: Family): Model {
  return {
    *calibrate(context, horizon) {
      const localVol = yield* calibrateLocalVol(context);
      const fit = yield* family.fit(context);
      const mixing = context.workspace.models?.[family.key]?.mixing ?? DEFAULT_MIXING;
      const model = {
        marginal: localVol.value,
        factor: fit.factor(mixingSteps(context, family, mixing as number)),
        jumps: dividendJumps(context.market),
      };
      const until = last(legEnds(context.market, horizon));
      const inputs = [context.marketKey, model.factor, context.settings.pde, until];
      const leverage = yield* context.cache.stage('leverage', inputs, () => calibrateLeverage(context, model, until));
      return {
        dynamics: { ...model, local: leverage.value },
        parameters: fit.parameters(mixing),
        stages: [localVol, ...fit.stages, leverage],
      };
    },
  };
}
