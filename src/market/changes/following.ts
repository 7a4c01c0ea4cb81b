// What becomes of the trades when the market under them is another: samples follow it, and the user's own stay.
import { parseIsoDate } from '../../../src-worker/format/when.ts';
import { legsOf, productOf, type Trade } from '../../../src-worker/products/registry.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { levelsOf } from '../../../src-worker/workspace/trade-levels.ts';
import { fingerprint } from '../../state/fingerprint.ts';
import { callEngine } from '../../state/jobs/pool.ts';
import { notify } from '../../state/notices.ts';
import { withOutsidePricesKept } from '../../state/outside-prices.ts';
import { commit, currentWorkspace } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';
import { finishSample, isPresetTitle, sampleBehind } from './samples.ts';

export interface Followed {
  workspace: Workspace;
  /** Moves the user's own trades to the same deltas, on the market that is open when it is run. */
  offer?: { label: string; run(): void };
  /** One sentence on what happened to the trades. */
  note?: string;
}

const MOST_NAMED = 5;

/** Whether the market is a preset's, perhaps with edited quotes. */
export function isSample(workspace: Workspace): boolean {
  return isPresetTitle(workspace.title);
}

function holdsDate(value: unknown): boolean {
  if (typeof value === 'string') return parseIsoDate(value) !== undefined;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsDate);
}

const isDated = (trade: Trade): boolean => holdsDate({ ...trade, id: undefined });

const hasLevels = (trade: Trade): boolean =>
  legsOf(trade).some((leg) => !!productOf(leg).whyImmovable?.(leg) || levelsOf(leg).length > 0 || 'windows' in leg);

function named(trades: Trade[]): string {
  const names = trades.slice(0, MOST_NAMED).map(({ id }) => `“${id}”`);
  const others = trades.length - names.length;
  return names.join(', ') + (others ? ` and ${others} more` : '');
}

/** Each sample's successor on the market. There are none while the market has an error. */
async function successorsOn(market: MarketSpec, trades: Trade[]): Promise<Map<Trade, Trade>> {
  const samples = trades.flatMap((trade) => sampleBehind(trade) ?? []);
  if (!samples.length) return new Map();
  const placed = await callEngine((engine) => engine.placeSamples(samples, market)).catch((): Trade[] => []);
  return new Map(placed.map((trade, n) => [trades[n], finishSample(samples[n], trade, market)]));
}

/** As one step of the history. A trade that has been edited since the offer was made is left alone. */
async function moveOwnTrades(trades: Trade[], from: MarketSpec): Promise<void> {
  const { market } = currentWorkspace();
  const { moved, refused } = await callEngine((engine) => engine.moveTrades(trades, from, market));
  const workspace = currentWorkspace();
  if (workspace.market !== market) throw new Error('The market changed meanwhile.');
  const offered = new Map(trades.map((trade) => [trade.id, fingerprint(trade)]));
  const present = new Map(workspace.trades?.map((trade) => [trade.id, fingerprint(trade)]));
  const successors = new Map<string, Trade>();
  for (const trade of moved) {
    if (present.get(trade.id) === offered.get(trade.id)) successors.set(trade.id, trade);
    else refused.push({ id: trade.id, cause: 'it has been edited or removed since.' });
  }
  if (successors.size) {
    const objection = commit({ ...workspace, trades: workspace.trades?.map((old) => successors.get(old.id) ?? old) });
    if (objection) throw new Error(objection);
  }
  const details = refused.map(({ id, cause }) => `“${id}” was not moved: ${cause}`);
  const text = successors.size
    ? `Moved ${counted(successors.size, 'trade')} to the same forward deltas, with names and notionals as they were.`
    : 'No trade was moved.';
  notify(text, 'info', details.length ? { details } : {});
}

function offerToMove(trades: Trade[], from: MarketSpec): Followed['offer'] {
  if (!trades.length) return undefined;
  const fail = (error: unknown): void => notify(`No trade was moved. ${(error as Error).message}`, 'error');
  return { label: 'Move my trades', run: () => void moveOwnTrades(trades, from).catch(fail) };
}

function sentence(clauses: (string | 0)[]): string | undefined {
  const text = clauses.filter(Boolean).join('; ');
  return text ? `${text[0].toUpperCase()}${text.slice(1)}.` : undefined;
}

/** `fresh`, with the sample trades of `old` placed on its market by delta, and the user's own as they are. */
export async function withTradesFrom(old: Workspace, fresh: Workspace): Promise<Followed> {
  const all = old.trades ?? [];
  const samples = all.filter(sampleBehind);
  const successors = await successorsOn(fresh.market, samples);
  const takenIds = new Set(all.filter((trade) => !successors.has(trade)).map(({ id }) => id));
  const trades: Trade[] = [];
  const usersTrades: Trade[] = [];
  const dated: Trade[] = [];
  const doubled: Trade[] = [];
  for (const trade of all) {
    const successor = successors.get(trade);
    if (successor && takenIds.has(successor.id)) doubled.push(trade);
    else if (successor) {
      takenIds.add(successor.id);
      trades.push(successor);
    } else if (!fresh.market.valuationDate && isDated(trade)) dated.push(trade);
    else {
      trades.push(trade);
      if (!samples.includes(trade)) usersTrades.push(trade);
    }
  }
  const kept = withOutsidePricesKept(old, trades.length ? { ...fresh, trades } : fresh);
  const placedCount = successors.size - doubled.length;
  const note = sentence([
    placedCount && `${counted(placedCount, 'sample trade')} followed the market, by delta`,
    samples.length - successors.size && 'the sample trades could not be placed on this market',
    usersTrades.length && `your own ${usersTrades.length === 1 ? 'trade stays as it was' : 'trades stay as they were'}`,
    kept.note ? `outside prices for ${old.market.underlying} were left behind` : 0,
    dated.length && `left out, as dates need a valuation date: ${named(dated)}`,
    doubled.length && `left out, as another trade has the new name: ${named(doubled)}`,
  ]);
  return {
    workspace: kept.workspace,
    offer: offerToMove(
      (kept.workspace.trades ?? []).filter((_, n) => usersTrades.includes(trades[n]) && hasLevels(trades[n])),
      old.market,
    ),
    note,
  };
}
