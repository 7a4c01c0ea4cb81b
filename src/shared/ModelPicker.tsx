import type { ReactNode } from 'react';
import type { ModelId } from '../../src-worker/models/registry.ts';
import { Menu, MenuCheck } from '../parts/controls/Menu.tsx';
import type { TableCell } from '../parts/controls/Table.tsx';
import { Select } from '../parts/controls/controls.tsx';
import { ALL_MODELS, MODEL_INFO, modelColour, modelsWhere } from '../state/models.ts';
import { useView } from '../state/view.ts';

export const ModelName = ({ id }: { id: ModelId }): ReactNode => (
  <span className="model-name" title={MODEL_INFO[id].about}>
    <i style={{ background: modelColour(id) }} />
    {MODEL_INFO[id].name}
  </span>
);

export const modelCell = (id: ModelId): TableCell => ({ value: MODEL_INFO[id].name, text: <ModelName id={id} /> });

export const modelOptions = (ids: ModelId[]): [ModelId, string][] => ids.map((id) => [id, MODEL_INFO[id].name]);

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
  const choose = (id: ModelId, isWanted: boolean): void =>
    setModels(ALL_MODELS.filter((other) => (other === id ? isWanted : models.includes(other))));
  const dots = (
    <span className="model-name dots">
      {models.map((id) => (
        <i key={id} style={{ background: modelColour(id) }} />
      ))}
    </span>
  );
  return (
    <Menu label="Models" summary={dots}>
      {ALL_MODELS.map((id) => (
        <MenuCheck
          key={id}
          checked={models.includes(id)}
          disabled={String(models) === id}
          onChange={(isWanted) => choose(id, isWanted)}
        >
          <ModelName id={id} />
        </MenuCheck>
      ))}
    </Menu>
  );
}

/** The stochastic-local model that is set against local vol: the first quick one of those compared. */
export function useLeveredModel(): ModelId {
  const [models] = useView('models');
  return modelsWhere(({ local, randomRates }) => local === 'leverage' && !randomRates, models).at(0) ?? 'slv';
}
