// What an edit does to outside prices, so that none is compared with a trade or a day that it was not given for.
import { withoutOutside } from '../../src-worker/products/outside.ts';
import type { Trade } from '../../src-worker/products/registry.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { counted } from '../text/format.ts';
import { fingerprint } from './fingerprint.ts';

const termsOf = (trade: Trade): string | undefined =>
  fingerprint({ ...withoutOutside(trade), notional: undefined, sample: undefined });

/** A value is in proportion to the notional, so the price for each unit stays. Any other term ends it. */
function afterEdit(old: Trade, trade: Trade, outsidePrice: number): Trade {
  if (old === trade) return trade;
  const ratio = (trade.notional ?? 1) / (old.notional ?? 1);
  if (termsOf(old) !== termsOf(trade) || !ratio || !Number.isFinite(ratio)) return withoutOutside(trade);
  return ratio === 1 ? trade : { ...trade, outsidePrice: Number((ratio * outsidePrice).toPrecision(14)) };
}

/** `next` is an edit of `before`. The note says which prices were removed, if any were. */
export function withOutsidePricesKept(before: Workspace, next: Workspace): { workspace: Workspace; note?: string } {
  const marked = new Map(before.trades?.filter((old) => old.outsidePrice !== undefined).map((old) => [old.id, old]));
  if (!marked.size || !next.trades) return { workspace: next };
  const { underlying, valuationDate: day } = before.market;
  const removed: string[] = [];
  const trades = next.trades.map((trade) => {
    const old = marked.get(trade.id);
    if (old?.outsidePrice === undefined || old.outsidePrice !== trade.outsidePrice) return trade;
    const kept =
      underlying === next.market.underlying ? afterEdit(old, trade, old.outsidePrice) : withoutOutside(trade);
    if (kept.outsidePrice === undefined) removed.push(trade.id);
    const isLeftBehind =
      kept.outsidePrice !== undefined && !kept.outsideDate && day && day !== next.market.valuationDate;
    return isLeftBehind ? { ...kept, outsideDate: day } : kept;
  });
  if (trades.every((trade, n) => trade === next.trades?.[n])) return { workspace: next };
  const whose = removed.length === 1 ? `“${removed[0]}”` : counted(removed.length, 'trade');
  const cause = underlying === next.market.underlying ? 'other terms' : underlying;
  const note = `The outside price of ${whose} was for ${cause}, so it is removed. Undo brings it back.`;
  return { workspace: { ...next, trades }, note: removed.length ? note : undefined };
}
