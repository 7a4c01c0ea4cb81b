// `slv-ou`: the exponential of an Ornstein-Uhlenbeck process as the vol factor.
import { type Family, scaledSteps } from '../leverage/family.ts';
import { leveredModel } from '../leverage/levered-model.ts';
import { atEachMixing } from '../member.ts';
import type { Model } from '../model.ts';
import { calibrateReverting } from './convexity.ts';

const lognormalFamily: Family = {
  key: 'slv-ou',
  *fit(context) {
    const stage = yield* calibrateReverting(context, context.workspace.models?.['slv-ou'] ?? {});
    return {
      stages: [stage],
      factor: (mixing) => ({ kind: 'lognormal', ...stage.value, volOfVol: scaledSteps(mixing, stage.value.volOfVol) }),
      parameters: (mixing) => ({ 'slv-ou': { mixing, ...stage.value } }),
    };
  },
};

export const lognormalSlv: Model = {
  name: 'SLV OU',
  about: 'A lognormal, mean-reverting vol correlated with spot, times a leverage function.',
  colours: ['#c2255c', '#ff7aa8'],
  step: 'SLV OU',
  members: atEachMixing('slv-ou', 'SLV OU', 'Lognormal'),
  ...leveredModel({ family: lognormalFamily }),
};
