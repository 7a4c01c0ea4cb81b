// Saved workspaces in IndexedDB.
import { createStore, del, entries, get, update, type UseStore } from 'idb-keyval';
import { InputError } from '../../../src-worker/format/errors.ts';
import { oncePer } from '../../../src-worker/numerics/caches.ts';
import type { History } from '../../../src-worker/workspace/history-schema.ts';
import { parseJson, parseWorkspace, valueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { type View, viewSchema } from '../view.ts';

const SAVE_FORMAT = 1;

export interface Save {
  format: typeof SAVE_FORMAT;
  /** Changes with each write, so that a tab can tell that another has written since. */
  revision: string;
  savedAt: number;
  /** It is a preset as it was opened, so nothing is lost if another takes its place. */
  untouched: boolean;
  workspace: Workspace;
  view: View;
}

/** A record that cannot be read is kept as it is, with the reason. */
export type Stored = { id: string; savedAt: number; raw: unknown } & (
  { save: Save; problem?: undefined } | { save?: undefined; problem: string }
);

const textOf = oncePer((history: History) => JSON.stringify(history));

/** A history is stored as text, which is copied at once, where its figures would be copied one by one at each edit. */
function packed(workspace: Workspace): object {
  return workspace.history ? { ...workspace, history: textOf(workspace.history) } : workspace;
}

function unpacked(workspace: object): object {
  const history = valueAt(workspace, ['history']);
  return typeof history === 'string' ? { ...workspace, history: parseJson(history, 'The history') } : workspace;
}

export function readSave(id: string, raw: unknown): Stored {
  const base = { id, raw, savedAt: Number(valueAt(raw, ['savedAt'])) || 0 };
  const format = valueAt(raw, ['format']);
  if (format !== SAVE_FORMAT)
    return {
      ...base,
      problem: Number(format) > SAVE_FORMAT ? 'It was saved by a newer smilebench.' : 'It is damaged.',
    };
  try {
    const { workspace, view } = raw as Save;
    return {
      ...base,
      save: { ...(raw as Save), workspace: parseWorkspace(unpacked(workspace)), view: viewSchema.parse({ ...view }) },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...base, problem: error.message };
  }
}

let store: UseStore | undefined;
function saves(): UseStore {
  store ??= createStore('smilebench', 'saves');
  return store;
}

/** Newest first. */
export const listSaves = async (): Promise<Stored[]> =>
  (await entries<string, unknown>(saves())).map(([id, raw]) => readSave(id, raw)).sort((a, b) => b.savedAt - a.savedAt);

export const LONGEST_NAME = 48;

/** Each save's name, by id. Of several with one title, the later ones are numbered. */
export function namesOf(stored: Stored[]): Map<string, string> {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  for (const { id, save } of stored.toSorted((a, b) => a.id.localeCompare(b.id))) {
    const title = (save ? (save.workspace.title ?? save.workspace.market.underlying) : 'Unreadable').slice(
      0,
      LONGEST_NAME,
    );
    let name = title;
    for (let copy = 2; taken.has(name); copy++) name = `${title} (${copy})`;
    taken.add(name);
    names.set(id, name);
  }
  return names;
}

/** With `seen`, only if that is still its revision. */
export async function deleteSave(id: string, seen?: string): Promise<void> {
  if (!seen || valueAt(await get(id, saves()), ['revision']) === seen) await del(id, saves());
}

/** Puts a deleted record back as it was, unless another tab has written it again meanwhile. */
export const restoreSave = ({ id, raw }: Stored): Promise<void> => update<unknown>(id, (old) => old ?? raw, saves());

/** Changes the view alone, and only of the revision that the caller last saw. The revision stays, so no other tab is put out. */
export async function writeView(id: string, seen: string | undefined, view: View): Promise<void> {
  // `update` would make a record where the save has been deleted.
  if (!(await get(id, saves()))) return;
  await update<unknown>(id, (old) => (valueAt(old, ['revision']) === seen ? { ...(old as Save), view } : old), saves());
}

/** It starts with the time, so that ids sort in the order that they were made. */
export const freshId = (): string =>
  Date.now().toString(36) +
  Array.from(crypto.getRandomValues(new Uint32Array(2)), (word) => word.toString(36)).join('');

/** Writes only over the revision that the caller last saw. Gives the new revision, or nothing if another tab got there first. */
export async function writeSave(
  id: string,
  seen: string | undefined,
  contents: Pick<Save, 'workspace' | 'view' | 'untouched'>,
): Promise<string | undefined> {
  let revision: string | undefined;
  await update<unknown>(
    id,
    (old) => {
      if (old !== undefined && valueAt(old, ['revision']) !== seen) return old;
      revision = freshId();
      const record: Save = { format: SAVE_FORMAT, revision, savedAt: Date.now(), ...contents };
      return { ...record, workspace: packed(record.workspace) };
    },
    saves(),
  );
  return revision;
}
