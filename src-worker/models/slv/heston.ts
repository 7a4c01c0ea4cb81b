// `slv`: Heston's variance, with its ξ and ρ scaled by the mixing, under a leverage function.
import { type Factor, type Heston, periodAt, type Step } from '../../engines/dynamics.ts';
import { distinctTimes } from '../../numerics/arrays.ts';
import { calibrateHeston } from '../heston/calibrate.ts';
import type { Family } from '../leverage/family.ts';
import { leveredModel } from '../leverage/levered-model.ts';
import type { Model } from '../model.ts';

function withMixing({ v0, periods }: Heston, mixing: Step[], mixCorrelation: boolean): Factor {
  const changes = [...periods, ...mixing].map(({ until }) => until).filter(Number.isFinite);
  const mixed = [...distinctTimes(changes), Infinity].map((until) => {
    const period = periodAt(periods, until);
    const { value } = periodAt(mixing, until);
    return { ...period, until, xi: value * period.xi, rho: (mixCorrelation ? value : 1) * period.rho };
  });
  return { kind: 'square-root', v0, periods: mixed };
}

export const hestonFamily: Family = {
  key: 'slv',
  standsOn: 'heston',
  *fit(context) {
    const stage = yield* calibrateHeston(context);
    const { mixCorrelation = true } = context.workspace.models?.slv ?? {};
    return {
      stages: [stage],
      factor: (mixing) => withMixing(stage.value.heston, mixing, mixCorrelation),
      parameters: (mixing) => ({ heston: stage.value.parameters, slv: { mixing, mixCorrelation } }),
    };
  },
};

export const hestonSlv: Model = {
  name: 'SLV',
  about: 'Heston’s variance times a leverage function, so that every quote reprices.',
  colours: ['#cf4a0c', '#ff8f52'],
  step: 'Leverage',
  ...leveredModel({ family: hestonFamily }),
};
