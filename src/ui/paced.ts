import { isBusy } from '../jobs/pool.ts';

/** However slow the model, the workspace follows the hand at least this often. */
const LONGEST_WAIT = 1500;

let pending: (() => void) | undefined;
let frame = 0;
let appliedAt = 0;
let following = false;

export const isFollowing = (): boolean => following;

/**
 * Applies the latest of a stream of edits once the jobs up to `priority` have caught up with the one before. Applying
 * each at once would cancel every calculation before it could finish.
 */
export function paced(edit: () => void, priority: number): void {
  pending = edit;
  const tick = (): void => {
    if (isBusy(priority) && performance.now() - appliedAt < LONGEST_WAIT)
      return void (frame = requestAnimationFrame(tick));
    flush();
  };
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(tick);
}

/** Applies the waiting edit now: the hand has let go. */
export function flush(): void {
  cancelAnimationFrame(frame);
  const edit = pending;
  [pending, appliedAt] = [undefined, performance.now()];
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
