// A workspace under another pair or asset class. Whatever belongs to a currency goes with it, and is never relabelled.
import type { CurvePoint } from '../../../src-worker/reports/market-summary.ts';
import { currenciesOf } from '../../../src-worker/workspace/conventions.ts';
import { withoutHistory } from '../../../src-worker/workspace/history.ts';
import type { CurveSpec, MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { plain } from '../../text/format.ts';
import { isPresetNote, isPresetTitle, ownExotics } from './samples.ts';

export type Identity = Pick<MarketSpec, 'underlying' | 'assetClass'>;
type Side = 'domestic' | 'foreign';
/** For each side of the new market, the side of the old one that it takes over, if any. */
type Sources = Partial<Record<Side, Side>>;

export interface Changed {
  workspace: Workspace;
  /** What was kept and what is gone, a sentence each. */
  details: string[];
}

const SIDES = ['foreign', 'domestic'] as const;

const isEquity = ({ assetClass }: Identity): boolean => assetClass === 'equity';

/** True of a pair that is spelt another way, and of an equity under any name. */
export function isSameUnderlying(a: Identity, b: Identity): boolean {
  if (isEquity(a) || isEquity(b)) return isEquity(a) && isEquity(b);
  return SIDES.every((side) => currenciesOf(a)?.[side] === currenciesOf(b)?.[side]);
}

function sourcesOf(old: Identity, next: Identity): Sources {
  const oldPair = currenciesOf(old);
  const newPair = currenciesOf(next);
  if (isEquity(next)) return { domestic: 'domestic' };
  // With no pair to go to yet, an equity's interest rate would later turn up under whatever currency is typed.
  if (isEquity(old)) return newPair ? { domestic: 'domestic' } : {};
  // A name that was no pair is being mended, and had put no currency on its curves.
  if (!oldPair) return { domestic: 'domestic', foreign: 'foreign' };
  const sideOf = (currency?: string): Side | undefined => SIDES.find((side) => oldPair[side] === currency);
  return { domestic: sideOf(newPair?.domestic), foreign: sideOf(newPair?.foreign) };
}

function curveName(identity: Identity, side: Side): string {
  if (isEquity(identity)) return side === 'domestic' ? 'interest rate' : 'dividend yield';
  return `${currenciesOf(identity)?.[side] ?? side} curve`;
}

/** A reminder for each curve of a pair that is still to be entered. */
export function zeroCurveNotes(market: MarketSpec): string[] {
  const zero = isEquity(market) ? [] : SIDES.filter((side) => market[side] === 0);
  return zero.map((side) => `The ${curveName(market, side)} is zero: enter it under Curves.`);
}

function zeroRates(points: CurvePoint[]): CurveSpec | undefined {
  const later = points.filter(({ time }) => time > 0);
  const rates = later.map(({ at, time, foreign }) => ({ at, rate: Number(plain(-Math.log(foreign) / time)) }));
  return rates.length ? rates : undefined;
}

function withCurvesFollowing(
  old: MarketSpec,
  next: Identity,
  implied: CurvePoint[],
): { market: MarketSpec; details: string[] } {
  const sources = sourcesOf(old, next);
  const oldCurves = { domestic: old.domestic, foreign: old.forwards ? zeroRates(implied) : old.foreign };
  const market: MarketSpec = { ...old, ...next, domestic: 0, foreign: 0, forwards: undefined, dividends: undefined };
  const details: string[] = [];
  const dropped = new Set(SIDES);
  for (const side of SIDES) {
    const source = sources[side];
    const curve = source && oldCurves[source];
    const name = curveName(next, side);
    if (!source || curve === undefined) {
      details.push(`The ${name} is now zero: enter it under Curves.`);
      continue;
    }
    market[side] = curve;
    dropped.delete(source);
    const oldName = curveName(old, source);
    const role = oldName === name ? '' : ` as the ${name}`;
    const form = source === 'foreign' && old.forwards ? ', in the zero rates that the forwards implied' : '';
    details.push(`The ${oldName} is kept${role}${form}.`);
  }
  const removed = [...dropped].flatMap((side) => {
    if (side === 'foreign' && old.forwards) return ['the forwards'];
    return oldCurves[side] ? [`the ${curveName(old, side)}`] : [];
  });
  if (old.dividends) removed.push('the dividends');
  if (removed.length) details.push(`Removed: ${removed.join(', ')}.`);
  return { market, details };
}

/** Each Hull-White model goes where its curve goes. Their correlations hold only while neither moves. */
function withRatesFollowing(workspace: Workspace, sources: Sources): Changed {
  const rates = workspace.models?.rates;
  if (!rates || SIDES.every((side) => sources[side] === side)) return { workspace, details: [] };
  const kept = SIDES.flatMap((side) => {
    const model = sources[side] && rates[sources[side]];
    return model ? [[side, model] as const] : [];
  });
  return {
    workspace: withValueAt(workspace, ['models', 'rates'], kept.length ? Object.fromEntries(kept) : undefined),
    details: ['Hull-White parameters went with their curves; the others, and the correlations, are at their defaults.'],
  };
}

/** A preset's traded exotics are prices on its own market, and mislead on any other. */
export function withoutPresetExotics(workspace: Workspace): Changed {
  const exotics = ownExotics(workspace.market);
  const details: string[] = [];
  if (exotics?.length !== workspace.market.exotics?.length) details.push('The sample’s traded exotics are removed.');
  if (exotics) details.push('Your own traded exotics are as they were.');
  return { workspace: { ...workspace, market: { ...workspace.market, exotics } }, details };
}

/** `implied` is the foreign curve that the market's outright forwards imply. Without it they are cleared. */
export function withUnderlying(old: Workspace, next: Identity, implied: CurvePoint[] = []): Changed {
  const { market, details } = withCurvesFollowing(old.market, next, implied);
  const title = isPresetTitle(old.title) ? undefined : old.title;
  const note = isPresetNote(old.note) ? undefined : old.note;
  if (old.history) details.push(`The history of ${old.market.underlying} is removed. Undo brings it back.`);
  const rates = withRatesFollowing({ ...withoutHistory(old), title, note, market }, sourcesOf(old.market, next));
  const exotics = withoutPresetExotics(rates.workspace);
  const unchanged = market.conventions ? 'spot, the vols and the conventions that were set' : 'spot and the vols';
  details.push(`The ${unchanged} are as they were.`);
  return { workspace: exotics.workspace, details: [...details, ...rates.details, ...exotics.details] };
}
