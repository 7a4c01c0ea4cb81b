import { useEffect, useRef, useState } from 'react';
import { isDragging } from '../../../state/drag/drag.ts';
import { isBusy, watchActivity } from '../../../state/jobs/pool.ts';
import { PICTURES, URGENT } from '../../../state/jobs/requests.ts';

const LONGEST_WAIT_MILLISECONDS = { whole: 300, filling: 600, last: 2500 };
/** Long enough for the other charts to be drawn and painted. */
const OTHERS_MILLISECONDS = 350;

/**
 * Follows `value`, but holds a change back for a moment while prices are on their way or `filling` says that more of it is.
 * plotly draws on the thread that hands out the jobs, so each needless drawing delays them. A drawing that `goesLast`
 * would freeze the page, and waits for every picture.
 */
export function useWhenFree<Value>(value: Value, filling: boolean, goesLast: boolean): Value | undefined {
  const [shown, setShown] = useState(goesLast ? undefined : value);
  const waitingSince = useRef<number>(undefined);
  useEffect(() => {
    if (value === shown) {
      waitingSince.current = undefined;
      return;
    }
    const show = (): void => {
      if (goesLast && (isDragging() || document.querySelector('[data-undrawn="true"]'))) {
        timer = setTimeout(show, OTHERS_MILLISECONDS);
        return;
      }
      waitingSince.current = undefined;
      setShown(value);
    };
    waitingSince.current ??= performance.now();
    const kind = filling ? 'filling' : 'whole';
    const due = waitingSince.current + LONGEST_WAIT_MILLISECONDS[goesLast ? 'last' : kind];
    let timer = setTimeout(show, due - performance.now());
    const showIfFree = (): void => {
      if (filling || isBusy(goesLast ? PICTURES : URGENT)) return;
      clearTimeout(timer);
      timer = setTimeout(show, goesLast ? OTHERS_MILLISECONDS : 0);
    };
    const stop = watchActivity(showIfFree);
    showIfFree();
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [value, shown, filling, goesLast]);
  return goesLast ? shown : (shown ?? value);
}
