import { buildLegs } from '../contracts/build.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { linspace, minimumBy } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { spotPaths } from '../pricing/simulation.ts';
import type { Trade } from '../products/registry.ts';

export function* picturePaths(
  context: Context,
  { trade, model }: { trade: Trade; model: ModelId },
): Task<{ times: number[]; paths: number[][]; bands: number[][] }> {
  const { contract } = minimumBy(buildLegs(trade, context.market, ['trade']), (leg) => -leg.contract.maturity.clock);
  if (contract.maturity.clock <= 0) return { times: [], paths: [], bands: [] };
  const clocks = linspace(0, contract.maturity.clock, 81);
  const paths = yield* spotPaths(context, model, contract, clocks, 2048);
  const sorted = clocks.map((_, n) => Float64Array.from(paths, (path) => path[n]).sort());
  return {
    times: clocks.map((clock) => context.market.timeline.timeAt(clock)),
    paths: paths.slice(0, 28).map((path) => Array.from(path)),
    bands: [0.05, 0.5, 0.95].map((share) => sorted.map((spots) => spots[Math.floor(share * spots.length)])),
  };
}
