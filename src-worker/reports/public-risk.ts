// The library's functions on a book's risk.
import type { Warning } from '../format/errors.ts';
import type { ModelId } from '../models/registry.ts';
import { finish } from '../numerics/task.ts';
import {
  reportBuckets,
  reportHedging,
  reportScenarios,
  shareBuckets,
  tradeNamed,
  withModelWarnings,
  type BucketReport,
  type HedgeOptions,
  type HedgeSummary,
  type ScenarioReport,
} from './desk.ts';
import { checkModels, openWorkspace, published } from './publishing.ts';
import { mapVega, type VegaMap } from '../risk/buckets/vega-map.ts';
import { explainChange, type Explanation } from '../risk/explain/explain.ts';
import { mapRisk, type RiskMap } from '../risk/map/risk-map.ts';
import { parseWorkspace } from '../workspace/parse.ts';
import type { Workspace } from '../workspace/schema.ts';
import { withoutJointTrades } from '../workspace/triangle.ts';

export type VegaMapReport = VegaMap & { warnings: Warning[] };

/** Every trade's sensitivity to every quote, their totals, and the vanillas that hedge those. */
export function buckets(workspace: Workspace | string, options: { model: ModelId }): BucketReport {
  const context = openWorkspace(workspace);
  return published(reportBuckets(context, [finish(shareBuckets(context, checkModels([options.model])[0]))]));
}

/** Where, in spot and time, the book is exposed to local vol. */
export function vegaMap(workspace: Workspace | string, options: { model: ModelId }): VegaMapReport {
  const [model] = checkModels([options.model]);
  const context = openWorkspace(workspace);
  const map = finish(mapVega(context, { model, trades: context.workspace.trades ?? [] }));
  const omitted = map.omitted.map((id) => ({
    code: 'no-adjoint',
    message: `Trade ${JSON.stringify(id)} has no adjoint under this model, and is left out.`,
  }));
  return published({ ...map, warnings: finish(withModelWarnings(context, model, omitted)) });
}

/** The book's profit in each of the workspace's scenarios. */
export const scenarios = (workspace: Workspace | string, options: { model: ModelId }): ScenarioReport =>
  published(finish(reportScenarios(openWorkspace(workspace), checkModels([options.model])[0])));

/** One trade's value, delta and gamma over spot and the days to its expiry. */
export function riskMap(workspace: Workspace | string, options: { trade: string; model: ModelId }): RiskMap {
  const [model] = checkModels([options.model]);
  const context = openWorkspace(workspace, options.trade);
  const trade = tradeNamed(context, options.trade);
  const map = finish(mapRisk(context, { trade, model }));
  return published({ ...map, warnings: finish(withModelWarnings(context, model, map.warnings, [trade])) });
}

/** A back-test of delta hedging one trade. */
export function hedge(workspace: Workspace | string, options: HedgeOptions): HedgeSummary {
  if (options.world !== undefined) checkModels([options.world]);
  return published(
    finish(reportHedging(openWorkspace(workspace, options.trade), { ...options, models: checkModels(options.models) })),
  );
}

/** The change in the trades' value from one workspace to another, by cause. */
export function explain(
  before: Workspace | string,
  after: Workspace | string,
  options: { model: ModelId },
): Explanation {
  const [model] = checkModels([options.model]);
  const context = openWorkspace(after);
  const explanation = finish(
    explainChange(context, {
      before: withoutJointTrades(parseWorkspace(before)),
      trades: context.workspace.trades ?? [],
      model,
    }),
  );
  return published({ ...explanation, warnings: finish(withModelWarnings(context, model, explanation.warnings)) });
}
