// A job as the pool takes it: its arguments, the part of the workspace that it has declared, and its place in the queue.
import type { Needs, Priority } from '../../../src-worker/jobs/job.ts';
import type { JobArgs, JobName } from '../../../src-worker/jobs/jobs.ts';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { identify } from '../../../src-worker/numerics/caches.ts';
import { withoutChoices } from '../../../src-worker/range/family.ts';
import { withoutOutside } from '../../../src-worker/products/outside.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { isFittedMixing } from '../../../src-worker/workspace/model-schema.ts';
import { valueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { ALL_MODELS, MODEL_INFO } from '../models.ts';
import { JOB_NEEDS } from './needs.generated.ts';

export interface JobRequest<Name extends JobName = JobName> {
  name: Name;
  args: unknown;
  /** Only what the job depends on, so that other edits leave its result standing. */
  workspace: Workspace;
  workspaceKey: string;
  key: string;
  /** Lower runs first. */
  priority: number;
  /** Its priority once it has given a provisional result. */
  laterPriority: number;
  /** The models whose calibrations it waits for. */
  waitsFor: ModelId[];
  calibrates?: ModelId;
  /** It is quick enough to follow a drag. */
  canPreview: boolean;
}

const RANKS: Record<Priority, number> = {
  market: 0,
  calibrations: 1,
  prices: 2,
  refinements: 3,
  pictures: 4,
  checks: 5,
  risk: 6,
  last: 7,
  range: 8,
};

/** Up to this priority a job is what a dragging hand waits for. */
export const URGENT = RANKS.prices;
/** The model range's many jobs give way to any that are urgent, and to a drag. */
export const BACKGROUND = RANKS.range;
export const PICTURES = RANKS.pictures;
/** A model that others stand on is quick, and begins the longest chain of jobs. */
export const FOUNDATIONS = RANKS.market - 1;

/** The last priority of the jobs whose results are shown together with this one's. */
export const waveOf = (priority: number): number => Math.max(URGENT, priority);

const isGiven = (args: unknown, key?: string): boolean => key !== undefined && !!valueAt(args, [key]);

function modelsOf({ modelsIn = [], models = [] }: Needs, args: unknown): ModelId[] {
  const named = modelsIn.flatMap((key) => valueAt(args, [key]));
  return ALL_MODELS.filter((id) => named.includes(id) || models.includes(id));
}

function priorityOf({ priority, isCalibration, slowWith }: Needs, args: unknown, models: ModelId[]): number {
  if (isGiven(args, slowWith)) return RANKS.risk;
  const usual = RANKS[priority];
  // A slow model's jobs keep their order, after the other models' pictures.
  if (usual <= PICTURES && models.some((id) => MODEL_INFO[id].slow)) return PICTURES + usual / 10;
  const isFoundation = ALL_MODELS.some((id) => MODEL_INFO[id].standsOn?.includes(models[0]));
  return isCalibration && isFoundation ? FOUNDATIONS : usual;
}

/** Paths, slow models and a mixing that is fitted anew all take too long. */
function isQuick(id: ModelId, { models }: Workspace): boolean {
  const { slow, pathsOnly, mixing } = MODEL_INFO[id];
  return !slow && !pathsOnly && !(mixing && isFittedMixing(models?.[mixing]?.mixing));
}

function partOf(whole: Workspace, { reads = [], priority }: Needs, models: ModelId[]): Workspace {
  // Each member of the range has a mixing of its own, so the user's may move without redoing them.
  const settings = priority === 'range' ? withoutChoices(whole.models) : whole.models;
  const read = new Set<string>([...reads, ...models.flatMap((id) => ['settings', ...(MODEL_INFO[id].settings ?? [])])]);
  return {
    format: whole.format,
    market: whole.market,
    triangle: read.has('triangle') ? whole.triangle : undefined,
    history: read.has('history') ? whole.history : undefined,
    models: Object.fromEntries(Object.entries(settings ?? {}).filter(([key]) => read.has(key))),
    settings: read.has('settings') ? whole.settings : undefined,
  };
}

/** Typing an outside price must price nothing again. Only booking, which gives its trades back, needs it there. */
function withTermsAlone<Args>(args: Args): Args {
  const { trade, trades } = args as { trade?: Trade; trades?: Trade[] };
  return {
    ...args,
    ...(trade && { trade: withoutOutside(trade) }),
    ...(trades && { trades: trades.map(withoutOutside) }),
  };
}

export function request<Name extends JobName>(whole: Workspace, name: Name, given: JobArgs<Name>): JobRequest<Name> {
  const args = name === 'book' ? given : withTermsAlone(given);
  const needs = JOB_NEEDS[name];
  const { preview, slowWith, isCalibration } = needs;
  const models = modelsOf(needs, args);
  const workspace = partOf(whole, needs, models);
  // Edits share whatever they leave alone, so a market's identity stands for its contents.
  const { market, triangle = [], history } = workspace;
  const markets = [market, ...triangle, ...(history ? [history] : [])].map(identify);
  const workspaceKey = `${markets} ${JSON.stringify([workspace.models, workspace.settings])}`;
  const foundations = models.flatMap((id) => MODEL_INFO[id].standsOn ?? []);
  const isPlain = !isGiven(args, preview?.unless) && !isGiven(args, slowWith);
  return {
    name,
    args,
    workspace,
    workspaceKey,
    key: `${name} ${workspaceKey} ${JSON.stringify(args)}`,
    priority: priorityOf(needs, args, models),
    laterPriority: priorityOf({ ...needs, priority: 'refinements' }, args, models),
    waitsFor: isCalibration ? foundations : [...foundations, ...models],
    calibrates: isCalibration ? models[0] : undefined,
    canPreview: !!preview && isPlain && models.every((id) => isQuick(id, whole)),
  };
}
