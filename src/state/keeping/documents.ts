// The documents that this tab has had open. Each has its own name, view and history, and only the open one is ever edited.
import { create } from 'zustand';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { dismiss, latestNews, notify, type Notice } from '../notices.ts';
import { unpinUnlike, usePinned } from '../pinned.ts';
import { useViewStore, viewSchema, type View } from '../view.ts';
import { useWorkspaceStore, wholeWorkspace } from '../workspace.ts';
import {
  allSaved,
  holdsUnsavedWork,
  isUnsaved,
  reportFailure,
  save,
  stopSaving,
  useSaving,
  type Document,
} from './autosave.ts';
import { downloadUnreadable, partsOfFile } from './files.ts';
import { askToKeepStorage, recall, remember } from './memory.ts';
import { deleteSave, freshId, listSaves, type Save, type Stored } from './saves.ts';

const DOCUMENT_KEY = 'smilebench-document';
const VIEW_KEY = 'smilebench-view';
/** A store that has not answered by now is taken as denied, so that the page still opens. */
const PATIENCE_MILLISECONDS = 2500;
/** A slider that is part of the view would otherwise write the whole save at each frame. */
const VIEW_PAUSE_MILLISECONDS = 300;

const first: Document = { id: freshId(), untouched: true, workspace: wholeWorkspace(), view: useViewStore.getState() };

/** `isLent` while a lesson has the workbench. */
export const useDocuments = create<{ open: Document; isLent: boolean }>(() => ({ open: first, isLent: false }));
const known = new Set([first]);

export const openDocument = (): Document => useDocuments.getState().open;

let isSwitching = false;
let endLoan: (() => void) | undefined;

/** Stops saving while a lesson has the workspace. `giveBack` ends the lesson, and is called if another document is opened. */
export function lendWorkspace(giveBack?: () => void): void {
  endLoan = giveBack;
  useDocuments.setState({ isLent: giveBack !== undefined });
}

/** A reload returns to this tab's document, and a new tab to the one that was used last. */
function rememberOpen(): void {
  const { id, view } = openDocument();
  remember('tab', VIEW_KEY, JSON.stringify(view));
  for (const scope of ['tab', 'browser'] as const) remember(scope, DOCUMENT_KEY, id);
}

export function switchTo(document: Document): void {
  endLoan?.();
  const { past, future } = useWorkspaceStore.getState();
  const { pinned } = usePinned.getState();
  Object.assign(openDocument(), { history: { past, future }, pinned });
  known.add(document);
  // With no pin of its own it takes the present one, so that tomorrow's file can be compared with today's.
  usePinned.setState({ pinned: document.pinned ?? pinned });
  unpinUnlike(document.workspace);
  const news = latestNews();
  if (news) dismiss(news);
  isSwitching = true;
  useDocuments.setState({ open: document });
  const history = document.history ?? { past: [], future: [] };
  useWorkspaceStore.setState({ workspace: document.workspace, ...history, faults: {} }, true);
  useViewStore.setState(document.view, true);
  isSwitching = false;
  rememberOpen();
}

/**
 * Opens a workspace as a document of its own, leaving the user's work as it was. It keeps the present view, but for
 * what `view` or the workspace's own says. Gives the document that was open.
 */
export function openAsNew(given: Workspace, view: Partial<View> = {}, untouched = true): Document {
  endLoan?.();
  const before = openDocument();
  const parts = given.view ? partsOfFile(given) : { workspace: given };
  const { workspace } = parts;
  const quoteForm = workspace.market.quotes.some((row) => row.pillars) ? 'pillars' : 'strategies';
  const fresh = {
    expiry: undefined,
    trade: 'widest',
    jointTrade: 0,
    pair: 0,
    crossExpiry: undefined,
    quoteForm,
  } as const;
  const contents = { workspace, view: { ...before.view, ...fresh, ...parts.view, ...view } };
  const takesItsPlace = before.untouched && untouched;
  switchTo(takesItsPlace ? Object.assign(before, contents) : { id: freshId(), untouched, ...contents });
  save(openDocument());
  if (!untouched) askToKeepStorage();
  return before;
}

/** What a notice adds when another document has been opened in place of `before`. */
export const wayBackTo = (before: Document): { text: string; action: Notice['action'] } => ({
  text: 'What was here is under File, Workspaces.',
  action: { label: 'Go back', run: () => switchTo(before) },
});

/** This tab's own copy has the history, and stands unless another tab has saved a later one. */
function documentOf(id: string, { revision, untouched, workspace, view }: Save): Document {
  const isCurrent = (mine: Document): boolean => mine.id === id && (mine.revision === revision || isUnsaved(mine));
  return [...known].find(isCurrent) ?? { id, revision, untouched, workspace, view };
}

export function openSaved({ id, save: record }: Stored): void {
  if (record) switchTo(documentOf(id, record));
}

/** Every save, newest first, with this tab's work in place of what could not be written. */
export async function listDocuments(): Promise<Stored[]> {
  await allSaved();
  const stored = await listSaves().catch((): Stored[] => []);
  const unsaved = [...known].filter(isUnsaved).map(({ id, untouched, workspace, view }): Stored => {
    const record = { format: 1, revision: '', savedAt: 0, untouched, workspace, view } as const;
    return { id, savedAt: 0, raw: record, save: record };
  });
  return [...unsaved, ...stored.filter(({ id }) => !unsaved.some((mine) => mine.id === id))];
}

/** Deletes a document that is not open. With `revision`, only if no other tab has changed it since. */
export async function deleteDocument(id: string, revision?: string): Promise<void> {
  for (const mine of [...known].filter((each) => each.id === id)) {
    stopSaving(mine);
    known.delete(mine);
  }
  await allSaved();
  await deleteSave(id, revision);
}

function watchEdits(): void {
  const isOwn = (): boolean => !isSwitching && !useDocuments.getState().isLent;
  useWorkspaceStore.subscribe(({ workspace }) => {
    const open = openDocument();
    if (!isOwn() || workspace === open.workspace) return;
    Object.assign(open, { workspace, untouched: false });
    save(open);
    askToKeepStorage();
  });
  const waiting = new Set<Document>();
  let pause: ReturnType<typeof setTimeout> | undefined;
  const saveViews = (): void => {
    pause = waiting.size ? setTimeout(saveViews, VIEW_PAUSE_MILLISECONDS) : undefined;
    for (const document of waiting) if (known.has(document)) save(document, 'view');
    waiting.clear();
  };
  useViewStore.subscribe((view) => {
    const open = openDocument();
    if (!isOwn()) return;
    open.view = view;
    rememberOpen();
    waiting.add(open);
    if (!pause) saveViews();
  });
  // A clash with another tab gives the document a new id.
  useSaving.subscribe(({ status }) => status === 'saved' && rememberOpen());
}

async function reopenLast(): Promise<void> {
  const stored = await Promise.race([
    listSaves(),
    new Promise<never>((_, reject) => setTimeout(reject, PATIENCE_MILLISECONDS)),
  ]);
  const [thisTabs, lastUsed] = (['tab', 'browser'] as const).map((scope) =>
    stored.find(({ id }) => id === recall(scope, DOCUMENT_KEY)),
  );
  const wanted = thisTabs ?? lastUsed ?? stored.at(0);
  if (wanted?.problem)
    notify(`Your last workspace cannot be opened, and is kept as it is. ${wanted.problem}`, 'error', {
      action: { label: 'Download it', run: () => downloadUnreadable(wanted) },
    });
  if (!wanted?.save) return;
  const tabsView = thisTabs && recall('tab', VIEW_KEY);
  const view = tabsView ? viewSchema.parse(JSON.parse(tabsView)) : wanted.save.view;
  switchTo(documentOf(wanted.id, { ...wanted.save, view }));
  useSaving.setState({ status: 'saved', writes: 1 });
}

/** Opens this tab's last document, or else the one last used, and saves every change from then on. */
export async function startAutosave(): Promise<void> {
  await reopenLast().catch(reportFailure);
  watchEdits();
  addEventListener('beforeunload', (event) => {
    if (useSaving.getState().status === 'failed' && holdsUnsavedWork()) event.preventDefault();
  });
}
