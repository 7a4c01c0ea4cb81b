// Whether the market is in sight. On a phone it is a sheet that starts closed, whatever the view says.
import { create } from 'zustand';
import { setView, useViewStore } from './view.ts';

/** The same width as in styles/phone.css. */
const narrow = matchMedia('(max-width: 820px)');

export const isNarrowScreen = (): boolean => narrow.matches;

const useSheet = create(() => ({ isSheet: narrow.matches, isClosed: true }));
narrow.addEventListener('change', () => useSheet.setState({ isSheet: narrow.matches }));

export function useIsMarketFolded(): boolean {
  const { isSheet, isClosed } = useSheet();
  const folded = useViewStore((view) => view.folded);
  return isSheet ? isClosed : folded;
}

export function foldMarket(folded: boolean): void {
  if (narrow.matches) useSheet.setState({ isClosed: folded });
  else setView({ folded });
}
