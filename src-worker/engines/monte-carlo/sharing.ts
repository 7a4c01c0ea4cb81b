// Which simulations can run on one set of paths. They must already take the same steps, so sharing changes no price.
import { groupBy } from '../../numerics/arrays.ts';
import { identify } from '../../numerics/caches.ts';
import type { Task } from '../../numerics/task.ts';
import type { Simulation } from './observers.ts';
import { stepTimes } from './pair-run.ts';

/** A fixing or a barrier holds about 8 kB of a block's state, and a probe has three runs: so about 50 MB in all. */
const MOST_ROWS = 2048;

const rowsOf = ({ contract: { terms } }: Simulation): number => (terms.kind === 'path' ? terms.fixings.length + 1 : 2);

/** Each calibration wraps its cached slices anew, so a model is known by them. */
function pathsKey(simulation: Simulation): string {
  const { local, marginal, ...rest } = simulation.dynamics;
  const { settings, refinement = 1 } = simulation;
  return JSON.stringify([
    local.map(identify),
    marginal.map(identify),
    rest,
    settings,
    refinement,
    stepTimes(simulation),
  ]);
}

/** The items in groups whose simulations have the same paths. */
export function sharingGroups<Item>(items: Item[], simulationOf: (item: Item) => Simulation): Item[][] {
  if (items.length === 1) return [items];
  const groups: Item[][] = [];
  for (const alike of groupBy(items, (item) => pathsKey(simulationOf(item))).values()) {
    let rows = Infinity;
    for (const item of alike) {
      const added = rowsOf(simulationOf(item));
      if (rows + added > MOST_ROWS) {
        groups.push([]);
        rows = 0;
      }
      groups[groups.length - 1].push(item);
      rows += added;
    }
  }
  return groups;
}

/** Each simulation's result, from one call of `run` for each group that has the same paths. */
export function* inGroups<Result>(
  simulations: Simulation[],
  run: (group: Simulation[]) => Task<Result[]>,
): Task<Result[]> {
  const results = new Array<Result>(simulations.length);
  for (const places of sharingGroups([...simulations.keys()], (n) => simulations[n])) {
    const found = yield* run(places.map((n) => simulations[n]));
    for (const [k, n] of places.entries()) results[n] = found[k];
  }
  return results;
}
