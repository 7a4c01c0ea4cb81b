// A block of paths of the two direct pairs. Each moves as one pair's does, and only their Brownian steps are joined.
import { localVolDynamics } from '../engines/dynamics.ts';
import { stepAsset } from '../engines/monte-carlo/steps/asset-step.ts';
import type { BlockDraws } from '../engines/monte-carlo/draws.ts';
import { type LocalTable, TABLE_DOUBLES, TABLE_SIZE } from '../engines/monte-carlo/steps/local-table.ts';
import { BLOCK, type Normals, type PathModel, type Paths, type PathStep } from '../engines/monte-carlo/paths.ts';
import { stepTable } from '../engines/monte-carlo/steps/step-tables.ts';
import { Arena } from '../kernels/arena.ts';
import { range } from '../numerics/arrays.ts';
import { mixSeeds } from '../numerics/random/mersenne.ts';
import type { JointDynamics, Side } from './dynamics.ts';

/** One side over one step. */
interface SideStep {
  table: LocalTable;
  /** On that side's clock. */
  duration: number;
  forwardVol: number;
}

/** A forward at-the-money variance is at least this share of the variance so far. */
const LEAST_FORWARD = 4e-4;

function sideStep(arena: Arena, { timeline, local, atmVariance }: Side, start: number, end: number): SideStep {
  const [from, to] = [start, end].map((time) => timeline.clockAt(time));
  const forwardVariance = (atmVariance(to) - atmVariance(from)) / (to - from);
  return {
    table: stepTable(arena, localVolDynamics(local), from, to),
    duration: to - from,
    forwardVol: Math.sqrt(Math.max(forwardVariance, (LEAST_FORWARD * atmVariance(to)) / to)),
  };
}

const ASSETS = [0, 1];
/** Each asset's y and noise, each side's vols, the step's variance and a row of zeros. */
const ROWS = 9;

export class JointPaths implements Paths {
  count = 0;
  /** Each direct pair's y. */
  readonly logs: Float64Array[];
  /** The correlation that each path wanted for its last step, before any cap. */
  readonly wanted: Float64Array;
  private readonly vols: Float64Array[];
  private readonly noise: Float64Array[];
  private readonly variance: Float64Array;
  private readonly zeros: Float64Array;
  private readonly steps: SideStep[][];
  private readonly arena: Arena;
  private readonly dynamics: JointDynamics;
  private seed = 0;

  constructor(arena: Arena, dynamics: JointDynamics) {
    const rows = (count: number): Float64Array[] => range(count).map(() => arena.doubles(BLOCK));
    const { sides, times } = dynamics;
    this.arena = arena;
    this.dynamics = dynamics;
    this.logs = rows(2);
    this.noise = rows(2);
    this.vols = rows(3);
    this.wanted = this.vols[2];
    [this.variance, this.zeros] = rows(2);
    this.steps = times.slice(1).map((to, n) => sides.map((side) => sideStep(arena, side, times[n], to)));
  }

  start(count: number, { seed }: BlockDraws): void {
    this.count = count;
    this.seed = seed;
    for (const logs of this.logs) logs.fill(0);
  }

  makeNoise({ index }: PathStep, normals: Normals): void {
    const step = this.steps[index];
    const { count, logs, vols, noise } = this;
    const { kernels } = this.arena;
    for (const [side, { table, forwardVol }] of step.entries()) {
      const { values, origin, density, core } = table;
      const spots = logs[side % 2].byteOffset;
      const less = (side < 2 ? this.zeros : logs[1]).byteOffset;
      if (this.dynamics.isLocal)
        kernels.readVols(
          count,
          values.byteOffset,
          TABLE_SIZE,
          origin,
          density,
          core,
          spots,
          less,
          vols[side].byteOffset,
        );
      else vols[side].fill(forwardVol);
    }
    const roots = step.map(({ duration }) => Math.sqrt(duration));
    const first = normals(0).byteOffset;
    kernels.correlate(
      count,
      vols[0].byteOffset,
      roots[0],
      vols[1].byteOffset,
      roots[1],
      vols[2].byteOffset,
      roots[2],
      this.dynamics.shift,
      first,
      normals(1).byteOffset,
      noise[1].byteOffset,
    );
    kernels.blend(count, roots[0], first, 0, first, 0, first, noise[0].byteOffset);
  }

  diffuse({ index }: PathStep): void {
    const { count, logs, noise, vols, variance } = this;
    for (const asset of ASSETS) {
      const { table, duration } = this.steps[index][asset];
      variance.fill(duration);
      const rows = { count, x: logs[asset], noise: noise[asset], variance, expected: variance, vols: vols[asset] };
      stepAsset(this.arena, rows, table, mixSeeds(this.seed, index, asset));
    }
  }
}

export const jointPathModel = (dynamics: JointDynamics): PathModel<JointPaths> => ({
  times: dynamics.times,
  drivers: ASSETS.length,
  doubles: ROWS * Arena.roomFor(BLOCK) + dynamics.sides.length * dynamics.times.length * Arena.roomFor(TABLE_DOUBLES),
  open: (arena) => new JointPaths(arena, dynamics),
});
