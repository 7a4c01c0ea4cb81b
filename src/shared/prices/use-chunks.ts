import type { JobArgs, JobResult } from '../../../src-worker/jobs/jobs.ts';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { clamp, range } from '../../../src-worker/numerics/arrays.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { POOL_SIZE } from '../../state/jobs/pool.ts';
import { useJobs, type Job } from '../../state/jobs/use-job.ts';

interface Parts {
  prices: JobResult<'prices'>[number];
  risks: JobResult<'risks'>[number];
}

/** Enough for the trades of a job to share their work, and few enough that an edit redoes little. */
const MOST_IN_A_CHUNK = 25;

/** A whole book under each model, in a few jobs. Gives those, and one trade's part of its own job. */
export function useChunks<Name extends keyof Parts>(
  name: Name,
  trades: Trade[],
  models: ModelId[],
): { jobs: Job<unknown>[]; of(trade: number, model: number): Job<Parts[Name]> } {
  const size = clamp(Math.ceil(trades.length / POOL_SIZE), 1, MOST_IN_A_CHUNK);
  const chunks = range(Math.ceil(trades.length / size)).map((n) => trades.slice(n * size, (n + 1) * size));
  const jobs = useJobs(
    name,
    chunks.flatMap((chunk) => models.map((model) => ({ trades: chunk, model }) as JobArgs<Name>)),
    (args) => `${args.model} ${args.trades.map(({ id }) => id)}`,
  );
  return {
    jobs,
    of(trade, model) {
      const job = jobs[Math.floor(trade / size) * models.length + model];
      return { ...job, data: (job.data as Parts[Name][] | undefined)?.[trade % size] };
    },
  };
}
