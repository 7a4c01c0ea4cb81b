import type { ReactNode } from 'react';
import { MODEL_INFO } from '../models.ts';
import { useView } from '../store/view.ts';
import { ToggleField } from '../ui/Field.tsx';
import { Panel } from '../ui/Panel.tsx';
import { HestonParameters } from './HestonParameters.tsx';
import { MixingEditor } from './Mixing.tsx';

export function Parameters({ switcher }: { switcher: ReactNode }): ReactNode {
  const [models] = useView('models');
  const used = new Set(models.flatMap((id) => MODEL_INFO[id].settings));
  return (
    <>
      <div className="toolbar">
        {switcher}
        <span className="note">For the compared models. Add a model above to see its settings.</span>
      </div>
      <div className="panels">
        {used.has('heston') && <HestonParameters />}
        {used.has('slv') && (
          <Panel title="SLV" note={MODEL_INFO.slv.about}>
            <MixingEditor model="slv" />
            <ToggleField
              label="Mixing scales the correlation too"
              path={['models', 'slv', 'mixCorrelation']}
              fallback
            />
          </Panel>
        )}
      </div>
    </>
  );
}
