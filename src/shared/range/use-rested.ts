import { useEffect, useState } from 'react';
import { identify } from '../../../src-worker/numerics/caches.ts';
import { useWorkspace } from '../../state/workspace.ts';

/** Longer than the pause between two keystrokes in the quotes. */
const REST_MILLISECONDS = 1000;

/** Whether the market and `subject` have stood still for a moment. A range that nobody asked for waits for that. */
export function useRested(subject: unknown): boolean {
  const key = `${identify(useWorkspace().market)} ${JSON.stringify(subject)}`;
  const [rested, setRested] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => setRested(key), REST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [key]);
  return rested === key;
}
