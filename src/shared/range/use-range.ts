// The model range of some trades, from as many members as have finished.
import { range } from '../../../src-worker/numerics/arrays.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { familyOf } from '../../../src-worker/range/family.ts';
import { bookPrice, type MemberEvidence, type Range, rangeFrom } from '../../../src-worker/range/span.ts';
import { useJobs, type Job } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useWorkspace } from '../../state/workspace.ts';

export const FAMILY = familyOf(MODEL_INFO);

/** Few enough that an edit of one trade redoes little, and that a job which gives way to a drag loses little. */
const MOST_IN_A_JOB = 25;

/** A member's result on an earlier market may not stand beside another's on this one. */
export const fresh = <Result>({ data, stale, isLagging }: Job<Result>): Result | undefined =>
  stale || isLagging ? undefined : data;

/** What the exotic quotes and the history say of each member. */
export function useEvidence(isWanted = true): { evidence: (MemberEvidence | undefined)[]; jobs: Job<unknown>[] } {
  const { market, history } = useWorkspace();
  const hasEvidence = !!market.exotics?.length || !!history?.tenors?.length;
  const jobs = useJobs('memberEvidence', hasEvidence && isWanted ? FAMILY.map(({ name }) => ({ member: name })) : []);
  return { evidence: FAMILY.map((_, m) => (hasEvidence ? jobs[m] && fresh(jobs[m]) : {})), jobs };
}

export interface Ranges {
  trades: Range[];
  book: Range;
  /** Every member has been priced and weighed. Until then a range may still widen, or narrow. */
  isComplete: boolean;
  jobs: Job<unknown>[];
}

export function useRange(trades: Trade[]): Ranges {
  const chunks = range(Math.ceil(trades.length / MOST_IN_A_JOB)).map((n) =>
    trades.slice(n * MOST_IN_A_JOB, (n + 1) * MOST_IN_A_JOB),
  );
  const jobs = useJobs(
    'memberPrices',
    FAMILY.flatMap(({ name }) => chunks.map((chunk) => ({ member: name, trades: chunk }))),
  );
  const { evidence, jobs: evidenceJobs } = useEvidence(trades.length > 0);
  const byMember = FAMILY.map((_, m) => jobs.slice(m * chunks.length, (m + 1) * chunks.length).map(fresh));
  const rangeOfTrade = (t: number): Range =>
    rangeFrom(
      FAMILY,
      byMember.map((parts) => parts[Math.floor(t / MOST_IN_A_JOB)]?.[t % MOST_IN_A_JOB]),
      evidence,
    );
  const books = byMember.map((parts) => (parts.every((part) => !!part) ? bookPrice(parts.flat()) : undefined));
  return {
    trades: trades.map((_, t) => rangeOfTrade(t)),
    book: rangeFrom(FAMILY, books, evidence),
    isComplete: !books.includes(undefined) && !evidence.includes(undefined),
    jobs: [...jobs, ...evidenceJobs],
  };
}
