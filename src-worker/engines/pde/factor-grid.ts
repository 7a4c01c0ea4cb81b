// Each volatility factor on a grid: its nodes, where it starts, and its coefficients over a step.
import { largest, linspace, tabulate } from '../../numerics/arrays.ts';
import { type Bands, emptyBands, generatorBands, setRow, slopeBands } from '../../numerics/bands.ts';
import { focusedNodes } from '../../numerics/grids.ts';
import { type ChainFactor, type Factor, type LognormalFactor, periodAt, type SquareRootFactor } from '../dynamics.ts';
import {
  binomialStates,
  chainFlips,
  hestonMoments,
  logVolVariance,
  meanVariance,
  stateVariances,
} from '../factor-moments.ts';

export interface FactorStep {
  /** u at each node. */
  variance: Float64Array;
  generator?: Bands;
  /** Cov[dx, d factor] / L, as a first difference along the factor. */
  withSpot?: Bands;
}

export interface FactorGrid<Kind extends Factor = Factor> {
  nodes: Float64Array;
  /** The probability of each node at time zero. */
  start: Float64Array;
  /** The next call may overwrite what this one gives. With `moved`, the coefficients are that factor's, on these nodes. */
  step(from: number, to: number, moved?: Kind): FactorStep;
}

/** How finely to cut an axis: `intervals` · `subdivisions` cells. */
export interface Division {
  intervals: number;
  subdivisions: number;
}

const ONE = Float64Array.of(1);
const still = (node: number): FactorGrid => ({
  nodes: Float64Array.of(node),
  start: ONE,
  step: () => ({ variance: ONE }),
});
export const pointMass = (nodes: Float64Array, at: number): Float64Array => nodes.map((node) => Number(node === at));

/** Below this spread a factor is a constant to rounding. */
const NO_SPREAD = 1e-7;

const widestSpread = (horizon: number, spreadAt: (time: number) => number): number =>
  largest(linspace(horizon / 16, horizon, 16).map(spreadAt));

/** Nodes in √u, dense at 1. They reach zero when the variance can, and close in on 1 as its vol falls. */
function squareRootGrid(
  factor: SquareRootFactor,
  horizon: number,
  { intervals, subdivisions }: Division,
): FactorGrid<SquareRootFactor> {
  const spread = widestSpread(horizon, (time) => {
    const { mean, variance } = hestonMoments(factor, time);
    return Math.sqrt(variance) / mean / 2;
  });
  if (!(spread > NO_SPREAD)) return still(1);
  const low = Math.max(0, 1 - 6 * spread);
  // Once the Feller condition fails, most of the mass gathers near zero.
  const foci = [
    { at: 1, width: 1.5 * Math.min(spread, 0.7), weight: 1 },
    { at: 0, width: 0.15, weight: 1.3 * Math.min(1, spread ** 2) },
  ];
  const nodes = focusedNodes([low, 1, 1 + 5 * spread], foci, intervals, subdivisions).map((root) => root * root);
  const generator = emptyBands(nodes.length);
  const withSpot = emptyBands(nodes.length);
  return {
    nodes,
    start: pointMass(nodes, 1),
    step(from, to, moved = factor) {
      // du = (κθ/m)(1 − u) dt + ξ √(u/m) dW, with m = E[v].
      const { kappa, theta, xi, rho } = periodAt(moved.periods, to);
      const mean = meanVariance(moved, from, to);
      return {
        variance: nodes,
        generator: generatorBands(
          nodes,
          (u) => (kappa * theta * (1 - u)) / mean,
          (u) => (xi * xi * u) / mean,
          generator,
        ),
        withSpot: slopeBands(nodes, (u) => (rho * xi * u) / Math.sqrt(mean), withSpot),
      };
    },
  };
}

function lognormalGrid(
  factor: LognormalFactor,
  horizon: number,
  { intervals, subdivisions }: Division,
): FactorGrid<LognormalFactor> {
  const spread = widestSpread(horizon, (time) => Math.sqrt(logVolVariance(factor, time)));
  if (!(spread > NO_SPREAD)) return still(0);
  // Weighted by u, Y is centred at 2 Var[Y].
  const pins = [-4.5 * spread, 0, 4.5 * spread + 2 * spread * spread];
  const nodes = focusedNodes(pins, [{ at: 0, width: 2 * spread, weight: 1 }], intervals, subdivisions);
  const generator = emptyBands(nodes.length);
  const withSpot = emptyBands(nodes.length);
  return {
    nodes,
    start: pointMass(nodes, 0),
    step(from, to, moved = factor) {
      const volOfVol = periodAt(moved.volOfVol, to).value;
      const shift = logVolVariance(moved, (from + to) / 2);
      return {
        variance: nodes.map((y) => Math.exp(2 * (y - shift))),
        generator: generatorBands(
          nodes,
          (y) => -moved.meanReversion * y,
          () => volOfVol * volOfVol,
          generator,
        ),
        withSpot: slopeBands(nodes, (y) => moved.correlation * volOfVol * Math.exp(y - shift), withSpot),
      };
    },
  };
}

function chainGrid(factor: ChainFactor, horizon: number): FactorGrid<ChainFactor> {
  const { states } = factor;
  if (!(widestSpread(horizon, (time) => logVolVariance(factor, time)) > 0)) return still(0);
  const { values, weights } = binomialStates(states);
  return {
    nodes: values,
    start: weights,
    step(from, to, moved = factor) {
      const rate = chainFlips(moved, from, to) / (to - from);
      const generator = emptyBands(states);
      for (let k = 0; k < states; k++) setRow(generator, k, rate * k, rate * (states - 1 - k));
      return { variance: stateVariances(states, Math.sqrt(logVolVariance(moved, (from + to) / 2))), generator };
    },
  };
}

export function factorGrid(factor: Factor, horizon: number, division: Division): FactorGrid {
  if (factor.kind === 'square-root') return squareRootGrid(factor, horizon, division);
  if (factor.kind === 'lognormal') return lognormalGrid(factor, horizon, division);
  if (factor.kind === 'chain') return chainGrid(factor, horizon);
  if (factor.kind === 'none' || factor.dispersion === 0) return still(0);
  const variance = stateVariances(factor.states, factor.dispersion);
  return {
    nodes: tabulate(factor.states, (k) => k),
    start: binomialStates(factor.states).weights,
    step: (_, __, moved) => ({
      variance: moved?.kind === 'states' ? stateVariances(moved.states, moved.dispersion) : variance,
    }),
  };
}
