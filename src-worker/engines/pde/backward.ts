// The one backward solver. Values are in today's money, so fixed rates never enter the operator.
import { dot, INSTANT } from '../../numerics/arrays.ts';
import { lagrangeStencil, readStencil } from '../../numerics/interpolation.ts';
import type { Task } from '../../numerics/task.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import { type Dynamics, overlaps, type Slice } from '../dynamics.ts';
import { scaleLocal } from '../factor-moments.ts';
import { type Claim, type Resolution, spotGrid } from './claim-grid.ts';
import { payDividend } from './ex-date.ts';
import { EarlyExercise, type ExercisePoint } from './exercise.ts';
import { laneGrid, stepperFor } from './lane-grid.ts';
import { nodeVariances } from './node-vols.ts';
import { payoffOnGrid } from './payoff-grid.ts';
import { backwardSteps } from './time-steps.ts';

export interface Solution {
  value: number;
  /** Where early exercise begins, with the factor and the rates at their starting states. */
  boundary: ExercisePoint[];
}

/** The value against spot at one time, with the factor and the rates at their starting states. */
export interface Snapshot {
  time: number;
  spots: Float64Array;
  values: Float64Array;
}

/** Gives L's root mean square over a step, at each node plus `shiftAt` that time. The next call overwrites it. */
function localSampler(
  local: Slice[],
  nodes: Float64Array,
): (from: number, to: number, shiftAt: (time: number) => number) => Float64Array {
  const out = new Float64Array(nodes.length);
  const sample = new Float64Array(nodes.length);
  return (from, to, shiftAt) => {
    out.fill(0);
    for (const { period, duration, end } of overlaps(local, from, to)) {
      const share = duration / (to - from);
      nodeVariances(period, nodes, shiftAt(end - duration / 2), sample);
      for (let row = 0; row < out.length; row++) out[row] += share * sample[row];
    }
    for (let row = 0; row < out.length; row++) out[row] = Math.sqrt(out[row]);
    return out;
  };
}

export function* solveBackward(
  dynamics: Dynamics,
  claim: Claim,
  resolution: Resolution,
  observe?: (snapshot: Snapshot) => void,
): Task<Solution> {
  const { expiry, carry, barrier, atHit = [] } = claim;
  const grid = spotGrid(dynamics, claim, resolution);
  const { nodes, frame } = grid;
  const lanes = laneGrid(dynamics, expiry, resolution);
  const stepper = stepperFor(nodes, lanes, 'backward');
  try {
    const { state, width, rows } = stepper;
    const fillRow = (field: Float64Array, row: number, value: number): unknown =>
      field.fill(value, row * width, row * width + lanes.count);
    const deadRows = Array.from(nodes.keys()).filter((row) => row < grid.first || row > grid.end);
    const paidAtHit = (level: number, time: number): number =>
      atHit.length ? payoffAt(atHit, carry.spot * level) * carry.discount(time) : 0;
    const hitValue = (row: number, time: number): number => paidAtHit(Math.exp(nodes[row]), time);
    const knockOut = (time: number): void => deadRows.forEach((row) => fillRow(state, row, hitValue(row, time)));
    const exercise =
      claim.exerciseFrom === undefined ? undefined : new EarlyExercise(claim, grid, stepper, lanes.start);
    const sampleLocal = localSampler(dynamics.local, nodes);
    const discount = carry.discount(expiry);
    payoffOnGrid(claim.payoff, nodes, frame(expiry), resolution.smoothing).forEach((value, row) =>
      fillRow(state, row, value * discount),
    );

    for (const { from, to, damped } of backwardSteps(dynamics, claim, resolution)) {
      const watched = barrier !== undefined && from > barrier.from - INSTANT && to < barrier.to + INSTANT;
      const drop = carry.drops.find(({ clock }) => Math.abs(clock - to) < INSTANT)?.logRatio ?? 0;
      const early = carry.forward(from);
      const late = carry.forward(to) * Math.exp(-drop);
      if (watched) knockOut(to);
      if (drop) {
        const share = dynamics.jumps.find(({ time }) => Math.abs(time - to) < INSTANT)?.share ?? 0;
        // With y = S/F, the dividend takes y to (y − share)/(1 − share).
        const [before, after] = barrier ? [carry.spot / late, carry.spot / carry.forward(to)] : [1, 1];
        const fall = { scale: before / (1 - share) / after, cash: share / (1 - share) / after };
        const live = { first: grid.first, end: grid.end, hitValue: (level: number) => paidAtHit(level, to) };
        payDividend(stepper, nodes, fall, watched ? live : undefined);
        if (watched) knockOut(to);
        exercise?.takeAt(to, late);
      }
      const growth = barrier ? Math.log(late / early) / (to - from) : 0;
      const shift = barrier ? Math.log(carry.spot / early) : 0;
      const local = sampleLocal(from, to, (time) => shift - growth * (time - from));
      scaleLocal(dynamics.factor, from, to, local);
      stepper.setLanes(lanes.step(from, to, growth), to - from, damped ? 'implicit' : 'standard');
      stepper.setLocal(local, watched ? grid.first : 0, watched ? grid.end : rows - 1);
      if (exercise?.isOpen(from)) exercise.step(from, to);
      else if (!watched) stepper.stepBackward();
      else {
        stepper.stepBackward(() => deadRows.forEach((row) => stepper.moveRow(row, hitValue(row, from))));
        knockOut(from);
      }
      observe?.({
        time: from,
        spots: nodes.map((node) => frame(from) * Math.exp(node)),
        values: stepper.sumLanes(state, new Float64Array(rows), lanes.start),
      });
      if (lanes.count > 1) yield;
    }

    // Spot is read on its own side of a live barrier, where the value is smooth.
    const [first, end] = barrier?.from === 0 ? [Math.max(0, grid.first - 1), Math.min(rows, grid.end + 2)] : [0, rows];
    const stencil = lagrangeStencil(nodes.subarray(first, end), 0, 6);
    const value = dot(
      lanes.start,
      lanes.start.map((_, m) => readStencil(stencil, state, width, first * width + m)),
    );
    return { value, boundary: exercise?.boundary ?? [] };
  } finally {
    stepper.release();
  }
}
