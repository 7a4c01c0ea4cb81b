import type { ReactNode } from 'react';
import { MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { ChoiceField, Field } from '../../parts/controls/Field.tsx';
import { Panel } from '../../parts/controls/Panel.tsx';
import { HestonParameters } from './HestonParameters.tsx';
import { FactorParameters } from './FactorParameters.tsx';
import { RateParameters } from '../../shared/RateParameters.tsx';
import { MIXING_KEYS } from '../../../src-worker/workspace/model-schema.ts';

export function Parameters({ switcher }: { switcher: ReactNode }): ReactNode {
  const [models] = useView('models');
  const used = new Set(models.flatMap((id) => MODEL_INFO[id].settings ?? []));
  return (
    <>
      <div className="toolbar">
        {switcher}
        <span className="note">For the compared models. Add one under Models to see its settings.</span>
      </div>
      <div className="panels settings">
        {used.has('vv') && (
          <Panel
            id="vanna-volga"
            title="Vanna-volga"
            note="Desks scale the smile’s cost by the chance that a barrier is never touched."
          >
            <div className="toolbar">
              <ChoiceField
                label="Weighting"
                path={['models', 'vv', 'weighting']}
                options={[
                  ['survival', 'By the no-touch probability'],
                  ['none', 'None: the full cost'],
                ]}
              />
            </div>
          </Panel>
        )}
        {used.has('lv-grid') && (
          <Panel id="grid-lv" title="Grid LV" note={MODEL_INFO['lv-grid'].about}>
            <div className="fields">
              <Field label="Time nodes" path={['models', 'lv-grid', 'timeNodes']} placeholder="18, or more" />
              <Field label="State nodes" path={['models', 'lv-grid', 'stateNodes']} placeholder="11" />
              <ChoiceField
                label="Fitted on"
                path={['models', 'lv-grid', 'fitOn']}
                options={[
                  ['lattice', 'The lattice'],
                  ['mc', 'Fixed paths'],
                ]}
              />
            </div>
          </Panel>
        )}
        {used.has('heston') && <HestonParameters />}
        {MIXING_KEYS.map((key) => used.has(key) && <FactorParameters key={key} model={key} />)}
        {used.has('rates') && <RateParameters />}
      </div>
    </>
  );
}
