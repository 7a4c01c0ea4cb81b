// Tells what came with a preset from what is the user's own.
import { whenLabel } from '../../../src-worker/format/when.ts';
import type { Sample } from '../../../src-worker/moving/between-markets.ts';
import { digest } from '../../../src-worker/numerics/caches.ts';
import { notionalOf, type Trade } from '../../../src-worker/products/registry.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { levelsOf } from '../../../src-worker/workspace/trade-levels.ts';
import { withoutJointTrades } from '../../../src-worker/workspace/triangle.ts';
import { fingerprint } from '../../state/fingerprint.ts';
import { PRESETS } from '../../state/presets/index.ts';

const presets: Workspace[] = Object.values(PRESETS);
const SAMPLES: Sample[] = presets
  .map(withoutJointTrades)
  .flatMap(({ market, trades = [] }) => trades.map((trade) => ({ trade, home: market })));

export const isPresetTitle = (title?: string): boolean => presets.some((preset) => preset.title === title);

export const isPresetNote = (note?: string): boolean => presets.some((preset) => preset.note === note);

/** The market's traded exotics, less those that came with a preset. */
export function ownExotics({ exotics = [] }: MarketSpec): MarketSpec['exotics'] {
  const traded = presets.flatMap(({ market }) => market.exotics ?? []);
  const usersExotics = exotics.filter(
    ({ id, price }) => !traded.some((other) => other.id === id && other.price === price),
  );
  return usersExotics.length ? usersExotics : undefined;
}

/** A million is a usual amount of a currency, and a hundred of shares. A payout in cash suits both. */
function notionalFor({ trade, home }: Sample, isEquity: boolean): number | undefined {
  const paysCash = notionalOf(trade).kind !== 'option';
  if (paysCash || isEquity === (home.assetClass === 'equity')) return trade.notional;
  return isEquity ? 100 : 1_000_000;
}

/** "Touch 1.10" becomes "Touch 134, 1Y". */
function placedName({ trade: original }: Sample, placed: Trade): string {
  const stem = original.id.replace(/^\d+[MY] /, '').replace(/ [\d.]+( to [\d.]+)?$/, '');
  const wasRelabelled = 'strike' in placed && 'strike' in original && placed.strike !== original.strike;
  const strike = wasRelabelled && typeof placed.strike === 'string' ? [placed.strike] : [];
  const levels = [...strike, ...levelsOf(placed).map(([, level]) => level)];
  const separator = placed.type === 'touch' ? ' to ' : '/';
  const name = `${stem[0].toUpperCase()}${stem.slice(1)} ${levels.join(separator)}`;
  return `${name.trim()}, ${whenLabel(placed.expiry)}`;
}

/** Which preset's trade it came from, and its terms as they were placed: any edit makes it the user's own. */
const markOf = ({ trade: original }: Sample, placed: Trade): string =>
  [original, { ...placed, sample: undefined }].map((trade) => digest(fingerprint(trade) ?? '')).join(' ');

/** A sample that the engine has placed, with its name and size for that market. */
export function finishSample(sample: Sample, placed: Trade, { assetClass }: Pick<MarketSpec, 'assetClass'>): Trade {
  const sized = { ...placed, notional: notionalFor(sample, assetClass === 'equity') };
  if (fingerprint(sized) === fingerprint(sample.trade)) return sample.trade;
  const named = { ...sized, id: placedName(sample, sized) };
  return { ...named, sample: markOf(sample, named) };
}

/** The preset's trade that this one is, or was placed from; nothing for a trade of the user's own. */
export function sampleBehind(trade: Trade): Sample | undefined {
  if (trade.sample) return SAMPLES.find((sample) => markOf(sample, trade) === trade.sample);
  return SAMPLES.find(({ trade: other }) => other.id === trade.id && fingerprint(other) === fingerprint(trade));
}
