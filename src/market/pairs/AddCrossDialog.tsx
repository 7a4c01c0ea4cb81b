import { useId, useState, type FormEvent, type ReactNode } from 'react';
import { readTyped } from '../../../src-worker/import/words/quantities.ts';
import { currenciesOf } from '../../../src-worker/workspace/conventions.ts';
import { Labelled } from '../../parts/controls/controls.tsx';
import { Dialog } from '../../parts/controls/Dialog.tsx';
import { useMarket } from '../../state/jobs/use-job.ts';
import { notify } from '../../state/notices.ts';
import { setView } from '../../state/view.ts';
import { commitWhole, useWholeWorkspace } from '../../state/workspace.ts';
import { completed, completionOf } from './completing.ts';

const BLANK = { pair: '', spot: '', rate: '', first: '', second: '' };

const IN_PERCENT = { scale: 100, unit: '%' };
const FIGURES = { spot: { isLevel: true }, rate: IN_PERCENT, first: IN_PERCENT, second: IN_PERCENT };

export default function AddCrossDialog({ onClose }: { onClose(): void }): ReactNode {
  const workspace = useWholeWorkspace();
  const { market } = workspace;
  const implied = useMarket().data?.curves.foreign;
  const [typed, setTyped] = useState(BLANK);
  const [objection, setObjection] = useState<string>();
  const form = useId();
  const completion = completionOf(market, typed.pair);
  const { names = ['Its', 'Third pair’s'], added = 'New currency’s' } = completion ?? {};
  const labels = {
    pair: 'Second pair',
    spot: 'Its spot',
    rate: `${added} rate, %`,
    first: `${names[0]} ATM vol, %`,
    second: `${names[1]} ATM vol, %`,
  };
  const { foreign, domestic } = currenciesOf(market) ?? {};
  const example = `${[foreign, domestic].includes('GBP') ? 'AUD' : 'GBP'}${domestic}`;
  const add = (event: FormEvent): void => {
    event.preventDefault();
    if (!completion)
      return setObjection(`Type a pair of ${foreign} or ${domestic} and a third currency, such as ${example}.`);
    const figures: number[] = [];
    for (const key of ['spot', 'rate', 'first', 'second'] as const) {
      const { value, reason } = readTyped(typed[key], FIGURES[key]) ?? {};
      if (value === undefined) return setObjection(`“${labels[key]}”${reason ? `: ${reason}` : ' needs a number.'}`);
      figures.push(value);
    }
    const [spot, rate, first, second] = figures;
    const triangle = completed(workspace, completion, { spot, rate, vols: [first, second] }, implied);
    const refusal = commitWhole({ ...workspace, triangle });
    if (refusal) return setObjection(refusal);
    setView({ tab: 'triangle', pair: 1, expiry: undefined, quoteForm: 'strategies' });
    notify(`Added ${names.join(' and ')}, each with a flat vol. Choose one above the market, and paste its quotes.`);
    onClose();
  };
  return (
    <Dialog
      title="Add a cross"
      onClose={onClose}
      actions={
        <button type="submit" form={form} className="primary">
          Add
        </button>
      }
    >
      <p>
        A second pair brings the third with it, and the three price dual digitals, best-ofs, baskets and quantos. The
        third spot follows from the other two, and {market.underlying} lends its curves. You can paste whole smiles
        next.
      </p>
      <form id={form} className="fields" onSubmit={add}>
        {(Object.keys(BLANK) as (keyof typeof BLANK)[]).map((key) => (
          <Labelled key={key} label={labels[key]}>
            {(id) => (
              <input
                id={id}
                value={typed[key]}
                placeholder={key === 'pair' ? example : undefined}
                autoComplete="off"
                onChange={({ target }) => setTyped({ ...typed, [key]: target.value })}
              />
            )}
          </Labelled>
        ))}
      </form>
      {objection && (
        <p className="message error" role="alert">
          {objection}
        </p>
      )}
    </Dialog>
  );
}
