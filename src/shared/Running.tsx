import { useEffect, useEffectEvent, type ReactNode } from 'react';
import type { JobArgs, JobName, JobResult } from '../../src-worker/jobs.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { useJob } from '../state/jobs/use-job.ts';
import { notify } from '../state/notices.ts';

interface Props<Name extends JobName> {
  name: Name;
  args: JobArgs<Name>;
  /** What it runs on, if not the current workspace. */
  workspace?: Workspace;
  doing: string;
  /** With no result if the job was refused, which the user has been told, or was cancelled. */
  onDone(result?: JobResult<Name>): void;
}

/** Runs a job for an action, for as long as it is on the page. */
export function RunOnce<Name extends JobName>({ name, args, workspace, doing, onDone }: Props<Name>): ReactNode {
  const { data, fault, running } = useJob(name, args, undefined, workspace);
  const end = useEffectEvent(() => {
    if (fault) notify(fault.message, 'error');
    onDone(fault ? undefined : data);
  });
  useEffect(() => void (!running && end()), [running]);
  return (
    <span className="note" role="status" aria-busy>
      {doing}…{' '}
      <button type="button" className="quiet" onClick={() => onDone()}>
        Cancel
      </button>
    </span>
  );
}
