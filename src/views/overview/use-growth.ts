import { useEffect, useState } from 'react';

const GROWTH_MILLISECONDS = 650;

/** The last subject to have grown. Coming back to the tab does not grow it again. */
let grown: string | undefined;

/**
 * From 0 to 1 when a new `subject` first appears. A calibration goes expiry by expiry too quickly to be seen, so its
 * surface is shown in that order at a slower pace.
 */
export function useGrowth(subject: string | undefined): number {
  const [state, setState] = useState({ subject: grown, share: 1 });
  const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches;
  useEffect(() => {
    if (subject === undefined || subject === grown || isStill) return;
    const began = performance.now();
    const step = (): void => {
      const share = Math.min(1, (performance.now() - began) / GROWTH_MILLISECONDS);
      setState({ subject, share });
      if (share < 1) frame = requestAnimationFrame(step);
      else grown = subject;
    };
    let frame = requestAnimationFrame(step);
    return () => cancelAnimationFrame(frame);
  }, [subject, isStill]);
  if (subject === undefined || isStill) return 1;
  return subject === state.subject ? state.share : 0;
}
