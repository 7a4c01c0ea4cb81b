import { create } from 'zustand';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { inFocus, pairInFocus } from './pairs.ts';
import { useViewStore } from './view.ts';

/** A workspace as it was when pinned. Prices and surfaces are compared with its own. */
export const usePinned = create<{ pinned?: Workspace }>(() => ({}));

/** Another underlying's prices and surfaces are nothing to compare with. */
export function unpinUnlike({ market }: Workspace): void {
  if (usePinned.getState().pinned?.market.underlying !== market.underlying) usePinned.setState({ pinned: undefined });
}

/** Of the pair in focus. A pin from before the other pairs were added has nothing of them. */
export function usePinnedInFocus(): Workspace | undefined {
  const { pinned } = usePinned();
  const pair = useViewStore(pairInFocus);
  return pinned && (pinned.triangle || !pair) ? inFocus(pinned, pair) : undefined;
}
