import { useEffect } from 'react';
import type { Place } from './playing/playing.ts';

/** Keeps the place in the tab's history entry, so that a reload, or Back and then Forward, returns to it. */
export function useKeptPlace({ link, isRecording }: Place): void {
  useEffect(() => {
    history.replaceState({ link, isRecording } satisfies Place, '');
    return () => history.replaceState(null, '');
  }, [link, isRecording]);
}
