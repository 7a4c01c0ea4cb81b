// The workspace, with its history. It always passes the schema: text that would break it waits in `faults`.
import { create } from 'zustand';
import { InputError, type Path } from '../../src-worker/format/errors.ts';
import { withoutHistory } from '../../src-worker/workspace/history.ts';
import type { History } from '../../src-worker/workspace/history-schema.ts';
import { parseWorkspace, valueAt, withValueAt } from '../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { inFocus, pairInFocus, withFocused } from './pairs.ts';
import { EURUSD_2012 } from './presets/eurusd-2012.ts';
import { useViewStore } from './view.ts';

/** What the user typed into a cell or field that could not be taken, and why. */
export interface Fault {
  text: string;
  reason: string;
  /** The drag that ran into it, if one did. */
  gesture?: string;
}

export interface WorkspaceState {
  workspace: Workspace;
  past: Workspace[];
  future: Workspace[];
  faults: Record<string, Fault | undefined>;
  /** Edits of one gesture, such as a drag, are one step of the history. */
  gesture?: string;
}

const HISTORY = 200;

export const useWorkspaceStore = create<WorkspaceState>(() => ({
  workspace: EURUSD_2012,
  past: [],
  future: [],
  faults: {},
}));

/** With every pair and trade. */
export const useWholeWorkspace = (): Workspace => useWorkspaceStore((state) => state.workspace);
export const wholeWorkspace = (): Workspace => useWorkspaceStore.getState().workspace;

export const usePair = (): number => useViewStore(pairInFocus);
const currentPair = (): number => pairInFocus(useViewStore.getState());

/** Of the pair in focus. */
export const useWorkspace = (): Workspace => inFocus(useWholeWorkspace(), usePair());
export const currentWorkspace = (): Workspace => inFocus(wholeWorkspace(), currentPair());
export const useHasFaults = (): boolean => useWorkspaceStore(({ faults }) => Object.keys(faults).length > 0);

/** Checking ten thousand days takes many frames, and an edit leaves them as they were. */
const soundHistories = new WeakSet<History>();

/** Why a workspace would be refused, if it would. */
export function objectionTo(workspace: Workspace): string | undefined {
  const { history } = workspace;
  try {
    parseWorkspace(history && soundHistories.has(history) ? withoutHistory(workspace) : workspace);
    if (history) soundHistories.add(history);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** What an edit would commit. */
export interface Draft {
  workspace: Workspace;
  gesture?: string;
}

let drafting: { draft?: Draft } | undefined;

/** Runs an edit of the market or the models without committing it. Nothing comes of one that is refused. */
export function drafted(edit: () => void): Draft | undefined {
  drafting = { draft: { workspace: currentWorkspace() } };
  try {
    edit();
    const isRefused = Object.values(useWorkspaceStore.getState().faults).some((fault) => fault?.gesture);
    return isRefused ? undefined : drafting.draft;
  } finally {
    drafting = undefined;
  }
}

/** Makes this the workspace of the pair in focus, as one step of the history; or gives the reason that it cannot be. */
export function commit(workspace: Workspace, gesture?: string): string | undefined {
  if (!drafting) return commitWhole(withFocused(wholeWorkspace(), currentPair(), workspace), gesture);
  const objection = objectionTo({ ...workspace, trades: undefined });
  drafting.draft = objection ? undefined : { workspace, gesture };
  return objection;
}

export function commitWhole(workspace: Workspace, gesture?: string): string | undefined {
  const objection = objectionTo(workspace);
  if (objection) return objection;
  useWorkspaceStore.setState((state) => ({
    workspace,
    gesture,
    past:
      gesture !== undefined && gesture === state.gesture
        ? state.past
        : [...state.past, state.workspace].slice(-HISTORY),
    future: [],
  }));
  return undefined;
}

/** Sets one value, or removes it if undefined. */
export function setValue(path: Path, value: unknown, gesture?: string): string | undefined {
  const workspace = currentWorkspace();
  return Object.is(valueAt(workspace, path), value) ? undefined : commit(withValueAt(workspace, path, value), gesture);
}

export function setFaults(changes: Record<string, Fault | undefined>): void {
  const { faults } = useWorkspaceStore.getState();
  if (Object.entries(changes).every(([id, fault]) => !fault && !faults[id])) return;
  useWorkspaceStore.setState({
    faults: Object.fromEntries(Object.entries({ ...faults, ...changes }).filter(([, fault]) => fault)),
  });
}

export const clearFaults = (prefix = ''): void =>
  setFaults(
    Object.fromEntries(
      Object.keys(useWorkspaceStore.getState().faults).flatMap((id) =>
        id.startsWith(prefix) ? [[id, undefined]] : [],
      ),
    ),
  );

/** Text that was refused is the latest thing typed, so it is the first thing undone. A drag that ended in it goes too. */
export function undo(): void {
  const { workspace, past, future, faults, gesture } = useWorkspaceStore.getState();
  const wasTyped = Object.values(faults).some((fault) => gesture === undefined || fault?.gesture !== gesture);
  clearFaults();
  if (!wasTyped && past.length)
    useWorkspaceStore.setState({
      workspace: past[past.length - 1],
      past: past.slice(0, -1),
      future: [workspace, ...future],
      gesture: undefined,
    });
}

export function redo(): void {
  const { workspace, past, future } = useWorkspaceStore.getState();
  if (future.length)
    useWorkspaceStore.setState({
      workspace: future[0],
      past: [...past, workspace],
      future: future.slice(1),
      faults: {},
      gesture: undefined,
    });
}
