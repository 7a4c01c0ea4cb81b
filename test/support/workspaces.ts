import { expect } from 'vitest';
import { parseWorkspace, price, type PriceOptions, type Trade, type Workspace } from '../../src-worker/index.ts';
import type { Context } from '../../src-worker/models/context.ts';
import { createContext } from '../../src-worker/models/open.ts';
import type { StageCache } from '../../src-worker/models/stages.ts';

/** A made-up market with a put skew. */
export const SKEWED: Workspace = {
  format: 1,
  market: {
    underlying: 'EURUSD',
    spot: 1.25,
    domestic: 0.03,
    foreign: 0.01,
    quotes: [
      { expiry: '1M', atm: 0.09, rr25: -0.007, bf25: 0.002, rr10: -0.0125, bf10: 0.006 },
      { expiry: '3M', atm: 0.095, rr25: -0.012, bf25: 0.0028, rr10: -0.022, bf10: 0.009 },
      { expiry: '1Y', atm: 0.105, rr25: -0.018, bf25: 0.004, rr10: -0.034, bf10: 0.014 },
    ],
  },
};

export const contextOf = (workspace: Workspace, cache?: StageCache): Context =>
  createContext(parseWorkspace(workspace), cache);

type WithoutId<Each> = Each extends unknown ? Omit<Each, 'id'> : never;
export type Terms = WithoutId<Trade>;

export const withTrades = (workspace: Workspace, trades: Terms[]): Workspace => ({
  ...workspace,
  trades: trades.map((terms, n) => ({ ...terms, id: `trade ${n}` })),
});

/** The present value of each trade, all of which must be priced. */
export function values(
  workspace: Workspace,
  trades: Terms[],
  model: PriceOptions['models'][number],
  engine?: PriceOptions['engine'],
): number[] {
  const { results } = price(withTrades(workspace, trades), { models: [model], engine });
  expect(results.flatMap(({ error }) => error ?? [])).toEqual([]);
  return results.map(({ pv = NaN }) => pv);
}
