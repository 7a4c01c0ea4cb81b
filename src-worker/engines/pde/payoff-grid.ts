import { locate } from '../../numerics/interpolation.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { breaksOf, type Payoff, payoffAt } from '../../products/terms/payoff.ts';

/** They place a break within a billionth of its cell. */
const HALVINGS = 30;

/** The average of f under node i's hat function, in pieces that end at each of `breaks`. */
export function hatAverage(nodes: Float64Array, i: number, f: (z: number) => number, breaks: number[]): number {
  const left = nodes[i - 1];
  const centre = nodes[i];
  const right = nodes[i + 1];
  const weighted = (z: number): number =>
    f(z) * (z < centre ? (z - left) / (centre - left) : (right - z) / (right - centre));
  const cuts = [left, centre, right, ...breaks.filter((z) => z > left && z < right)].sort((a, b) => a - b);
  let total = 0;
  for (let k = 1; k < cuts.length; k++) total += integrate(weighted, cuts[k - 1], cuts[k]);
  return (2 * total) / (right - left);
}

/** Where a formula jumps or kinks inside a cell, found by halving toward the half that is further from straight. */
function findBreak(f: (z: number) => number, low: number, high: number): number {
  const bend = (a: number, b: number): number => Math.abs(f(a) - 2 * f((a + b) / 2) + f(b));
  for (let k = 0; k < HALVINGS; k++) {
    const middle = (low + high) / 2;
    if (bend(low, middle) > bend(middle, high)) high = middle;
    else low = middle;
  }
  return low;
}

/**
 * A payoff at nodes of ln(S / `scale`). Smoothing replaces the part that a kink or jump adds by its average under each
 * node's hat function: the error is then of second order wherever the strike falls, as extrapolation needs.
 */
export function payoffOnGrid(payoff: Payoff, nodes: Float64Array, scale: number, smoothing: boolean): Float64Array {
  const at = (z: number): number => payoffAt(payoff, scale * Math.exp(z));
  const values = nodes.map(at);
  if (!smoothing) return values;
  if (typeof payoff === 'function') {
    const breaks = Array.from(nodes.subarray(1), (node, i) => findBreak(at, nodes[i], node));
    for (let i = 1; i < nodes.length - 1; i++) values[i] = hatAverage(nodes, i, at, breaks.slice(i - 1, i + 1));
    return values;
  }
  const breaks = breaksOf(payoff).map((spot) => Math.log(spot / scale));
  for (const i of new Set(breaks.flatMap((z) => [locate(nodes, z), locate(nodes, z) + 1]))) {
    if (i === 0 || i === nodes.length - 1) continue;
    // Spot's own average under the hat is taken out, so that a straight piece keeps its value at the node.
    const excess = scale * (hatAverage(nodes, i, Math.exp, []) - Math.exp(nodes[i]));
    values[i] = hatAverage(
      nodes,
      i,
      (z) => payoffAt(payoff, scale * Math.exp(z) - excess, scale * Math.exp(z)),
      breaks,
    );
  }
  return values;
}
