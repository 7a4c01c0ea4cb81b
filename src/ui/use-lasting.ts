import { useEffect, useState } from 'react';

/** A wait shorter than this is not marked: the mark would only flicker, and drawing it takes time from the workers. */
const NOTICED_MILLISECONDS = 200;

/** Whether `condition` has held, unbroken, for long enough to be noticed. */
export function useLasting(condition: boolean): boolean {
  const [lasted, setLasted] = useState(false);
  if (lasted && !condition) setLasted(false);
  useEffect(() => {
    if (!condition) return;
    const timer = setTimeout(setLasted, NOTICED_MILLISECONDS, true);
    return () => clearTimeout(timer);
  }, [condition]);
  return condition && lasted;
}
