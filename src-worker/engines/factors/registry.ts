// Every kind of volatility factor. Other files ask `behaviourOf`, and never test for a kind.
import { chain } from './chain.ts';
import { constant } from './constant.ts';
import type { FactorBehaviour } from './kind.ts';
import { lognormal } from './lognormal.ts';
import { squareRoot } from './square-root.ts';
import { fixedStates } from './states.ts';

const KINDS = {
  none: constant,
  'square-root': squareRoot,
  lognormal,
  chain,
  states: fixedStates,
};

/** Plain data, so that it can be sent between workers. */
export type Factor = Parameters<(typeof KINDS)[keyof typeof KINDS]>[0];

export function behaviourOf(factor: Factor): FactorBehaviour<Factor> {
  if (!Object.hasOwn(KINDS, factor.kind)) throw new Error(`There is no kind of factor ${JSON.stringify(factor.kind)}.`);
  return (KINDS[factor.kind] as (factor: Factor) => FactorBehaviour<Factor>)(factor);
}

export const isRandom = (factor: Factor): boolean => behaviourOf(factor).nature !== 'constant';

/** What L is multiplied by over a step. */
export const localScale = (factor: Factor, from: number, to: number): number =>
  behaviourOf(factor).localScale?.(from, to) ?? 1;

/** Multiplies values of L by that, in place. */
export function scaleLocal(factor: Factor, from: number, to: number, values: Float64Array): Float64Array {
  const scale = localScale(factor, from, to);
  if (scale !== 1) for (let i = 0; i < values.length; i++) values[i] *= scale;
  return values;
}
