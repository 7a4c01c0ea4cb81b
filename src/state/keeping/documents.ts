// Every edit is saved at once, to the one document that this tab has open.
import { create } from 'zustand';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { dismiss, notify, useNotices } from '../notices.ts';
import { useViewStore, type View, viewSchema } from '../view.ts';
import { wholeWorkspace, replaceWorkspace, useWorkspaceStore } from '../workspace.ts';
import { download, fileName } from '../export.ts';
import { freshId, listSaves, type Stored, writeSave } from './saves.ts';
import { unpinUnlike } from '../pinned.ts';

interface OpenDocument {
  id: string;
  revision?: string;
  untouched: boolean;
}

export const useSaving = create<{ status: 'idle' | 'saving' | 'saved' | 'failed'; id?: string }>(() => ({
  status: 'idle',
}));

const TAB_KEY = 'smilebench-document';
const VIEW_KEY = 'smilebench-view';
/** A store that has not answered by now is taken as denied, so that the page still opens. */
const PATIENCE_MILLISECONDS = 2500;

let open: OpenDocument = { id: freshId(), untouched: true };
/** What each document still has to have written. */
const unsaved = new Map<OpenDocument, Workspace>();
let writing = false;
let suspended = false;

/** This tab's own memory, which outlives a reload. A browser may deny it, and then the newest save opens instead. */
function tabMemory(key: string, value?: string): string | null {
  try {
    if (value !== undefined) sessionStorage.setItem(key, value);
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}

export const downloadWorkspace = (workspace: Workspace): void =>
  download(
    `${fileName(workspace.title ?? workspace.market.underlying)}.json`,
    `${JSON.stringify(workspace, null, 2)}\n`,
    'application/json',
  );

export const downloadUnreadable = ({ raw }: Stored): void =>
  download('unreadable-save.json', JSON.stringify(raw, null, 2) ?? '', 'application/json');

const NOT_KEPT =
  'This browser is not keeping your work: its storage is full or denied. Save it as a file before you leave.';

function reportFailure(): void {
  if (useSaving.getState().status === 'failed') return;
  useSaving.setState({ status: 'failed' });
  notify(NOT_KEPT, 'error', { action: { label: 'Save file', run: () => downloadWorkspace(wholeWorkspace()) } });
}

async function writeAll(): Promise<void> {
  if (writing) return;
  writing = true;
  try {
    for (const [edited, workspace] of unsaved) {
      const contents = { workspace, view: useViewStore.getState(), untouched: edited.untouched };
      edited.revision = await writeSave(edited.id, edited.revision, contents);
      if (!edited.revision) {
        edited.id = freshId();
        edited.revision = await writeSave(edited.id, undefined, contents);
        if (!edited.untouched)
          notify(
            'Another tab has changed this workspace, so your edits are saved as a copy. Both are under File, Workspaces.',
            'error',
          );
      }
      if (unsaved.get(edited) === workspace) unsaved.delete(edited);
    }
    tabMemory(TAB_KEY, open.id);
    for (const notice of useNotices.getState().notices) if (notice.text === NOT_KEPT) dismiss(notice);
    useSaving.setState({ status: unsaved.size ? 'saving' : 'saved', id: open.id });
    if (unsaved.size) queueMicrotask(() => void writeAll());
  } catch {
    reportFailure();
  } finally {
    writing = false;
  }
}

function save(workspace: Workspace): void {
  unsaved.set(open, workspace);
  if (useSaving.getState().status !== 'failed') useSaving.setState({ status: 'saving' });
  void writeAll();
}

/** Changes to the workspace inside `change` are not edits of the open document. */
function unwatched(change: () => void): void {
  const before = suspended;
  suspended = true;
  change();
  suspended = before;
}

let leave: (() => void) | undefined;

/** Stops saving while a lesson has the workspace. `giveBack` ends the lesson, and is called if another document is opened. */
export function lendWorkspace(giveBack?: () => void): void {
  suspended = giveBack !== undefined;
  leave = giveBack;
}

/** Opens a workspace as a document of its own, leaving the user's work saved as it was. */
export function openAsNew(workspace: Workspace, view: Partial<View> = {}, untouched = true): void {
  leave?.();
  if (!open.untouched || !untouched) open = { id: freshId(), untouched };
  unwatched(() => replaceWorkspace(workspace));
  useViewStore.setState({
    expiry: undefined,
    trade: 0,
    pair: 0,
    crossExpiry: undefined,
    quoteForm: workspace.market.quotes.some((row) => row.pillars) ? 'pillars' : 'strategies',
    ...view,
  });
  save(workspace);
}

/** Where the work that another document has just replaced can be found. */
export const whereWorkWent = (): string =>
  useSaving.getState().status === 'failed'
    ? 'Undo brings back what was here.'
    : 'What was here is under File, Workspaces.';

export function openSaved({ id, save: record }: Stored): void {
  if (!record) return;
  leave?.();
  open = { id, revision: record.revision, untouched: record.untouched };
  unpinUnlike(record.workspace);
  // The history belongs to the document that was open, and must not be undone into this one.
  unwatched(() =>
    useWorkspaceStore.setState({ workspace: record.workspace, past: [], future: [], faults: {}, gesture: undefined }),
  );
  useViewStore.setState(record.view, true);
  tabMemory(TAB_KEY, id);
  useSaving.setState({ status: 'saved', id });
}

/** Opens this tab's last document, or else the newest, and saves every edit from then on. */
export async function startAutosave(): Promise<void> {
  try {
    const stored = await Promise.race([
      listSaves(),
      new Promise<never>((_, reject) => setTimeout(reject, PATIENCE_MILLISECONDS)),
    ]);
    const thisTabs = stored.find(({ id }) => id === tabMemory(TAB_KEY));
    const wanted = thisTabs ?? stored.at(0);
    if (wanted?.problem)
      notify(`Your last workspace cannot be opened, and is kept as it is. ${wanted.problem}`, 'error', {
        action: { label: 'Download it', run: () => downloadUnreadable(wanted) },
      });
    else if (wanted) openSaved(wanted);
    const view = thisTabs?.save && tabMemory(VIEW_KEY);
    if (view) useViewStore.setState(viewSchema.parse(JSON.parse(view)), true);
  } catch {
    reportFailure();
  }
  useWorkspaceStore.subscribe(({ workspace }, before) => {
    if (workspace === before.workspace || suspended) return;
    open.untouched = false;
    save(workspace);
  });
  useViewStore.subscribe((view) => suspended || tabMemory(VIEW_KEY, JSON.stringify(view)));
  addEventListener(
    'beforeunload',
    (event) =>
      useSaving.getState().status === 'failed' &&
      [...unsaved.keys()].some(({ untouched }) => !untouched) &&
      event.preventDefault(),
  );
}
