// `slv-chain`: a mean-reverting log vol on a few states, independent of spot.
import { type Family, scaledSteps } from '../leverage/family.ts';
import { leveredModel } from '../leverage/levered-model.ts';
import { atEachMixing, type MemberSpec, MIXINGS } from '../member.ts';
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

/** A vol that remembers for two years, and one that forgets in three months. The vol of vol is fitted to each. */
const MEAN_REVERSIONS = [0.5, 4];
const MIDDLE_MIXING = MIXINGS[1];

const revertingMembers = MEAN_REVERSIONS.map((meanReversion): MemberSpec => ({
  name: `SLV chain, mixing ${MIDDLE_MIXING}, mean reversion ${meanReversion}`,
  group: 'Chain, other reversions',
  traits: { factor: 'Chain', mixing: MIDDLE_MIXING, 'mean reversion': meanReversion },
  settings: { 'slv-chain': { mixing: MIDDLE_MIXING, meanReversion } },
  freed: ['volOfVol'],
}));

export const chainSlv: Model = {
  name: 'SLV chain',
  about: 'The same vol as a Markov chain that is independent of spot.',
  colours: ['#9c36b5', '#db8cf0'],
  step: 'SLV chain',
  members: [...atEachMixing('slv-chain', 'SLV chain', 'Chain'), ...revertingMembers],
  ...leveredModel({ family: chainFamily }),
};
