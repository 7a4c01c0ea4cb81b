import type { Trade } from '../../../src-worker/products/registry.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import { commitWhole, wholeWorkspace } from '../../state/workspace.ts';

/** Puts in trades that a job worked out from `olds` on `market`, as one step of the history; or gives the reason that it cannot. */
export function replaceTrades(
  olds: Trade[],
  news: Trade[],
  market: MarketSpec,
  how?: { isRestated: boolean },
): string | undefined {
  const whole = wholeWorkspace();
  const present = new Set(whole.trades);
  if (whole.market !== market || !olds.every((old) => present.has(old)))
    return 'Nothing was changed, as the market or the trade was edited meanwhile. Try again.';
  const successors = new Map(olds.map((old, n) => [old, news[n]]));
  return commitWhole(
    { ...whole, trades: whole.trades?.map((trade) => successors.get(trade) ?? trade) },
    undefined,
    how,
  );
}
