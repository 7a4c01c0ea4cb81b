import { isBusy } from '../jobs/pool.ts';
import { PICTURES, URGENT } from '../jobs/requests.ts';

/** However slow the model, the workspace follows the hand at least this often. */
export const LONGEST_WAIT = 1500;
/** Pictures follow a dragged quote too, unless they would hold its prices back for longer than this. */
const PICTURE_WAIT = 500;

let pending: (() => void) | undefined;
let frame = 0;
let appliedAt = -Infinity;

/** Whether the edit being rendered came from a drag or a slider. */
export const wasPaced = (): boolean => performance.now() - appliedAt < 250;

/**
 * Applies the latest of a stream of edits once the prices and pictures have caught up with the one before. Applying
 * each at once would cancel every calculation before it could finish.
 */
export function paced(edit: () => void, pictureWait = PICTURE_WAIT): void {
  pending = edit;
  const tick = (): void => {
    const waited = performance.now() - appliedAt;
    if (waited < LONGEST_WAIT && isBusy(waited < pictureWait ? PICTURES : URGENT)) frame = requestAnimationFrame(tick);
    else flush();
  };
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(tick);
}

/** Applies the waiting edit now: the hand has let go. */
export function flush(): void {
  cancelAnimationFrame(frame);
  const edit = pending;
  pending = undefined;
  appliedAt = performance.now();
  edit?.();
}
