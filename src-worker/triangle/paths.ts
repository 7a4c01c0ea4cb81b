// A block of paths of the two direct pairs. Each moves as one pair's does, and only their Brownian steps are joined.
import { Draws } from '../engines/monte-carlo/draws.ts';
import {
  localTable,
  type LocalTable,
  TABLE_DOUBLES,
  TABLE_SIZE,
  tableLayout,
} from '../engines/monte-carlo/local-table.ts';
import { BLOCK } from '../engines/monte-carlo/path-run.ts';
import { Move, takeShortSteps } from '../engines/monte-carlo/short-steps.ts';
import { batchSize } from '../engines/monte-carlo/simulate.ts';
import { periodAt } from '../engines/periods.ts';
import { Arena } from '../kernels/arena.ts';
import { range } from '../numerics/arrays.ts';
import { mixSeeds } from '../numerics/random/mersenne.ts';
import type { Task } from '../numerics/task.ts';
import type { MonteCarloSettings } from '../workspace/settings.ts';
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
    table: localTable(periodAt(local, (from + to) / 2), 1, tableLayout(local, from, to), arena.doubles(TABLE_DOUBLES)),
    duration: to - from,
    forwardVol: Math.sqrt(Math.max(forwardVariance, (LEAST_FORWARD * atmVariance(to)) / to)),
  };
}

export class JointPaths {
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
  private readonly move = new Move();

  static doublesFor = ({ times }: JointDynamics): number => 9 * (BLOCK + 8) + 3 * times.length * (TABLE_DOUBLES + 8);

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

  /** Takes `count` paths to expiry. `watch` sees each step, counted from one, once its correlations are known. */
  run(normals: Draws['at'], count: number, seed: number, watch?: (step: number) => void): void {
    this.count = count;
    for (const logs of this.logs) logs.fill(0);
    for (const [n, step] of this.steps.entries()) {
      this.joinNoise(step, normals(0, n + 1).byteOffset, normals(1, n + 1).byteOffset);
      watch?.(n + 1);
      for (const asset of [0, 1]) this.moveAsset(asset, step[asset], mixSeeds(seed, n, asset));
    }
  }

  private joinNoise(step: SideStep[], first: number, second: number): void {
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
    const sides = vols.flatMap((row, side) => [row.byteOffset, roots[side]]);
    kernels.correlate(count, ...sides, this.dynamics.shift, first, second, noise[1].byteOffset);
    kernels.blend(count, roots[0], first, 0, first, 0, first, noise[0].byteOffset);
  }

  private moveAsset(asset: number, { table, duration }: SideStep, seed: number): void {
    const { count, move } = this;
    const { values, origin, density, core } = table;
    const variance = this.variance.fill(duration);
    const rows = [this.noise[asset], variance, variance, this.logs[asset], this.vols[asset]].map(
      ({ byteOffset }) => byteOffset,
    );
    if (!this.arena.kernels.stepSpot(count, values.byteOffset, TABLE_SIZE, origin, density, core, ...rows)) return;
    const logs = this.logs[asset];
    const vols = this.vols[asset];
    for (let p = 0; p < count; p++) {
      if (vols[p] >= 0) continue;
      move.start = logs[p];
      move.variance = duration;
      logs[p] = takeShortSteps(table, move, this.noise[asset][p], seed ^ Math.imul(p + 1, 0x2c1b3c6d));
    }
  }
}

export interface Watcher {
  step?(paths: JointPaths, step: number): void;
  /** `batch` is a place in the list of batches. */
  end(paths: JointPaths, batch: number): void;
}

/** Runs the given batches. A batch is the same wherever it runs. */
export function* simulateJoint(
  dynamics: JointDynamics,
  settings: MonteCarloSettings,
  batches: number[],
  watcher: Watcher,
): Task<void> {
  const arena = Arena.borrow(Draws.doublesFor(dynamics.times, 2, BLOCK) + JointPaths.doublesFor(dynamics));
  try {
    const paths = new JointPaths(arena, dynamics);
    const draws = new Draws(arena, dynamics.times, { drivers: 2 }, BLOCK, settings);
    const size = batchSize(settings);
    for (const [n, batch] of batches.entries()) {
      for (let first = 0; first < size; first += BLOCK) {
        const count = Math.min(BLOCK, size - first);
        draws.generate(batch, first, count);
        paths.run(draws.at.bind(draws), count, draws.random.word(), (step) => watcher.step?.(paths, step));
        watcher.end(paths, n);
        yield { stage: 'paths', fraction: (n + first / size) / batches.length };
      }
    }
  } finally {
    arena.release();
  }
}
