// The range of trades' prices over a family of models that all meet the vanillas.
import type { Context } from '../models/context.ts';
import { quietly, type Task } from '../numerics/task.ts';
import type { Trade } from '../products/registry.ts';
import { weighMember } from './evidence.ts';
import { FAMILY } from './member-context.ts';
import { priceUnderMember } from './member-prices.ts';
import { bookPrice, type MemberEvidence, type MemberPrice, type Range, rangeFrom } from './span.ts';

/** What the members found, in the family's order. */
export interface Findings {
  /** By member, and then by trade. */
  prices: MemberPrice[][];
  evidence: MemberEvidence[];
}

/** One member after another, so that only one's calibration need be in memory. */
export function* askFamily(context: Context, trades: Trade[]): Task<Findings> {
  const findings: Findings = { prices: [], evidence: [] };
  for (const [m, member] of FAMILY.entries()) {
    findings.prices.push(yield* quietly(priceUnderMember(context, member, trades)));
    findings.evidence.push(yield* weighMember(context, member));
    yield { stage: 'range', fraction: (m + 1) / FAMILY.length };
  }
  return findings;
}

export function rangesFrom({ prices, evidence }: Findings): { trades: Range[]; book: Range } {
  const rangeOfTrade = (t: number): Range =>
    rangeFrom(
      FAMILY,
      prices.map((byTrade) => byTrade[t]),
      evidence,
    );
  return { trades: prices[0].map((_, t) => rangeOfTrade(t)), book: rangeFrom(FAMILY, prices.map(bookPrice), evidence) };
}

export function* rangeOf(context: Context, trades: Trade[]): Task<{ trades: Range[]; book: Range }> {
  return rangesFrom(yield* askFamily(context, trades));
}
