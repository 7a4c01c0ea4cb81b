// The workspace as one member of the range sees it.
import type { Contract } from '../contracts/contract.ts';
import { Unsupported } from '../engines/valuation.ts';
import { InputError } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { defaultEngine, type Pricing } from '../pricing/engine-choice.ts';
import { type PdeSettings, resolveSettings, scaledGrid, type Settings } from '../workspace/settings.ts';
import { familyOf, type Member, settingsOf } from './family.ts';

export const FAMILY = familyOf(MODELS);

export function memberNamed(name: string): Member {
  const member = FAMILY.find((known) => known.name === name);
  if (!member) throw new InputError(`The model range has no member ${JSON.stringify(name)}.`);
  return member;
}

/** A range is read far less closely than a price, so members begin on a light grid. `full` is the settings' own. */
export type Grid = 'light' | 'full';

const FAST = resolveSettings({ pde: { preset: 'fast' } }).pde;
/** Members share their draws, so much of the noise is common to them. */
const PATHS = { share: 1 / 4, least: 4096 };

/** Half the settings' grid, but no coarser than the fast one unless they are. */
function lighter(pde: PdeSettings): PdeSettings {
  const half = scaledGrid(pde, 0.5);
  const count = (key: 'spotNodes' | 'factorNodes' | 'timeSteps'): number =>
    Math.min(pde[key], Math.max(half[key], FAST[key]));
  return { ...pde, spotNodes: count('spotNodes'), factorNodes: count('factorNodes'), timeSteps: count('timeSteps') };
}

export const hasFinerGrid = ({ settings: { pde } }: Context): boolean => lighter(pde).spotNodes < pde.spotNodes;

export function memberContext(context: Context, member: Member, grid: Grid = 'light'): Context {
  const { workspace, cache } = context;
  const { pde, mc } = context.settings;
  const paths = Math.min(mc.paths, Math.max(PATHS.least, PATHS.share * mc.paths));
  const settings: Settings = {
    ...context.settings,
    pde: grid === 'light' ? lighter(pde) : pde,
    mc: { ...mc, paths: Math.round(paths) },
    stripEngine: 'pde',
  };
  // With its counts written out, a grid counts as chosen, and no price refines it.
  return {
    ...context,
    workspace: { ...workspace, models: settingsOf(member, workspace.models), settings },
    settings,
    cache: cache.annex(),
  };
}

/** Calibrates no further than `horizon`. */
export function* pricingOf(context: Context, model: ModelId, contract: Contract, horizon: number): Task<Pricing> {
  const calibration = yield* quietly(MODELS[model].calibrate(context, horizon));
  return { context, model, calibration, contract, engine: defaultEngine(context, model, contract) };
}

/** A refusal is the member's or the trade's own, and leaves the rest to be priced. */
export function* orRefusal<Result>(task: Task<Result>): Task<Result | { error: string }> {
  try {
    return yield* task;
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    if (error instanceof Unsupported) return { error: `It cannot be calibrated or solved: ${error.message}.` };
    throw error;
  }
}
