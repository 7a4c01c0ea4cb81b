import type { JobArgs } from '../../../src-worker/jobs/jobs.ts';
import { BATCHES } from '../../../src-worker/numerics/random/batches.ts';
import { POOL_SIZE } from '../../state/jobs/pool.ts';
import { type Job, useJobs } from '../../state/jobs/use-job.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { steadied } from './steadied.ts';
import { withSimulation, type Price } from './simulated.ts';

export type { Price };

/** A simulation's batches in runs for the pool. A batch is the same on any worker, so the price is too. */
const RUN = POOL_SIZE > 4 ? 2 : 4;
export const RUNS = Array.from({ length: BATCHES / RUN }, (_, run) =>
  Array.from({ length: RUN }, (__, k) => run * RUN + k),
);

/** Prices, with each Monte Carlo price spread over the pool. */
export function usePrices(list: JobArgs<'price'>[], other?: Workspace): Job<Price>[] {
  const plans = useJobs('price', list, ({ trade, model, engine }) => `${trade.id} ${model} ${engine}`, other);
  const simulated = list.filter((_, n) => plans[n].data?.needsPaths);
  const steps = useJobs(
    'pathPlan',
    simulated.map(({ trade, model }) => ({ trade, model })),
    ({ trade, model }) => `${trade.id} ${model}`,
    other,
  );
  // Most simulations need no shorter steps, so the batches do not wait to hear that.
  const runs = useJobs(
    'batches',
    simulated.flatMap(({ trade, model }, n) =>
      RUNS.map((batches) => ({
        trade,
        model,
        batches,
        refinement: steps[n].data?.refinement ?? 1,
        paths: steps[n].data?.paths,
      })),
    ),
    ({ trade, model, batches }) => `${trade.id} ${model} ${batches[0]}`,
    other,
  );
  return plans.map((plan, n) => {
    const k = simulated.indexOf(list[n]);
    return k < 0 ? steadied(plan) : withSimulation(plan, steps[k], runs.slice(k * RUNS.length, (k + 1) * RUNS.length));
  });
}
