// A table on its way into the page: read, revised in the dialog, and applied.
import { create } from 'zustand';
import type { ImportOptions } from '../../../src-worker/import/options.ts';
import type { Proposal, Target } from '../../../src-worker/import/proposal.ts';
import { withoutHistory } from '../../../src-worker/workspace/history.ts';
import { quoteCount } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { indexOfPair, pairsOf } from '../../../src-worker/workspace/triangle.ts';
import { callEngine } from '../../state/jobs/pool.ts';
import { openDocument } from '../../state/keeping/documents.ts';
import { dismiss, latestNews, notify, type Notice } from '../../state/notices.ts';
import { showPair } from '../../state/pairs.ts';
import { setView } from '../../state/view.ts';
import { currentWorkspace, useWorkspaceStore, wholeWorkspace } from '../../state/workspace.ts';
import { counted, plain } from '../../text/format.ts';
import { withoutFlags } from '../../text/notes.ts';
import { isSample } from '../changes/following.ts';
import { applyProposal, isFarFrom, type Origin } from './applying.ts';
import { historyIn, type Past } from './past.ts';

/** What the user has said in the dialog. */
export interface Answers {
  options: ImportOptions;
  target?: Target;
}

export interface PendingImport extends Origin {
  input: string | Uint8Array;
  answers: Answers;
  proposal: Proposal;
  /** Where the table is a history. */
  past?: Past;
}

export const useImport = create<{ pending?: PendingImport }>(() => ({}));

export const closeImport = (): void => useImport.setState({ pending: undefined });

export const fail = (error: unknown): void => notify(`Nothing was changed. ${(error as Error).message}`, 'error');

export { withoutFlags };

function today(): string {
  const now = new Date();
  return new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
}

/** A far spot is another market, whether the table gives it or the user does. */
async function propose(input: string | Uint8Array, base: Workspace, { options, target }: Answers): Promise<Proposal> {
  const setting = { base: withoutHistory(base), isSample: isSample(base), today: today(), target };
  const proposal = await callEngine((engine) => engine.proposeImport(input, options, setting));
  const spot = options.spot ?? proposal.workspace?.market.spot ?? base.market.spot;
  const isAnother = proposal.target === 'same' && proposal.holds === 'vols' && isFarFrom(base.market, spot);
  if (!isAnother) return proposal;
  const gap = `A spot of ${plain(spot)} is far from this workspace’s ${plain(base.market.spot)}`;
  const doubted = target ? proposal : await propose(input, base, { options, target: 'other' });
  const assumed = [`${gap}, so the quotes open as a workspace of their own.`, ...doubted.assumed];
  return { ...doubted, certain: false, assumed };
}

export function describe({ holds, draft }: Proposal): string {
  if (!draft) return '';
  if (holds === 'curves') return `curves for ${draft.underlying}`;
  if (holds === 'exotics') return `${counted(draft.exotics?.length ?? 0, 'touch price')} for ${draft.underlying}`;
  const quotes = draft.quotes.reduce((total, row) => total + quoteCount(row), 0);
  return `${counted(quotes, 'quote')} at ${counted(draft.quotes.length, 'expiry', 'expiries')}`;
}

const HISTORY_LAYOUT = 'one quote a column';
const NOTICE_MILLISECONDS = 12_000;

/** The notice of an import is true only until the market is next changed. An offer waits for that, and other news fades. */
function announce(text: string, extras: Pick<Notice, 'details' | 'action' | 'otherAction'>, waits: boolean): void {
  notify(text, 'info', { ...extras, lasts: waits ? Infinity : NOTICE_MILLISECONDS });
  const notice = latestNews();
  const { market } = currentWorkspace();
  const stop = useWorkspaceStore.subscribe(() => {
    if (currentWorkspace().market === market) return;
    if (notice) dismiss(notice);
    stop();
  });
}

async function apply(pending: PendingImport, wasSeen: boolean): Promise<void> {
  const { proposal } = pending;
  const { workspace, holds } = proposal;
  if (!workspace) return;
  const { input, answers, past } = pending;
  const found = past && (await historyIn(input, workspace.market.underlying, answers.options.fileName));
  const applied = await applyProposal({ ...workspace, history: found?.history }, proposal, pending);
  const { quotes, underlying } = workspace.market;
  if (holds === 'vols')
    setView({ expiry: undefined, quoteForm: quotes.some((row) => row.pillars) ? 'pillars' : 'strategies' });
  closeImport();
  const notes = [...proposal.assumed.map(withoutFlags), ...proposal.ignored.map((note) => `Ignored: ${note}`)];
  const review = { label: 'Review', run: () => useImport.setState({ pending: { ...pending, earlier: applied } }) };
  const text = `Read ${describe(proposal)}${holds === 'vols' ? ` of ${underlying}` : ''}. ${applied.note ?? ''} ${found?.history && wholeWorkspace().history ? 'The history is kept with them.' : ''}`;
  const extras = { details: wasSeen ? undefined : notes, action: applied.offer, otherAction: review };
  announce(text.replace(/ +/g, ' ').trim(), extras, !!applied.offer);
}

/** A table that leaves no doubt applies at once, and any other opens the dialog. */
export async function proposeQuotes(input: string | Uint8Array, fileName?: string, found?: Past): Promise<void> {
  const base = currentWorkspace();
  const answers = { options: { fileName } };
  const document = openDocument();
  const proposal = await propose(input, base, answers);
  if (found?.kept && !found.kept.tenors && proposal.holds !== 'vols') return notify(found.note);
  // A chain or a matrix may have a column of dates too, and is no failed history.
  const past = found?.kept || !proposal.holds || proposal.layout === HISTORY_LAYOUT ? found : undefined;
  const pending = { input, document, base, answers, proposal, past };
  const whole = wholeWorkspace();
  const named = pending.proposal.says.underlying;
  const pair = whole.triangle && named ? indexOfPair(pairsOf(whole), named) : -1;
  // Quotes that name another pair of the triangle go to that pair.
  if (pair >= 0 && pairsOf(whole)[pair] !== base.market) {
    showPair(pair);
    await proposeQuotes(input, fileName, found);
  } else if (proposal.certain && !past) await apply(pending, false);
  else useImport.setState({ pending });
}

let revision: Promise<void> | undefined;

/** Reads the table again, and again if more was typed meanwhile, so that keystrokes never queue. */
async function catchUp(): Promise<void> {
  let read: Answers | undefined;
  for (
    let { pending } = useImport.getState();
    pending && pending.answers !== read;
    { pending } = useImport.getState()
  ) {
    read = pending.answers;
    const proposal = await propose(pending.input, pending.base, read);
    const latest = useImport.getState().pending;
    // The picture stays while a half-typed answer leaves nothing to draw.
    if (latest?.answers === read)
      useImport.setState({
        pending: { ...latest, proposal: { ...proposal, draft: proposal.draft ?? latest.proposal.draft } },
      });
  }
}

export function reviseImport(change: ImportOptions, target?: Target): void {
  const { pending } = useImport.getState();
  if (!pending) return;
  const answers = { options: { ...pending.answers.options, ...change }, target: target ?? pending.answers.target };
  useImport.setState({ pending: { ...pending, answers } });
  revision ??= catchUp()
    .catch((error: unknown) => {
      closeImport();
      fail(error);
    })
    .finally(() => {
      revision = undefined;
    });
}

let isApplying = false;

/** Waits for the last keystroke to be read. */
export async function applyPending(): Promise<void> {
  if (isApplying) return;
  isApplying = true;
  try {
    await revision;
    const { pending } = useImport.getState();
    if (pending) await apply(pending, true);
  } catch (error) {
    closeImport();
    fail(error);
  } finally {
    isApplying = false;
  }
}
