import { groupBy, minimumBy, rootMeanSquare } from '../../src-worker/numerics/arrays.ts';
import type { QuoteFit } from '../../src-worker/reports/fit.ts';

/** The expiry whose quotes, as given, are missed by the largest root mean square. One bad expiry moves no median. */
export function worstExpiry(quotes: QuoteFit[]): { expiry: string; rmsBp: number } {
  const expiries = [...groupBy(quotes, ({ expiry }) => expiry)].map(([expiry, misses]) => ({
    expiry,
    rmsBp: rootMeanSquare(misses.map(({ errorBp }) => errorBp)),
  }));
  return minimumBy(expiries, ({ rmsBp }) => -rmsBp);
}
