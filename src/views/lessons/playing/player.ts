// A lesson borrows the real workbench, and gives the user's own workspace, history, view and pin back when it ends.
import { pathOf, withValueAt } from '../../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../../src-worker/workspace/schema.ts';
import { useSolid } from '../../../parts/charts/solid.ts';
import { hold } from '../../../state/drag/holding.ts';
import { flush } from '../../../state/drag/paced.ts';
import { lendWorkspace } from '../../../state/keeping/documents.ts';
import { usePinned } from '../../../state/pinned.ts';
import { useViewStore, viewSchema, type View } from '../../../state/view.ts';
import { commitWhole, useWorkspaceStore, wholeWorkspace, type WorkspaceState } from '../../../state/workspace.ts';
import { stageOf, type Lesson } from '../format.ts';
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
  const { workspace, view, pinned } = stageOf(lesson, step);
  const { camera } = lesson.steps[step];
  if (camera) useSolid.setState({ camera, zoom: 1 });
  useWorkspaceStore.setState({ workspace, past: [], future: [], faults: {} }, true);
  useViewStore.setState(view, true);
  usePinned.setState({ pinned });
  usePlaying.setState({ lesson, step });
}

/** Sets a value of the workspace or, after "view.", of the view. Gives the reason if it cannot. */
export function changeStage(dotted: string, value: unknown, gesture?: string): string | undefined {
  const path = pathOf(dotted);
  const isOfView = path[0] === 'view';
  if (isOfView) useViewStore.setState(viewSchema.parse({ ...useViewStore.getState(), [path[1]]: value }));
  // The axes stay, so that the change can be seen.
  hold();
  return isOfView ? undefined : commitWhole(withValueAt(wholeWorkspace(), path, value), gesture);
}
