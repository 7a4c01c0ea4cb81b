import type { ReactNode } from 'react';
import type { ModelId } from '../../src-worker/models/registry.ts';
import type { TableCell } from '../parts/controls/Table.tsx';
import { ActionMenu, Select } from '../parts/controls/controls.tsx';
import { ALL_MODELS, MODEL_INFO, modelColour } from '../state/models.ts';
import { useView } from '../state/view.ts';

export const ModelName = ({ id }: { id: ModelId }): ReactNode => (
  <span className="model-name" title={MODEL_INFO[id].about}>
    <i style={{ background: modelColour(id) }} />
    {MODEL_INFO[id].name}
  </span>
);

export const modelCell = (id: ModelId): TableCell => ({ value: MODEL_INFO[id].name, text: <ModelName id={id} /> });

export const modelOptions = (ids: ModelId[]): [ModelId, string][] =>
  ids.map((id) => [id, `${MODEL_INFO[id].name} (${id})`]);

export function ModelSelect({
  label = 'Model',
  value,
  among,
  onChange,
}: {
  label?: string;
  value: ModelId;
  among: ModelId[];
  onChange(id: ModelId): void;
}): ReactNode {
  return <Select label={label} value={value} options={modelOptions(among)} onChange={onChange} />;
}

/** The models that the views compare. */
export function ModelPicker(): ReactNode {
  const [models, setModels] = useView('models');
  const others = ALL_MODELS.filter((id) => !models.includes(id));
  return (
    <div className="model-picker" role="group" aria-label="Models compared">
      {models.map((id) => (
        <span key={id} className="chip">
          <ModelName id={id} />
          <button
            type="button"
            aria-label={`Remove ${MODEL_INFO[id].name}`}
            disabled={models.length === 1}
            onClick={() => setModels(models.filter((other) => other !== id))}
          >
            ×
          </button>
        </span>
      ))}
      {others.length > 0 && (
        <ActionMenu
          label="Add a model"
          options={modelOptions(others)}
          onChoose={(added) => setModels(ALL_MODELS.filter((id) => id === added || models.includes(id)))}
        />
      )}
    </div>
  );
}
