import { useState, type ReactNode } from 'react';
import type { ModelId } from '../../src-worker/models/registry.ts';
import { Menu, MenuCheck, MenuMore, MenuSelect } from '../parts/controls/Menu.tsx';
import type { TableCell } from '../parts/controls/Table.tsx';
import type { Options } from '../parts/controls/controls.tsx';
import { ALL_MODELS, MODEL_INFO, modelColour, modelsWhere, USUAL_MODELS } from '../state/models.ts';
import { useView } from '../state/view.ts';

export const ModelName = ({ id }: { id: ModelId }): ReactNode => (
  <span className="model-name" title={MODEL_INFO[id].about}>
    <i style={{ background: modelColour(id) }} />
    {MODEL_INFO[id].name}
  </span>
);

export const modelCell = (id: ModelId): TableCell => ({ value: MODEL_INFO[id].name, text: <ModelName id={id} /> });

/** A list this short is shown whole. */
const SHORT_LIST = 5;

interface ModelSelectProps<Other extends string> {
  label?: string;
  value: ModelId | Other;
  among: ModelId[];
  /** Choices that are not models, such as none. */
  others?: Options<Other>;
  onChange(id: ModelId | NoInfer<Other>): void;
}

/** One model: the usual ones and those being compared, with the rest under "More". */
export function ModelSelect<Other extends string = never>(props: ModelSelectProps<Other>): ReactNode {
  const { label = 'Model', value, among, others = [], onChange } = props;
  const [compared] = useView('models');
  const usual: string[] = [...others.map(([choice]) => choice), ...USUAL_MODELS, ...compared];
  return (
    <MenuSelect<ModelId | Other>
      label={label}
      value={value}
      options={[...others, ...among.map((id) => [id, <ModelName key={id} id={id} />] as const)]}
      isUsual={(choice) => among.length <= SHORT_LIST || usual.includes(choice)}
      onChange={onChange}
    />
  );
}

function ModelChecks({ models, onChange }: { models: ModelId[]; onChange(models: ModelId[]): void }): ReactNode {
  // Fixed while the menu is open, so that an entry does not move from under the pointer when it is ticked.
  const [usual] = useState([...USUAL_MODELS, ...models]);
  const choose = (id: ModelId, isWanted: boolean): void =>
    onChange(ALL_MODELS.filter((other) => (other === id ? isWanted : models.includes(other))));
  const check = (id: ModelId): ReactNode => (
    <MenuCheck
      key={id}
      checked={models.includes(id)}
      disabled={String(models) === id}
      onChange={(isWanted) => choose(id, isWanted)}
    >
      <ModelName id={id} />
    </MenuCheck>
  );
  return (
    <>
      {ALL_MODELS.filter((id) => usual.includes(id)).map(check)}
      <MenuMore>{ALL_MODELS.filter((id) => !usual.includes(id)).map(check)}</MenuMore>
    </>
  );
}

/** The models that the views compare. */
export function ModelPicker(): ReactNode {
  const [models, setModels] = useView('models');
  const [showRange, setShowRange] = useView('showRange');
  const dots = (
    <span className="model-name dots">
      {models.map((id) => (
        <i key={id} style={{ background: modelColour(id) }} />
      ))}
    </span>
  );
  return (
    <Menu label="Models" summary={dots}>
      <MenuCheck checked={showRange} onChange={setShowRange}>
        The model range
      </MenuCheck>
      <ModelChecks models={models} onChange={setModels} />
    </Menu>
  );
}

/** The stochastic-local model that is set against local vol: the first quick one of those compared. */
export function useLeveredModel(): ModelId {
  const [models] = useView('models');
  return modelsWhere(({ local, randomRates }) => local === 'leverage' && !randomRates, models).at(0) ?? 'slv';
}
