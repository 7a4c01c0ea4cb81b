import { create } from 'zustand';
import type { Workspace } from '../../src-worker/workspace/schema.ts';

/** A workspace as it was when pinned. Prices and surfaces are compared with its own. */
export const usePinned = create<{ pinned?: Workspace }>(() => ({}));

/** Another underlying's prices and surfaces are nothing to compare with. */
export function unpinUnlike({ market }: Workspace): void {
  if (usePinned.getState().pinned?.market.underlying !== market.underlying) usePinned.setState({ pinned: undefined });
}
