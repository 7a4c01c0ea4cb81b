// What the standard error leaves out. Some paths are run again on the same Brownian motion: with every step halved, or
// under another model. Most of the noise cancels in the differences.
import { range, sum } from '../../numerics/arrays.ts';
import { BATCHES, combineBatches, type Estimate } from '../../numerics/random/batches.ts';
import { MersenneTwister } from '../../numerics/random/mersenne.ts';
import { quietly, type Task } from '../../numerics/task.ts';
import type { MonteCarloSettings } from '../../workspace/settings.ts';
import type { BlockDraws, DrawNeeds, Draws } from './draws.ts';
import { drawBlocks, openPaths, type Paths } from './paths.ts';
import { samplingOf, type SharedMeans, type SharedRun, tallied } from './runs.ts';

/** This share of the paths is run again. */
export const PROBED_SHARE = 1 / 8;
/** And never fewer than 64 a batch. */
const LEAST_PROBED = 64 * BATCHES;

/** What of a change stands clear of its own noise, and a little for what that noise may hide. */
export const clearOfNoise = ({ value, standardError }: Estimate): number =>
  Math.max(0, Math.abs(value) - standardError) + standardError / 4;

/** The change from one list of batches' estimates to another on the same draws. */
export const shiftBetween = (from: number[], to: number[]): Estimate =>
  combineBatches(to.map((value, batch) => value - from[batch]));

/** Replaces each pair of steps' normals by the normal of the two together, in the first of their rows. */
function joinPairs(draws: Draws, drivers: number, steps: number, count: number): void {
  for (let driver = 0; driver < drivers; driver++) {
    for (let step = 1; step <= steps; step++) {
      const first = draws.at(driver, 2 * step - 1);
      const second = draws.at(driver, 2 * step);
      for (let p = 0; p < count; p++) first[p] = (first[p] + second[p]) * Math.SQRT1_2;
    }
  }
}

/** The block's draws for one more run. Where they include a stream, each run gets its own copy from the start. */
function replay({ single, random, seed }: Draws, { usesStream }: DrawNeeds, at: BlockDraws['at']): BlockDraws {
  if (!usesStream) return { at, single, random, seed };
  const copy = new MersenneTwister(seed);
  return { at, single, random: copy, seed: copy.word() };
}

/**
 * Runs `halved`, whose steps are those of `runs` cut in two, and then each of `runs`, on batches that no price uses.
 * Gives each one's means in that order.
 */
export function* probeRuns<State extends Paths>(
  halved: SharedRun<State>,
  runs: SharedRun<State>[],
  settings: MonteCarloSettings,
): Task<SharedMeans[]> {
  const paths = Math.max(LEAST_PROBED, PROBED_SHARE * settings.paths);
  const unused = range(BATCHES).map((batch) => BATCHES + batch);
  const sampling = samplingOf({ ...settings, paths }, unused);
  const all = [halved, ...runs].map((run) => ({ model: run.model, ...tallied(run, sampling) }));
  const needs = { ...halved.model, doubles: sum(all.map(({ model }) => model.doubles)) };
  const probing = drawBlocks(needs, sampling, (arena) => {
    const [runHalved, ...runOthers] = all.map(({ model, watcher }) => openPaths(arena, model, watcher));
    return (draws, block) => {
      runHalved(replay(draws, needs, draws.at.bind(draws)), block);
      joinPairs(draws, needs.drivers, (needs.times.length - 1) / 2, block.count);
      const joined: BlockDraws['at'] = (driver, step) => draws.at(driver, 2 * step - 1);
      for (const runOther of runOthers) runOther(replay(draws, needs, joined), block);
    };
  });
  yield* quietly(probing);
  return all.map(({ means }) => means());
}
