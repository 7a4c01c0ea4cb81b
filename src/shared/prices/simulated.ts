// A Monte Carlo price while its batches come in from the pool.
import type { JobResult } from '../../../src-worker/jobs/jobs.ts';
import { mean } from '../../../src-worker/numerics/arrays.ts';
import { priceFromBatches } from '../../../src-worker/numerics/random/batches.ts';
import type { Batches } from '../../../src-worker/pricing/simulation.ts';
import type { TicketPrice } from '../../../src-worker/pricing/ticket.ts';
import type { Job } from '../../state/jobs/use-job.ts';

export type Price = TicketPrice & { simulation?: Batches };

/** The fresh runs give a running estimate. Before any has come the old price stands, and the two are never averaged. */
export function usableRuns<Run>(runs: Job<Run>[]): Run[] {
  const fresh = runs.filter(({ stale }) => !stale);
  return (fresh.length ? fresh : runs).flatMap(({ data }) => (data === undefined ? [] : [data]));
}

function joined(parts: Batches[]): Batches {
  const [{ flows, pathsEach }] = parts;
  return {
    values: parts.flatMap(({ values }) => values),
    flows: flows.map((flow, k) => ({ ...flow, value: mean(parts.map((part) => part.flows[k].value)) })),
    pathsEach,
  };
}

export function withSimulation(
  ticket: Job<TicketPrice>,
  steps: Job<JobResult<'pathPlan'>>,
  runs: Job<Batches>[],
): Job<Price> {
  const parts = usableRuns(runs);
  const simulation = parts.length ? joined(parts) : undefined;
  const price = simulation && {
    ...priceFromBatches(simulation.values, steps.data?.bias ?? 0),
    paths: simulation.values.length * simulation.pathsEach,
    simulation,
  };
  const planWarnings = steps.data?.warnings ?? [];
  const jobs = [ticket, steps, ...runs];
  return {
    ...ticket,
    data: ticket.data && { ...ticket.data, ...price, warnings: [...ticket.data.warnings, ...planWarnings] },
    stale: jobs.some(({ stale }) => stale),
    running: jobs.some(({ running }) => running),
    fault: jobs.find(({ fault }) => fault)?.fault,
    progress: { stage: 'paths', fraction: runs.filter(({ stale }) => !stale).length / runs.length },
  };
}
