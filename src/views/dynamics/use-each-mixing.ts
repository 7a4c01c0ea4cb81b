import type { JobArgs, JobName, JobResult } from '../../../src-worker/jobs/jobs.ts';
import type { MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import { request } from '../../state/jobs/requests.ts';
import { useRequests, type Job } from '../../state/jobs/use-job.ts';
import { useWorkspace } from '../../state/workspace.ts';

export const MIXINGS = [0, 0.2, 0.4, 0.6, 0.8, 1];

/** One job, with its model's mixing set to each of `MIXINGS`. */
export function useEachMixing<Name extends JobName>(
  name: Name,
  args: JobArgs<Name> & { model: MixingKey },
): Job<JobResult<Name>>[] {
  const workspace = useWorkspace();
  return useRequests(
    MIXINGS.map((mixing) => ({
      slot: String(mixing),
      request: request(withValueAt(workspace, ['models', args.model, 'mixing'], mixing), name, args),
    })),
  );
}
