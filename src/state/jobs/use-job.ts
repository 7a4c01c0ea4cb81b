import { useEffect, useEffectEvent, useState } from 'react';
import type { JobArgs, JobName, JobResult } from '../../../src-worker/jobs.ts';
import type { Frame, Progress } from '../../../src-worker/numerics/task.ts';
import type { JobFault } from '../../../src-worker/worker.ts';
import { useWorkspace } from '../workspace.ts';
import { type JobState, stateOf, watch } from './pool.ts';
import { type JobRequest, request } from './requests.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';

export interface Job<Result> {
  /** The latest result: an older one while `stale`. */
  data?: Result;
  /** The result is being computed again, or could not be. */
  stale: boolean;
  running: boolean;
  fault?: JobFault;
  progress?: Progress;
  frames: Record<string, Frame[]>;
}

/** What a job's result is of. While the next is computed, the last result of the same slot stays on screen. */
export interface Slot<Name extends JobName> {
  slot: string;
  request: JobRequest<Name>;
}

export function useRequests<Name extends JobName>(slots: Slot<Name>[]): Job<JobResult<Name>>[] {
  const [seen, setSeen] = useState(new Map<string, JobState['value']>());
  const keys = slots.map((slot) => slot.request.key).join('\n');
  const subscribe = useEffectEvent(() => {
    const refresh = (): void =>
      setSeen(
        (before) => new Map(slots.map(({ slot, request: { key } }) => [slot, stateOf(key)?.value ?? before.get(slot)])),
      );
    const stops = slots.map((slot) => watch(slot.request, refresh));
    // Jobs that are only waiting have nothing to add to what was just rendered.
    if (slots.some(({ request: { key } }) => stateOf(key)?.status !== 'waiting')) refresh();
    return () => stops.forEach((stop) => stop());
  });
  useEffect(() => subscribe(), [keys]);
  return slots.map(({ slot, request: { key } }) => {
    const { value, fault, progress, frames = {}, status } = stateOf(key) ?? {};
    return {
      data: (value ?? seen.get(slot)) as JobResult<Name> | undefined,
      stale: value === undefined,
      running: status !== 'done',
      fault,
      progress,
      frames,
    };
  });
}

/** One job for each set of arguments, on the current workspace or an `other`. `slotOf` says which results may stand in for each other. */
export function useJobs<Name extends JobName>(
  name: Name,
  list: JobArgs<Name>[],
  slotOf: (args: JobArgs<Name>) => string = JSON.stringify,
  other?: Workspace,
): Job<JobResult<Name>>[] {
  const current = useWorkspace();
  const workspace = other ?? current;
  return useRequests(list.map((args) => ({ slot: slotOf(args), request: request(workspace, name, args) })));
}

const IDLE = { stale: false, running: false, frames: {} };

/** One job, or none while `args` is absent. */
export function useJob<Name extends JobName>(
  name: Name,
  args: JobArgs<Name> | undefined,
  slot?: string,
  other?: Workspace,
): Job<JobResult<Name>> {
  return useJobs(name, args ? [args] : [], slot === undefined ? undefined : () => slot, other)[0] ?? IDLE;
}

export const useMarket = (): Job<JobResult<'market'>> => useJob('market', {});

/** What a job has found so far: its part-result while it runs, if it reports one, and otherwise its latest whole result. */
export const latest = <Result>({ data, running, progress }: Job<Result>): Result | undefined =>
  (running ? (progress?.partial as Result | undefined) : undefined) ?? data;
