// A lesson borrows the real workbench, and gives the user's own workspace, history, view and pin back when it ends.
import { lendWorkspace } from '../../state/keeping/autosave.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { usePinned } from '../../state/pinned.ts';
import { useViewStore, type View } from '../../state/view.ts';
import { useWorkspaceStore, type WorkspaceState } from '../../state/workspace.ts';
import { flush } from '../../state/drag/paced.ts';
import { type Lesson, stageOf } from './format.ts';
import { usePlaying } from './playing.ts';

let setAside: { state: WorkspaceState; view: View; pinned?: Workspace } | undefined;

export function leaveLesson(): void {
  flush();
  if (setAside) {
    useWorkspaceStore.setState(setAside.state, true);
    useViewStore.setState(setAside.view, true);
    usePinned.setState({ pinned: setAside.pinned });
  }
  setAside = undefined;
  lendWorkspace(undefined);
  usePlaying.setState({ lesson: undefined, presenting: false });
}

export function playStep(lesson: Lesson, step: number): void {
  flush();
  setAside ??= { state: useWorkspaceStore.getState(), view: useViewStore.getState(), ...usePinned.getState() };
  lendWorkspace(leaveLesson);
  const { workspace, view } = stageOf(lesson, step);
  useWorkspaceStore.setState({ workspace, past: [], future: [], faults: {} }, true);
  useViewStore.setState(view, true);
  usePinned.setState({ pinned: undefined });
  usePlaying.setState({ lesson, step });
}
