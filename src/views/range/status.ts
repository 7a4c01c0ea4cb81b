import type { RangeMember } from '../../../src-worker/range/span.ts';

const LEFT_OUT = { exotics: 'Misses the exotics', vanillas: 'Misses the vanillas', pricing: 'Has no price' };

export function statusOf({ leftOut, contradicted }: RangeMember): string {
  if (leftOut) return LEFT_OUT[leftOut];
  return contradicted ? 'Kept, against the history' : 'Kept';
}
