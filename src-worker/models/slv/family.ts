// What sets one stochastic-local vol model apart from another: its factor, and how mixing scales it.
import { type Factor, periodAt, type Step } from '../../engines/dynamics.ts';
import { distinctTimes } from '../../numerics/arrays.ts';
import { instant, type Task } from '../../numerics/task.ts';
import type { MixingKey, MixingSpec, ModelSettings } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import { calibrateHeston } from '../heston/calibrate.ts';
import type { Stage } from '../stages.ts';
import { type Convexity, fitDispersion, fitReverting } from './convexity.ts';

export interface FactorFit {
  stages: Stage<unknown>[];
  factor(mixing: Step[]): Factor;
  parameters(mixing: MixingSpec): ModelSettings;
}

export interface Family {
  /** The key under `models` that holds its mixing. */
  key: MixingKey;
  /** Mixing is one number for all times. */
  constantMixing?: boolean;
  fit(context: Context): Task<FactorFit>;
}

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

function* reverting({ market, marketKey, cache }: Context, held: Partial<Convexity>): Task<Stage<Convexity>> {
  const { meanReversion, volOfVol, correlation } = held;
  return yield* cache.stage('factor', [marketKey, meanReversion, volOfVol, correlation], () =>
    instant(() => fitReverting(market, held)),
  );
}

const scaled = (mixing: Step[], by: number): Step[] => mixing.map(({ until, value }) => ({ until, value: value * by }));

export const lognormalFamily: Family = {
  key: 'slv-ou',
  *fit(context) {
    const stage = yield* reverting(context, context.workspace.models?.['slv-ou'] ?? {});
    return {
      stages: [stage],
      factor: (mixing) => ({ kind: 'lognormal', ...stage.value, volOfVol: scaled(mixing, stage.value.volOfVol) }),
      parameters: (mixing) => ({ 'slv-ou': { mixing, ...stage.value } }),
    };
  },
};

export const chainFamily: Family = {
  key: 'slv-chain',
  *fit(context) {
    const { states = 7, ...held } = context.workspace.models?.['slv-chain'] ?? {};
    const stage = yield* reverting(context, held);
    const { meanReversion, volOfVol } = stage.value;
    return {
      stages: [stage],
      factor: (mixing) => ({ kind: 'chain', states, meanReversion, volOfVol: scaled(mixing, volOfVol) }),
      parameters: (mixing) => ({ 'slv-chain': { mixing, meanReversion, volOfVol, states } }),
    };
  },
};

export const statesFamily: Family = {
  key: 'slv-mixed',
  constantMixing: true,
  *fit({ workspace, market, marketKey, cache }) {
    const { states = 3, dispersion: held } = workspace.models?.['slv-mixed'] ?? {};
    const stage = yield* cache.stage('factor', ['dispersion', marketKey, held], () =>
      instant(() => (held === undefined ? fitDispersion(market) : { value: held, warnings: [] })),
    );
    return {
      stages: [stage],
      factor: (mixing) => ({ kind: 'states', states, dispersion: mixing[0].value * stage.value }),
      parameters: (mixing) => ({ 'slv-mixed': { mixing, dispersion: stage.value, states } }),
    };
  },
};
