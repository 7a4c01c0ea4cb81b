// Densities from a model's own forward solve, on fixed axes so that they can be played through time.
import { type Dynamics, hasFourFactors } from '../engines/dynamics.ts';
import { behaviourOf } from '../engines/factors/registry.ts';
import { checkingGrid, distributionsAt } from '../engines/pde/forward-prices.ts';
import { type Distribution, lanesAfter, spotMasses } from '../engines/pde/forward.ts';
import { InputError } from '../format/errors.ts';
import { atmVariance, type Market, momentAt } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { largest, last, linspace, smallest, sum, tabulate } from '../numerics/arrays.ts';
import { cubicAt, linearFlat, positiveCubic } from '../numerics/interpolation.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';

export type SecondAxis = 'vol' | 'domestic' | 'foreign';

export interface DensityPicture {
  /** Calendar years. */
  times: number[];
  spots: number[];
  /** Spot's density at each time, per unit of spot. */
  marginals: number[][];
  /** Spot against the vol √v, or against a short rate's distance from its forward: by time, second axis, spot. */
  joint?: { levels: number[]; density: number[][][] };
}

const FRAMES = 20;

/** The edges of each node's cell. */
export const edgesOf = (nodes: ArrayLike<number>): number[] =>
  Array.from(
    { length: nodes.length + 1 },
    (_, j) => (nodes[Math.max(0, j - 1)] + nodes[Math.min(nodes.length - 1, j)]) / 2,
  );

/** Masses at nodes of x as a density at `spots`. Ripples of the scheme below zero are drawn as zero. */
function spotDensity(nodes: Float64Array, masses: Float64Array, forward: number, spots: number[]): number[] {
  const edges = edgesOf(nodes);
  const cubic = positiveCubic(
    nodes,
    masses.map((mass, i) => Math.max(0, mass) / (edges[i + 1] - edges[i])),
  );
  return spots.map((spot) => cubicAt(cubic, Math.log(spot / forward), (_, __, end) => -end) / spot);
}

/** Masses by node of one lane axis, then by spot row. */
function alongAxis({ nodes, axes, masses }: Distribution, axis: number): Float64Array[] {
  const count = masses.length / nodes.length;
  const stride = lanesAfter(axes, axis);
  const rows = Array.from(axes[axis], () => new Float64Array(nodes.length));
  for (let at = 0; at < masses.length; at++) {
    const node = Math.floor((at % count) / stride) % rows.length;
    rows[node][Math.floor(at / count)] += masses[at];
  }
  return rows;
}

export function volLevels(market: Market, { factor }: Dynamics, { time, axes }: Distribution): Float64Array {
  const { grid, ownVariance } = behaviourOf(factor);
  const { variance } = grid(time, { intervals: axes[0].length - 1, subdivisions: 1 }).step(time * (1 - 1e-6), time);
  const reference = Math.sqrt(ownVariance?.(time) ?? atmVariance(market, time) / time);
  return variance.map((u) => reference * Math.sqrt(u));
}

function jointDensity(
  distributions: Distribution[],
  levelsOf: (distribution: Distribution) => Float64Array,
  axis: number,
  forwards: number[],
  spots: number[],
): DensityPicture['joint'] {
  const frames = distributions.map((distribution) => ({
    distribution,
    levels: levelsOf(distribution),
    rows: alongAxis(distribution, axis),
  }));
  const held = frames.flatMap(({ levels, rows }) => Array.from(levels).filter((_, j) => sum(rows[j]) > 0.004));
  if (last(frames).levels.length < 2) return undefined;
  const margin = 0.08 * (largest(held) - smallest(held));
  const levels = linspace(Math.max(axis ? -Infinity : 0, smallest(held) - margin), largest(held) + margin, 40);
  const density = frames.map(({ distribution, levels: nodes, rows }, n) => {
    // A few discrete states are drawn as narrow ridges; a diffusion's nodes stand for their whole cells.
    const isDiscrete = axis === 0 && nodes.length < 16;
    const edges = edgesOf(nodes);
    const bySpot = rows.map((row) => spotDensity(distribution.nodes, row, forwards[n], spots));
    const width = levels[1] - levels[0];
    const onRidges = (level: number, i: number): number =>
      sum(bySpot.map((row, j) => (row[i] * Math.max(0, 1 - Math.abs(level - nodes[j]) / width)) / width));
    const inCells = (level: number, i: number): number => {
      if (level < nodes[0] || level > last(nodes)) return 0;
      const densities = tabulate(nodes.length, (j) => bySpot[j][i] / (edges[j + 1] - edges[j] || 1));
      return linearFlat(nodes, densities, level);
    };
    const densityAt = isDiscrete ? onRidges : inCells;
    return levels.map((level) => spots.map((_, i) => densityAt(level, i)));
  });
  return { levels, density };
}

export function* pictureDensities(
  context: Context,
  { model, expiry, second }: { model: ModelId; expiry: number; second?: SecondAxis },
): Task<DensityPicture> {
  const { market } = context;
  const { dynamics } = yield* calibrateWhole(context, model);
  if (hasFourFactors(dynamics))
    throw new InputError(`${MODELS[model].name} has four factors, which is too many for a density on a grid.`);
  const end = market.expiries[Math.min(expiry, market.expiries.length - 1)];
  const clocks = linspace(0.25, 1, FRAMES).map((root) => end.clock * root * root);
  const maturities = clocks.map((clock) => market.maturity(momentAt(market, clock)));
  const forwards = maturities.map(({ forward }) => forward);
  const deviation = Math.sqrt(atmVariance(market, end.clock));
  const spots = linspace(
    smallest(forwards) * Math.exp(-3.4 * deviation),
    largest(forwards) * Math.exp(Math.min(3 * deviation, 1 + deviation)),
    91,
  );
  const grid = { ...checkingGrid(dynamics, Math.min(clocks[0], market.expiries[0].clock)), subdivisions: 1, steps: 24 };
  const distributions = yield* distributionsAt(dynamics, clocks, grid);
  const axis = second ? ['vol', 'domestic', 'foreign'].indexOf(second) : -1;
  const levelsOf = (distribution: Distribution): Float64Array =>
    axis ? distribution.axes[axis] : volLevels(market, dynamics, distribution);
  return {
    times: maturities.map(({ time }) => time),
    spots,
    marginals: distributions.map((distribution, n) =>
      spotDensity(distribution.nodes, spotMasses(distribution), forwards[n], spots),
    ),
    joint: axis < 0 ? undefined : jointDensity(distributions, levelsOf, axis, forwards, spots),
  };
}
