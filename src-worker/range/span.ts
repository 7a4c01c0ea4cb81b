// From each member's prices and evidence to a range. The page runs this too, on as many members as have finished.
import type { ModelId } from '../models/ids.ts';
import { groupBy, largest, mean, smallest, sum } from '../numerics/arrays.ts';
import type { Member } from './family.ts';

/** One trade under one member. */
export interface MemberPrice {
  pv?: number;
  uncertainty?: number;
  /** Why it has no price. */
  error?: string;
  /** Where it misses the vanillas, if it does before this trade expires. */
  miss?: string;
}

export interface MemberEvidence {
  /** Its root mean square miss on the weighted exotic quotes, in bp of a payout, or of six at-the-money premiums. */
  exoticMissBp?: number;
  /** The history's risk reversals did not follow spot as it says they should. */
  contradicted?: boolean;
}

export interface RangeMember extends MemberEvidence {
  name: string;
  model: ModelId;
  group: string;
  /** In the domestic currency, for the trade's notional. */
  pv?: number;
  uncertainty?: number;
  kept: boolean;
  /** What it fails, if it is not kept, and how. */
  leftOut?: 'pricing' | 'vanillas' | 'exotics';
  why?: string;
}

export interface Span {
  low: number;
  high: number;
}

/** `low` and `high` span the members that are kept. Without any, they are absent. */
export interface Range extends Partial<Span> {
  /** The larger numerical error of those two ends. */
  uncertainty?: number;
  /** Over all the members that meet the vanillas, before exotic quotes drop any. */
  before?: Span;
  /** Over those that are kept and that the history does not contradict, where a history tells. */
  withHistory?: Span;
  members: RangeMember[];
}

/**
 * A member is dropped once it misses the exotic quotes by `times` the mean miss of the `best` few. The family is coarse, so
 * the very best is partly lucky: alone, it would keep 5 members on EURUSD 2012, at half the width that other touches need.
 * A touch's mid is known no better than `leastBp`, half of a spread of 1%, so a member that near is never dropped.
 */
const DROPPED = { times: 2, best: 3, leastBp: 50 };

export const spanOf = (values: number[]): Span | undefined =>
  values.length ? { low: smallest(values), high: largest(values) } : undefined;

const spanOver = (members: RangeMember[]): Span | undefined => spanOf(members.flatMap(({ pv }) => pv ?? []));

/** The most that a member may miss the exotic quotes by. Nothing is dropped until every one has been weighed. */
export function mostMissBp(weighed: (MemberEvidence | undefined)[]): number {
  if (weighed.includes(undefined)) return Infinity;
  const misses = weighed.flatMap((evidence) => evidence?.exoticMissBp ?? []);
  const best = misses.sort((a, b) => a - b).slice(0, DROPPED.best);
  return best.length ? Math.max(DROPPED.times * mean(best), DROPPED.leastBp) : Infinity;
}

/** Where others have been weighed, a member that could not be does not. */
export const meetsExotics = ({ exoticMissBp = Infinity }: MemberEvidence, mostBp: number): boolean =>
  exoticMissBp <= mostBp;

function verdictOn(
  { error, miss }: MemberPrice,
  { exoticMissBp }: MemberEvidence,
  mostBp: number,
): Pick<RangeMember, 'kept' | 'leftOut' | 'why'> {
  if (error) return { kept: false, leftOut: 'pricing', why: error };
  if (miss) return { kept: false, leftOut: 'vanillas', why: miss };
  if (meetsExotics({ exoticMissBp }, mostBp)) return { kept: true };
  if (exoticMissBp === undefined) return { kept: false, leftOut: 'exotics', why: 'It cannot price the exotic quotes.' };
  const why = `It misses the exotic quotes by ${Math.round(exoticMissBp)} bp, where ${Math.round(mostBp)} is allowed.`;
  return { kept: false, leftOut: 'exotics', why };
}

/** `prices` and `evidence` are in the family's order. A member whose price is still to come is not listed. */
export function rangeFrom(
  family: Member[],
  prices: (MemberPrice | undefined)[],
  evidence: (MemberEvidence | undefined)[],
): Range {
  const mostBp = mostMissBp(evidence.filter((_, m) => !prices[m]?.error && !prices[m]?.miss));
  const members = family.flatMap(({ name, model, group }, m): RangeMember[] => {
    const price = prices[m];
    const weighed = evidence[m] ?? {};
    if (!price) return [];
    return [
      {
        name,
        model,
        group,
        pv: price.pv,
        uncertainty: price.uncertainty,
        ...verdictOn(price, weighed, mostBp),
        ...weighed,
      },
    ];
  });
  const kept = members.filter((member) => member.kept);
  const span = spanOver(kept);
  const ends = kept.filter(({ pv }) => pv === span?.low || pv === span?.high);
  const hasHistory = kept.some(({ contradicted }) => contradicted !== undefined);
  return {
    ...span,
    uncertainty: span && largest(ends.map(({ uncertainty = 0 }) => uncertainty)),
    before: spanOver(members.filter((member) => member.kept || member.leftOut === 'exotics')),
    withHistory: hasHistory ? spanOver(kept.filter(({ contradicted }) => !contradicted)) : undefined,
    members,
  };
}

/** One member's value of the whole book, in which long and short trades offset. Errors from one grid add. */
export function bookPrice(prices: MemberPrice[]): MemberPrice {
  const error = prices.find((price) => price.error)?.error;
  if (error) return { error };
  return {
    pv: sum(prices.map(({ pv = 0 }) => pv)),
    uncertainty: sum(prices.map(({ uncertainty = 0 }) => uncertainty)),
    miss: prices.find((price) => price.miss)?.miss,
  };
}

/** To within the numerical error of the end that it is beyond. The other end's may be fifty times as large. */
export function liesIn({ low, high, members }: Range, price: number): boolean | undefined {
  if (low === undefined || high === undefined) return undefined;
  const errorAt = (end: number): number => members.find(({ kept, pv }) => kept && pv === end)?.uncertainty ?? 0;
  return price >= low - errorAt(low) && price <= high + errorAt(high);
}

/** What is lost from `pv` if the least favourable member is right. A short position's values are negative, so it is always the low end. */
export const reserveOf = ({ low }: Range, pv?: number): number | undefined =>
  low === undefined || pv === undefined ? undefined : Math.max(0, pv - low);

/** For each trait, the most that it alone moves the price among the members that meet the vanillas. Largest first. */
export function traitEffects(family: Member[], { members }: Range): { trait: string; effect: number }[] {
  const priced = members.flatMap(({ name, pv, kept, leftOut }) => {
    const traits = family.find((member) => member.name === name)?.traits;
    return traits && pv !== undefined && (kept || leftOut === 'exotics') ? [{ traits, pv }] : [];
  });
  const names = [...new Set(priced.flatMap(({ traits }) => Object.keys(traits)))];
  const effects = names.map((trait) => {
    const alike = groupBy(priced, ({ traits }) => String(names.map((other) => other !== trait && traits[other])));
    const widths = [...alike.values()]
      .map((some) => some.map(({ pv }) => pv))
      .map((pvs) => largest(pvs) - smallest(pvs));
    return { trait, effect: largest(widths) };
  });
  return effects.sort((a, b) => b.effect - a.effect);
}
