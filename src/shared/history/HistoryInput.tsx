// One line on the workspace's history, with the ways to give one, export it and remove it.
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { oncePer } from '../../../src-worker/numerics/caches.ts';
import { doubtOfLevel, whyNotOf } from '../../../src-worker/workspace/history.ts';
import type { History } from '../../../src-worker/workspace/history-schema.ts';
import { contentsOf, historyTable, spanOf } from '../../../src-worker/workspace/history-table.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { downloadCsv } from '../../state/export.ts';
import { notify } from '../../state/notices.ts';
import { useWholeWorkspace } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';
import { withoutFlags } from '../../text/notes.ts';
import './history.css';
import { historyInputs, readAndKeep, removeHistory } from './keeping.ts';
import { PasteHistory } from './PasteHistory.tsx';

const wordsOf = oncePer((history: History) => ({ span: spanOf(history), contents: contentsOf(history) }));

const fail = (error: unknown): void =>
  notify(`Nothing was changed. ${withoutFlags((error as Error).message)}`, 'error');

const openFile = (): void => chooseFile('.csv,.tsv,.txt,.xlsx,.json', (file) => void readAndKeep(file).catch(fail));

function Summary({ history }: { history?: History }): ReactNode {
  if (!history)
    return (
      <p>
        <strong>No history yet.</strong>{' '}
        <span className="note">
          Paste or drop daily or weekly spots, with ATM vols, risk reversals and butterflies.
        </span>
      </p>
    );
  const { span, contents } = wordsOf(history);
  return (
    <p>
      <strong>
        {history.underlying ?? 'History'}: {span}.
      </strong>{' '}
      <span className="note">{contents}.</span>
    </p>
  );
}

export function HistoryInput(): ReactNode {
  const { history, market } = useWholeWorkspace();
  const [isPasting, setPasting] = useState(false);
  const [showsNotes, setShowsNotes] = useState(false);
  const doubt = useMemo(
    () => history && (whyNotOf(history, market) ?? doubtOfLevel(history, market)),
    [history, market],
  );
  useEffect(() => {
    historyInputs.shown++;
    return () => {
      historyInputs.shown--;
    };
  }, []);
  const notes = history?.notes ?? [];
  return (
    <div className="history-input" role="group" aria-label="The workspace’s history">
      <Summary history={history} />
      <div className="buttons">
        {notes.length > 0 && (
          <button type="button" aria-expanded={showsNotes} onClick={() => setShowsNotes(!showsNotes)}>
            {counted(notes.length, 'note')}
          </button>
        )}
        <button type="button" onClick={() => setPasting(true)}>
          Paste…
        </button>
        <button type="button" onClick={openFile}>
          Open…
        </button>
        {history && (
          <>
            <button
              type="button"
              onClick={() => downloadCsv(`${history.underlying ?? ''} history`, historyTable(history))}
            >
              Export
            </button>
            <button type="button" onClick={removeHistory}>
              Remove
            </button>
          </>
        )}
      </div>
      {doubt && <p className="message warn">{doubt}</p>}
      {showsNotes && notes.length > 0 && (
        <ul className="note">
          {notes.map((note, n) => (
            <li key={n}>{note}</li>
          ))}
        </ul>
      )}
      {isPasting && <PasteHistory onClose={() => setPasting(false)} />}
    </div>
  );
}
