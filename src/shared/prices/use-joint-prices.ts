import { priceFromBatches } from '../../../src-worker/numerics/random/batches.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import type { JointPlan, JointPrice } from '../../../src-worker/triangle/price.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import type { JointModel } from '../../../src-worker/workspace/triangle.ts';
import { useJobs, type Job } from '../../state/jobs/use-job.ts';
import { useWholeWorkspace } from '../../state/workspace.ts';
import { usableRuns } from './simulated.ts';
import { RUNS } from './use-prices.ts';

export interface JointPrices {
  jobs: Job<unknown>[];
  /** By model, then by trade. */
  prices: ((JointPrice & JointPlan) | undefined)[][];
}

/** Trades on three pairs, with each model's batches spread over the pool. */
export function useJointPrices(trades: Trade[], among: readonly JointModel[], other?: Workspace): JointPrices {
  const current = useWholeWorkspace();
  const whole = other ?? current;
  const models = trades.length ? among : [];
  const ids = JSON.stringify(trades.map(({ id }) => id));
  const plans = useJobs(
    'jointPlan',
    models.map((model) => ({ trades, model })),
    ({ model }) => model + ids,
    whole,
  );
  // Most simulations need no shorter steps, so the batches do not wait to hear that.
  const halvingsOf = (plan?: JointPlan[]): number[][] =>
    plan?.some(({ halvings }) => halvings.some(Boolean)) ? plan.map(({ halvings }) => halvings) : [];
  const runs = useJobs(
    'jointBatches',
    models.flatMap((model, m) =>
      RUNS.map((batches) => ({ trades, model, batches, halvings: halvingsOf(plans[m].data) })),
    ),
    ({ model, batches }) => `${model} ${batches?.[0]} ${ids}`,
    whole,
  );
  const prices = plans.map(({ data: plan, fault }, m) => {
    const parts = usableRuns(runs.slice(m * RUNS.length, (m + 1) * RUNS.length));
    return trades.map((_, t) => {
      const estimates = parts.flatMap((part) => part[t] ?? []);
      if (!plan || fault || !estimates.length) return undefined;
      return { ...plan[t], ...priceFromBatches(estimates, plan[t].bias) };
    });
  });
  return { jobs: [...plans, ...runs], prices };
}
