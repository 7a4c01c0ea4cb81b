import type { ReactNode } from 'react';
import type { MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { valueAt } from '../../../src-worker/workspace/parse.ts';
import { Field, ToggleField } from '../../parts/controls/Field.tsx';
import { Panel } from '../../parts/controls/Panel.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { MixingEditor } from './MixingEditor.tsx';

const REVERTING = [
  ['meanReversion', 'Mean reversion'],
  ['volOfVol', 'Vol of vol'],
];
const PARAMETERS: Record<MixingKey, string[][]> = {
  slv: [],
  'slv-ou': [...REVERTING, ['correlation', 'Correlation']],
  'slv-chain': [...REVERTING, ['states', 'States']],
  'slv-mixed': [
    ['dispersion', 'Dispersion'],
    ['states', 'States'],
  ],
};

/** One stochastic-local model's mixing and factor. */
export function FactorParameters({ model }: { model: MixingKey }): ReactNode {
  const job = useJob('calibrate', { model });
  const inForce = (key: string): string =>
    String(Number(Number(valueAt(job.data?.parameters, [model, key]) ?? 0).toPrecision(3)));
  return (
    <Panel
      id={`parameters-${model}`}
      title={MODEL_INFO[model].name}
      jobs={[job]}
      note={`${MODEL_INFO[model].about}${model === 'slv' ? '' : ' Grey figures are fitted to the smile’s convexity; type one to pin it.'}`}
    >
      <MixingEditor model={model} />
      {model === 'slv' && (
        <ToggleField label="Mixing scales the correlation too" path={['models', 'slv', 'mixCorrelation']} fallback />
      )}
      <div className="fields">
        {PARAMETERS[model].map(([key, label]) => (
          <Field key={key} label={label} path={['models', model, key]} placeholder={job.data && inForce(key)} />
        ))}
      </div>
    </Panel>
  );
}
