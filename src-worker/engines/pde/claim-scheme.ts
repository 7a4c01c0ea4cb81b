// The grid and steps of one claim. Values run back through it and probabilities forward, so each is the other's transpose.
import type { AdiStepper } from '../../kernels/adi.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import { lagrangeStencil, type Stencil } from '../../numerics/interpolation.ts';
import { type Dynamics, overlaps } from '../dynamics.ts';
import { scaleLocal } from '../factor-moments.ts';
import { type Claim, type Resolution, type SpotGrid, spotGrid } from './claim-grid.ts';
import type { Fall } from './ex-date.ts';
import { type LaneGrid, laneGrid } from './lane-grid.ts';
import { nodeVariances } from './node-vols.ts';
import { backwardSteps, type TimeStep } from './time-steps.ts';

export interface ClaimStep extends TimeStep {
  /** The barrier is live throughout it. */
  watched: boolean;
  /** Spot's growth rate in the grid's frame. A node stands at x = node + shift − growth · (t − from). */
  growth: number;
  shift: number;
  /** The forward at its end, before any dividend then. */
  lateForward: number;
  /** A dividend at its end. */
  fall?: Fall;
}

function fallOf({ jumps }: Dynamics, { carry, barrier }: Claim, time: number, lateForward: number): Fall {
  const share = jumps.find((jump) => Math.abs(jump.time - time) < INSTANT)?.share ?? 0;
  // With y = S/F, the dividend takes y to (y − share)/(1 − share).
  const before = barrier ? carry.spot / lateForward : 1;
  const after = barrier ? carry.spot / carry.forward(time) : 1;
  return { scale: before / (1 - share) / after, cash: share / (1 - share) / after };
}

function describeSteps(dynamics: Dynamics, claim: Claim, steps: TimeStep[]): ClaimStep[] {
  const { carry, barrier } = claim;
  const forwards = [carry.forward(claim.expiry), ...steps.map(({ from }) => carry.forward(from))];
  return steps.map(({ from, to, damped }, n) => {
    const drop = carry.drops.find(({ clock }) => Math.abs(clock - to) < INSTANT)?.logRatio ?? 0;
    const early = forwards[n + 1];
    const late = forwards[n] * Math.exp(-drop);
    return {
      from,
      to,
      damped,
      watched: barrier !== undefined && from > barrier.from - INSTANT && to < barrier.to + INSTANT,
      growth: barrier ? Math.log(late / early) / (to - from) : 0,
      shift: barrier ? Math.log(carry.spot / early) : 0,
      lateForward: late,
      fall: drop ? fallOf(dynamics, claim, to, late) : undefined,
    };
  });
}

export class ClaimScheme {
  readonly grid: SpotGrid;
  readonly lanes: LaneGrid;
  /** From the expiry back to today. */
  readonly steps: ClaimStep[];
  /** The rows at and beyond the barriers. */
  readonly deadRows: number[];
  /** Reads today's spot from the rows. */
  readonly today: Stencil;
  private readonly dynamics: Dynamics;
  private readonly local: Float64Array;
  private readonly sample: Float64Array;

  constructor(dynamics: Dynamics, claim: Claim, resolution: Resolution) {
    this.dynamics = dynamics;
    this.grid = spotGrid(dynamics, claim, resolution);
    this.lanes = laneGrid(dynamics, claim.expiry, resolution);
    this.steps = describeSteps(dynamics, claim, backwardSteps(dynamics, claim, resolution));
    const { nodes, first, end } = this.grid;
    this.deadRows = Array.from(nodes.keys()).filter((row) => row < first || row > end);
    this.local = new Float64Array(nodes.length);
    this.sample = new Float64Array(nodes.length);
    // Spot is read on its own side of a live barrier, where the value is smooth.
    const isLive = claim.barrier?.from === 0;
    const low = isLive ? Math.max(0, first - 1) : 0;
    const stencil = lagrangeStencil(nodes.subarray(low, isLive ? end + 2 : nodes.length), 0, 6);
    this.today = { ...stencil, first: low + stencil.first };
  }

  /** Gives the stepper this step's coefficients. */
  prepare(stepper: AdiStepper, step: ClaimStep): void {
    const { from, to, damped, watched, growth } = step;
    const { nodes, first, end } = this.grid;
    const local = scaleLocal(this.dynamics.factor, from, to, this.localOver(step));
    stepper.setLanes(this.lanes.step(from, to, growth), to - from, damped ? 'implicit' : 'standard');
    stepper.setLocal(local, watched ? first : 0, watched ? end : nodes.length - 1);
  }

  /** L's root mean square over a step, at each node. The next call overwrites it. */
  private localOver({ from, to, shift, growth }: ClaimStep): Float64Array {
    const { local, sample } = this;
    local.fill(0);
    for (const { period, duration, end } of overlaps(this.dynamics.local, from, to)) {
      const share = duration / (to - from);
      nodeVariances(period, this.grid.nodes, shift - growth * (end - duration / 2 - from), sample);
      for (let row = 0; row < local.length; row++) local[row] += share * sample[row];
    }
    for (let row = 0; row < local.length; row++) local[row] = Math.sqrt(local[row]);
    return local;
  }
}
