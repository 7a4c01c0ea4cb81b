// Opens a workspace: decides how nearly each expiry's quotes are to be met, and cleans those that need it.
import { mean } from '../numerics/arrays.ts';
import { finish, type Task } from '../numerics/task.ts';
import { resolveMarket } from '../smile/resolve.ts';
import { findSlips, slipWarning } from '../smile/slips.ts';
import { USUAL_SMOOTHING } from '../workspace/market-schema.ts';
import type { Workspace } from '../workspace/schema.ts';
import { cleanQuotes } from './cleaning/clean.ts';
import { cleaningShares } from './cleaning/shares.ts';
import { type CleanedSpec, type Context, contextAsQuoted } from './context.ts';
import { StageCache } from './stages.ts';

export function* openContext(workspace: Workspace, cache = new StageCache()): Task<Context> {
  const asQuoted = contextAsQuoted(workspace, cache);
  const { expiries, spec, warnings } = asQuoted.quoted;
  const { slips, mended } = findSlips(expiries);
  const quoted = { ...asQuoted.quoted, warnings: [...warnings, ...slips.map(slipWarning)] };
  const given = spec.smoothing;
  const shares = given === undefined ? cleaningShares(quoted, { slips, mended }) : expiries.map(() => 1);
  if (given === 0 || (!slips.length && !shares.some(Boolean))) return { ...asQuoted, market: quoted, quoted };
  const plan = { smoothing: given ?? USUAL_SMOOTHING, shares, slips, mended };
  const cleaning = yield* cache.stage('smile', asQuoted.marketKey, () => cleanQuotes(quoted, plan, cache));
  const { rows, shares: taken } = cleaning.value;
  const cleaned: CleanedSpec = {
    ...spec,
    smoothing: plan.smoothing * mean(taken),
    quotes: rows,
    exactRows: expiries.filter((_, n) => taken[n] < 1).map(({ row }) => row),
  };
  return { ...asQuoted, market: resolveMarket(cleaned), quoted, cleaning, marketKey: `${asQuoted.marketKey} cleaned` };
}

export const createContext = (workspace: Workspace, cache?: StageCache): Context =>
  finish(openContext(workspace, cache));
