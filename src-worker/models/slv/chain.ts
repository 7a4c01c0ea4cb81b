// `slv-chain`: a mean-reverting log vol on a few states, independent of spot.
import { type Family, scaledSteps } from '../leverage/family.ts';
import { leveredModel } from '../leverage/levered-model.ts';
import type { Model } from '../model.ts';
import { calibrateReverting } from './convexity.ts';

const chainFamily: Family = {
  key: 'slv-chain',
  *fit(context) {
    const { states = 7, ...held } = context.workspace.models?.['slv-chain'] ?? {};
    const stage = yield* calibrateReverting(context, held);
    const { meanReversion, volOfVol } = stage.value;
    return {
      stages: [stage],
      factor: (mixing) => ({ kind: 'chain', states, meanReversion, volOfVol: scaledSteps(mixing, volOfVol) }),
      parameters: (mixing) => ({ 'slv-chain': { mixing, meanReversion, volOfVol, states } }),
    };
  },
};

export const chainSlv: Model = {
  name: 'SLV chain',
  about: 'The same vol as a Markov chain that is independent of spot.',
  colours: ['#9c36b5', '#db8cf0'],
  step: 'SLV chain',
  ...leveredModel({ family: chainFamily }),
};
