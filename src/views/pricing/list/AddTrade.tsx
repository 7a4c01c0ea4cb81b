import { useState, type ReactNode } from 'react';
import { addTrades } from '../../../market/import/adding-trades.ts';
import { chooseFile } from '../../../market/import/importing.ts';
import { Dialog } from '../../../parts/controls/Dialog.tsx';
import { report } from '../../../parts/controls/Field.tsx';
import { Menu, MenuItem } from '../../../parts/controls/Menu.tsx';
import { useExpiry } from '../../../shared/use-expiry.tsx';
import { setView } from '../../../state/view.ts';
import { setValue, useWorkspace } from '../../../state/workspace.ts';
import { TEMPLATES, tradeFrom } from '../templates.ts';

function ListDialog({ onClose }: { onClose(): void }): ReactNode {
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string>();
  const add = async (input: string | File): Promise<void> => {
    const bytes = typeof input === 'string' ? input : new Uint8Array(await input.arrayBuffer());
    await addTrades(bytes, true).then(onClose, (error: Error) => setProblem(error.message));
  };
  const actions = (
    <>
      <button type="button" onClick={() => chooseFile('.csv,.tsv,.txt,.xlsx', (file) => void add(file))}>
        Open a file…
      </button>
      <button type="button" className="primary" disabled={!text.trim()} onClick={() => void add(text)}>
        Add these trades
      </button>
    </>
  );
  return (
    <Dialog title="Add a list of trades" onClose={onClose} actions={actions}>
      <p>
        Paste rows from a spreadsheet, under a header. Product and Expiry are needed; Name, Side, Notional, Strike,
        Barrier and the format’s own keys are read too. A line that cannot be read is named, and the rest load.
      </p>
      {problem && (
        <p className="message error" role="alert">
          {problem}
        </p>
      )}
      <textarea
        className="listing"
        aria-label="Trades"
        autoFocus
        rows={10}
        spellCheck={false}
        value={text}
        placeholder={
          'Name\tSide\tProduct\tExpiry\tStrike\tBarrier\tNotional\nA\tBuy\tcall\t3M\t25C\t\t10m\nB\tSell\tKO put\t6M\t1.25\t1.15\t5m'
        }
        onChange={({ target }) => setText(target.value)}
      />
    </Dialog>
  );
}

export function AddTrade(): ReactNode {
  const { market, trades = [] } = useWorkspace();
  const { expiry, when } = useExpiry();
  const [isListing, setListing] = useState(false);
  const add = (name: string): void => {
    if (!expiry || when === undefined) return report('Mend the market first: a new trade is struck around it.');
    report(setValue(['trades'], [...trades, tradeFrom(name, trades, market, { ...expiry, when })]));
    setView({ trade: trades.length });
  };
  return (
    <>
      <Menu label="Add a trade">
        <MenuItem onChoose={() => setListing(true)}>A list, from a spreadsheet…</MenuItem>
        {Object.keys(TEMPLATES).map((name) => (
          <MenuItem key={name} onChoose={() => add(name)}>
            {name}
          </MenuItem>
        ))}
      </Menu>
      {isListing && <ListDialog onClose={() => setListing(false)} />}
    </>
  );
}
