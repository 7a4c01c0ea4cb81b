// `heston`: dv = κ(θ − v) dt + ξ√v dW, with parameters that are constant by period.
import { hasFourierPrice, hestonValue } from '../../engines/analytic/heston.ts';
import { type Dynamics, flatSlice, makeSlice } from '../../engines/dynamics.ts';
import { type Heston, meanVariance } from '../../engines/factors/square-root.ts';
import { periodAt } from '../../engines/periods.ts';
import { tabulate } from '../../numerics/arrays.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import type { ModelSettings } from '../../workspace/model-schema.ts';
import type { Model } from '../model.ts';
import { calibrateHeston } from './calibrate.ts';

/** Heston in the common shape. Its marginal is only a sketch that sizes grids: E[v | x] grows linearly in each wing. */
export function hestonDynamics(factor: Heston): Dynamics {
  const ends = Array.from({ length: 12 }, (_, k) => 2 ** (k - 6));
  const marginal = ends.map((until, k) => {
    const { kappa, xi, rho } = periodAt(factor.periods, until);
    const variance = meanVariance(factor, ends[k - 1] ?? 0, until);
    const slope = (xi * decayIntegral(kappa, until)) / until;
    const nodes = tabulate(41, (i) => Math.sqrt(variance * until) * Math.sinh((i - 20) / 4));
    return makeSlice(
      until,
      nodes,
      nodes.map((x) => Math.sqrt(variance + 0.6 * slope * Math.abs(x) * (1 + rho * Math.sign(x)))),
    );
  });
  return {
    local: [flatSlice(Infinity, 1)],
    marginal,
    factor: { kind: 'square-root', ...factor, pure: true },
    dividends: [],
  };
}

/** There is no local part to carry a move of the vols, so √v₀ and √θ move instead. */
function shifted(parameters: ModelSettings, shift: number): ModelSettings {
  const moved = (variance = 0): number => Math.max(Math.sqrt(variance) + shift, 0.01 * Math.sqrt(variance)) ** 2;
  const { v0, periods = [] } = parameters.heston ?? {};
  return { heston: { v0: moved(v0), periods: periods.map((period) => ({ ...period, theta: moved(period.theta) })) } };
}

const flat = (variance: number, trace: number): ModelSettings => ({
  heston: { v0: variance, periods: [{ kappa: 1, theta: variance, xi: trace * Math.sqrt(variance), rho: 0 }] },
});

export const heston: Model = {
  name: 'Heston',
  about: 'Variance that is itself random and mean-reverting. It fits the smile only roughly.',
  colours: ['#13814f', '#4cc38a'],
  step: 'Heston',
  settings: ['heston'],
  randomVol: true,
  dividends: 'proportional',
  ownVols: { shifted, flat },
  *calibrate(context) {
    const stage = yield* calibrateHeston(context);
    return {
      dynamics: hestonDynamics(stage.value.heston),
      parameters: { heston: stage.value.parameters },
      stages: [stage],
    };
  },
  *fitFactor(context) {
    return { heston: (yield* calibrateHeston(context)).value.parameters };
  },
  closedForm: {
    accuracy: 1e-8,
    covers: hasFourierPrice,
    value: (_, { dynamics }, contract) => ({ value: hestonValue(dynamics.factor as Heston, contract) }),
  },
};
