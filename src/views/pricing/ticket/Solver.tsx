import { useState, type FormEvent, type ReactNode } from 'react';
import type { ModelId } from '../../../../src-worker/models/registry.ts';
import { last } from '../../../../src-worker/numerics/arrays.ts';
import type { Solved, SolveRequest } from '../../../../src-worker/pricing/solve.ts';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import { pathOf, withValueAt } from '../../../../src-worker/workspace/parse.ts';
import { report } from '../../../parts/controls/Field.tsx';
import { parseCells } from '../../../parts/controls/cell-values.ts';
import { Labelled, Select } from '../../../parts/controls/controls.tsx';
import { ModelSelect } from '../../../shared/ModelPicker.tsx';
import { RunOnce } from '../../../shared/RunOnce.tsx';
import { premiumUnit } from '../../../shared/prices/premium.ts';
import { MODEL_INFO } from '../../../state/models.ts';
import { notify } from '../../../state/notices.ts';
import { useViewStore } from '../../../state/view.ts';
import { setValue, useWorkspace } from '../../../state/workspace.ts';
import { plain, withThousands } from '../../../text/format.ts';
import type { At } from './FixingFields.tsx';
import { levelGroups, zeroCostLevel } from './level-groups.ts';

export function Solver({ trade, at, strike }: { trade: Trade; at: At; strike?: number }): ReactNode {
  const { market } = useWorkspace();
  const { models, premium } = useViewStore();
  const groups = levelGroups(trade);
  const free = zeroCostLevel(trade);
  const [chosen, choose] = useState<string>();
  const [chosenModel, chooseModel] = useState<ModelId>();
  const [price, setPrice] = useState('');
  const [request, setRequest] = useState<SolveRequest>();
  const group = groups.find(({ name }) => name === chosen) ?? free ?? groups.at(0);
  const model = chosenModel && models.includes(chosenModel) ? chosenModel : last(models);
  // A premium in % of the strike would move with the answer.
  const { scale, unit } = premiumUnit(premium === 'domesticPercent' ? 'percent' : premium, market, trade, strike);
  if (!group) return null;
  const solve = (target: number): void => setRequest({ trade, model, paths: group.paths, target });
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    parseCells([{ text: price.replace('%', ''), format: { kind: 'number' } }], ([{ value, reason }]) => {
      if (typeof value === 'number') solve(value / scale);
      else report(reason ?? 'Type the price that is wanted.');
    });
  };
  const apply = (solved?: Solved): void => {
    setRequest(undefined);
    if (!solved || request?.trade !== trade) return;
    const value = Number(solved.value.toPrecision(8));
    report(
      setValue(
        at(),
        request.paths.reduce((each, path) => withValueAt(each, pathOf(path), value), trade),
      ),
    );
    notify(`${group.name} is now ${withThousands(plain(value))}, under ${MODEL_INFO[model].name}. Undo takes it back.`);
  };
  return (
    <form className="toolbar solver" onSubmit={submit}>
      <Select
        label="Solve"
        value={group.name}
        options={groups.map(({ name }) => [name, name] as const)}
        onChange={choose}
      />
      <ModelSelect label="under" value={model} among={models} onChange={chooseModel} />
      <Labelled label="for" unit={unit}>
        {(id) => (
          <input
            id={id}
            className="figure"
            value={price}
            autoComplete="off"
            onChange={({ target }) => setPrice(target.value)}
          />
        )}
      </Labelled>
      <button type="submit" disabled={!!request}>
        Solve
      </button>
      {free && (
        <button type="button" className="primary" disabled={!!request} onClick={() => solve(0)}>
          Zero cost
        </button>
      )}
      {request && <RunOnce name="solve" args={request} doing="Solving" onDone={apply} />}
    </form>
  );
}
