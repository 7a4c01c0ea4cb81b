import { useEffect, useState, type ReactNode } from 'react';
import { Dialog } from '../parts/controls/Dialog.tsx';
import { Field } from '../parts/controls/Field.tsx';
import { Table, type TableCell } from '../parts/controls/Table.tsx';
import { downloadUnreadable, downloadWorkspace, openAsNew, openSaved, useSaving } from '../state/keeping/autosave.ts';
import { deleteSave, listSaves, namesOf, type Stored } from '../state/keeping/saves.ts';
import { wholeWorkspace } from '../state/workspace.ts';
import { counted } from '../text/format.ts';

export default function WorkspacesDialog({ onClose }: { onClose(): void }): ReactNode {
  const { status, id: openId } = useSaving();
  const [stored, setStored] = useState<Stored[] | 'denied'>([]);
  const [doomed, setDoomed] = useState<string>();
  useEffect(() => void listSaves().then(setStored, () => setStored('denied')), [status, openId, doomed]);
  const duplicate = (): void => {
    const workspace = wholeWorkspace();
    openAsNew(
      { ...workspace, title: `${(workspace.title ?? workspace.market.underlying).slice(0, 190)} (copy)` },
      {},
      false,
    );
  };
  const actions = (saved: Stored): TableCell => ({
    value: '',
    text: (
      <>
        {saved.id === openId ? (
          <small>open now </small>
        ) : (
          saved.save && (
            <button
              type="button"
              onClick={() => {
                openSaved(saved);
                onClose();
              }}
            >
              Open
            </button>
          )
        )}
        <button
          type="button"
          className="quiet"
          onClick={() => (saved.save ? downloadWorkspace(saved.save.workspace) : downloadUnreadable(saved))}
        >
          Download
        </button>
        {saved.id === doomed ? (
          <button
            type="button"
            className="fail"
            onClick={() => void deleteSave(saved.id).finally(() => setDoomed(undefined))}
          >
            Delete for good
          </button>
        ) : (
          <button type="button" className="quiet" disabled={saved.id === openId} onClick={() => setDoomed(saved.id)}>
            Delete
          </button>
        )}
      </>
    ),
  });
  const saves = stored === 'denied' ? [] : stored;
  const names = namesOf(saves);
  const rows = saves.map((saved) => {
    const workspace = saved.save?.workspace;
    const contents = workspace
      ? `${workspace.market.underlying}, ${counted(workspace.trades?.length ?? 0, 'trade')}`
      : { value: saved.problem, style: { whiteSpace: 'normal' } };
    return [
      names.get(saved.id) ?? '',
      contents,
      saved.savedAt ? new Date(saved.savedAt).toLocaleString() : '',
      actions(saved),
    ];
  });
  return (
    <Dialog title="Workspaces" onClose={onClose}>
      <p>
        Every edit is saved in this browser, on this machine. A preset, file or link opens beside your work, never over
        it.
      </p>
      <div className="toolbar naming">
        <Field label="This one’s name" kind="text" path={['title']} placeholder={wholeWorkspace().market.underlying} />
        <button type="button" onClick={duplicate}>
          Make a copy
        </button>
        <button type="button" onClick={() => downloadWorkspace(wholeWorkspace())}>
          Save as a file
        </button>
      </div>
      {stored === 'denied' && (
        <p className="message error">This browser denies storage, so save your work as a file.</p>
      )}
      {rows.length > 0 && (
        <Table label="Saved workspaces" head={['Name', 'Contents', 'Saved', 'Actions']} rows={rows} />
      )}
      {stored !== 'denied' && !rows.length && <p className="note">Nothing is saved yet: your first edit will be.</p>}
    </Dialog>
  );
}
