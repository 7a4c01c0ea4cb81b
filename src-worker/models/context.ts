import type { Heston } from '../engines/factors/square-root.ts';
import type { CurveShock } from '../market/curves.ts';
import type { Market } from '../market/market.ts';
import { digest } from '../numerics/caches.ts';
import { resolveMarket } from '../smile/resolve.ts';
import type { MarketSpec } from '../workspace/market-schema.ts';
import type { Workspace } from '../workspace/schema.ts';
import { resolveSettings, type Settings } from '../workspace/settings.ts';
import type { Cleaned } from './cleaning/clean.ts';
import type { Stage, StageCache } from './stages.ts';

/** A market of cleaned quotes. A bump copies it, and so keeps the choices that were made in cleaning. */
export interface CleanedSpec extends MarketSpec {
  /** The rows that keep their quoted strikes, and are met exactly although `smoothing` is above 0. */
  exactRows?: number[];
}

/** Where a market's exact rows lie among `quotes`, which are some of its own. */
export const exactRowsAmong = (spec: CleanedSpec, quotes: MarketSpec['quotes']): number[] | undefined =>
  spec.exactRows?.map((row) => quotes.indexOf(spec.quotes[row])).filter((row) => row >= 0);

/** A checked workspace with its market resolved: what every calibration and price starts from. */
export interface Context {
  workspace: Workspace;
  /** What the models stand on: the quotes themselves, or their cleaned smiles. Its expiries are those of `quoted`. */
  market: Market;
  quoted: Market;
  cleaning?: Stage<Cleaned>;
  settings: Settings;
  cache: StageCache;
  /** Stands for the vanilla market in cache keys. */
  marketKey: string;
  /** For a drag: the fit to a market just beside this one, from which a few iterations suffice. */
  nearbyHeston?: Heston;
}

/** Takes the quotes as they stand, with no cleaning: for quotes that are clean, or are a move of cleaned ones. */
export function contextAsQuoted(workspace: Workspace, cache: StageCache, shock?: CurveShock): Context {
  const market = resolveMarket(workspace.market, shock);
  return {
    workspace,
    market,
    quoted: market,
    settings: resolveSettings(workspace.settings),
    cache,
    marketKey: digest(JSON.stringify([{ ...workspace.market, exotics: undefined }, shock])),
  };
}
