// Values just before an ex-date: each node takes the value at the spot that it falls to.
import type { AdiStepper } from '../../kernels/adi.ts';
import { lagrangeStencil, locate, readStencil } from '../../numerics/interpolation.ts';
import type { Rows } from './claim-grid.ts';
import { hatAverage } from './payoff-grid.ts';

/** A dividend takes the grid's level y = exp(node) to scale · y − cash. */
export interface Fall {
  scale: number;
  cash: number;
}

/** The barriers that are watched over the ex-date. */
export interface LiveRows extends Rows {
  /** What is paid when spot falls through the lower barrier, to this level. */
  hitValue(level: number): number;
}

/** The rows between which a value is smooth, and so is read, with their levels less one. */
function smoothRows(nodes: Float64Array, live?: Rows): { low: number; levels: Float64Array } {
  const low = live ? Math.max(0, live.first - 1) : 0;
  const high = live ? Math.min(nodes.length, live.end + 2) : nodes.length;
  return { low, levels: nodes.subarray(low, high).map(Math.expm1) };
}

/** Probabilities just after an ex-date. What falls through a live lower barrier is lost. */
export function dropMasses({ state, width }: AdiStepper, nodes: Float64Array, fall: Fall, live?: Rows): void {
  const before = state.slice();
  const { low, levels } = smoothRows(nodes, live);
  state.fill(0);
  nodes.forEach((node, row) => {
    const level = fall.scale * Math.exp(node) - fall.cash;
    if (live?.first && level - 1 <= levels[0]) return;
    const { first, weights } = lagrangeStencil(levels, level - 1, 4);
    for (const [k, weight] of weights.entries())
      for (let lane = 0; lane < width; lane++)
        state[(low + first + k) * width + lane] += weight * before[row * width + lane];
  });
}

export function payDividend({ state, width }: AdiStepper, nodes: Float64Array, fall: Fall, live?: LiveRows): void {
  const after = state.slice();
  const { low, levels } = smoothRows(nodes, live);
  const hasLower = live !== undefined && live.first > 0;
  const readerAt = (node: number): ((lane: number) => number) => {
    const level = fall.scale * Math.exp(node) - fall.cash;
    if (hasLower && level - 1 <= levels[0]) return () => live.hitValue(Math.max(level, 1e-12));
    const stencil = lagrangeStencil(levels, level - 1, 4);
    return (lane) => readStencil(stencil, after, width, low * width + lane);
  };
  nodes.forEach((node, row) => {
    const read = readerAt(node);
    for (let lane = 0; lane < width; lane++) state[row * width + lane] = read(lane);
  });
  if (!hasLower) return;
  // The spot that falls exactly onto the barrier is a kink, which is smoothed as a strike is.
  const kink = Math.log((1 + levels[0] + fall.cash) / fall.scale);
  const below = locate(nodes, kink);
  for (const row of [below, below + 1].filter((near) => near > 0 && near < nodes.length - 1))
    for (let lane = 0; lane < width; lane++)
      state[row * width + lane] = hatAverage(nodes, row, (node) => readerAt(node)(lane), [kink]);
}
