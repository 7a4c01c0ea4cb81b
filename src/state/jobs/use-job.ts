import { useEffect, useEffectEvent, useState } from 'react';
import type { JobArgs, JobName, JobResult } from '../../../src-worker/jobs/jobs.ts';
import type { Frame, Progress } from '../../../src-worker/numerics/task.ts';
import type { JobFault } from '../../../src-worker/worker.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { useWorkspace, useWorkspaceStore } from '../workspace.ts';
import { startFoundations } from './head-start.ts';
import { stateOf, watch } from './pool.ts';
import { request, type JobRequest } from './requests.ts';

useWorkspaceStore.subscribe(startFoundations);

export interface Job<Result> {
  /** The latest result: an older or a provisional one while `stale`. */
  data?: Result;
  /** While `data` is provisional: the result that it took the place of, if any. */
  replaced?: unknown;
  /** The result is being computed again, or could not be. */
  stale: boolean;
  running: boolean;
  fault?: JobFault;
  progress?: Progress;
  frames: Record<string, Frame[]>;
  /** `data` is a drag's preview. */
  isPreview?: boolean;
  /** A drag has moved on from `data`, which follows when it ends. */
  isLagging?: boolean;
  /** For a job on the current workspace, which a drag may preview. */
  request?: JobRequest;
}

/** What a job's result is of. While the next is computed, the last result of the same slot stays on screen. */
export interface Slot<Name extends JobName> {
  slot: string;
  request: JobRequest<Name>;
  /** It is of another workspace than the one being edited. */
  isFixed?: boolean;
}

type Shown = Pick<Job<unknown>, 'data' | 'replaced' | 'isPreview'>;

function shownAfter(before: Shown | undefined, { request: { key }, isFixed }: Slot<JobName>): Shown | undefined {
  const { value, provisional, dragged } = stateOf(key) ?? {};
  if (!isFixed && dragged?.value !== undefined) return { data: dragged.value, isPreview: true };
  if (value !== undefined) return { data: value };
  if (provisional === undefined || provisional === before?.data) return before;
  return { data: provisional, replaced: before?.replaced ?? before?.data };
}

export function useRequests<Name extends JobName>(slots: Slot<Name>[]): Job<JobResult<Name>>[] {
  const [seen, setSeen] = useState(new Map<string, Shown | undefined>());
  const keys = slots.map((slot) => slot.request.key).join('\n');
  const subscribe = useEffectEvent(() => {
    const refresh = (): void =>
      setSeen((before) => new Map(slots.map((slot) => [slot.slot, shownAfter(before.get(slot.slot), slot)])));
    const stops = slots.map((slot) => watch(slot.request, refresh));
    // Jobs that are only waiting have nothing to add to what was just rendered.
    const states = slots.map((slot) => stateOf(slot.request.key));
    if (states.some((state) => state?.status !== 'waiting' || state.provisional !== undefined)) refresh();
    return () => stops.forEach((stop) => stop());
  });
  useEffect(() => subscribe(), [keys]);
  return slots.map((slot) => {
    const { value, fault, progress, frames = {}, status, dragged } = stateOf(slot.request.key) ?? {};
    const shown = shownAfter(seen.get(slot.slot), slot);
    return {
      data: shown?.data as JobResult<Name> | undefined,
      replaced: shown?.replaced,
      isPreview: shown?.isPreview && !fault,
      isLagging: !slot.isFixed && dragged && dragged.value === undefined,
      request: slot.isFixed ? undefined : slot.request,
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
  return useRequests(
    list.map((args) => ({ slot: slotOf(args), request: request(workspace, name, args), isFixed: !!other })),
  );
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
