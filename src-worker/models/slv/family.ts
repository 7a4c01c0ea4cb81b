// What sets one stochastic-local vol model apart from another: its factor, and how mixing scales it.
import { type Factor, periodAt, type Step } from '../../engines/dynamics.ts';
import { distinctTimes } from '../../numerics/arrays.ts';
import type { Task } from '../../numerics/task.ts';
import type { MixingSpec, ModelSettings } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import { calibrateHeston } from '../heston/calibrate.ts';
import type { Stage } from '../stages.ts';

export interface FactorFit {
  stages: Stage<unknown>[];
  factor(mixing: Step[]): Factor;
  parameters(mixing: MixingSpec): ModelSettings;
}

export interface Family {
  /** The key under `models` that holds its mixing. */
  key: 'slv' | 'slv-ou' | 'slv-chain' | 'slv-mixed';
  /** Mixing is one number for all times. */
  constantMixing?: boolean;
  fit(context: Context): Task<FactorFit>;
}

export const DEFAULT_MIXING = 0.6;

export const hestonFamily: Family = {
  key: 'slv',
  *fit(context) {
    const stage = yield* calibrateHeston(context);
    const { v0, periods } = stage.value.heston;
    const { mixCorrelation = true } = context.workspace.models?.slv ?? {};
    return {
      stages: [stage],
      factor: (mixing) => ({
        kind: 'square-root',
        v0,
        periods: [
          ...distinctTimes([...periods, ...mixing].map(({ until }) => until).filter(Number.isFinite)),
          Infinity,
        ].map((until) => {
          const period = periodAt(periods, until);
          const { value } = periodAt(mixing, until);
          return { ...period, until, xi: value * period.xi, rho: (mixCorrelation ? value : 1) * period.rho };
        }),
      }),
      parameters: (mixing) => ({ heston: stage.value.parameters, slv: { mixing, mixCorrelation } }),
    };
  },
};
