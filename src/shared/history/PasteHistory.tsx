import { type ReactNode, useState } from 'react';
import { Labelled } from '../../parts/controls/controls.tsx';
import { Dialog } from '../../parts/controls/Dialog.tsx';
import { withoutFlags } from '../../text/notes.ts';
import { readAndKeep } from './keeping.ts';

const EXAMPLE =
  'Date,Spot,3M ATM,3M 25RR,3M 25BF\n2025-03-13,1.0853,8.10,-0.45,0.24\n2025-03-14,1.0879,8.02,-0.41,0.24';

export function PasteHistory({ onClose }: { onClose(): void }): ReactNode {
  const [text, setText] = useState('');
  const [problem, setProblem] = useState('');
  const [isReading, setReading] = useState(false);
  const keep = async (): Promise<void> => {
    setReading(true);
    try {
      await readAndKeep(text);
      onClose();
    } catch (error) {
      setProblem(withoutFlags((error as Error).message));
    } finally {
      setReading(false);
    }
  };
  return (
    <Dialog
      title="Paste a history"
      onClose={onClose}
      actions={
        <button type="button" className="primary" disabled={isReading || !text.trim()} onClick={() => void keep()}>
          Keep it
        </button>
      }
    >
      <Labelled label="A line for each day or week, and a column for each instrument or ticker">
        {(id) => (
          <textarea
            id={id}
            rows={8}
            wrap="off"
            placeholder={EXAMPLE}
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        )}
      </Labelled>
      <p className="note">
        Headers may be words or tickers, such as EURUSD25R3M Curncy or EUR3MRR=. Gaps and #N/A are fine. The hedging
        back-test needs only spots.
      </p>
      {problem && (
        <p className="message error" role="alert">
          {problem}
        </p>
      )}
    </Dialog>
  );
}
