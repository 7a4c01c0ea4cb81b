// What sets one stochastic-local vol model apart from another: its factor, and how mixing scales it.
import type { Factor, Step } from '../../engines/dynamics.ts';
import type { Task } from '../../numerics/task.ts';
import type { MixingKey, MixingSpec, ModelSettings } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import type { Stage } from '../stages.ts';

export interface FactorFit {
  stages: Stage<unknown>[];
  factor(mixing: Step[]): Factor;
  parameters(mixing: MixingSpec): ModelSettings;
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
