// The one backward solver. Values are in today's money, so fixed rates never enter the operator.
import { dot } from '../../numerics/arrays.ts';
import { readStencil } from '../../numerics/interpolation.ts';
import type { Task } from '../../numerics/task.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import type { Dynamics } from '../dynamics.ts';
import type { Claim, Resolution } from './claim-grid.ts';
import { ClaimScheme, type ClaimStep } from './claim-scheme.ts';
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

/** Sees all the values at each end of each step. They are overwritten afterwards. */
export type Watch = (values: Float64Array, end: 'late' | 'early') => void;

interface Observers {
  /** Sees the start of each step. */
  observe?(snapshot: Snapshot): void;
  /** Sees both ends of each step, between which the value is smooth: a fixing at its end is still to come. */
  observeStep?(step: ClaimStep, early: Snapshot, late: Snapshot): void;
  watch?: Watch;
}

export const solveBackward = (
  dynamics: Dynamics,
  claim: Claim,
  resolution: Resolution,
  observe?: (snapshot: Snapshot) => void,
): Task<Solution> => runBackward(new ClaimScheme(dynamics, claim, resolution), claim, { observe });

export function* runBackward(
  scheme: ClaimScheme,
  claim: Claim,
  { observe, observeStep, watch }: Observers,
): Task<Solution> {
  const { expiry, carry, atHit = [] } = claim;
  const { grid, lanes } = scheme;
  const { nodes, frame } = grid;
  const stepper = stepperFor(nodes, lanes, 'backward');
  try {
    const { state, width, rows } = stepper;
    const fillRow = (field: Float64Array, row: number, value: number): unknown =>
      field.fill(value, row * width, row * width + lanes.count);

    const paidAtHit = (level: number, time: number): number =>
      atHit.length ? payoffAt(atHit, carry.spot * level) * carry.discount(time) : 0;
    const hitValue = (row: number, time: number): number => paidAtHit(Math.exp(nodes[row]), time);
    const knockOut = (step: ClaimStep, time: number): void =>
      scheme.eachDeadRow(step, (row) => fillRow(state, row, hitValue(row, time)));
    const rebates = nodes.map((node) => (atHit.length ? payoffAt(atHit, carry.spot * Math.exp(node)) : 0));
    const fix = (surviving: Float64Array, time: number): void => {
      const discount = atHit.length ? carry.discount(time) : 0;
      for (let row = 0; row < rows; row++) {
        const share = surviving[row];
        if (share === 1) continue;
        const paid = (1 - share) * discount * rebates[row];
        const end = row * width + lanes.count;
        for (let at = row * width; at < end; at++) state[at] = share * state[at] + paid;
      }
    };
    const exercise =
      claim.exerciseFrom === undefined ? undefined : new EarlyExercise(claim, grid, stepper, lanes.start);

    const snapshot = (time: number, centre: number): Snapshot => ({
      time,
      spots: nodes.map((node) => centre * Math.exp(node)),
      values: stepper.sumLanes(state, new Float64Array(rows), lanes.start),
    });

    const discount = carry.discount(expiry);
    payoffOnGrid(claim.payoff, nodes, frame(expiry), scheme.smoothing).forEach((value, row) =>
      fillRow(state, row, value * discount),
    );

    for (const step of scheme.steps) {
      const { from, to, live, surviving, fall } = step;
      if (surviving) fix(surviving, to);
      knockOut(step, to);
      if (fall) {
        payDividend(stepper, nodes, fall, live && { ...live, hitValue: (level: number) => paidAtHit(level, to) });
        knockOut(step, to);
        exercise?.takeAt(to, step.lateForward);
      }
      scheme.prepare(stepper, step);
      watch?.(state, 'late');
      const late = observeStep && snapshot(to, claim.barriers ? frame(to) : step.lateForward);
      if (exercise?.isOpen(from)) exercise.step(from, to);
      else stepper.stepBackward(() => scheme.eachDeadRow(step, (row) => stepper.moveRow(row, hitValue(row, from))));
      knockOut(step, from);
      watch?.(state, 'early');
      observe?.(snapshot(from, frame(from)));
      if (late) observeStep(step, snapshot(from, frame(from)), late);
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
