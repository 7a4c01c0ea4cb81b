import { isBusy } from './jobs/pool.ts';
import { PICTURES, URGENT } from './jobs/requests.ts';

/** However slow the model, the workspace follows the hand at least this often. */
export const LONGEST_WAIT = 1500;
/** Pictures follow a dragged quote too, unless they would hold its prices back for longer than this. */
const PICTURE_WAIT = 500;

let pending: (() => void) | undefined;
let frame = 0;
let appliedAt = -Infinity;
let following = false;

export const isFollowing = (): boolean => following;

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

/** Follows a pointer from where it went down until it comes up. `move` gets the pixels risen, and a name for the gesture. */
export function followPointer(
  down: { clientY: number; timeStamp: number },
  move: (rise: number, gesture: string) => void,
  done?: () => void,
): void {
  const stop = new AbortController();
  following = true;
  const end = (): void => {
    following = false;
    stop.abort();
    flush();
    done?.();
  };
  addEventListener('pointermove', ({ clientY }) => move(down.clientY - clientY, `drag ${down.timeStamp}`), {
    signal: stop.signal,
  });
  for (const name of ['pointerup', 'pointercancel']) addEventListener(name, end, { signal: stop.signal });
}
