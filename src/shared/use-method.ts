// The pictures of the methods, as the view's controls set them. A lesson's figures read the same jobs.
import type { JobArgs, JobResult, MethodPicture } from '../../src-worker/jobs.ts';
import { useJob, type Job } from '../state/jobs/use-job.ts';
import { useViewStore, type View } from '../state/view.ts';
import { useExpiry } from './use-expiry.tsx';

/** `model` tells the pool which calibrations and settings a job needs. */
type Needs = { model?: 'lv' | 'slv' };

const ARGUMENTS: { [Name in MethodPicture]: (view: View, expiry: number) => JobArgs<Name> & Needs } = {
  dupireParts: (_, expiry) => ({ expiry }),
  latticeParts: ({ halfWidth, node }, expiry) => ({ model: 'lv', expiry, halfWidth, place: node }),
  latticeErrors: ({ halfWidth }, expiry) => ({ model: 'lv', expiry, halfWidth }),
  forwardParts: ({ elapsed }, expiry) => ({ model: 'slv', expiry, elapsed }),
  descent: ({ start, damping, trial }, expiry) => ({ expiry, start, damping, shown: trial }),
  pointSets: ({ side, coordinate }) => ({ model: 'lv', side, first: coordinate }),
  bridgedPath: ({ halvings }) => ({ model: 'lv', level: halvings }),
  pathErrors: ({ mostPaths }, expiry) => ({ model: 'lv', expiry, most: mostPaths }),
  rollback: ({ knockOut, distance, back }, expiry) => ({ model: 'slv', expiry, product: knockOut, distance, back }),
};

export function useMethod<Name extends MethodPicture>(name: Name): Job<JobResult<Name>> {
  const view = useViewStore();
  const { index, expiry } = useExpiry();
  return useJob(name, expiry && ARGUMENTS[name](view, index), name);
}
