// A TARF or an accumulator, run back from its last fixing. Between fixings the room under the target stands still, so
// each node of room is an ordinary grid of values, and one factorisation a step serves them all.
import type { AdiStepper } from '../../../kernels/adi.ts';
import { dot, INSTANT, last } from '../../../numerics/arrays.ts';
import { lagrangeStencil, readStencil } from '../../../numerics/interpolation.ts';
import type { Task } from '../../../numerics/task.ts';
import type { Dynamics } from '../../dynamics.ts';
import { scaleLocal } from '../../factors/registry.ts';
import { overlaps } from '../../periods.ts';
import type { Resolution } from '../claim-grid.ts';
import { payDividend } from '../ex-date.ts';
import { laneGrid, type LaneGrid, stepperFor } from '../lane-grid.ts';
import { nodeVariances } from '../node-vols.ts';
import type { TimeStep } from '../time-steps.ts';
import { outcomeOf, undoFixing } from './fixing.ts';
import { checkStripSize, roomNodes, type StripClaim, stripNodes, stripSteps } from './layout.ts';

/** What a unit that is paid from a fixing is worth today. */
const discountOf = ({ rule, times, carry }: StripClaim, fixing: number): number =>
  carry.discount(times[fixing]) * (rule.delays?.[fixing] ?? 1);

/** Gives the stepper a step's coefficients, with L's root mean square over it. */
function prepare(
  stepper: AdiStepper,
  dynamics: Dynamics,
  nodes: Float64Array,
  lanes: LaneGrid,
  { from, to, damped }: TimeStep,
): void {
  const local = new Float64Array(nodes.length);
  const sample = new Float64Array(nodes.length);
  for (const { period, duration } of overlaps(dynamics.local, from, to)) {
    nodeVariances(period, nodes, 0, sample);
    for (let row = 0; row < local.length; row++) local[row] += (sample[row] * duration) / (to - from);
  }
  for (let row = 0; row < local.length; row++) local[row] = Math.sqrt(local[row]);
  stepper.setLanes(lanes.step(from, to, 0), to - from, damped ? 'implicit' : 'standard');
  stepper.setLocal(scaleLocal(dynamics.factor, from, to, local));
}

/** The value of the fixings after today's. */
function* solveLater(
  dynamics: Dynamics,
  claim: StripClaim,
  resolution: Resolution,
  roomSubdivisions: number,
): Task<number> {
  const { rule, times, carry } = claim;
  checkStripSize(dynamics, claim, resolution);
  const nodes = stripNodes(dynamics, claim, resolution);
  const rooms = roomNodes(dynamics, claim, nodes, resolution, roomSubdivisions);
  const lanes = laneGrid(dynamics, last(times), resolution);
  const firstFixing = times.find((time) => time > INSTANT) ?? 0;
  const stepper = stepperFor(nodes, lanes, 'backward');
  try {
    const { state, width } = stepper;
    const fields = Array.from(rooms, () => new Float64Array(state.length));
    const values = { rooms, fields, width, lanes: lanes.count };
    let next = times.length - 1;
    for (const step of stripSteps(dynamics, claim, resolution)) {
      // Until the first fixing, the room is whole.
      const firstRoom = step.to < firstFixing + INSTANT ? rooms.length - 1 : 0;
      const discounts: number[] = [];
      for (; times[next] > step.to - INSTANT; next--) discounts.unshift(discountOf(claim, next));
      if (discounts.length) {
        const fixing = { forward: carry.forward(step.to), discounts };
        undoFixing(values, nodes, rule, fixing, { smoothing: resolution.smoothing, firstRoom });
      }
      // With y = S/F, a cash dividend takes y to (y − share)/(1 − share).
      const share = dynamics.dividends.find(({ time }) => Math.abs(time - step.to) < INSTANT)?.share;
      prepare(stepper, dynamics, nodes, lanes, step);
      for (const field of fields.slice(firstRoom)) {
        state.set(field);
        if (share) payDividend(stepper, nodes, { scale: 1 / (1 - share), cash: share / (1 - share) });
        stepper.stepBackward();
        field.set(state);
      }
      if (lanes.count > 1 || discounts.length) yield;
    }
    const today = lagrangeStencil(nodes, 0, 6);
    return dot(
      lanes.start,
      lanes.start.map((_, m) => readStencil(today, state, width, m)),
    );
  } finally {
    stepper.release();
  }
}

/** The value on one grid. A fixing that is due now is made at spot itself. */
export function* solveStrip(
  dynamics: Dynamics,
  claim: StripClaim,
  resolution: Resolution,
  roomSubdivisions = 1,
): Task<number> {
  const { rule, times, carry } = claim;
  const due = times.flatMap((time, k) => (time <= INSTANT ? [discountOf(claim, k)] : []));
  const { paid, left } = outcomeOf(rule, due, carry.forward(0), rule.room);
  if (left <= 0 || due.length === times.length) return paid;
  return (
    paid + (yield* solveLater(dynamics, { ...claim, rule: { ...rule, room: left } }, resolution, roomSubdivisions))
  );
}
