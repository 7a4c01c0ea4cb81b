import type { ReactNode } from 'react';
import { withValueAt } from '../../src-worker/workspace/parse.ts';
import type { When } from '../../src-worker/workspace/when.ts';
import { Grid } from '../grid/Grid.tsx';
import { type GridModel, keyColumn, listAt } from '../grid/model.ts';
import { useJob } from '../jobs/use-job.ts';
import { nextWhen } from '../market/next-when.ts';
import { MODEL_INFO, modelsWhere } from '../models.ts';
import { useView } from '../store/view.ts';
import { commit, currentWorkspace, setValue, useWorkspace } from '../store/workspace.ts';
import { Select } from '../ui/controls.tsx';
import { report } from '../ui/Field.tsx';
import { fixed } from '../ui/format.ts';
import { LiveSlider } from '../ui/LiveSlider.tsx';
import { DEFAULT_MIXING, type MixingKey } from '../../src-worker/workspace/model-schema.ts';

/** The families among the compared models, or Heston's if there is none. */
export function useMixingKeys(): MixingKey[] {
  const [models] = useView('models');
  const keys = [...new Set(modelsWhere(({ mixing }) => mixing, models).flatMap((id) => MODEL_INFO[id].mixing ?? []))];
  return keys.length ? keys : ['slv'];
}

/** One slider for the mixing of the given models. Moving it replaces a term structure or a fit. */
export function MixingSlider({ keys }: { keys: MixingKey[] }): ReactNode {
  const mixing = useWorkspace().models?.[keys[0]]?.mixing ?? DEFAULT_MIXING;
  const value = typeof mixing === 'number' ? mixing : DEFAULT_MIXING;
  const text = (shown: number): string =>
    typeof mixing === 'number' || shown !== value ? fixed(shown, 2) : mixing === 'fit' ? 'fitted' : 'by period';
  const change = (next: number, gesture: string): void =>
    report(
      commit(
        keys.reduce((workspace, key) => withValueAt(workspace, ['models', key, 'mixing'], next), currentWorkspace()),
        gesture,
      ),
    );
  return <LiveSlider label="Mixing" term="mixing" value={value} max={1} step={0.01} text={text} onChange={change} />;
}

export function MixingEditor({ model }: { model: MixingKey }): ReactNode {
  const path = ['models', model, 'mixing'];
  const mixing = useWorkspace().models?.[model]?.mixing ?? DEFAULT_MIXING;
  const inForce = useJob('calibrate', { model }).data?.parameters[model]?.mixing;
  const form = mixing === 'fit' ? 'fit' : typeof mixing === 'number' ? 'constant' : 'periods';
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
      ['fit', 'Fitted to exotics'],
    ] as const
  ).filter(([own]) => own !== 'periods' || model !== 'slv-mixed');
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
      </div>
      {form === 'periods' && <Grid model={periods} />}
    </>
  );
}
