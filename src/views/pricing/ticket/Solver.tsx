import { useState, type FormEvent, type ReactNode } from 'react';
import type { ModelId } from '../../../../src-worker/models/registry.ts';
import { last } from '../../../../src-worker/numerics/arrays.ts';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import { pathOf, withValueAt } from '../../../../src-worker/workspace/parse.ts';
import { report } from '../../../parts/controls/Field.tsx';
import { parseCells } from '../../../parts/controls/cell-values.ts';
import { Labelled, Select } from '../../../parts/controls/controls.tsx';
import { ModelSelect } from '../../../shared/ModelPicker.tsx';
import { Running } from '../../../shared/Running.tsx';
import { premiumUnit } from '../../../shared/prices/premium.ts';
import { startErrand, useErrands } from '../../../state/jobs/errands.ts';
import { request } from '../../../state/jobs/requests.ts';
import { MODEL_INFO } from '../../../state/models.ts';
import { notify } from '../../../state/notices.ts';
import { useViewStore } from '../../../state/view.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { plain, withThousands } from '../../../text/format.ts';
import { replaceTrades } from '../replace-trades.ts';
import { levelGroups, zeroCostLevel } from './level-groups.ts';

export function Solver({ trade }: { trade: Trade }): ReactNode {
  const workspace = useWorkspace();
  const { market } = workspace;
  const { models, premium } = useViewStore();
  const groups = levelGroups(trade);
  const free = zeroCostLevel(trade);
  const [chosen, choose] = useState<string>();
  const [chosenModel, chooseModel] = useState<ModelId>();
  const [price, setPrice] = useState('');
  const errand = `solve ${trade.id}`;
  const isSolving = useErrands((errands) => !!errands[errand]);
  const group = groups.find(({ name }) => name === chosen) ?? free ?? groups.at(0);
  const model = chosenModel && models.includes(chosenModel) ? chosenModel : last(models);
  // A premium in % of the strike moves with the answer, so the solver divides by the strike itself.
  const { scale, unit, isOfStrike } = premiumUnit(premium, market, trade, 1);
  if (!group) return null;
  const { name, paths } = group;
  const apply = (solved: { value: number }, target: number): void => {
    const value = Number(solved.value.toPrecision(8));
    const changed = paths.reduce((each, path) => withValueAt(each, pathOf(path), value), trade);
    const objection = replaceTrades([trade], [changed], market);
    if (objection) return report(objection);
    const wanted = `${withThousands(plain(target))}${unit.startsWith('%') ? '' : ' '}${unit}`;
    notify(
      `${name} is now ${withThousands(plain(value))}, for a price of ${wanted} under ${MODEL_INFO[model].name}. Undo takes it back.`,
    );
  };
  const solve = (target: number): void => {
    const order = {
      trade,
      model,
      paths,
      target,
      premium: { unit, scale, isOfStrike },
      name: `the ${name.toLowerCase()}`,
    };
    const doing = `Solving under ${MODEL_INFO[model].name}`;
    startErrand({ name: errand, doing }, request(workspace, 'solve', order), (solved) => apply(solved, target));
  };
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    parseCells([{ text: price, format: { kind: 'number', unit } }], ([{ value, reason }]) => {
      if (typeof value === 'number') solve(value);
      else report(reason ?? 'Type the price that is wanted.');
    });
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
      <button type="submit" disabled={isSolving}>
        Solve
      </button>
      {free && (
        <button type="button" className="primary" disabled={isSolving} onClick={() => solve(0)}>
          Zero cost
        </button>
      )}
      <Running name={errand} />
    </form>
  );
}
