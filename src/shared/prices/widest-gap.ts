// The trade that shows best what the choice of model does.
import type { BarrierTrade } from '../../../src-worker/pricing/ladder.ts';
import { legsOf, notionalOf, type Trade } from '../../../src-worker/products/registry.ts';

/** The trade itself, or its first leg, with a barrier that is still watched and does not step. */
export const movableBarrier = (trade: Trade): BarrierTrade | undefined =>
  legsOf(trade)
    .filter((leg) => leg.type === 'touch' || leg.type === 'barrier')
    .find((leg) => !leg.windows && !leg.touched);

/** A trade counts as worth at least this much, in percent, so that a gap between two nothings does not win. */
const LEAST_WORTH = { ofPayout: 5, ofNotional: 0.1 };
/** A gap under this share of the price is the grids' own, as on a flat market. */
const LEAST_GAP = 0.005;

/** The gap between a trade's two premiums, which are in percent, as a share of the greater. */
function relativeGap(trade: Trade, [first, second]: (number | undefined)[]): number {
  if (first === undefined || second === undefined) return -1;
  const least = notionalOf(trade).kind === 'payout' ? LEAST_WORTH.ofPayout : LEAST_WORTH.ofNotional;
  return Math.max(LEAST_GAP, Math.abs(second - first) / Math.max(Math.abs(first), Math.abs(second), least));
}

/** The place of the trade whose two premiums differ most. Of equals it is the first, and of none −1. */
export function widestGap(trades: Trade[], premiums: (number | undefined)[][]): number {
  const gaps = trades.map((trade, t) => relativeGap(trade, premiums[t]));
  return gaps.indexOf(Math.max(...gaps));
}
