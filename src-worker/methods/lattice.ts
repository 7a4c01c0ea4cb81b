// Krasker's lattice, small enough to be seen; and its error at full size.
import { knotsOf, type Dynamics } from '../engines/dynamics.ts';
import { latticeTimes, nodesOf, ODDS, payoffOnLayer, stepBack } from '../engines/lattice/krasker.ts';
import { latticeOf } from '../engines/lattice/price.ts';
import { localVolPrices } from '../engines/pde/forward-prices.ts';
import { atmDeviation, momentAt, type Expiry } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { clamp, dot, last, linspace, rootMeanSquare, sum, tabulate } from '../numerics/arrays.ts';
import { blackVega } from '../numerics/black.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { vanillaPayoff } from '../products/terms/payoff.ts';
import { expiryAt } from './subject.ts';

export interface LatticeParts {
  /** In calendar years. */
  layers: { time: number; spots: number[] }[];
  /** One node, and where its branches land in the next layer. */
  node: { layer: number; spot: number };
  branches: { spot: number; odds: number }[];
  /** What each node of that layer gets from the four branches together. */
  weights: number[];
  readings: Record<'nodes' | 'spot' | 'vol' | 'totalWeight' | 'leastWeight' | 'reached', number>;
}

const DRAWN_STEPS = 6;
const BRANCHING_LAYER = 3;

/** `place` runs from −1, the lowest node of its layer, to 1. */
export function* latticeParts(
  context: Context,
  { expiry: index, halfWidth, place }: { expiry: number; halfWidth: number; place: number },
): Task<LatticeParts> {
  const { market } = context;
  const { dynamics } = yield* calibrateWhole(context, 'lv');
  const clocks = linspace(0, expiryAt(market, index).clock, DRAWN_STEPS + 1);
  const lattice = latticeOf(dynamics, clocks, halfWidth);
  const maturities = clocks.map((clock) => market.maturity(momentAt(market, clock)));
  const layers = lattice.map((layer, n) => ({
    time: maturities[n].time,
    spots: Array.from(nodesOf(layer), (x) => maturities[n].forward * Math.exp(x)),
  }));
  const size = 2 * halfWidth + 1;
  const chosen = clamp(Math.round(halfWidth * (1 + place)), 0, size - 1);
  const next = lattice[BRANCHING_LAYER + 1];
  const landings = ODDS.map((_, b) => next.shift + next.spacing * (next.landings[4 * chosen + b] - halfWidth));
  // Stepping the identity back gives every node's weights on the next layer.
  const identity = tabulate(size * size, (at) => Number(at % (size + 1) === 0));
  const weights = Array.from(stepBack(next, identity, size).subarray(chosen * size, (chosen + 1) * size));
  const variance =
    dot(
      ODDS,
      landings.map((x) => x * x),
    ) -
    dot(ODDS, landings) ** 2;
  const spot = layers[BRANCHING_LAYER].spots[chosen];
  const [from, to] = maturities.slice(BRANCHING_LAYER);
  return {
    layers,
    node: { layer: BRANCHING_LAYER, spot },
    branches: landings.map((x, b) => ({ spot: to.forward * Math.exp(x), odds: ODDS[b] })),
    weights,
    readings: {
      nodes: size,
      spot,
      vol: Math.sqrt(variance / (to.time - from.time)),
      totalWeight: sum(weights),
      leastWeight: Math.min(...weights),
      reached: weights.filter((weight) => Math.abs(weight) > 1e-12).length,
    },
  };
}

export interface LatticeErrors {
  nodes: number[];
  /** In bp of vol, by node count. */
  curves: { steps: number; errors: number[] }[];
  readings: Record<'nodes' | 'error' | 'errorInFewSteps' | 'errorInManySteps', number>;
}

const HALF_WIDTHS = [5, 7, 10, 14, 20, 28, 40, 56, 80];
const STEP_COUNTS = [60, 240, 960];

function errorMeter(dynamics: Dynamics, expiry: Expiry): (steps: number, halfWidth: number) => number {
  const { clock, time } = expiry;
  const deviation = atmDeviation(expiry);
  const logStrikes = linspace(-1.3 * deviation, 1.3 * deviation, 7);
  const [exact] = localVolPrices(dynamics, [{ clock, logStrikes }]);
  return (steps, halfWidth) => {
    const times = latticeTimes(clock, knotsOf(dynamics), (365 * clock) / steps, steps / 2, () => clock);
    const end = last(latticeOf(dynamics, times, halfWidth));
    const errors = logStrikes.map((x, k) => {
      const price = dot(end.masses, payoffOnLayer(vanillaPayoff(x < 0 ? -1 : 1, Math.exp(x)), end, 1));
      return (price - exact[k]) / (blackVega(x, deviation) * Math.sqrt(time));
    });
    return 1e4 * rootMeanSquare(errors);
  };
}

/** Seven vanillas against the forward equation's prices. The readings are at `halfWidth`. */
export function* latticeErrors(
  context: Context,
  { expiry, halfWidth }: { expiry: number; halfWidth: number },
): Task<LatticeErrors> {
  const { dynamics } = yield* calibrateWhole(context, 'lv');
  const errorAt = errorMeter(dynamics, expiryAt(context.market, expiry));
  const curves: LatticeErrors['curves'] = [];
  for (const steps of STEP_COUNTS) {
    curves.push({ steps, errors: HALF_WIDTHS.map((width) => errorAt(steps, width)) });
    yield;
  }
  const [errorInFewSteps, error, errorInManySteps] = STEP_COUNTS.map((steps) => errorAt(steps, halfWidth));
  const readings = { nodes: 2 * halfWidth + 1, error, errorInFewSteps, errorInManySteps };
  return { nodes: HALF_WIDTHS.map((width) => 2 * width + 1), curves, readings };
}
