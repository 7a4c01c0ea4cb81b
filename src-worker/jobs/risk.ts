// Jobs on a book's risk, and the validation of its models.
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import type { Trade } from '../products/registry.ts';
import { quoteBuckets, withTotals, type BucketRequest } from '../risk/buckets/buckets.ts';
import { mapVega } from '../risk/buckets/vega-map.ts';
import { explainChange } from '../risk/explain/explain.ts';
import { backTest } from '../risk/hedging.ts';
import { mapRisk } from '../risk/map/risk-map.ts';
import { bookRisk, greekProfile, scenarioProfits } from '../risk/reports.ts';
import { validateModels } from '../validation/validate.ts';
import { job } from './job.ts';

function* buckets(context: Context, request: BucketRequest) {
  return withTotals(context, yield* quoteBuckets(context, request));
}

const validate = (context: Context, { models, trades }: { models: ModelId[]; trades: Trade[] }) =>
  validateModels({ ...context, workspace: { ...context.workspace, trades } }, { models });

export const RISK_JOBS = {
  risks: job(bookRisk, { priority: 'risk', modelsIn: ['model'] }),
  buckets: job(buckets, { priority: 'risk', modelsIn: ['model'] }),
  vegaMap: job(mapVega, { priority: 'risk', modelsIn: ['model'] }),
  riskMap: job(mapRisk, { priority: 'risk', modelsIn: ['model'] }),
  explain: job(explainChange, { priority: 'risk', modelsIn: ['model'] }),
  scenarios: job(scenarioProfits, { priority: 'risk', modelsIn: ['model'] }),
  hedge: job(backTest, { priority: 'risk', modelsIn: ['hedgers', 'world'] }),
  profile: job(greekProfile, { priority: 'last', modelsIn: ['model'] }),
  validate: job(validate, { priority: 'risk', modelsIn: ['models'], reads: ['triangle'] }),
};
