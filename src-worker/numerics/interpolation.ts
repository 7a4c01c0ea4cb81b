import { clamp, last, tabulate } from './arrays.ts';

/** The index i of the interval [nodes[i], nodes[i + 1]] that holds x, or of the nearest one. */
export function locate(nodes: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = nodes.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** Linear between nodes, and along the end segments beyond them. */
export function linear(nodes: ArrayLike<number>, values: ArrayLike<number>, x: number): number {
  if (nodes.length === 1) return values[0];
  const i = locate(nodes, x);
  return values[i] + ((values[i + 1] - values[i]) * (x - nodes[i])) / (nodes[i + 1] - nodes[i]);
}

/** Linear between nodes, and flat beyond them. */
export const linearFlat = (nodes: ArrayLike<number>, values: ArrayLike<number>, x: number): number =>
  linear(nodes, values, clamp(x, nodes[0], last(nodes)));

/** A value read between nodes: Σ weights[k] · values[first + k]. */
export interface Stencil {
  first: number;
  weights: Float64Array;
}

/** The Lagrange polynomial through the `points` nodes nearest x; a straight line outside the nodes. */
export function lagrangeStencil(nodes: ArrayLike<number>, x: number, points: number): Stencil {
  const count = Math.min(x < nodes[0] || x > last(nodes) ? 2 : points, nodes.length);
  const first = clamp(locate(nodes, x) + 1 - (count >> 1), 0, nodes.length - count);
  const weights = new Float64Array(count).fill(1);
  for (let k = 0; k < count; k++) {
    for (let j = 0; j < count; j++) {
      if (j !== k) weights[k] *= (x - nodes[first + j]) / (nodes[first + k] - nodes[first + j]);
    }
  }
  return { first, weights };
}

/** Reads a stencil from `values`, where node i stands at offset + i · stride. */
export function readStencil({ first, weights }: Stencil, values: ArrayLike<number>, stride = 1, offset = 0): number {
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += weights[k] * values[offset + (first + k) * stride];
  return total;
}

/** A piecewise cubic, given by its value and slope at each node. */
export interface Cubic {
  x: Float64Array;
  values: Float64Array;
  slopes: Float64Array;
}

/** The cubic at x, inside interval i. */
export function cubicOn({ x: nodes, values, slopes }: Cubic, i: number, x: number): number {
  const width = nodes[i + 1] - nodes[i];
  const t = (x - nodes[i]) / width;
  const rise = values[i + 1] - values[i];
  const bend = (1 - t) * (slopes[i] * width - rise) - t * (slopes[i + 1] * width - rise);
  return values[i] + t * (rise + (1 - t) * bend);
}

/** The cubic at x; beyond an end, the end value plus `wing(distance, outward slope, end value)`. */
export function cubicAt(
  cubic: Cubic,
  x: number,
  wing: (distance: number, slope: number, end: number) => number,
): number {
  const { x: nodes, values, slopes } = cubic;
  if (x <= nodes[0]) return values[0] + wing(nodes[0] - x, -slopes[0], values[0]);
  const end = nodes.length - 1;
  if (x >= nodes[end]) return values[end] + wing(x - nodes[end], slopes[end], values[end]);
  return cubicOn(cubic, locate(nodes, x), x);
}

/** The twice-differentiable cubic through the points, with no curvature at its ends. */
export function naturalSpline(nodes: ArrayLike<number>, heights: ArrayLike<number>): Cubic {
  const n = nodes.length;
  const slopes = new Float64Array(n);
  const ratios = new Float64Array(n);
  for (let i = 0; i < n && n > 1; i++) {
    const before = i > 0 ? 1 / (nodes[i] - nodes[i - 1]) : 0;
    const after = i < n - 1 ? 1 / (nodes[i + 1] - nodes[i]) : 0;
    const riseBefore = i > 0 ? (heights[i] - heights[i - 1]) * before * before : 0;
    const riseAfter = i < n - 1 ? (heights[i + 1] - heights[i]) * after * after : 0;
    const pivot = 2 * (before + after) - (i > 0 ? before * ratios[i - 1] : 0);
    ratios[i] = after / pivot;
    slopes[i] = (3 * (riseBefore + riseAfter) - (i > 0 ? before * slopes[i - 1] : 0)) / pivot;
  }
  for (let i = n - 2; i >= 0; i--) slopes[i] -= ratios[i] * slopes[i + 1];
  return { x: Float64Array.from(nodes), values: Float64Array.from(heights), slopes };
}

/** A cubic through positive values, with three-point slopes limited so that it stays positive between them. */
export function positiveCubic(x: Float64Array, values: Float64Array): Cubic {
  const slopes = tabulate(x.length, (i) => {
    if (i === 0 || i === x.length - 1) return 0;
    const before = x[i] - x[i - 1];
    const after = x[i + 1] - x[i];
    const slope = ((values[i] - values[i - 1]) * after) / before + ((values[i + 1] - values[i]) * before) / after;
    return clamp(slope / (before + after), (-2 * values[i]) / after, (2 * values[i]) / before);
  });
  return { x, values, slopes };
}

/** Fills `out` with the cubic at ascending `points` plus `shift`, flat beyond its ends. */
export function sampleCubic(cubic: Cubic, points: ArrayLike<number>, shift: number, out: Float64Array): Float64Array {
  const { x: nodes, values } = cubic;
  const end = nodes.length - 1;
  for (let k = 0, i = 0; k < points.length; k++) {
    const x = points[k] + shift;
    if (x <= nodes[0]) out[k] = values[0];
    else if (x >= nodes[end]) out[k] = values[end];
    else {
      while (nodes[i + 1] < x) i++;
      out[k] = cubicOn(cubic, i, x);
    }
  }
  return out;
}
