import type { Rates } from '../../engines/dynamics.ts';
import { NO_FACTOR } from '../../engines/factors/constant.ts';
import { isStill } from '../../engines/hull-white.ts';
import type { Step } from '../../engines/periods.ts';
import { InputError } from '../../format/errors.ts';
import { segmentEnds } from '../../market/market.ts';
import { periodEnds } from '../../market/timeline.ts';
import { last } from '../../numerics/arrays.ts';
import type { Task } from '../../numerics/task.ts';
import { DEFAULT_MIXING, isFittedMixing, type MixingSpec, type ModelSettings } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import { calibrateLocalVol } from '../local-vol/bootstrap.ts';
import { cashDividends } from '../local-vol/dividends.ts';
import type { Calibration, Model } from '../model.ts';
import type { Stage } from '../stages.ts';
import type { Family } from './family.ts';
import { calibrateLeverage, type Unlevered } from './leverage.ts';
import { fitMixing } from './mixing.ts';
import { calibrateByParticles } from './particles.ts';

function mixingSteps({ market }: Context, family: Family, mixing: Exclude<MixingSpec, string | undefined>): Step[] {
  if (typeof mixing === 'number') return [{ until: Infinity, value: mixing }];
  const path = ['models', family.key, 'mixing'];
  if (family.constantMixing && mixing.some(({ value }) => value !== mixing[0].value)) {
    throw new InputError(`${path.join('.')} must be one number, since the state is drawn once.`, path);
  }
  return periodEnds(market.timeline, mixing, path).map((until, n) => ({ until, value: mixing[n].value }));
}

/** The family's factor at its mixing. A mixing is fitted under fixed rates, whatever the model's own. */
function* mixedFactor(
  context: Context,
  family: Family,
): Task<Omit<Calibration, 'dynamics'> & Pick<Unlevered, 'factor'>> {
  const { workspace, market, marketKey, settings, cache } = context;
  const { stages, factor, parameters, canShift = false } = yield* family.fit(context);
  const given = workspace.models?.[family.key]?.mixing ?? DEFAULT_MIXING;
  if (!isFittedMixing(given))
    return { stages, parameters: parameters(given), factor: factor(mixingSteps(context, family, given)) };
  const inputs = [
    marketKey,
    workspace.market.exotics,
    given,
    canShift,
    factor([{ until: Infinity, value: 0.5 }]),
    settings.pde,
    settings.mc,
  ];
  // The exotics may expire after the horizon that was asked for.
  const marginal = (yield* calibrateLocalVol(context, Infinity)).value.slices;
  const isOneNumber = !!family.constantMixing || given === 'fit-one';
  const modelAt = (mixing: Step[], shift?: number): Unlevered => ({
    marginal,
    dividends: cashDividends(market),
    factor: factor(mixing, shift),
  });
  const stage = yield* cache.stage('mixing', inputs, () =>
    fitMixing(context, { key: family.key, isOneNumber, canShift, modelAt }),
  );
  const { periods, shift } = stage.value;
  const mixing = isOneNumber ? periods[0].mixing : periods.map(({ until, mixing: value }) => ({ until, value }));
  return {
    stages: [...stages, stage],
    parameters: parameters(mixing, shift),
    factor: factor(mixingSteps(context, family, mixing), shift),
  };
}

interface Parts {
  family?: Family;
  rates?(context: Context): Task<Stage<{ rates: Rates; parameters: ModelSettings['rates'] }>>;
  byParticles?: boolean;
}

/** Every stage but the leverage, and the time that it must reach. */
function* unlevered(
  context: Context,
  parts: Parts,
  horizon: number,
): Task<Omit<Calibration, 'dynamics'> & { model: Unlevered; until: number }> {
  const { market } = context;
  const ratesStage = parts.rates && (yield* parts.rates(context));
  const until = last(segmentEnds(market, parts.byParticles ? Math.max(horizon, last(market.expiries).clock) : horizon));
  const localVol = yield* calibrateLocalVol(context, until);
  const { factor, stages, parameters } = parts.family
    ? yield* mixedFactor(context, parts.family)
    : { factor: NO_FACTOR, stages: [], parameters: {} };
  const given = ratesStage?.value.rates;
  const rates = given && isStill(given.domestic) && isStill(given.foreign) ? undefined : given;
  return {
    model: { marginal: localVol.value.slices, dividends: cashDividends(market), factor, rates },
    until,
    parameters: { ...parameters, ...(ratesStage && { rates: ratesStage.value.parameters }) },
    stages: [localVol, ...stages, ...(ratesStage ? [ratesStage] : [])],
  };
}

/** A local function on top of `lv`, for a volatility factor, for random rates, or for both. */
export function leveredModel(parts: Parts): Omit<Model, 'name' | 'about' | 'colours'> {
  const { family, byParticles = false } = parts;
  return {
    settings: [family?.key, family?.standsOn, parts.rates && ('rates' as const)].filter((key) => key !== undefined),
    standsOn: family?.standsOn ? ['lv', family.standsOn] : ['lv'],
    local: family ? 'leverage' : 'vol',
    mixing: family?.key,
    constantMixing: family?.constantMixing,
    randomVol: !!family,
    randomRates: !!parts.rates,
    pathsOnly: byParticles,
    fitFactor:
      family &&
      function* (context, inForce) {
        const { parameters } = yield* family.fit(context);
        return parameters(inForce[family.key]?.mixing, inForce.slv?.correlationShift);
      },
    outline:
      parts.rates &&
      function* (context, horizon) {
        const { model } = yield* unlevered(context, parts, horizon);
        return { ...model, local: model.marginal };
      },
    *calibrate(context, horizon) {
      const { marketKey, settings, cache } = context;
      const { model, until, parameters, stages } = yield* unlevered(context, parts, horizon);
      const inputs = [marketKey, model.factor, model.rates, until, settings.pde, byParticles && settings.mc.seed];
      const leverage = yield* cache.stage('leverage', inputs, () =>
        (byParticles ? calibrateByParticles : calibrateLeverage)(context, model, until),
      );
      return { dynamics: { ...model, local: leverage.value }, parameters, stages: [...stages, leverage] };
    },
  };
}
