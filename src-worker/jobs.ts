// Everything that the page asks of a worker.
import { calibrateWhole, stageWarnings } from './analysis/calibration.ts';
import { pictureDensities } from './analysis/densities.ts';
import { reportCalibration } from './analysis/fit.ts';
import { priceLadder, valueTrades } from './analysis/ladder.ts';
import { summariseMarket } from './analysis/market-summary.ts';
import { proposeRepair } from './analysis/repair.ts';
import { compareSmiles } from './analysis/smiles.ts';
import { pictureSurface } from './analysis/surfaces.ts';
import { fixingDates, picturePayoff, priceTicket } from './analysis/ticket.ts';
import type { Context } from './models/context.ts';
import { instant, type Task } from './numerics/task.ts';
import type { ModelId } from './workspace/model-schema.ts';
import { picturePaths, planBatches, runBatches } from './analysis/paths.ts';
import { mimicSchobelZhu } from './analysis/mimic.ts';
import { splitVariance } from './analysis/rates.ts';
import { forwardSmile, smileAfterMove } from './analysis/smile-dynamics.ts';
import type { MixingSearch } from './models/slv/mixing.ts';
import type { Trade } from './workspace/trade-schema.ts';
import { backTest } from './analysis/risk/hedging.ts';
import { greekProfile, quoteBuckets, scenarioProfits, tradeRisk } from './analysis/risk/reports.ts';
import { reportHtml } from './analysis/validation/html.ts';
import { validateModels, type ValidationReport } from './analysis/validation/validate.ts';
import { groupWarnings } from './workspace/warning-groups.ts';
import type { Workspace } from './workspace/schema.ts';

type Job<Args, Result> = (context: Context, args: Args) => Task<Result>;
type NoArgs = Record<string, never>;

const atOnce =
  <Args, Result>(compute: (context: Context, args: Args) => Result): Job<Args, Result> =>
  (context, args) =>
    instant(() => compute(context, args));

function* calibrate(context: Context, { model }: { model: ModelId }) {
  const calibration = yield* calibrateWhole(context, model);
  const stages = calibration.stages.map(({ name, frames, milliseconds, warnings }) => ({
    name,
    frames,
    milliseconds,
    warnings: groupWarnings(warnings).length,
  }));
  const searches = (calibration.stages.find(({ name }) => name === 'mixing')?.value ?? []) as MixingSearch[];
  return { stages, searches, parameters: calibration.parameters, warnings: stageWarnings(calibration) };
}

export const JOBS = {
  market: atOnce<NoArgs, ReturnType<typeof summariseMarket>>(summariseMarket),
  repair: (context: Context, _: NoArgs) => proposeRepair(context),
  smiles: compareSmiles,
  calibrate,
  fit: (context: Context, { model }: { model: ModelId }) => reportCalibration(context, model, true),
  surface: pictureSurface,
  densities: pictureDensities,
  price: priceTicket,
  payoff: atOnce(picturePayoff),
  fixings: atOnce(fixingDates),
  ladder: priceLadder,
  pathPlan: planBatches,
  batches: runBatches,
  paths: picturePaths,
  values: (context: Context, { model, trades }: { model: ModelId; trades: Trade[] }) =>
    valueTrades(context, model, trades),
  risk: tradeRisk,
  buckets: quoteBuckets,
  profile: greekProfile,
  scenarios: scenarioProfits,
  hedge: backTest,
  validate: (context: Context, { models, trades }: { models: ModelId[]; trades: Trade[] }) =>
    validateModels({ ...context, workspace: { ...context.workspace, trades } }, { models }),
  report: atOnce((_, { workspace, report }: { workspace: Workspace; report: ValidationReport }) =>
    reportHtml(workspace, report),
  ),
  forwardSmile,
  smileAfterMove,
  varianceSplit: splitVariance,
  mimic: (context: Context, _: { model: 'lv-hw' }) => mimicSchobelZhu(context),
};

export type JobName = keyof typeof JOBS;
export type JobArgs<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobResult<Name extends JobName> =
  ReturnType<(typeof JOBS)[Name]> extends Generator<unknown, infer Result, void> ? Result : never;
