// An axis spans at least what matters in its unit, so that a solver's rounding is not magnified into a shape.
import type { Axis } from './figure.ts';

export type Span = [low: number, high: number];

/** Levels that the solvers find to about 0.1% of themselves, which is then a fiftieth of the axis. */
const LEVELS = /\bvol\b.*%|leverage|correlation/i;
const LEAST_SHARE = { level: 0.05, other: 1e-4 };

/** Gaps and errors that are smaller than this, in the unit that the title names, are too small to trade on. */
const LEAST_GAPS: [unit: RegExp, span: number][] = [
  [/\bbp\b/, 1],
  [/vol points\)/, 0.2],
  // A small price is no gap, and keeps its own scale.
  [/^(?!Price \().*%/, 0.1],
  [/^Difference$/, 0.02],
];

/** What an axis spans about values that are all zero, in a unit that is not listed. */
const SPAN_OF_NOTHING = 2;

/** The span of some values, widened if need be. Values that are all above zero get no axis below it. */
export function withLeastSpan({ title }: Axis, [low, high]: Span): Span {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const leastGap = LEAST_GAPS.find(([unit]) => unit.test(title))?.[1] ?? 0;
  const share = LEAST_SHARE[LEVELS.test(title) ? 'level' : 'other'];
  const least = size < leastGap ? leastGap : share * size || SPAN_OF_NOTHING;
  if (high - low >= least) return [low, high];
  const floor = (low + high - least) / 2;
  return floor < 0 && low >= 0 && high > 0 ? [0, least] : [floor, floor + least];
}
