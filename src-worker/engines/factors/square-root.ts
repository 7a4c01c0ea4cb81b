// Heston's variance as a factor: dv = κ(θ − v) dt + ξ √v dW.
import { last } from '../../numerics/arrays.ts';
import { emptyBands, generatorBands, slopeBands } from '../../numerics/bands.ts';
import { focusedNodes } from '../../numerics/grids.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import { endsOf, overlaps, type Period, periodAt, periodsBefore } from '../periods.ts';
import {
  type Division,
  type FactorBehaviour,
  type FactorGrid,
  type FactorPaths,
  NO_SPREAD,
  pointMass,
  stillGrid,
  widestSpread,
} from './kind.ts';
import { placeTails, varianceStep } from './variance-step.ts';

/** Over a shorter step, in years, the difference of two integrals has lost half its digits. */
const SHORTEST_AVERAGE = 1e-7;
/** The ∂ ln floor / ∂ ln t up to which ordinary steps serve. */
const STEEP_FLOOR = 3;
/** The grid's reach in √u, in its standard deviations. */
const SPREADS_BELOW = 6;
/** On a one-year EURUSD 2012 touch at a mixing of 1, twice this takes the unextrapolated error from 3.5 to 4.1 bp. */
const SPREADS_ABOVE = 5;
/** Of the focus at 1, in spreads of at most the widest. On that touch, doubling these gives 4.1 and 3.6 bp. */
const MEAN_WIDTH = 1.5;
const WIDEST_SPREAD = 0.7;
/** Of the focus at 0. Halving or doubling either leaves that touch's error at 3.5 bp or below. */
const ZERO_WIDTH = 0.15;
const ZERO_WEIGHT = 1.3;

export interface HestonPeriod extends Period {
  kappa: number;
  theta: number;
  xi: number;
  rho: number;
}

export interface Heston {
  v0: number;
  periods: HestonPeriod[];
}

/** u = v / E[v] for Heston's variance v. When `pure`, L is also multiplied by √E[v]: Heston's own model. */
export interface SquareRootFactor extends Heston {
  kind: 'square-root';
  pure?: boolean;
}

/** Heston's own model, with no leverage. */
export const isPureHeston = (factor: { kind: string; pure?: boolean }): factor is SquareRootFactor =>
  factor.kind === 'square-root' && !!factor.pure;

/** E[v] and Var[v] at `time`, and ∫E[v] up to it. */
export function hestonMoments(
  { v0, periods }: Heston,
  time: number,
): { mean: number; variance: number; integral: number } {
  let mean = v0;
  let variance = 0;
  let integral = 0;
  for (const { period, duration } of overlaps(periods, 0, time)) {
    const { kappa, theta, xi } = period;
    const decay = Math.exp(-kappa * duration);
    const span = decayIntegral(kappa, duration);
    variance = variance * decay * decay + xi * xi * span * (mean * decay + (theta * kappa * span) / 2);
    integral += theta * duration + (mean - theta) * span;
    mean = theta + (mean - theta) * decay;
  }
  return { mean, variance, integral };
}

/** The average of E[v] over a step. */
export const meanVariance = (heston: Heston, from: number, to: number): number =>
  to - from > SHORTEST_AVERAGE
    ? (hestonMoments(heston, to).integral - hestonMoments(heston, from).integral) / (to - from)
    : hestonMoments(heston, to).mean;

/** A step may raise the log of the variance's floor by this much, over at most so many steps a period. */
const FLOOR_STEP = 0.08;
const MOST_FLOOR_STEPS = 120;

/**
 * Where θ is tiny, most paths sink to a floor: the mean of a variance that began at zero. A jump in θ can lift it a
 * hundredfold in a day, and L falls as fast. These times cut such a rise into small ones. Ordinary steps are a
 * twentieth of the time so far, and serve while the floor is not steep.
 */
function risingFloorKnots({ periods }: Heston): number[] {
  const knots: number[] = [];
  let start = 0;
  let floor = 0;
  for (const { until, kappa, theta } of periods) {
    const end = until === last(periods).until ? Infinity : until;
    const lowest = Math.max(floor, theta * Math.exp(-FLOOR_STEP * MOST_FLOOR_STEPS));
    for (let k = 1; k < MOST_FLOOR_STEPS && start > 0; k++) {
      const level = lowest * Math.exp(k * FLOOR_STEP);
      const time = start + Math.log((theta - floor) / (theta - level)) / kappa;
      if (!(level < theta && time < end && kappa * (theta / level - 1) * time > STEEP_FLOOR)) break;
      knots.push(time);
    }
    floor = theta + (floor - theta) * Math.exp(-kappa * (until - start));
    start = until;
  }
  return knots;
}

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
  if (!(spread > NO_SPREAD)) return stillGrid(1);
  const low = Math.max(0, 1 - SPREADS_BELOW * spread);
  // Once the Feller condition fails, most of the mass gathers near zero.
  const foci = [
    { at: 1, width: MEAN_WIDTH * Math.min(spread, WIDEST_SPREAD), weight: 1 },
    { at: 0, width: ZERO_WIDTH, weight: ZERO_WEIGHT * Math.min(1, spread ** 2) },
  ];
  const nodes = focusedNodes([low, 1, 1 + SPREADS_ABOVE * spread], foci, intervals, subdivisions).map(
    (root) => root * root,
  );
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

/** Andersen's quadratic-exponential scheme (2008), which keeps v's first two moments and stays sound at zero. */
function squareRootPaths(factor: SquareRootFactor): FactorPaths {
  let tails: number | undefined;
  return {
    needs: 'driver',
    start: ({ level }) => level.fill(factor.v0),
    step(from, to, arena) {
      const period = periodAt(factor.periods, to);
      tails ??= placeTails(arena);
      const advance = varianceStep(arena, tails, period, to - from, meanVariance(factor, from, to));
      return { correlation: period.rho, advance };
    },
  };
}

export const squareRoot = (factor: SquareRootFactor): FactorBehaviour<SquareRootFactor> => ({
  nature: 'diffusion',
  knots: () => [...endsOf(factor.periods), ...risingFloorKnots(factor)],
  before: (time) => ({ ...factor, periods: periodsBefore(factor.periods, time) }),
  grid: (horizon, division) => squareRootGrid(factor, horizon, division),
  paths: () => squareRootPaths(factor),
  correlation: (time) => periodAt(factor.periods, time).rho,
  ownVariance: (time) => hestonMoments(factor, time).mean,
  localScale: factor.pure ? (from, to) => Math.sqrt(meanVariance(factor, from, to)) : undefined,
  // That solve is not extrapolated as prices are, and this axis is where its error reaches a barrier.
  leverageFineness: 4 / 3,
});
