// Parameters that are constant between given times.
import { INSTANT } from '../numerics/arrays.ts';

/** Something that holds from the end of the previous one until this model time. The last of a list runs on. */
export interface Period {
  until: number;
}

export interface Step extends Period {
  value: number;
}

function indexAt(periods: Period[], time: number): number {
  let low = 0;
  let high = periods.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (periods[middle].until < time - INSTANT) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The period in force just before `time`. */
export const periodAt = <T extends Period>(periods: T[], time: number): T => periods[indexAt(periods, time)];

/** The periods that overlap `from` to `to`, each with the length of its overlap and its end. */
export function overlaps<T extends Period>(
  periods: T[],
  from: number,
  to: number,
): { period: T; duration: number; end: number }[] {
  const parts = [];
  for (let i = indexAt(periods, from), start = from; start < to; i++) {
    const end = i === periods.length - 1 ? to : Math.min(to, periods[i].until);
    if (end > start) parts.push({ period: periods[i], duration: end - start, end });
    start = Math.max(start, end);
  }
  return parts;
}

/** The periods as far as they act before `time`. */
export const periodsBefore = <T extends Period>(periods: T[], time: number): T[] =>
  overlaps(periods, 0, time).map(({ period, end }) => ({ ...period, until: end }));

export const endsOf = (periods: Period[]): number[] => periods.map(({ until }) => until);
