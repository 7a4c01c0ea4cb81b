// The forward solve of `slv` at one time: its grid and density, one damped step sweep by sweep, and the leverage.
import { type Dynamics, sliceValue } from '../engines/dynamics.ts';
import { checkingGrid, distributionsAt } from '../engines/pde/forward-prices.ts';
import { type Distribution, type ForwardGrid, knownLocal } from '../engines/pde/forward.ts';
import { laneGrid, stepperFor } from '../engines/pde/lane-grid.ts';
import { periodAt } from '../engines/periods.ts';
import { atmDeviation, momentAt } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { referenceVol } from '../models/leverage/leverage.ts';
import { dot, largest, range, smallest, sum, tabulate } from '../numerics/arrays.ts';
import { linearFlat } from '../numerics/interpolation.ts';
import type { Task } from '../numerics/task.ts';
import { edgesOf } from '../pictures/densities.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { expiryAt } from './subject.ts';

export type Sweep = 'variance' | 'spot' | 'mixed' | 'whole';

export interface ForwardParts {
  /** Calendar years. */
  time: number;
  forward: number;
  /** The nodes that are drawn, and the ranges that hold at every time. */
  spots: number[];
  vols: number[];
  spotRange: [number, number];
  volRange: [number, number];
  /** By vol, then by spot: of ln S and the vol. */
  density: number[][];
  /** What each sweep adds to it. */
  changes: Record<Sweep, number[][]>;
  /** At each spot, over √E[v]: local vol and √E[v | S]. The model's leverage is the first over the second. */
  localVol: number[];
  conditionalVol: number[];
  leverage: number[];
  readings: Record<
    | 'spotNodes'
    | 'volNodes'
    | 'mass'
    | 'massAfter'
    | 'correlation'
    | 'localVol'
    | 'conditionalVol'
    | 'leverage'
    | 'leverageRange',
    number
  >;
}

/** The step that is taken apart, as a share of the time so far. */
const STEP = 1 / 20;
const DRAWN = { deviations: 2.8, vols: 2.6 };

/** The masses after each sweep of one implicit step. With no leverage, only the variance moves. */
function sweepByStep(dynamics: Dynamics, { time, nodes, masses }: Distribution, grid: ForwardGrid): Float64Array[] {
  const lanes = laneGrid(dynamics, time, grid);
  const stepper = stepperFor(nodes, lanes, 'forward');
  try {
    const { state, work, width } = stepper;
    const placeOf = (at: number): number => Math.floor(at / lanes.count) * width + (at % lanes.count);
    const saved = (field: Float64Array): Float64Array => tabulate(masses.length, (at) => field[placeOf(at)]);
    for (const [at, mass] of masses.entries()) state[placeOf(at)] = mass;
    const from = time * (1 - STEP);
    const step = lanes.step(from, time, 0);
    stepper.setLanes(step, time - from, 'implicit');
    stepper.setLocal(new Float64Array(nodes.length));
    stepper.findMidpoint();
    const afterVariance = saved(work);
    knownLocal(dynamics)(stepper, nodes, step, from, time);
    const afterSpot = saved(work);
    stepper.advance();
    return [afterVariance, afterSpot, saved(state)];
  } finally {
    stepper.release();
  }
}

function correlationOf({ nodes, axes: [factor], masses }: Distribution): number {
  const xs = masses.map((_, at) => nodes[Math.floor(at / factor.length)]);
  const us = masses.map((_, at) => factor[at % factor.length]);
  const covariance = (a: Float64Array, b: Float64Array): number =>
    dot(
      masses,
      a.map((value, at) => value * b[at]),
    ) -
    dot(masses, a) * dot(masses, b);
  return factor.length > 1 ? covariance(xs, us) / Math.sqrt(covariance(xs, xs) * covariance(us, us)) : 0;
}

/** At the share `elapsed` of the way to an expiry. */
export function* forwardParts(
  context: Context,
  { expiry: index, elapsed }: { expiry: number; elapsed: number },
): Task<ForwardParts> {
  const { market } = context;
  const { dynamics } = yield* calibrateWhole(context, 'slv');
  const expiry = expiryAt(market, index);
  const clock = elapsed * expiry.clock;
  const grid = { ...checkingGrid(dynamics, expiry.clock / 10), subdivisions: 1, steps: 32 };
  const [distribution] = yield* distributionsAt(dynamics, [clock], grid);
  const { nodes, masses } = distribution;
  const [factor] = distribution.axes;
  const reference = referenceVol(market, dynamics.factor, clock);
  const allVols = Array.from(factor, (u) => reference * Math.sqrt(u));
  const { forward, time } = market.maturity(momentAt(market, clock));
  const reach = DRAWN.deviations * atmDeviation(expiry);
  const volRange: [number, number] = [0, DRAWN.vols * expiry.atmVol];
  const rows = range(nodes.length).filter((row) => Math.abs(nodes[row]) < 1.25 * reach);
  const lanes = range(factor.length).filter((lane) => lane === 0 || allVols[lane - 1] < volRange[1]);
  const spotEdges = edgesOf(nodes);
  const volEdges = edgesOf(allVols);
  const areaOf = (row: number, lane: number): number =>
    (spotEdges[row + 1] - spotEdges[row]) * (volEdges[lane + 1] - volEdges[lane] || 1);
  const densityOf = (after: Float64Array, before?: Float64Array): number[][] =>
    lanes.map((lane) =>
      rows.map((row) => {
        const at = row * factor.length + lane;
        return (after[at] - (before?.[at] ?? 0)) / areaOf(row, lane);
      }),
    );
  const [afterVariance, afterSpot, after] = sweepByStep(dynamics, distribution, grid);
  const xs = rows.map((row) => nodes[row]);
  const conditionalVol = rows.map((row) => {
    const across = masses.subarray(row * factor.length, (row + 1) * factor.length).map(Math.abs);
    return Math.sqrt(dot(across, factor) / sum(across));
  });
  const [localVol, leverage] = [dynamics.marginal, dynamics.local].map((slices) =>
    xs.map((x) => sliceValue(periodAt(slices, clock), x) / reference),
  );
  const central = leverage.filter((_, i) => Math.abs(xs[i]) < reach);
  return {
    time,
    forward,
    spots: xs.map((x) => forward * Math.exp(x)),
    vols: lanes.map((lane) => allVols[lane]),
    spotRange: [expiry.forward * Math.exp(-reach), expiry.forward * Math.exp(reach)],
    volRange,
    density: densityOf(masses),
    changes: {
      variance: densityOf(afterVariance, masses),
      spot: densityOf(afterSpot, afterVariance),
      mixed: densityOf(after, afterSpot),
      whole: densityOf(after, masses),
    },
    localVol,
    conditionalVol,
    leverage,
    readings: {
      spotNodes: nodes.length,
      volNodes: factor.length,
      mass: sum(masses),
      massAfter: sum(after),
      correlation: correlationOf(distribution),
      localVol: linearFlat(xs, localVol, 0),
      conditionalVol: linearFlat(xs, conditionalVol, 0),
      leverage: linearFlat(xs, leverage, 0),
      leverageRange: largest(central) - smallest(central),
    },
  };
}
