// Which jobs a user can see the results of.
import { useEffect, useEffectEvent, type RefObject } from 'react';
import type { Job } from '../jobs/use-job.ts';

const panels = new Set<() => Job<unknown>[]>();

function isInView(element: Element): boolean {
  const filling = document.querySelector('.panel.filling');
  const { top, bottom, height } = element.getBoundingClientRect();
  return filling ? filling === element : height > 0 && bottom > 100 && top < innerHeight - 60;
}

export function useShownJobs(panel: RefObject<Element | null>, jobs: Job<unknown>[]): void {
  const shown = useEffectEvent(() => (panel.current && isInView(panel.current) ? jobs : []));
  useEffect(() => {
    const list = (): Job<unknown>[] => shown();
    panels.add(list);
    return () => void panels.delete(list);
  }, []);
}

export const jobsInView = (): Job<unknown>[] => [...panels].flatMap((list) => list());
