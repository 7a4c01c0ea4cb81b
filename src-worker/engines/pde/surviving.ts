// The probability of each node, over the paths that a claim's barrier has not ended: the backward solve, transposed.
import type { Task } from '../../numerics/task.ts';
import type { ClaimScheme } from './claim-scheme.ts';
import { dropMasses } from './ex-date.ts';
import { stepperFor } from './lane-grid.ts';

/** The masses at expiry, by spot row. */
export function* survivingMasses(scheme: ClaimScheme): Task<Float64Array> {
  const { grid, lanes, deadRows, today } = scheme;
  const stepper = stepperFor(grid.nodes, lanes, 'forward');
  try {
    const { state, width, rows } = stepper;
    const knockOut = (): void => deadRows.forEach((row) => state.fill(0, row * width, (row + 1) * width));
    for (const [k, weight] of today.weights.entries())
      state.set(
        lanes.start.map((share) => weight * share),
        (today.first + k) * width,
      );
    for (const step of scheme.steps.toReversed()) {
      if (step.watched) knockOut();
      scheme.prepare(stepper, step);
      stepper.findMidpoint();
      stepper.advance();
      if (step.watched) knockOut();
      if (step.fall) dropMasses(stepper, grid.nodes, step.fall, step.watched ? grid : undefined);
      if (step.watched) knockOut();
      if (lanes.count > 1) yield;
    }
    return stepper.sumLanes(state, new Float64Array(rows));
  } finally {
    stepper.release();
  }
}
