import type { Batches } from '../../../src-worker/pricing/simulation.ts';
import type { TicketPrice } from '../../../src-worker/pricing/ticket.ts';
import type { JobArgs, JobResult } from '../../../src-worker/jobs/jobs.ts';
import { BATCHES, combineBatches, sampledUncertainty } from '../../../src-worker/numerics/random/batches.ts';
import { POOL_SIZE } from '../../state/jobs/pool.ts';
import { type Job, useJobs } from '../../state/jobs/use-job.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';

export type Price = TicketPrice & { simulation?: Batches };

/** A simulation's batches in runs for the pool. A batch is the same on any worker, so the price is too. */
const RUN = POOL_SIZE > 4 ? 2 : 4;
export const RUNS = Array.from({ length: BATCHES / RUN }, (_, run) =>
  Array.from({ length: RUN }, (__, k) => run * RUN + k),
);

type PathPlan = Job<JobResult<'pathPlan'>>;

function withSimulation(plan: Job<TicketPrice>, steps: PathPlan, runs: Job<Batches>[]): Job<Price> {
  // While it runs, the fresh batches give a running estimate; before any of them, the old price stands.
  const fresh = runs.filter(({ stale }) => !stale);
  const parts = (fresh.length ? fresh : runs).flatMap(({ data }) => data ?? []);
  const values = parts.flatMap((part) => part.values);
  const { value, standardError } = combineBatches(values);
  const uncertainty = sampledUncertainty(standardError, steps.data?.bias ?? 0);
  const flows =
    parts.at(0)?.flows.map((flow, k) => ({
      ...flow,
      value: parts.reduce((total, part) => total + part.flows[k].value, 0) / parts.length,
    })) ?? [];
  return {
    ...plan,
    data:
      plan.data && parts.length
        ? {
            ...plan.data,
            pv: value,
            standardError,
            uncertainty,
            simulation: { values, flows, pathsEach: parts[0].pathsEach },
          }
        : plan.data,
    stale: plan.stale || steps.stale || fresh.length < runs.length,
    running: plan.running || steps.running || runs.some(({ running }) => running),
    fault: plan.fault ?? steps.fault ?? runs.find(({ fault }) => fault)?.fault,
    progress: { stage: 'paths', fraction: fresh.length / runs.length },
  };
}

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
      RUNS.map((batches) => ({ trade, model, batches, refinement: steps[n].data?.refinement ?? 1 })),
    ),
    ({ trade, model, batches }) => `${trade.id} ${model} ${batches[0]}`,
    other,
  );
  return plans.map((plan, n) => {
    const k = simulated.indexOf(list[n]);
    return k < 0 ? plan : withSimulation(plan, steps[k], runs.slice(k * RUNS.length, (k + 1) * RUNS.length));
  });
}
