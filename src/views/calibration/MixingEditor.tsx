import type { ReactNode } from 'react';
import type { When } from '../../../src-worker/format/when.ts';
import { DEFAULT_MIXING, isFittedMixing, type MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { Field, report } from '../../parts/controls/Field.tsx';
import { Select } from '../../parts/controls/controls.tsx';
import { Grid } from '../../parts/grid/Grid.tsx';
import { keyColumn, listAt, type GridModel } from '../../parts/grid/model.ts';
import { MixingSlider } from '../../shared/mixing/Mixing.tsx';
import { nextWhen } from '../../shared/next-when.ts';
import { useJob } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.generated.ts';
import { setValue, useWorkspace } from '../../state/workspace.ts';

export function MixingEditor({ model }: { model: MixingKey }): ReactNode {
  const path = ['models', model, 'mixing'];
  const mixing = useWorkspace().models?.[model]?.mixing ?? DEFAULT_MIXING;
  const inForce = useJob('calibrate', { model }).data?.parameters[model]?.mixing;
  const givenForm = typeof mixing === 'number' ? 'constant' : 'periods';
  const form = isFittedMixing(mixing) ? 'fit' : givenForm;
  const level = typeof inForce === 'number' ? inForce : DEFAULT_MIXING;
  const forms = {
    constant: level,
    periods: Array.isArray(inForce)
      ? inForce
      : [
          { until: '3M', value: level },
          { until: '1Y', value: level },
        ],
    fit: 'fit',
  };
  const periods: GridModel<{ until?: When; value: number }> = {
    ...listAt(path),
    label: 'Mixing by period',
    least: 1,
    columns: [
      keyColumn(path, 'until', 'Until', { kind: 'when' }),
      keyColumn(path, 'value', 'Mixing', { digits: 3, dragStep: () => 0.005 }),
    ],
    newRow: (rows) => ({ until: nextWhen(rows.at(-1)?.until), value: rows.at(-1)?.value ?? level }),
  };
  const options = (
    [
      ['constant', 'One number'],
      ['periods', 'By period'],
      ['fit', 'Refitted at every edit'],
    ] as const
  ).filter(([kind]) => kind !== 'periods' || !MODEL_INFO[model].constantMixing);
  return (
    <>
      <div className="toolbar">
        <Select
          label="Mixing is"
          value={form}
          options={options}
          onChange={(next) => report(setValue(path, forms[next]))}
        />
        {form === 'constant' && <MixingSlider keys={[model]} />}
        {model === 'slv' && (
          <Field
            label="Correlation shift"
            path={['models', 'slv', 'correlationShift']}
            placeholder={form === 'fit' ? 'fitted' : '0'}
          />
        )}
      </div>
      {form === 'periods' && <Grid model={periods} />}
    </>
  );
}
