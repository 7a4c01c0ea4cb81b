export function tabulate(length: number, value: (index: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = value(i);
  return values;
}

export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

export const linspace = (from: number, to: number, count: number): number[] =>
  range(count).map((i) => (count === 1 ? from : from + ((to - from) * i) / (count - 1)));

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

export const last = <T>(values: ArrayLike<T>): T => values[values.length - 1];

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

export const rootMeanSquare = (values: ArrayLike<number>): number =>
  values.length ? Math.sqrt(dot(values, values) / values.length) : 0;

export const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

export const smallest = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

export const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The item with the lowest score; the first of equals. */
export const minimumBy = <T>(items: readonly T[], score: (item: T) => number): T =>
  items.reduce((best, item) => (score(item) < score(best) ? item : best));

/** Up to `count` items, evenly spread and with both ends. */
export const thin = <T>(items: T[], count: number): T[] =>
  items.length <= count ? items : linspace(0, items.length - 1, count).map((i) => items[Math.round(i)]);

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** Two times closer than this, in years (a thirtieth of a second), are the same instant. */
export const INSTANT = 1e-9;

export const DAY = 1 / 365;

/** The distinct times in ascending order. */
export const distinctTimes = (times: number[]): number[] =>
  [...times].sort((a, b) => a - b).filter((time, i, sorted) => i === 0 || time - sorted[i - 1] > INSTANT);

/** None if any is missing, since a part of a total would be a wrong number. */
export const sumIfKnown = (values: (number | undefined)[]): number | undefined =>
  values.every((value) => value !== undefined) ? sum(values) : undefined;
