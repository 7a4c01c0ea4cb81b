// What sets one stochastic-local vol model apart from another: its factor, and how mixing scales it.
import type { Factor } from '../../engines/factors/registry.ts';
import type { Step } from '../../engines/periods.ts';
import type { Task } from '../../numerics/task.ts';
import type { MixingKey, MixingSpec, ModelSettings } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import type { Stage } from '../stages.ts';

export interface FactorFit {
  stages: Stage<unknown>[];
  /** `shift` is added to the factor's correlation with spot, in place of any that the workspace gives. */
  factor(mixing: Step[], shift?: number): Factor;
  parameters(mixing: MixingSpec, shift?: number): ModelSettings;
  /** Nothing holds that correlation, so exotic quotes may move it. */
  canShift?: boolean;
}

export interface Family {
  /** The key under `models` that holds its mixing. */
  key: MixingKey;
  /** The other model that its factor is taken from, if any. */
  standsOn?: 'heston';
  /** Mixing is one number for all times. */
  constantMixing?: boolean;
  fit(context: Context): Task<FactorFit>;
}

export const scaledSteps = (mixing: Step[], by: number): Step[] =>
  mixing.map(({ until, value }) => ({ until, value: value * by }));
