// Puts a table that has been read into the page, in such a way that it can be taken back.
import type { Proposal } from '../../../src-worker/import/proposal.ts';
import { whyNotOf } from '../../../src-worker/workspace/history.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { allSaved, type Document } from '../../state/keeping/autosave.ts';
import { deleteDocument, openAsNew, openDocument, switchTo } from '../../state/keeping/documents.ts';
import { PRESETS } from '../../state/presets/index.ts';
import { setView, useViewStore } from '../../state/view.ts';
import {
  clearFaults,
  commit,
  commitWhole,
  currentWorkspace,
  undo,
  useWorkspaceStore,
  wholeWorkspace,
} from '../../state/workspace.ts';
import { withTradesFrom, type Followed } from '../changes/following.ts';
import { isPresetNote, isPresetTitle } from '../changes/samples.ts';
import type { Past } from './past.ts';

/** Spot seldom moves by this much of its logarithm between two pastes, so a further one is another market's. */
const FAR = { fx: 0.1, equity: 0.3 };

export const isFarFrom = ({ spot, assetClass = 'fx' }: MarketSpec, level: number): boolean =>
  Math.abs(Math.log(level / spot)) >= FAR[assetClass];

export interface Applied extends Pick<Followed, 'note' | 'offer'> {
  /** Leaves every workspace as it would be had the table not been applied. */
  takeBack(): Promise<void>;
}

/** A preset's traded exotics, title and note belong to the preset's own vols, so they do not outlive them. */
function withNewVols(workspace: Workspace, market: MarketSpec): Workspace {
  const { title, note } = workspace;
  const quoted = JSON.stringify(market.exotics);
  const hasPresetExotics = Object.values(PRESETS).some((preset) => JSON.stringify(preset.market.exotics) === quoted);
  return {
    ...workspace,
    title: isPresetTitle(title) ? undefined : title,
    note: isPresetNote(note) ? undefined : note,
    market: hasPresetExotics ? { ...market, exotics: undefined } : market,
  };
}

/** Whatever else has been edited since the table was pasted stays. */
function intoOpenMarket({ market, history }: Workspace, holds: Proposal['holds']): Applied {
  const open = currentWorkspace();
  const before = history && !open.history && !wholeWorkspace().triangle ? { ...open, history } : open;
  const { pair, tab } = useViewStore.getState();
  const objection = commit(holds === 'vols' ? withNewVols(before, market) : { ...before, market });
  if (objection) throw new Error(objection);
  clearFaults();
  const after = wholeWorkspace();
  const takeBack = async (): Promise<void> => {
    clearFaults();
    if (after.triangle) setView({ pair, tab });
    if (wholeWorkspace() !== after) return void commit({ ...currentWorkspace(), market: before.market });
    undo();
    useWorkspaceStore.setState({ future: [] });
  };
  return { takeBack };
}

function asAnotherMarket({ workspace, note, offer }: Followed): Applied {
  const before = openAsNew(workspace, {}, false);
  const born = openDocument();
  const takeBack = async (): Promise<void> => {
    switchTo(before);
    await allSaved();
    if (born.workspace === workspace) await deleteDocument(born.id, born.revision).catch(() => undefined);
  };
  return { note, offer, takeBack };
}

/** What the table was pasted over. `earlier` is a reading of the same table that has been applied. */
export interface Origin {
  document: Document;
  base: Workspace;
  earlier?: Applied;
  past?: Past;
}

export async function applyProposal(
  workspace: Workspace,
  { target, holds }: Proposal,
  origin: Origin,
): Promise<Applied> {
  const { document, base, earlier } = origin;
  const { market } = workspace;
  await earlier?.takeBack();
  const checkStillOpen = (): void => {
    if (openDocument() !== document) throw new Error('Another workspace was opened meanwhile; paste the table again.');
  };
  checkStillOpen();
  const isSameMarket = target === 'same' && !isFarFrom(base.market, market.spot);
  if (isSameMarket) return intoOpenMarket(workspace, holds);
  const fresh = { ...workspace, title: undefined, note: undefined, trades: undefined, settings: base.settings };
  const followed = await withTradesFrom(currentWorkspace(), fresh);
  checkStillOpen();
  // A history that named no pair has turned out to be another's.
  const kept = origin.past?.kept;
  if (kept && wholeWorkspace().history === kept && whyNotOf(kept, market)) {
    const before = useWorkspaceStore.getState().past.findLast(({ history }) => history !== kept);
    commitWhole({ ...wholeWorkspace(), history: before?.history });
  }
  return asAnotherMarket(followed);
}
