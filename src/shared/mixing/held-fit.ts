// A mixing that was fitted once and is held. `fittedTo` has three marks: of the mixing, the market and the model's other settings.
import { digest, oncePer } from '../../../src-worker/numerics/caches.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import { mixingMark, mixingSource } from '../../../src-worker/workspace/mixing-source.ts';
import { isFittedMixing, type MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { fingerprint } from '../../state/fingerprint.ts';
import { MODEL_INFO } from '../../state/models.ts';

export type Way = 'fit' | 'fit-one';

const markOf = (data: unknown): string => digest(fingerprint(data) ?? '');
const marketMark = oncePer((market: MarketSpec) => markOf(market));
/** Earlier releases marked the keys in the order that they stood. */
const markInOrder = (data: unknown): string => digest(JSON.stringify(data ?? null));
const marketMarkInOrder = oncePer((market: MarketSpec) => markInOrder(market));

function settingsMark({ models = {}, settings }: Workspace, key: MixingKey): string {
  const read = (MODEL_INFO[key].settings ?? []).map((name) => ({
    ...models[name],
    mixing: undefined,
    fittedTo: undefined,
  }));
  return markOf([read, settings?.pde]);
}

/** The workspace with the model's mixing, and any shift of its correlation, left to the fit. */
export function withMixingFree(workspace: Workspace, key: MixingKey, way: Way): Workspace {
  const settings = { ...workspace.models?.[key], mixing: way, correlationShift: undefined, fittedTo: undefined };
  return withValueAt(workspace, ['models', key], JSON.parse(JSON.stringify(settings)));
}

/** For a workspace that holds the mixing just fitted to it. */
export function fitMarks(workspace: Workspace, key: MixingKey): string {
  const mixing = workspace.models?.[key]?.mixing;
  return [mixingMark(mixing), marketMark(workspace.market), settingsMark(workspace, key)].join(' ');
}

/** How the mixing in force was fitted, unless it has been set by hand since, and what has changed under it. */
export function heldFit(
  workspace: Workspace,
  key: MixingKey,
): { way: Way; changed?: 'market' | 'settings' } | undefined {
  const { market, models } = workspace;
  const { mixing, fittedTo } = models?.[key] ?? {};
  if (!fittedTo || isFittedMixing(mixing) || mixingSource(workspace, key) !== 'quotes') return undefined;
  const [, ofMarket, ofSettings] = fittedTo.split(' ');
  const way = typeof mixing === 'number' ? 'fit-one' : 'fit';
  if (ofMarket !== marketMark(market) && ofMarket !== marketMarkInOrder(market)) return { way, changed: 'market' };
  return ofSettings && ofSettings !== settingsMark(workspace, key) ? { way, changed: 'settings' } : { way };
}
