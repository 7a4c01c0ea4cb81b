// Opens a workspace: decides whether its quotes are to be met exactly, and cleans them if not.
import { finish, quietly, type Task } from '../numerics/task.ts';
import { hasButterflyArbitrage } from '../smile/arbitrage.ts';
import { resolveMarket } from '../smile/resolve.ts';
import { USUAL_SMOOTHING } from '../workspace/market-schema.ts';
import type { Workspace } from '../workspace/schema.ts';
import { resolveSettings } from '../workspace/settings.ts';
import { cleanQuotes } from './cleaning/clean.ts';
import { type Context, contextAsQuoted } from './context.ts';
import { calibrateLocalVol } from './local-vol/bootstrap.ts';
import { StageCache } from './stages.ts';

/** So few quotes an expiry cannot tell noise from shape. A broker's pillars are each meant as they stand. */
const MOST_POINTS = { byDelta: 7, byStrike: 3 };
/** A fit that is nearer than this share of the vol meets its quotes. */
const EXACT = 5e-4;
/** A grid that is sound but for a slip is still met exactly: at most this share of its expiries, missed by this share of the vol. */
const SLIP = { expiries: 0.1, size: 0.015 };

function* needsSmoothing(context: Context): Task<boolean> {
  const { expiries, spec } = context.market;
  const byStrike = expiries.filter(({ row }) => spec.quotes[row].strikes);
  const most = byStrike.length ? MOST_POINTS.byStrike : MOST_POINTS.byDelta;
  if (expiries.every(({ points }) => points.length <= most)) return false;
  if (byStrike.some(({ points }) => points.some(({ spread }) => spread))) return true;
  const allowed = SLIP.expiries * expiries.length;
  const hasArbitrage = expiries.map(hasButterflyArbitrage);
  if (hasArbitrage.filter(Boolean).length > allowed) return true;
  // On the standard grid, so that the choice is the market's alone.
  const { misses } = (yield* quietly(calibrateLocalVol({ ...context, settings: resolveSettings() }, Infinity))).value;
  const failures = misses.filter((miss, n) => miss > EXACT || hasArbitrage[n]);
  return failures.length > allowed || failures.some((miss) => miss > SLIP.size);
}

export function* openContext(workspace: Workspace, cache = new StageCache()): Task<Context> {
  const asQuoted = contextAsQuoted(workspace, cache);
  const { quoted, marketKey } = asQuoted;
  const smoothing = workspace.market.smoothing ?? ((yield* needsSmoothing(asQuoted)) ? USUAL_SMOOTHING : 0);
  if (!smoothing) return asQuoted;
  const cleaning = yield* cache.stage('smile', marketKey, () => cleanQuotes(quoted, smoothing, cache));
  const market = resolveMarket({ ...workspace.market, smoothing, quotes: cleaning.value.rows });
  return { ...asQuoted, market, cleaning, marketKey: `${marketKey} cleaned` };
}

export const createContext = (workspace: Workspace, cache?: StageCache): Context =>
  finish(openContext(workspace, cache));
