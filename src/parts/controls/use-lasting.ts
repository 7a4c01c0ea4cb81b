import { useEffect, useState } from 'react';
import { wasPaced } from '../../state/drag/paced.ts';

/**
 * A wait shorter than this is not marked: the mark would only flicker, and drawing it takes time from the workers.
 * Under a moving hand, results are always a step behind.
 */
const NOTICED_MILLISECONDS = { typed: 200, dragged: 700 };

/** Whether `condition` has held, unbroken, for long enough to be noticed. */
export function useLasting(condition: boolean): boolean {
  const [lasted, setLasted] = useState(false);
  if (lasted && !condition) setLasted(false);
  useEffect(() => {
    if (!condition) return;
    const timer = setTimeout(setLasted, NOTICED_MILLISECONDS[wasPaced() ? 'dragged' : 'typed'], true);
    return () => clearTimeout(timer);
  }, [condition]);
  return condition && lasted;
}
