import { largest, smallest } from '../../../../src-worker/numerics/arrays.ts';
import type { Lines } from '../figure.ts';

/** About the width of a label, as a share of the chart's. */
const LABEL_WIDTH = 0.15;
/** The same for a long label on a narrow chart: rules any closer than this keep their labels from between them. */
const CLOSE_RULES = 0.25;

/** A rule's label goes at whichever end the lines leave clearer, and on the side that has room. */
export function labelPlace(
  { series, y: axis, rules = [] }: Lines,
  at: number,
): { y: number; yanchor: 'top' | 'bottom'; xanchor: 'left' | 'right' } {
  const points = series.flatMap(({ x, y }) =>
    y.flatMap((height, i) => (height === null ? [] : [{ x: Number(x[i]), y: height }])),
  );
  const xs = points.map(({ x }) => x);
  const span = largest(xs) - smallest(xs);
  const width = LABEL_WIDTH * span;
  const hasRuleOn = (side: number): boolean =>
    rules.some((rule) => side * (rule.at - at) > 0 && Math.abs(rule.at - at) < CLOSE_RULES * span);
  const isLeftClearer = hasRuleOn(1) && !hasRuleOn(-1) && at - width > smallest(xs);
  const side = isLeftClearer || at + width > largest(xs) ? -1 : 1;
  const heights = points.map(({ y }) => y);
  const [floor, ceiling] = axis.range ?? [smallest(heights), largest(heights)];
  const near = points.filter(({ x }) => Math.abs(x - at - (side * width) / 2) <= width / 2).map(({ y }) => y);
  // Named rows leave a margin at the top.
  const isTopClearer = !axis.title || (near.length > 0 && ceiling - largest(near) > smallest(near) - floor);
  return {
    ...(isTopClearer ? { y: 1, yanchor: 'top' } : { y: 0.07, yanchor: 'bottom' }),
    xanchor: side > 0 ? 'left' : 'right',
  };
}
