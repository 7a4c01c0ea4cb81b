// The probability of each node, over the paths that a claim's barrier has not ended: the backward solve, transposed.
import { AdiStepper } from '../../../kernels/adi.ts';
import type { Task } from '../../../numerics/task.ts';
import type { ClaimScheme, ClaimStep } from '../claim-scheme.ts';
import { dropMasses } from '../ex-date.ts';
import { stepperFor } from '../lane-grid.ts';

/** The masses at expiry, by spot row. `midway` sees each step with its mid-step masses in the stepper's `work`. */
export function* survivingMasses(
  scheme: ClaimScheme,
  midway?: (step: ClaimStep, stepper: AdiStepper) => void,
): Task<Float64Array> {
  const { grid, lanes, today } = scheme;
  const stepper = stepperFor(grid.nodes, lanes, 'forward');
  try {
    const { state, width, rows } = stepper;
    const knockOut = (step: ClaimStep): void =>
      scheme.eachDeadRow(step, (row) => state.fill(0, row * width, (row + 1) * width));
    for (const [k, weight] of today.weights.entries())
      state.set(
        lanes.start.map((share) => weight * share),
        (today.first + k) * width,
      );
    for (const step of scheme.steps.toReversed()) {
      knockOut(step);
      scheme.prepare(stepper, step);
      stepper.findMidpoint();
      midway?.(step, stepper);
      stepper.advance();
      knockOut(step);
      if (step.fall) dropMasses(stepper, grid.nodes, step.fall, step.live);
      knockOut(step);
      step.surviving?.forEach((share, row) => {
        for (let at = row * width; share < 1 && at < (row + 1) * width; at++) state[at] *= share;
      });
      if (lanes.count > 1) yield;
    }
    return stepper.sumLanes(state, new Float64Array(rows));
  } finally {
    stepper.release();
  }
}
