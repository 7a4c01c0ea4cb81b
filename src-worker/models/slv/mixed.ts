// `slv-mixed`: one of a few vol levels, drawn once at the start.
import { instant } from '../../numerics/task.ts';
import type { Family } from '../leverage/family.ts';
import { leveredModel } from '../leverage/levered-model.ts';
import { atEachMixing } from '../member.ts';
import type { Model } from '../model.ts';
import { fitDispersion } from './convexity.ts';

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

export const mixedSlv: Model = {
  name: 'SLV mixed',
  about: 'One vol shock drawn at the start, times a leverage function.',
  colours: ['#a36200', '#f2b134'],
  step: 'SLV mixed',
  members: atEachMixing('slv-mixed', 'SLV mixed', 'One shock'),
  ...leveredModel({ family: statesFamily }),
};
