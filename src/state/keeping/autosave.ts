// Writes documents to the browser's storage, one at a time, and says how that is going.
import { create } from 'zustand';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { dismiss, notify, useNotices } from '../notices.ts';
import type { View } from '../view.ts';
import { wholeWorkspace } from '../workspace.ts';
import { downloadWorkspace } from './files.ts';
import { freshId, writeSave, writeView } from './saves.ts';

/** A piece of work with an identity of its own. Nothing done to one ever reaches another. */
export interface Document {
  /** Of its save. */
  id: string;
  /** Of its save, as this tab last saw it. */
  revision?: string;
  /** It is a preset as it was opened, so the next preset may take its place. */
  untouched: boolean;
  workspace: Workspace;
  view: View;
  /** Its history, while another document is open. */
  history?: { past: Workspace[]; future: Workspace[] };
  /** Its pin, likewise. */
  pinned?: Workspace;
}

export const useSaving = create<{ status: 'idle' | 'saving' | 'saved' | 'failed'; writes: number }>(() => ({
  status: 'idle',
  writes: 0,
}));

/** What each document still has to have written. A change of view alone is no edit, and cannot clash with another tab's. */
const unsaved = new Map<Document, 'whole' | 'view'>();
let writing: Promise<void> | undefined;

export const isUnsaved = (document: Document): boolean => unsaved.get(document) === 'whole';

export const holdsUnsavedWork = (): boolean => [...unsaved.keys()].some((each) => isUnsaved(each) && !each.untouched);

const NOT_KEPT =
  'This browser is not keeping your work: its storage is full or denied. Save it as a file before you leave.';

export function reportFailure(): void {
  if (useSaving.getState().status === 'failed') return;
  useSaving.setState({ status: 'failed' });
  notify(NOT_KEPT, 'error', { action: { label: 'Save file', run: () => downloadWorkspace(wholeWorkspace()) } });
}

async function writeWhole(document: Document): Promise<void> {
  const { workspace, view, untouched } = document;
  const contents = { workspace, view, untouched };
  const revision = await writeSave(document.id, document.revision, contents);
  if (revision) {
    document.revision = revision;
    return;
  }
  document.id = freshId();
  document.revision = await writeSave(document.id, undefined, contents);
  if (!untouched)
    notify(
      'Another tab has changed this workspace, so your edits are saved as a copy. Both are under File, Workspaces.',
      'error',
    );
}

async function writeAll(): Promise<void> {
  // What is asked for during a write joins the end of this loop.
  for (const [document, part] of unsaved) {
    unsaved.delete(document);
    try {
      await (part === 'whole' ? writeWhole(document) : writeView(document.id, document.revision, document.view));
    } catch {
      if (!isUnsaved(document)) unsaved.set(document, part);
      return reportFailure();
    }
  }
  for (const notice of useNotices.getState().notices) if (notice.text === NOT_KEPT) dismiss(notice);
  useSaving.setState(({ writes }) => ({ status: 'saved', writes: writes + 1 }));
}

/** Settles when all that has been asked for is written, or has failed. */
export async function allSaved(): Promise<void> {
  while (writing) await writing;
}

export function save(document: Document, part: 'whole' | 'view' = 'whole'): void {
  const isWhole = part === 'whole' || !document.revision || isUnsaved(document);
  unsaved.set(document, isWhole ? 'whole' : 'view');
  if (useSaving.getState().status !== 'failed') useSaving.setState({ status: 'saving' });
  writing ??= writeAll().finally(() => {
    writing = undefined;
    const [next] = useSaving.getState().status === 'failed' ? [] : unsaved;
    if (next) save(...next);
  });
}

/** For a document that is being thrown away. */
export const stopSaving = (document: Document): void => void unsaved.delete(document);
