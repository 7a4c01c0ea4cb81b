// A book's Monte Carlo prices. The first trade that is asked for is simulated with all that can share its paths.
import { sharingGroups } from '../engines/monte-carlo/sharing.ts';
import type { Context } from '../models/context.ts';
import { MODELS } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import { isAmerican } from '../products/terms/terms.ts';
import { checkFinite, type Pricing } from './engine-choice.ts';
import { assess, type Assessed, assessTogether, simulationOf } from './uncertainty.ts';

/** The context with the number of paths that a price stopped at, so that a bumped price takes the same ones. */
export const withPaths = (context: Context, paths?: number): Context =>
  paths ? { ...context, settings: { ...context.settings, mc: { ...context.settings.mc, paths } } } : context;

const isSimulated = ({ engine, model, contract }: Pricing): boolean =>
  engine === 'mc' && contract.maturity.clock > 0 && !MODELS[model].closedFormOnly && !isAmerican(contract.terms);

export type Assessor = (pricing: Pricing) => Task<Assessed>;

/** Gives a function with the results of `assess`, which is quicker for these pricings. */
export function sharingPaths(pricings: Pricing[]): Assessor {
  const groups = sharingGroups(pricings.filter(isSimulated), simulationOf);
  const groupOf = new Map(groups.flatMap((group) => group.map((pricing) => [pricing, group])));
  const known = new Map<Pricing, Assessed>();
  return function* (pricing) {
    const group = groupOf.get(pricing);
    if (!group) return yield* assess(pricing);
    if (!known.has(pricing)) for (const [n, one] of (yield* assessTogether(group)).entries()) known.set(group[n], one);
    const assessed = known.get(pricing) as Assessed;
    checkFinite(assessed);
    return assessed;
  };
}
