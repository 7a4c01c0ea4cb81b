// The pictures of the methods, as the view's controls set them. A lesson's figures read the same jobs.
import type { JobArgs, JobResult, MethodPicture } from '../../src-worker/jobs/jobs.ts';
import { useJob, type Job } from '../state/jobs/use-job.ts';
import { useViewStore, type View } from '../state/view.ts';
import { useExpiry } from './use-expiry.tsx';

export const METHOD_ARGUMENTS: { [Name in MethodPicture]: (view: View, expiry: number) => JobArgs<Name> } = {
  dupireParts: (_, expiry) => ({ expiry }),
  latticeParts: ({ halfWidth, node }, expiry) => ({ expiry, halfWidth, place: node }),
  latticeErrors: ({ halfWidth }, expiry) => ({ expiry, halfWidth }),
  forwardParts: ({ elapsed }, expiry) => ({ expiry, elapsed }),
  descent: ({ start, damping, trial }, expiry) => ({ expiry, start, damping, shown: trial }),
  pointSets: ({ side, coordinate }) => ({ side, first: coordinate }),
  bridgedPath: ({ halvings }) => ({ level: halvings }),
  pathErrors: ({ mostPaths }, expiry) => ({ expiry, most: mostPaths }),
  rollback: ({ knockOut, distance, back }, expiry) => ({ expiry, product: knockOut, distance, back }),
};

export function useMethod<Name extends MethodPicture>(name: Name): Job<JobResult<Name>> {
  const view = useViewStore();
  const { index, expiry } = useExpiry();
  return useJob(name, expiry && METHOD_ARGUMENTS[name](view, index), name);
}
