import { useEffect, useRef, useState } from 'react';
import { isBusy, watchActivity } from '../../state/jobs/pool.ts';
import { URGENT } from '../../state/jobs/requests.ts';

const LONGEST_WAIT_MILLISECONDS = { whole: 300, filling: 600 };

/**
 * Follows `value`, but holds a change back for a moment while prices are on their way or `filling` says that more of it is.
 * plotly draws on the thread that hands out the jobs, so each needless drawing delays them.
 */
export function useWhenFree<Value>(value: Value, filling: boolean): Value {
  const [shown, setShown] = useState(value);
  const waitingSince = useRef<number>(undefined);
  useEffect(() => {
    if (value === shown) {
      waitingSince.current = undefined;
      return;
    }
    const show = (): void => {
      waitingSince.current = undefined;
      setShown(value);
    };
    waitingSince.current ??= performance.now();
    const due = waitingSince.current + LONGEST_WAIT_MILLISECONDS[filling ? 'filling' : 'whole'];
    let timer = setTimeout(show, due - performance.now());
    const showIfFree = (): void => {
      if (filling || isBusy(URGENT)) return;
      clearTimeout(timer);
      timer = setTimeout(show);
    };
    const stop = watchActivity(showIfFree);
    showIfFree();
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [value, shown, filling]);
  return value === undefined ? value : (shown ?? value);
}
