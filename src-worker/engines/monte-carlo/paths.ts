// What every simulation is made of: a model that moves a block of paths, draws that drive it, and a watcher that reads
// it. The two loops here join them, and know none of them by name.
import { Arena } from '../../kernels/arena.ts';
import type { MersenneTwister } from '../../numerics/random/mersenne.ts';
import type { Task } from '../../numerics/task.ts';
import { type BlockDraws, type DrawNeeds, Draws, type DrawSettings } from './draws.ts';
import type { Move } from './steps/short-steps.ts';

/** Paths are made this many at a time, so memory does not grow with their number. */
export const BLOCK = 512;

export interface PathStep {
  /** Counted from zero. */
  index: number;
  from: number;
  to: number;
}

/** A driver's standard normals over one step, one a path. */
export type Normals = (driver: number) => Float64Array;

/** A block of paths. A model adds whatever other state it has, and takes each step in up to three parts. */
export interface Paths {
  count: number;
  /** ln(S/F), in one row for each asset. */
  readonly logs: Float64Array[];
  start(count: number, draws: BlockDraws): void;
  /** Makes the assets' noise for the step, while they still stand at its start. */
  makeNoise?(step: PathStep, normals: Normals, random: MersenneTwister): void;
  /** Moves the assets to the step's end. `watch` sees the short steps of the paths that need them. */
  diffuse(step: PathStep, normals: Normals, watch?: (move: Move) => void): void;
  /** Whatever moves an asset at once at the step's end, as a cash dividend does. */
  endStep?(step: PathStep): void;
}

/** The draws and the memory that a simulation takes. */
export interface PathNeeds extends DrawNeeds {
  /** The ends of its steps, from zero. */
  times: number[];
  /** Of the arena, besides the draws. */
  doubles: number;
}

export interface PathModel<State extends Paths> extends PathNeeds {
  /** Works out what its steps need, once for all blocks. */
  open(arena: Arena): State;
}

/** Which paths to draw. A batch is the same wherever it runs. */
export interface Sampling {
  settings: DrawSettings;
  batches: number[];
  /** The paths in each batch: a multiple of four. */
  size: number;
}

export interface Block {
  /** A place in the list of batches. */
  batch: number;
  /** Its first path, counted within the batch. */
  first: number;
  count: number;
}

/** Its hooks are called in this order, those that take a step once for each. */
export interface Watcher<State extends Paths> {
  start?(paths: State, block: Block): void;
  afterNoise?(paths: State, step: PathStep): void;
  /** Gives what is to see the short steps inside this step. */
  during?(paths: State, step: PathStep): ((move: Move) => void) | undefined;
  afterDiffusion?(paths: State, step: PathStep): void;
  afterStep?(paths: State, step: PathStep): void;
  end?(paths: State, block: Block): void;
}

export type BlockVisitor<Given = BlockDraws> = (draws: Given, block: Block) => void;

export const stepsOf = (times: number[]): PathStep[] =>
  times.slice(1).map((to, index) => ({ index, from: times[index], to }));

/** Gives the function that takes a block of the model's paths through all their steps. */
export function openPaths<State extends Paths>(
  arena: Arena,
  model: PathModel<State>,
  watcher: Watcher<State>,
): BlockVisitor {
  const paths = model.open(arena);
  const steps = stepsOf(model.times);
  return (draws, block) => {
    paths.start(block.count, draws);
    watcher.start?.(paths, block);
    for (const step of steps) {
      const normals: Normals = (driver) => draws.at(driver, step.index + 1);
      paths.makeNoise?.(step, normals, draws.random);
      watcher.afterNoise?.(paths, step);
      paths.diffuse(step, normals, watcher.during?.(paths, step));
      watcher.afterDiffusion?.(paths, step);
      paths.endStep?.(step);
      watcher.afterStep?.(paths, step);
    }
    watcher.end?.(paths, block);
  };
}

/** Draws each block of each batch, and shows it to the visitor that `open` gives. */
export function* drawBlocks(
  needs: PathNeeds,
  { settings, batches, size }: Sampling,
  open: (arena: Arena) => BlockVisitor<Draws>,
): Task<void> {
  const arena = Arena.borrow(Draws.doublesFor(needs.times, needs.drivers, BLOCK) + needs.doubles);
  try {
    const visit = open(arena);
    const draws = new Draws(arena, needs.times, needs, BLOCK, settings);
    for (let batch = 0; batch < batches.length; batch++) {
      for (let first = 0; first < size; first += BLOCK) {
        const count = Math.min(BLOCK, size - first);
        draws.generate(batches[batch], first, count);
        visit(draws, { batch, first, count });
        yield { stage: 'paths', fraction: (batch + first / size) / batches.length };
      }
    }
  } finally {
    arena.release();
  }
}

export const simulatePaths = <State extends Paths>(
  model: PathModel<State>,
  sampling: Sampling,
  watcher: Watcher<State>,
): Task<void> => drawBlocks(model, sampling, (arena) => openPaths(arena, model, watcher));
