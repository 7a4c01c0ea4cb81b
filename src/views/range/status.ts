import type { Range, RangeMember } from '../../../src-worker/range/span.ts';

const LEFT_OUT = { exotics: 'Misses the exotics', vanillas: 'Misses the vanillas', pricing: 'Has no price' };

export function statusOf({ leftOut, contradicted }: RangeMember): string {
  if (leftOut) return LEFT_OUT[leftOut];
  return contradicted ? 'Kept, against the history' : 'Kept';
}

/** The members that meet the vanillas differ by no more than their numerical error. */
export const isFixedByVanillas = ({ members, before, uncertainty = 0 }: Range): boolean =>
  !!before &&
  before.high - before.low <= 2 * uncertainty &&
  members.every(({ kept, leftOut }) => kept || leftOut === 'exotics');
