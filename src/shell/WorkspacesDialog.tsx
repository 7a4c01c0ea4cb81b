import { useEffect, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { Dialog } from '../parts/controls/Dialog.tsx';
import { Field, report } from '../parts/controls/Field.tsx';
import { Table, type TableCell } from '../parts/controls/Table.tsx';
import { useSaving } from '../state/keeping/autosave.ts';
import { deleteDocument, listDocuments, openAsNew, openSaved, useDocuments } from '../state/keeping/documents.ts';
import { downloadUnreadable, downloadWorkspace } from '../state/keeping/files.ts';
import { SAFARI_CLEARS } from '../state/keeping/memory.ts';
import { namesOf, restoreSave, type Stored } from '../state/keeping/saves.ts';
import { wholeWorkspace } from '../state/workspace.ts';
import { counted } from '../text/format.ts';

/** A deleted save keeps its row until a reload, so that it can be brought back, and a second click finds no other row. */
const useDeleted = create<{ deleted: Stored[] }>(() => ({ deleted: [] }));

function remove(saved: Stored): void {
  useDeleted.setState(({ deleted }) => ({ deleted: [...deleted, saved] }));
  deleteDocument(saved.id).catch(() => report('The browser would not delete it.'));
}

function bringBack(saved: Stored): void {
  restoreSave(saved).then(
    () => useDeleted.setState(({ deleted }) => ({ deleted: deleted.filter((other) => other !== saved) })),
    () => report('The browser would not store it again. Download it instead.'),
  );
}

function duplicate(): void {
  const workspace = wholeWorkspace();
  const title = `${(workspace.title ?? workspace.market.underlying).slice(0, 190)} (copy)`;
  openAsNew({ ...workspace, title }, {}, false);
}

function Actions({ saved, onOpen }: { saved: Stored; onOpen(): void }): ReactNode {
  const isOpen = useDocuments(({ open }) => open.id === saved.id);
  const isDeleted = useDeleted(({ deleted }) => deleted.includes(saved));
  const { save } = saved;
  const open = (): void => {
    openSaved(saved);
    onOpen();
  };
  return (
    <>
      {isOpen && <small>open now </small>}
      {!isOpen && (save || isDeleted) && (
        <button type="button" onClick={isDeleted ? () => bringBack(saved) : open}>
          {isDeleted ? 'Undo' : 'Open'}
        </button>
      )}
      <button
        type="button"
        className="quiet"
        onClick={() => (save ? downloadWorkspace(save.workspace, save.view) : downloadUnreadable(saved))}
      >
        Download
      </button>
      <button type="button" className="quiet" disabled={isOpen || isDeleted} onClick={() => remove(saved)}>
        Delete
      </button>
    </>
  );
}

export default function WorkspacesDialog({ onClose }: { onClose(): void }): ReactNode {
  const { status, writes } = useSaving();
  const { open } = useDocuments();
  const { deleted } = useDeleted();
  const [stored, setStored] = useState<Stored[]>();
  useEffect(() => void listDocuments().then(setStored), [status, writes, open, deleted]);
  const kept = stored?.filter(({ id }) => !deleted.some((gone) => gone.id === id)) ?? [];
  const saves = [...kept, ...deleted].sort((a, b) => b.savedAt - a.savedAt || a.id.localeCompare(b.id));
  const names = namesOf(saves);
  const rows = saves.map((saved): (TableCell | string)[] => {
    const workspace = saved.save?.workspace;
    const name = names.get(saved.id) ?? '';
    const contents = workspace
      ? `${workspace.market.underlying}, ${counted(workspace.trades?.length ?? 0, 'trade')}`
      : { value: saved.problem, style: { whiteSpace: 'normal' } };
    const when = saved.savedAt ? new Date(saved.savedAt).toLocaleString() : 'in this tab only';
    const isDeleted = deleted.includes(saved);
    return [
      { value: name, text: isDeleted ? <s>{name}</s> : name },
      contents,
      isDeleted ? 'deleted' : when,
      { value: '', text: <Actions saved={saved} onOpen={onClose} /> },
    ];
  });
  return (
    <Dialog title="Workspaces" onClose={onClose}>
      <p>
        Every edit is saved in this browser, on this machine. A preset, a file, a link or another market opens beside
        your work, never over it. {SAFARI_CLEARS}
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
      {status === 'failed' && (
        <p className="message error">This browser’s storage is full or denied, so save your work as a file.</p>
      )}
      {rows.length > 0 && (
        <Table label="Saved workspaces" head={['Name', 'Contents', 'Saved', 'Actions']} rows={rows} />
      )}
      {stored && status !== 'failed' && !rows.length && (
        <p className="note">Nothing is saved yet: your first edit will be.</p>
      )}
    </Dialog>
  );
}
