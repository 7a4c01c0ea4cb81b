// Jobs that the user has set going, such as a fit or a solve. They run on whichever tab is shown.
import { create } from 'zustand';
import type { JobName, JobResult } from '../../../src-worker/jobs/jobs.ts';
import { useDocuments } from '../keeping/documents.ts';
import { notify } from '../notices.ts';
import { stateOf, watch } from './pool.ts';
import type { JobRequest } from './requests.ts';

interface Errand {
  /** "Fitting". */
  doing: string;
  stop(): void;
}

/** By a name that the control which starts each one chooses. */
export const useErrands = create<Record<string, Errand | undefined>>(() => ({}));

export function cancelErrand(name: string): void {
  const errand = useErrands.getState()[name];
  useErrands.setState({ [name]: undefined });
  errand?.stop();
}

/** `onDone` is not called if the job is refused, which the user is told, or is cancelled. */
export function startErrand<Name extends JobName>(
  { name, doing }: { name: string; doing: string },
  request: JobRequest<Name>,
  onDone: (result: JobResult<Name>) => void,
): void {
  cancelErrand(name);
  const hear = (): void => {
    const { status, value, fault } = stateOf(request.key) ?? {};
    if (status !== 'done' || useErrands.getState()[name] !== errand) return;
    cancelErrand(name);
    if (fault) notify(fault.message, 'error');
    else onDone(value as JobResult<Name>);
  };
  const errand = { doing, stop: watch(request, hear) };
  useErrands.setState({ [name]: errand });
  hear();
}

// A result belongs to the workspace that it was asked of.
useDocuments.subscribe(() => {
  for (const [name, errand] of Object.entries(useErrands.getState())) {
    if (!errand) continue;
    cancelErrand(name);
    notify(`${errand.doing} was stopped, as its workspace is no longer on show.`, 'error');
  }
});
