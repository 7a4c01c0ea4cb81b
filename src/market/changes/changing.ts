// Edits that make the market another one: its pair, its asset class, or a spot far from the last.
import type { CurvePoint } from '../../../src-worker/reports/market-summary.ts';
import { currenciesOf } from '../../../src-worker/workspace/conventions.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import type { When } from '../../../src-worker/format/when.ts';
import { dismiss, notify, useNotices } from '../../state/notices.ts';
import { unpinUnlike } from '../../state/pinned.ts';
import { clearFaults, commit, currentWorkspace, setValue, useWorkspaceStore } from '../../state/workspace.ts';
import { plain } from '../../text/format.ts';
import { withTradesFrom } from './following.ts';
import {
  type Changed,
  type Identity,
  isSameUnderlying,
  withoutPresetExotics,
  withUnderlying,
  zeroCurveNotes,
} from './underlying.ts';

/** A spot that is retyped by more than this share is another market's. */
const FAR = 0.2;

let changeCount = 0;

const isSameMarket = (a: MarketSpec, b: MarketSpec): boolean =>
  isSameUnderlying(a, b) && Math.abs(b.spot / a.spot - 1) <= FAR;

/** The latest notice goes as soon as this market does, as on Undo. */
function dismissWith(market: MarketSpec): void {
  const notice = useNotices.getState().notices.at(-1);
  const stop = useWorkspaceStore.subscribe(() => {
    if (isSameMarket(market, currentWorkspace().market)) return;
    stop();
    if (notice) dismiss(notice);
  });
}

async function followWithTrades(old: Workspace, changed: Changed, headline: string, gesture: string): Promise<void> {
  const { market } = changed.workspace;
  const { workspace, offer, note } = await withTradesFrom(old, { ...changed.workspace, trades: undefined });
  const current = currentWorkspace();
  if (!isSameMarket(market, current.market)) return;
  const canFollow = current.trades === old.trades;
  if (canFollow && note) commit({ ...current, trades: workspace.trades }, gesture);
  const details = canFollow && note ? [...changed.details, note] : changed.details;
  if (!details.length) return;
  notify(headline, 'info', { details, action: offer });
  dismissWith(market);
}

/** The market changes at once. The trades join the same step of the history when a worker has placed them. */
function changeMarket(changed: Changed, headline: string): string | undefined {
  const old = currentWorkspace();
  changeCount += 1;
  const gesture = `market change ${changeCount}`;
  const objection = commit(changed.workspace, gesture);
  if (objection) return objection;
  unpinUnlike(changed.workspace);
  // The commit may have taken outside prices off the trades.
  void followWithTrades({ ...old, trades: currentWorkspace().trades }, changed, headline, gesture);
  return undefined;
}

function headlineFor(next: Identity): string {
  if (next.assetClass === 'equity') return 'The market is now an equity.';
  return currenciesOf(next) ? `The market is now ${next.underlying}.` : 'The market is now FX: type its pair.';
}

/** Like the others here, it gives the reason if the change cannot be made. `implied` is as for `withUnderlying`. */
export function changeUnderlying(name: When | undefined, implied?: CurvePoint[]): string | undefined {
  const workspace = currentWorkspace();
  const next = { underlying: String(name ?? ''), assetClass: workspace.market.assetClass };
  const pair = currenciesOf(next);
  if (next.assetClass !== 'equity' && (!pair || pair.foreign === pair.domestic))
    return 'Type two currencies, such as EURUSD. For anything else, first set the asset class under Conventions.';
  if (isSameUnderlying(workspace.market, next)) return setValue(['market', 'underlying'], name);
  return changeMarket(withUnderlying(workspace, next, implied), headlineFor(next));
}

export function changeAssetClass(assetClass: 'fx' | 'equity'): string | undefined {
  const workspace = currentWorkspace();
  const next = { underlying: workspace.market.underlying, assetClass };
  if (isSameUnderlying(workspace.market, next)) return undefined;
  clearFaults('market.underlying');
  return changeMarket(withUnderlying(workspace, next), headlineFor(next));
}

/** Outright forwards move with spot, so that the rates stay as they were. */
export function changeSpot(spot: When | undefined): string | undefined {
  const workspace = currentWorkspace();
  const old = workspace.market;
  if (typeof spot !== 'number' || spot <= 0 || spot === old.spot) return setValue(['market', 'spot'], spot);
  const forwards = old.forwards?.map(({ at, forward }) => ({
    at,
    forward: Number(plain((forward * spot) / old.spot)),
  }));
  const market = { ...old, spot, forwards };
  if (isSameMarket(old, market)) return setValue(['market'], market);
  const headline = `Spot has gone from ${plain(old.spot)} to ${plain(spot)}.`;
  const changed = withoutPresetExotics({ ...workspace, market });
  return changeMarket({ ...changed, details: [...zeroCurveNotes(market), ...changed.details] }, headline);
}
