// A workspace with three pairs, seen as one with a single pair. The market pane and the one-pair views know only that.
import { oncePer } from '../../src-worker/numerics/caches.ts';
import { valueAt, withValueAt } from '../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { jointTradesOf, pairsOf, withoutJointTrades } from '../../src-worker/workspace/triangle.ts';
import { setView, useViewStore, type View } from './view.ts';

/** The other tabs are about the first pair and its trades. */
const ANY_PAIR_TABS: View['tab'][] = ['surfaces', 'triangle'];

const SHARED = [['valuationDate'], ['valuationTime'], ['conventions', 'cut']];

export const pairInFocus = ({ tab, pair }: View): number => (ANY_PAIR_TABS.includes(tab) ? pair : 0);

const eachAlone = oncePer((whole: Workspace): Workspace[] => {
  const { format, models, settings, triangle = [] } = whole;
  return [withoutJointTrades(whole), ...triangle.map((market) => ({ format, market, models, settings }))];
});

export const inFocus = (whole: Workspace, pair: number): Workspace => (whole.triangle ? eachAlone(whole)[pair] : whole);

/** The whole, after an edit of what `inFocus` gave. The three pairs share their valuation date and time, and their cut. */
export function withFocused(whole: Workspace, pair: number, edited: Workspace): Workspace {
  if (!whole.triangle) return edited;
  const before = inFocus(whole, pair);
  const changed = SHARED.filter((path) => valueAt(edited.market, path) !== valueAt(before.market, path));
  const [market, ...triangle] = pairsOf(whole)
    .with(pair, edited.market)
    .map((spec) => changed.reduce((next, path) => withValueAt(next, path, valueAt(edited.market, path)), spec));
  if (pair) return { ...whole, models: edited.models, settings: edited.settings, market, triangle };
  const trades = edited.trades === before.trades ? whole.trades : [...(edited.trades ?? []), ...jointTradesOf(whole)];
  return { ...edited, market, triangle, trades };
}

export function showPair(pair: number): void {
  const { tab } = useViewStore.getState();
  setView({ pair, expiry: undefined, tab: !pair || ANY_PAIR_TABS.includes(tab) ? tab : 'surfaces' });
}
