import type { AdiStepper } from '../../kernels/adi.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import type { Claim, SpotGrid } from './claim-grid.ts';

export interface ExercisePoint {
  time: number;
  /** The level nearest the strike at which the holder exercises; null when no level on the grid is worth it. */
  spot: number | null;
}

/** American exercise by the operator splitting of Ikonen and Toivanen (2004), which keeps the ADI step as it is. */
export class EarlyExercise {
  readonly boundary: ExercisePoint[] = [];
  private readonly claim: Claim;
  private readonly stepper: AdiStepper;
  private readonly growth: Float64Array;
  /** The rate at which exercise adds value at each node: the constraint's Lagrange multiplier. */
  private readonly multiplier: Float64Array;
  private readonly lanes: number;
  private readonly startLane: number;

  constructor(claim: Claim, grid: SpotGrid, stepper: AdiStepper, start: Float64Array) {
    this.claim = claim;
    this.stepper = stepper;
    this.growth = grid.nodes.map(Math.exp);
    this.multiplier = new Float64Array(stepper.state.length);
    this.lanes = start.length;
    this.startLane = start.indexOf(Math.max(...start));
  }

  isOpen(time: number): boolean {
    return time > (this.claim.exerciseFrom ?? Infinity) - INSTANT;
  }

  step(from: number, to: number): void {
    const { stepper, multiplier } = this;
    stepper.stepBackward(() => {
      for (let at = 0; at < multiplier.length; at++) stepper.work[at] += (to - from) * multiplier[at];
    });
    this.project(from, this.claim.carry.forward(from), to - from);
  }

  /** Exercise in the instant before a dividend, when the forward still stands at `forward`. */
  takeAt(time: number, forward: number): void {
    this.multiplier.fill(0);
    if (this.isOpen(time - 2 * INSTANT)) this.project(time, forward, 0);
  }

  private project(time: number, forward: number, duration: number): void {
    const { multiplier, claim } = this;
    const { state, width, rows } = this.stepper;
    const discount = claim.carry.discount(time);
    let least: number = Infinity;
    let spot: number | null = null;
    for (let row = 0; row < rows; row++) {
      const reward = discount * payoffAt(claim.payoff, forward * this.growth[row]);
      for (let at = row * width; at < row * width + this.lanes; at++) {
        const held = state[at] - duration * multiplier[at];
        state[at] = Math.max(held, reward);
        if (duration > 0) multiplier[at] = (state[at] - held) / duration;
        if (at - row * width === this.startLane && held < reward && reward > 0 && reward < least) {
          least = reward;
          spot = forward * this.growth[row];
        }
      }
    }
    this.boundary.unshift({ time, spot });
  }
}
