// What the page asks for when trades meet another market. Deltas are read on the smiles that the models stand on.
import { FORMAT } from '../format/limits.ts';
import type { Market } from '../market/market.ts';
import { createContext } from '../models/open.ts';
import type { StageCache } from '../models/stages.ts';
import type { Trade } from '../products/registry.ts';
import type { MarketSpec } from '../workspace/market-schema.ts';
import { type Moves, moveTrades } from './move-trades.ts';
import { placeSample } from './place-sample.ts';

/** A preset's trade, with the market that it was written for. */
export interface Sample {
  trade: Trade;
  home: MarketSpec;
}

const opened = (market: MarketSpec, cache?: StageCache): Market =>
  createContext({ format: FORMAT, market }, cache).market;

export function placeSamples(samples: Sample[], spec: MarketSpec, cache?: StageCache): Trade[] {
  const market = opened(spec, cache);
  return samples.map(({ trade, home }) => placeSample(trade, opened(home, cache), market));
}

export const moveBetween = (trades: Trade[], from: MarketSpec, to: MarketSpec, cache?: StageCache): Moves =>
  moveTrades(trades, opened(from, cache), opened(to, cache));
