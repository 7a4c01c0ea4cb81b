// The one backward solver. Values are in today's money, so fixed rates never enter the operator.
import { dot } from '../../numerics/arrays.ts';
import { readStencil } from '../../numerics/interpolation.ts';
import type { Task } from '../../numerics/task.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import type { Dynamics } from '../dynamics.ts';
import type { Claim, Resolution } from './claim-grid.ts';
import { ClaimScheme } from './claim-scheme.ts';
import { payDividend } from './ex-date.ts';
import { EarlyExercise, type ExercisePoint } from './exercise.ts';
import { stepperFor } from './lane-grid.ts';
import { payoffOnGrid } from './payoff-grid.ts';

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

export function* solveBackward(
  dynamics: Dynamics,
  claim: Claim,
  resolution: Resolution,
  observe?: (snapshot: Snapshot) => void,
): Task<Solution> {
  const { expiry, carry, atHit = [] } = claim;
  const scheme = new ClaimScheme(dynamics, claim, resolution);
  const { grid, lanes, deadRows } = scheme;
  const { nodes, frame } = grid;
  const stepper = stepperFor(nodes, lanes, 'backward');
  try {
    const { state, width, rows } = stepper;
    const fillRow = (field: Float64Array, row: number, value: number): unknown =>
      field.fill(value, row * width, row * width + lanes.count);

    const paidAtHit = (level: number, time: number): number =>
      atHit.length ? payoffAt(atHit, carry.spot * level) * carry.discount(time) : 0;
    const hitValue = (row: number, time: number): number => paidAtHit(Math.exp(nodes[row]), time);
    const knockOut = (time: number): void => deadRows.forEach((row) => fillRow(state, row, hitValue(row, time)));
    const exercise =
      claim.exerciseFrom === undefined ? undefined : new EarlyExercise(claim, grid, stepper, lanes.start);

    const discount = carry.discount(expiry);
    payoffOnGrid(claim.payoff, nodes, frame(expiry), resolution.smoothing).forEach((value, row) =>
      fillRow(state, row, value * discount),
    );

    for (const step of scheme.steps) {
      const { from, to, watched, fall } = step;
      if (watched) knockOut(to);
      if (fall) {
        const live = { first: grid.first, end: grid.end, hitValue: (level: number) => paidAtHit(level, to) };
        payDividend(stepper, nodes, fall, watched ? live : undefined);
        if (watched) knockOut(to);
        exercise?.takeAt(to, step.lateForward);
      }
      scheme.prepare(stepper, step);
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

    const value = dot(
      lanes.start,
      lanes.start.map((_, m) => readStencil(scheme.today, state, width, m)),
    );
    return { value, boundary: exercise?.boundary ?? [] };
  } finally {
    stepper.release();
  }
}
