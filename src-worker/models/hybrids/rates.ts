import type { HullWhite, Rates } from '../../engines/dynamics.ts';
import { rateLoadings } from '../../engines/monte-carlo/steps/rate-steps.ts';
import { InputError, type Warning } from '../../format/errors.ts';
import type { Market } from '../../market/market.ts';
import { periodEnds } from '../../market/timeline.ts';
import { instant, type Task } from '../../numerics/task.ts';
import { DEFAULT_RATES, type HullWhiteSpec, type ModelSettings } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import type { Stage } from '../stages.ts';
import { bootstrapVol } from './swaptions.ts';

type RatesSpec = NonNullable<ModelSettings['rates']>;

export interface RatesFit {
  rates: Rates;
  /** The same in the workspace's shape, with each vol in place of its swaptions. */
  parameters: RatesSpec;
}

function resolveRate(
  { curves, timeline }: Market,
  side: 'domestic' | 'foreign',
  spec: HullWhiteSpec,
  warnings: Warning[],
): { rate: HullWhite; parameters: HullWhiteSpec } {
  const path = ['models', 'rates', side];
  const { meanReversion = DEFAULT_RATES[side].meanReversion, vol = DEFAULT_RATES[side].vol, swaptions } = spec;
  if (swaptions && spec.vol !== undefined)
    throw new InputError(`${path.join('.')} has both "vol" and "swaptions": give one of them.`, [...path, 'vol']);
  if (swaptions) {
    const { steps, warnings: misfits } = bootstrapVol(swaptions, meanReversion, curves[side], timeline, [
      ...path,
      'swaptions',
    ]);
    warnings.push(...misfits);
    const rate = {
      meanReversion,
      vol: steps.map(({ until, value }, n) => ({ until: n < steps.length - 1 ? until : Infinity, value })),
    };
    return { rate, parameters: { meanReversion, vol: steps.map(({ when, value }) => ({ until: when, value })) } };
  }
  const steps =
    typeof vol === 'number'
      ? [{ until: Infinity, value: vol }]
      : periodEnds(timeline, vol, [...path, 'vol']).map((until, n) => ({ until, value: vol[n].value }));
  return { rate: { meanReversion, vol: steps }, parameters: { meanReversion, vol } };
}

function resolveRates(market: Market, spec: RatesSpec): { value: RatesFit; warnings: Warning[] } {
  const sides = ['domestic', 'foreign'] as const;
  const correlation = { ...DEFAULT_RATES.correlation, ...spec.correlation };
  const defaults = [
    ...sides.flatMap((side) => [
      spec[side]?.meanReversion === undefined && `${side} mean reversion ${DEFAULT_RATES[side].meanReversion}`,
      spec[side]?.vol === undefined && !spec[side]?.swaptions && `${side} vol ${100 * DEFAULT_RATES[side].vol}%`,
    ]),
    ...Object.entries(DEFAULT_RATES.correlation).map(
      ([key, value]) =>
        !Object.hasOwn(spec.correlation ?? {}, key) &&
        `${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} correlation ${value}`,
    ),
  ].filter(Boolean);
  const warnings: Warning[] = defaults.length
    ? [
        {
          code: 'rates-default',
          message: `The rate model is not from this market; it takes illustrative defaults: ${defaults.join(', ')}.`,
        },
      ]
    : [];
  const [domestic, foreign] = sides.map((side) => resolveRate(market, side, spec[side] ?? {}, warnings));
  const rates = { domestic: domestic.rate, foreign: foreign.rate, correlation };
  rateLoadings(rates, 0);
  return {
    value: { rates, parameters: { domestic: domestic.parameters, foreign: foreign.parameters, correlation } },
    warnings,
  };
}

export function calibrateRates({ workspace, market, marketKey, cache }: Context): Task<Stage<RatesFit>> {
  const spec = workspace.models?.rates ?? {};
  return cache.stage('rates', [marketKey, spec], () => instant(() => resolveRates(market, spec)));
}
