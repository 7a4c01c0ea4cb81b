import type { JobArgs, JobName } from '../../../src-worker/jobs.ts';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { identify } from '../../../src-worker/numerics/caches.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { MODEL_INFO } from '../models.ts';

export interface JobRequest<Name extends JobName = JobName> {
  name: Name;
  args: unknown;
  /** Only what the job depends on, so that other edits leave its result standing. */
  workspace: Workspace;
  workspaceKey: string;
  key: string;
  /** Lower runs first. */
  priority: number;
  needs: ModelId[];
  calibrates?: ModelId;
}

/** Up to this priority a job is what a dragging hand waits for. */
export const URGENT = 2;
export const PICTURES = 3;

/** The last priority of the jobs whose results are shown together with this one's. */
export const waveOf = ({ priority }: JobRequest): number => Math.max(URGENT, priority);

const PRIORITIES: Partial<Record<JobName, number>> = {
  market: 0,
  calibrate: 1,
  price: URGENT,
  surface: URGENT,
  payoff: PICTURES,
  fixings: PICTURES,
  ladder: PICTURES,
  tradeLadder: PICTURES,
  survivors: PICTURES,
  gapMap: 4,
  vol: PICTURES,
  book: 0,
  solve: PICTURES,
  densities: PICTURES,
  smiles: PICTURES,
  repair: PICTURES,
  fit: 4,
  forwardSmile: PICTURES,
  smileAfterMove: PICTURES,
  profile: 6,
  jointSummary: URGENT,
  jointCorrelation: URGENT,
  jointLaw: 4,
  jointGreeks: 6,
};

function priorityOf(name: JobName, models: ModelId[]): number {
  const usual = PRIORITIES[name] ?? 5;
  // A slow model's jobs keep their order, after the other models' pictures.
  if (usual <= PICTURES && models.some((id) => MODEL_INFO[id].slow)) return PICTURES + usual / 10;
  // A model that others stand on is quick, and begins the longest chain of jobs.
  const isFoundation = Object.values(MODEL_INFO).some(({ standsOn }) => standsOn?.includes(models[0]));
  return name === 'calibrate' && isFoundation ? -1 : usual;
}

export function request<Name extends JobName>(whole: Workspace, name: Name, args: JobArgs<Name>): JobRequest<Name> {
  const {
    model,
    models: several,
    byParticles,
  } = args as { model?: ModelId; models?: ModelId[]; byParticles?: boolean };
  const isJoint = name.startsWith('joint');
  const triangle = isJoint || name === 'validate' ? whole.triangle : undefined;
  // A job on three pairs calibrates for itself, and its model may be none of one pair's.
  const named = isJoint ? [] : (several ?? (model ? [model] : []));
  const keys = named.flatMap((id) => MODEL_INFO[id].settings ?? []);
  const models = Object.fromEntries(
    Object.entries(whole.models ?? {}).filter(([key]) => keys.some((wanted) => wanted === key)),
  );
  const settings = named.length || isJoint ? whole.settings : undefined;
  // Edits share whatever they leave alone, so a market's identity stands for its contents.
  const workspaceKey = `${[whole.market, ...(triangle ?? [])].map(identify)} ${JSON.stringify([models, settings])}`;
  const standsOn = named.flatMap((id) => MODEL_INFO[id].standsOn ?? []);
  return {
    name,
    args,
    workspace: { format: whole.format, market: whole.market, triangle, models, settings },
    workspaceKey,
    key: `${name} ${workspaceKey} ${JSON.stringify(args)}`,
    priority: byParticles ? 5 : priorityOf(name, named),
    needs: name === 'calibrate' ? standsOn : [...standsOn, ...named],
    calibrates: name === 'calibrate' ? model : undefined,
  };
}
