// The one forward solver: probability masses of x = ln(S/F) and the lanes, moved by the backward step's transpose.
import type { AdiStepper } from '../../kernels/adi.ts';
import { INSTANT, last, sum } from '../../numerics/arrays.ts';
import { pacedTimes, quadraticPace, sinhNodes } from '../../numerics/grids.ts';
import { lagrangeStencil, sampleCubic, type Stencil } from '../../numerics/interpolation.ts';
import type { Task } from '../../numerics/task.ts';
import { type Dynamics, reachOf } from '../dynamics.ts';
import { behaviourOf, scaleLocal } from '../factors/registry.ts';
import { periodAt } from '../periods.ts';
import { checkGridSize, type LaneDivision, laneGrid, type LaneStep, stepperFor } from './lane-grid.ts';
import { nodeVols } from './node-vols.ts';

/** In deviations. Under `slv` on EURUSD 2012, 3 moves a quote's vol by 0.2 bp, and 12 by under 1e-6 bp. */
const FORWARD_WIDTH = 6;
/** The point mass is smoothed by the first steps. Three dimensions need more, as their θ does not damp. */
const IMPLICIT_STEPS = { fixedRates: 2, randomRates: 4 };
/** The steps from the point mass that keep the damping θ. */
const DAMPING_STEPS = 10;
/** Takes an old end node just inside the new range, so that rounding adds no node beyond it. */
const INSIDE = 1 - 1e-9;

/** Masses by spot row, then by lane. Under stochastic rates they are discounted, relative to the curve. */
export interface Distribution {
  time: number;
  nodes: Float64Array;
  /** The nodes of the factor, the domestic rate and the foreign rate. */
  axes: Float64Array[];
  masses: Float64Array;
}

export interface ForwardGrid extends LaneDivision {
  /** Spot nodes are scale · sinh(i · spotStep). */
  scale: number;
  spotStep: number;
  /** The steps to a first expiry. Later ones take fewer, as the density changes more slowly. */
  steps: number;
  subdivisions: number;
}

/** Chooses L for a step, and leaves the stepper with that L set and its mid-step masses found. */
export type StepRule = (stepper: AdiStepper, nodes: Float64Array, lanes: LaneStep, from: number, to: number) => void;

/** The rule of a model whose L is known. A leverage is rough only as its local vol is, so only that part is averaged. */
export function knownLocal({ local, marginal, factor }: Dynamics): StepRule {
  const isLevered = local !== marginal && !behaviourOf(factor).localScale;
  let values = new Float64Array();
  let averaging = { slice: marginal[0], ratios: new Float64Array() as Float64Array };
  return (stepper, nodes, _, from, to) => {
    if (values.length !== nodes.length) values = new Float64Array(nodes.length);
    const slice = periodAt(marginal, to);
    if (isLevered && (averaging.slice !== slice || averaging.ratios.length !== nodes.length)) {
      const atNodes = sampleCubic(slice, nodes, 0, values);
      averaging = {
        slice,
        ratios: nodeVols(slice, nodes, new Float64Array(nodes.length)).map((vol, i) => vol / atNodes[i]),
      };
    }
    if (isLevered) {
      sampleCubic(periodAt(local, to), nodes, 0, values);
      for (let i = 0; i < values.length; i++) values[i] *= averaging.ratios[i];
    } else nodeVols(periodAt(local, to), nodes, values);
    stepper.setLocal(scaleLocal(factor, from, to, values));
    stepper.findMidpoint();
  };
}

/** Moves the masses along one axis onto other nodes, by the transpose of interpolation: their low moments are kept. */
function deposit(masses: Float64Array, inner: number, stencils: Stencil[], size: number): Float64Array {
  const outer = masses.length / (inner * stencils.length);
  const moved = new Float64Array(outer * size * inner);
  const fromBlock = stencils.length * inner;
  const toBlock = size * inner;
  for (let j = 0; j < stencils.length; j++) {
    const { first, weights } = stencils[j];
    for (let k = 0; k < weights.length; k++) {
      const weight = weights[k];
      for (let from = j * inner, to = (first + k) * inner; from < masses.length; from += fromBlock, to += toBlock)
        for (let m = 0; m < inner; m++) moved[to + m] += weight * masses[from + m];
    }
  }
  return moved;
}

/** Between a stepper's rows, which may have a lane of padding, and a distribution's. */
function copyRows(from: Float64Array, fromWidth: number, to: Float64Array, toWidth: number): Float64Array {
  const count = Math.min(fromWidth, toWidth);
  for (let source = 0, target = 0; source < from.length; source += fromWidth, target += toWidth)
    for (let m = 0; m < count; m++) to[target + m] = from[source + m];
  return to;
}

/** How many lanes apart two neighbours on an axis are. */
export const lanesAfter = (axes: Float64Array[], axis: number): number =>
  axes.slice(axis + 1).reduce((count, { length }) => count * length, 1);

/** The masses on this segment's grid, which is wider than the last one's. */
function carryOver(
  previous: Distribution,
  nodes: Float64Array,
  axes: Float64Array[],
  start: Float64Array,
): Float64Array {
  let { masses } = previous;
  for (let a = axes.length - 1; a >= 0; a--) {
    const inner = lanesAfter(axes, a);
    const old = previous.axes[a];
    const fresh = axes[a];
    if (old.length === fresh.length && old.every((node, j) => node === fresh[j])) continue;
    // A factor that has been a constant so far enters in its starting distribution.
    const entering = (): Stencil => ({
      first: 0,
      weights: fresh.map((_, j) => sum(start.subarray(j * inner, (j + 1) * inner))),
    });
    masses = deposit(
      masses,
      inner,
      a === 0 && old.length === 1 ? [entering()] : Array.from(old, (node) => lagrangeStencil(fresh, node, 4)),
      fresh.length,
    );
  }
  const wider = new Float64Array(nodes.length * start.length);
  wider.set(masses, (nodes.indexOf(0) - previous.nodes.indexOf(0)) * start.length);
  return wider;
}

/** A segment's spot nodes, which take in those of the segment before. */
function segmentNodes(
  { marginal }: Pick<Dynamics, 'marginal'>,
  until: number,
  grid: ForwardGrid,
  before?: Float64Array,
): Float64Array {
  const { low, high } = reachOf(marginal, until, FORWARD_WIDTH);
  const [lowest, highest] = before ? [before[0], last(before)] : [0, 0];
  return sinhNodes(grid.scale, grid.spotStep, Math.min(low, lowest * INSIDE), Math.max(high, highest * INSIDE));
}

/** The grid widens segment by segment, so the last segment's is refused before the first is solved. */
export function checkForwardSize(model: Omit<Dynamics, 'local'>, until: number, grid: ForwardGrid): void {
  checkGridSize(segmentNodes(model, until, grid), laneGrid(model, until, grid));
}

/** One segment of the forward solve, from `previous` (or from time zero) to `until`, stepping through every knot. */
export function* marchForward(
  model: Omit<Dynamics, 'local'>,
  previous: Distribution | undefined,
  { until, knots }: { until: number; knots: number[] },
  grid: ForwardGrid,
  rule: StepRule,
): Task<Distribution> {
  const nodes = segmentNodes(model, until, grid, previous?.nodes);
  const lanes = laneGrid(model, until, grid);
  const { count } = lanes;
  const stepper = stepperFor(nodes, lanes, 'forward');
  try {
    const { state, width } = stepper;
    const load = (masses: Float64Array): unknown => copyRows(masses, count, state, width);
    const save = (): Float64Array => copyRows(state, width, new Float64Array(nodes.length * count), count);
    if (previous) load(carryOver(previous, nodes, lanes.axes, lanes.start));
    else state.set(lanes.start, nodes.indexOf(0) * width);
    let from = previous?.time ?? 0;
    const implicitSteps = model.rates ? IMPLICIT_STEPS.randomRates : IMPLICIT_STEPS.fixedRates;
    let taken = previous ? Infinity : 0;
    for (const to of pacedTimes(from, until, knots, quadraticPace(until, grid.steps), grid.subdivisions)) {
      const step = lanes.step(from, to, 0);
      const settled = taken < DAMPING_STEPS || count === 1 ? 'standard' : 'quick';
      stepper.setLanes(step, to - from, taken < implicitSteps ? 'implicit' : settled);
      taken++;
      rule(stepper, nodes, step, from, to);
      stepper.advance();
      for (const { share } of model.dividends.filter(({ time }) => Math.abs(time - to) < INSTANT)) {
        const levels = nodes.map(Math.expm1);
        load(
          deposit(
            save(),
            count,
            Array.from(levels, (level) => lagrangeStencil(levels, level / (1 - share), 4)),
            nodes.length,
          ),
        );
      }
      from = to;
      if (count > 1) yield;
    }
    return { time: until, nodes, axes: lanes.axes, masses: save() };
  } finally {
    stepper.release();
  }
}

/** The masses of spot alone. */
export function spotMasses({ nodes, masses }: Distribution): Float64Array {
  const count = masses.length / nodes.length;
  return nodes.map((_, row) => sum(masses.subarray(row * count, (row + 1) * count)));
}
