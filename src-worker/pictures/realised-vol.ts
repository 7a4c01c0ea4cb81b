// How widely a swap's realised vol is spread, which is what sets a volatility swap apart from a variance swap.
import { buildContract } from '../contracts/build.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { range } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { visitPaths } from '../pricing/simulation.ts';
import type { TradeOf } from '../products/registry.ts';

const PATHS = 24_576;
const BINS = 40;
/** The share of paths, at each end, that lies beyond the bins. */
const TAIL = 0.004;

export interface RealisedVols {
  /** The middle of each bin. */
  vols: number[];
  /** Per unit of vol. */
  density: number[];
}

function histogram(sorted: Float64Array): RealisedVols {
  const low = sorted[Math.floor(TAIL * sorted.length)];
  const width = (sorted[Math.floor((1 - TAIL) * sorted.length)] - low) / BINS;
  if (!(width > 0)) return { vols: [], density: [] };
  const density = range(BINS).map(() => 0);
  for (const vol of sorted) {
    const bin = Math.floor((vol - low) / width);
    if (bin >= 0 && bin < BINS) density[bin] += 1 / (sorted.length * width);
  }
  return { vols: range(BINS).map((bin) => low + (bin + 0.5) * width), density };
}

/** It is empty once every fixing is known. */
export function* pictureRealisedVol(
  context: Context,
  { trade, model }: { trade: TradeOf<'variance-swap' | 'volatility-swap'>; model: ModelId },
): Task<RealisedVols> {
  // Struck at zero, a volatility swap pays the realised vol itself.
  const contract = buildContract({ ...trade, type: 'volatility-swap', strike: 0 }, context.market, ['trade']);
  const { terms } = contract;
  if (terms.kind !== 'path' || contract.maturity.clock <= 0) return { vols: [], density: [] };
  const clocks = terms.fixings.map(({ clock }) => clock);
  const vols: number[] = [];
  const record = (spots: Float64Array): void => terms.cashflows(spots, (_, vol) => vols.push(vol));
  yield* visitPaths(context, { model, contract, clocks, count: PATHS }, record);
  return histogram(Float64Array.from(vols).sort());
}
