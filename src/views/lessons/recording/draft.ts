// The lesson that is being recorded. It outlasts a reload, where the browser allows.
import { create } from 'zustand';
import { columnsOf, dayCountOf, withoutHistory } from '../../../../src-worker/workspace/history.ts';
import type { Workspace } from '../../../../src-worker/workspace/schema.ts';
import { useSolid } from '../../../parts/charts/solid.ts';
import { notify } from '../../../state/notices.ts';
import { usePinned } from '../../../state/pinned.ts';
import { PRESETS, type PresetId } from '../../../state/presets/index.ts';
import { useViewStore } from '../../../state/view.ts';
import { wholeWorkspace } from '../../../state/workspace.ts';
import { parseLesson, type Lesson, type Step } from '../format.ts';

const KEY = 'smilebench-lesson-draft';

export const BLANK: Lesson = { format: 1, title: 'My lesson', summary: 'Recorded in the workbench.', steps: [] };

function keptDraft(): Lesson {
  try {
    return parseLesson(localStorage.getItem(KEY) ?? '');
  } catch {
    return BLANK;
  }
}

export const useDraft = create<Lesson>(keptDraft);

/** Gives the reason if that would be no lesson. */
export function reviseDraft(change: Partial<Lesson>): string | undefined {
  const draft = { ...useDraft.getState(), ...change };
  try {
    if (draft.steps.length) parseLesson(draft);
  } catch (error) {
    return (error as Error).message;
  }
  useDraft.setState(draft, true);
  try {
    localStorage.setItem(KEY, JSON.stringify(draft));
  } catch {
    notify('This browser is not keeping the lesson. Save it as a file before you leave.', 'error');
  }
  return undefined;
}

/** The tabs that read a history. */
const HISTORY_TABS: string[] = ['history', 'range', 'risk'];
/** Some 100 kB a step, of the 5 MB that a browser keeps: five years of ten columns. */
const MOST_FIGURES = 13_000;

/** Each step holds a whole workspace, so it takes a history only where that is on screen and is not long. */
function forLesson(workspace: Workspace): Workspace {
  const { history } = workspace;
  if (!history) return workspace;
  const isRead = HISTORY_TABS.includes(useViewStore.getState().tab);
  if (isRead && dayCountOf(history) * columnsOf(history).length <= MOST_FIGURES) return workspace;
  notify(`The step leaves out the history${isRead ? `, which has over ${MOST_FIGURES} figures` : ''}.`);
  return withoutHistory(workspace);
}

/** What is on screen, as a step's settings. */
export function presentStage(): Pick<Step, 'preset' | 'workspace' | 'view' | 'pin' | 'camera'> {
  const workspace = wholeWorkspace();
  const preset = (Object.keys(PRESETS) as PresetId[]).find((id) => PRESETS[id] === workspace);
  const view = JSON.parse(JSON.stringify(useViewStore.getState())) as Step['view'];
  const { eye, center, up } = useSolid.getState().camera;
  const camera = { eye, center, up } as Step['camera'];
  const { pinned } = usePinned.getState();
  const source = preset ? { preset } : { workspace: forLesson(workspace) };
  return { ...source, view, pin: pinned && withoutHistory(pinned), camera };
}
