import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { DATED_PAIR } from './dated-pair.ts';
import { EURUSD_2012 } from './eurusd-2012.ts';
import { LISTED_CHAIN } from './listed-chain.ts';
import { LONG_DATED } from './long-dated.ts';
import { EMERGING_MARKET, EQUITY_INDEX, WITH_ARBITRAGE } from './made-up.ts';
import { THREE_PAIRS } from './triangle.ts';
import { USDCNY_2022 } from './usdcny-2022.ts';

/** Lessons name these keys, so they are part of the lesson format. */
export const PRESETS = {
  'eurusd-2012': EURUSD_2012,
  'usdcny-2022': USDCNY_2022,
  'dated-pair': DATED_PAIR,
  'listed-chain': LISTED_CHAIN,
  'long-dated': LONG_DATED,
  'equity-index': EQUITY_INDEX,
  'emerging-market': EMERGING_MARKET,
  'three-pairs': THREE_PAIRS,
  arbitrage: WITH_ARBITRAGE,
} satisfies Record<string, Workspace>;

export type PresetId = keyof typeof PRESETS;
