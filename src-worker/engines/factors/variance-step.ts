// One step of Heston's variance on a block of paths, by the kernels of `assembly/variance.ts`.
import type { Arena } from '../../kernels/arena.ts';
import { range } from '../../numerics/arrays.ts';
import { logNormalCdf, normalDensity } from '../../numerics/normal.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import type { FactorMove } from './kind.ts';

/** The exponential law puts at least a fifth of its paths at zero, and Φ(−1) is less. */
const LOWEST_NORMAL = -1;
/** Cells to a unit of z, and in all: to z = 8, within 3e-11. */
const DENSITY = 64;
const CELLS = 9 * DENSITY;
export const TAIL_DOUBLES = 4 * CELLS;
let tailCubics: number[] | undefined;

/** −ln Φ(−z) by Hermite's cubic on each cell, in powers of the share of the cell. */
function tabulateTails(): number[] {
  const nodes = range(CELLS + 1).map((i) => LOWEST_NORMAL + i / DENSITY);
  const values = nodes.map((z) => -logNormalCdf(-z));
  const slopes = nodes.map((z, i) => (normalDensity(z) * Math.exp(values[i])) / DENSITY);
  return range(CELLS).flatMap((i) => {
    const rise = values[i + 1] - values[i];
    return [values[i], slopes[i], 3 * rise - 2 * slopes[i] - slopes[i + 1], slopes[i] + slopes[i + 1] - 2 * rise];
  });
}

/** Copies the table that `varianceStep` reads into the arena, and gives its address. */
export function placeTails(arena: Arena): number {
  tailCubics ??= tabulateTails();
  return arena.place(tailCubics);
}

/** `mean` is the average of E[v] over the step, which turns v into u. */
export function varianceStep(
  { kernels }: Arena,
  tails: number,
  { kappa, theta, xi }: Record<'kappa' | 'theta' | 'xi', number>,
  duration: number,
  mean: number,
): FactorMove['advance'] {
  const decay = Math.exp(-kappa * duration);
  const span = decayIntegral(kappa, duration);
  const meanBase = theta * kappa * span;
  const spreadBase = (xi * xi * span * meanBase) / 2;
  const spreadSlope = xi * xi * span * decay;
  const expectedBase = (theta * Math.max(0, duration - span)) / mean;
  const weight = duration / (2 * mean);
  return ({ count, level, variance, expected, noise }, normals) => {
    const rows = [level.byteOffset, normals.byteOffset, noise.byteOffset, variance.byteOffset] as const;
    kernels.drawQuadratic(count, meanBase, decay, spreadBase, spreadSlope, ...rows);
    kernels.drawExponential(count, meanBase, decay, tails, CELLS, LOWEST_NORMAL, DENSITY, ...rows);
    kernels.finishVariance(count, meanBase, decay, expectedBase, span / mean, weight, ...rows, expected.byteOffset);
  };
}
