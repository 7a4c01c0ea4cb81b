// A drag edits a draft, which is previewed, and commits once, on release. Where nothing in view has a preview, it commits
// as it goes instead.
import { create } from 'zustand';
import type { MarketSummary } from '../../../src-worker/reports/market-summary.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { setHandOn } from '../jobs/pool.ts';
import { commit, currentWorkspace, drafted, type Draft } from '../workspace.ts';
import { hold } from './holding.ts';
import { flush, paced } from './paced.ts';
import { Previewing } from './previewing.ts';

interface DragState {
  /** The workspace under the hand. */
  draft?: Workspace;
  /** The latest preview of the market. It outlasts the drag, for as long as `released` is being worked out. */
  market?: MarketSummary;
  released?: Workspace;
}

export const useDrag = create<DragState>(() => ({}));

interface Drag {
  waiting?: () => void;
  frame?: number;
  draft?: Draft;
  previewing?: Previewing | 'none';
}

let drag: Drag | undefined;

export const isDragging = (): boolean => drag !== undefined;

const showMarket = (market: MarketSummary): void => useDrag.setState({ market });

function applyWaiting(current: Drag): void {
  const edit = current.waiting;
  current.waiting = undefined;
  current.frame = undefined;
  if (!edit) return;
  if (current.previewing === 'none') return paced(edit);
  const start = currentWorkspace();
  const draft = drafted(edit);
  if (!draft || (!current.previewing && draft.workspace === start)) return;
  current.previewing ??= Previewing.begin(start, draft.workspace, showMarket) ?? 'none';
  if (current.previewing === 'none') return paced(edit);
  current.draft = draft;
  current.previewing.follow(draft.workspace);
  useDrag.setState({ draft: draft.workspace });
}

function release(current: Drag): void {
  applyWaiting(current);
  drag = undefined;
  setHandOn(false);
  flush();
  hold();
  const { draft, previewing } = current;
  if (!draft || typeof previewing !== 'object') return;
  const isChanged = JSON.stringify(draft.workspace) !== JSON.stringify(currentWorkspace());
  previewing.end(isChanged);
  if (isChanged) commit(draft.workspace, draft.gesture);
  useDrag.setState({ draft: undefined, released: draft.workspace });
}

/** Lasts until the pointer comes up. `move` gets the pixels risen, and a name for the gesture. */
export function beginDrag(
  down: { clientY: number; timeStamp: number },
  { move, done }: { move?(rise: number, gesture: string): void; done?(): void } = {},
): void {
  if (drag) return;
  const current: Drag = {};
  const stop = new AbortController();
  const options = { signal: stop.signal };
  const end = (): void => {
    stop.abort();
    release(current);
    done?.();
  };
  drag = current;
  setHandOn(true);
  hold(Infinity);
  useDrag.setState({ market: undefined, released: undefined });
  addEventListener('pointermove', ({ clientY }) => move?.(down.clientY - clientY, `drag ${down.timeStamp}`), options);
  for (const name of ['pointerup', 'pointercancel', 'blur']) addEventListener(name, end, options);
}

/** The drag's next edit. It must set its value outright, since only the latest of each frame is run. */
export function dragTo(edit: () => void): void {
  const current = drag;
  if (!current) return;
  current.waiting = edit;
  current.frame ??= requestAnimationFrame(() => applyWaiting(current));
}
