// The grid and steps of one claim. Values run back through it and probabilities forward, so each is the other's transpose.
import type { AdiStepper } from '../../kernels/adi.ts';
import type { Lanes } from '../../kernels/lanes.ts';
import { INSTANT, last } from '../../numerics/arrays.ts';
import { oncePer, Recent } from '../../numerics/caches.ts';
import { lagrangeStencil, type Stencil } from '../../numerics/interpolation.ts';
import { isFixing, type Levels, levelsDuring } from '../../products/terms/terms.ts';
import type { Dynamics } from '../dynamics.ts';
import { scaleLocal } from '../factors/registry.ts';
import { overlaps } from '../periods.ts';
import { type Claim, type Resolution, type Rows, rowsBetween, spotGrid, type SpotGrid } from './claim-grid.ts';
import type { Fall } from './ex-date.ts';
import { laneGrid, type LaneGrid } from './lane-grid.ts';
import { nodeVariances } from './node-vols.ts';
import { backwardSteps, type Span, type TimeStep } from './time-steps.ts';

export interface ClaimStep extends TimeStep {
  /** The rows between the barriers that are watched throughout it, if any are. */
  live?: Rows;
  /** The share of each row that is left by a fixing at its end. */
  surviving?: Float64Array;
  /** Spot's growth rate in the grid's frame. A node stands at x = node + shift − growth · (t − from). */
  growth: number;
  shift: number;
  /** The forward at its end, before any dividend then. */
  lateForward: number;
  /** A dividend at its end. */
  fall?: Fall;
}

function fallOf({ dividends }: Dynamics, { carry, barriers }: Claim, time: number, lateForward: number): Fall {
  const share = dividends.find((dividend) => Math.abs(dividend.time - time) < INSTANT)?.share ?? 0;
  // With y = S/F, the dividend takes y to (y − share)/(1 − share).
  const before = barriers ? carry.spot / lateForward : 1;
  const after = barriers ? carry.spot / carry.forward(time) : 1;
  return { scale: before / (1 - share) / after, cash: share / (1 - share) / after };
}

/** A node on a barrier keeps the share of its hat function that lies inside, so the error is of second order. */
function survivingShares({ nodes }: SpotGrid, { first, end }: Rows): Float64Array {
  return nodes.map((node, row) => {
    if (row >= first && row <= end) return 1;
    if (first > end + 1 || (row !== first - 1 && row !== end + 1)) return 0;
    const inner = nodes[row < first ? row + 1 : row - 1];
    return Math.abs(inner - node) / (nodes[row + 1] - nodes[row - 1]);
  });
}

/** The same for a fixing's levels, which are mostly those of the fixing before. */
function sharesByLevels(grid: SpotGrid): (levels: Levels) => Float64Array {
  let known: { levels: Levels; shares: Float64Array } | undefined;
  return (levels) => {
    if (known?.levels.lower !== levels.lower || known.levels.upper !== levels.upper)
      known = { levels, shares: survivingShares(grid, rowsBetween(grid, levels)) };
    return known.shares;
  };
}

function describeSteps(dynamics: Dynamics, claim: Claim, grid: SpotGrid, steps: TimeStep[]): ClaimStep[] {
  const { carry, barriers } = claim;
  const windows = barriers?.filter((barrier) => !isFixing(barrier)) ?? [];
  const fixings = barriers?.filter(isFixing) ?? [];
  const forwards = [carry.forward(claim.expiry), ...steps.map(({ from }) => carry.forward(from))];
  const sharesAt = sharesByLevels(grid);
  const drops = steps.map(({ to }) => carry.drops.find(({ clock }) => Math.abs(clock - to) < INSTANT)?.logRatio ?? 0);
  const lateForwards = drops.map((drop, n) => (drop ? forwards[n] * Math.exp(-drop) : forwards[n]));
  return steps.map((step, n) => {
    const { from, to, damped, pair } = step;
    // A pair has one growth rate. The steps run backward, so its later one comes first.
    const span = pair ?? step;
    const first = to < span.to ? n - 1 : n;
    const early = forwards[first + (pair ? 2 : 1)];
    const growth = barriers ? Math.log(lateForwards[first] / early) / (span.to - span.from) : 0;
    const during = windows.length ? levelsDuring(windows, from, to) : undefined;
    const atEnd = fixings.length && to === span.to ? levelsDuring(fixings, to, to) : undefined;
    return {
      from,
      to,
      damped,
      pair,
      live: during && rowsBetween(grid, during),
      surviving: atEnd && sharesAt(atEnd),
      growth,
      shift: barriers ? Math.log(carry.spot / early) - growth * (from - span.from) : 0,
      lateForward: lateForwards[n],
      fall: drops[n] ? fallOf(dynamics, claim, to, lateForwards[n]) : undefined,
    };
  });
}

/** Claims of one expiry have the same lanes. Those of a ladder or a book come on a few grids. */
const knownLanes = oncePer((_: Dynamics) => new Recent<LaneGrid>(16));

function lanesFor(dynamics: Dynamics, { expiry }: Claim, { factor, rates }: Resolution): LaneGrid {
  const key = `${expiry} ${factor.intervals} ${factor.subdivisions} ${rates.intervals} ${rates.subdivisions}`;
  return knownLanes(dynamics).obtain(key, () => laneGrid(dynamics, expiry, { factor, rates }));
}

export class ClaimScheme {
  readonly grid: SpotGrid;
  readonly lanes: LaneGrid;
  /** From the expiry back to today. */
  readonly steps: ClaimStep[];
  /** Reads today's spot from the rows. */
  readonly today: Stencil;
  readonly smoothing: boolean;
  readonly dynamics: Dynamics;
  /** L at each node, and the lanes' coefficients, over the step that was last prepared. */
  readonly local: Float64Array;
  coefficients: Lanes = { variance: new Float64Array(), drift: new Float64Array(), axes: [] };
  private readonly sample: Float64Array;
  /** The stepper that was last prepared, and the pair of steps whose factors it holds. */
  private prepared?: { stepper: AdiStepper; pair?: Span };

  constructor(dynamics: Dynamics, claim: Claim, resolution: Resolution) {
    this.dynamics = dynamics;
    this.smoothing = resolution.smoothing;
    this.grid = spotGrid(dynamics, claim, resolution);
    this.lanes = lanesFor(dynamics, claim, resolution);
    this.steps = describeSteps(dynamics, claim, this.grid, backwardSteps(dynamics, claim, resolution));
    const { nodes } = this.grid;
    this.local = new Float64Array(nodes.length);
    this.sample = new Float64Array(nodes.length);
    // Spot is read on its own side of a live barrier, where the value is smooth.
    const { first = 0, end = nodes.length } = last(this.steps).live ?? {};
    const low = Math.max(0, first - 1);
    const stencil = lagrangeStencil(nodes.subarray(low, end + 2), 0, 6);
    this.today = { ...stencil, first: low + stencil.first };
  }

  /** Gives the stepper this step's coefficients. */
  prepare(stepper: AdiStepper, step: ClaimStep): void {
    const { damped, live, pair, growth } = step;
    if (pair && this.prepared?.stepper === stepper && this.prepared.pair === pair) return stepper.repeatStep();
    this.prepared = { stepper, pair };
    const { from, to } = pair ?? step;
    const local = scaleLocal(this.dynamics.factor, from, to, this.localOver(step));
    this.coefficients = this.lanes.step(from, to, growth);
    if (pair) stepper.setLanes(this.coefficients, (to - from) / 2, 'stiff');
    else stepper.setLanes(this.coefficients, to - from, damped ? 'implicit' : 'standard');
    stepper.setLocal(local, live?.first, live?.end);
  }

  /** Visits the rows at and beyond the barriers that a step watches. */
  eachDeadRow({ live }: ClaimStep, visit: (row: number) => void): void {
    if (!live) return;
    for (let row = 0; row < live.first; row++) visit(row);
    for (let row = Math.max(live.first, live.end + 1); row < this.grid.nodes.length; row++) visit(row);
  }

  /** L's root mean square over a step or its pair, at each node. The next call overwrites it. */
  private localOver(step: ClaimStep): Float64Array {
    const { shift, growth } = step;
    const { from, to } = step.pair ?? step;
    const { local, sample } = this;
    local.fill(0);
    for (const { period, duration, end } of overlaps(this.dynamics.local, from, to)) {
      const share = duration / (to - from);
      nodeVariances(period, this.grid.nodes, shift - growth * (end - duration / 2 - step.from), sample);
      for (let row = 0; row < local.length; row++) local[row] += share * sample[row];
    }
    for (let row = 0; row < local.length; row++) local[row] = Math.sqrt(local[row]);
    return local;
  }
}
