// Everything that the page asks of a worker.
import { bookTrade } from './contracts/booking.ts';
import { groupWarnings } from './format/warning-groups.ts';
import { descent } from './methods/descent.ts';
import { dupireParts } from './methods/dupire.ts';
import { forwardParts } from './methods/fokker-planck.ts';
import { latticeErrors, latticeParts } from './methods/lattice.ts';
import { bridgedPath, pathErrors, pointSets } from './methods/monte-carlo.ts';
import { rollback } from './methods/rollback.ts';
import type { Context } from './models/context.ts';
import { mimicSchobelZhu } from './models/hybrids/schobel-zhu.ts';
import type { MixingFit } from './models/leverage/mixing.ts';
import type { ModelId } from './models/registry.ts';
import { instant, type Task } from './numerics/task.ts';
import { pictureDensities } from './pictures/densities.ts';
import { pictureGaps } from './pictures/gap-map.ts';
import { picturePayoff } from './pictures/payoff.ts';
import { pictureRealisedVol } from './pictures/realised-vol.ts';
import { picturePaths } from './pictures/sample-paths.ts';
import { forwardSmile, smileAfterMove } from './pictures/smile-dynamics.ts';
import { compareSmiles } from './pictures/smiles.ts';
import { pictureSurface } from './pictures/surfaces.ts';
import { pictureSurvivors } from './pictures/survivors.ts';
import { splitVariance } from './pictures/variance-split.ts';
import { calibrateWhole, stageWarnings } from './pricing/calibration.ts';
import { priceLadder, priceTradeLadder, valueTrades } from './pricing/ladder.ts';
import { planBatches, runBatches } from './pricing/simulation.ts';
import { solveFor } from './pricing/solve.ts';
import { fixingDates, priceMany, priceTicket } from './pricing/ticket.ts';
import type { Trade } from './products/registry.ts';
import { proposeRepair, type RepairMethod } from './repair/repair.ts';
import { reportCalibration } from './reports/fit.ts';
import { summariseMarket } from './reports/market-summary.ts';
import { rankModel } from './reports/ranking.ts';
import { summariseTriangle, type TriangleSummary } from './reports/triangle.ts';
import { readVol } from './reports/vol.ts';
import { quoteBuckets, withTotals, type BucketRequest } from './risk/buckets/buckets.ts';
import { mapVega } from './risk/buckets/vega-map.ts';
import { explainChange } from './risk/explain/explain.ts';
import { backTest } from './risk/hedging.ts';
import { bookRisk, greekProfile, scenarioProfits } from './risk/reports.ts';
import { jointGreeks } from './triangle/greeks.ts';
import { correlationMap, jointLaw } from './triangle/pictures.ts';
import { claimsOf, planJoint, runJoint, type JointRequest, type Run } from './triangle/price.ts';
import { openTriangle, type Triangle } from './triangle/triangle.ts';
import { reportHtml } from './validation/html.ts';
import { validateModels, type ValidationReport } from './validation/validate.ts';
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
  const mixingFit = calibration.stages.find(({ name }) => name === 'mixing')?.value as MixingFit | undefined;
  return { stages, mixingFit, parameters: calibration.parameters, warnings: stageWarnings(calibration) };
}

const onTriangle = <Args, Result>(compute: (triangle: Triangle, args: Args) => Task<Result>): Job<Args, Result> =>
  function* (context, args) {
    return yield* compute(yield* openTriangle(context), args);
  };

const JOINT_JOBS = {
  jointSummary: onTriangle<NoArgs, TriangleSummary>(summariseTriangle),
  jointCorrelation: onTriangle(correlationMap),
  jointLaw: onTriangle(jointLaw),
  jointPlan: onTriangle(planJoint),
  jointBatches: onTriangle((triangle, { trades, ...run }: JointRequest & Omit<Run, 'claims'>) =>
    runJoint(triangle, { ...run, claims: trades.map((trade) => claimsOf(triangle, trade)) }),
  ),
  jointGreeks: onTriangle(jointGreeks),
};

const METHOD_JOBS = {
  dupireParts: atOnce(dupireParts),
  latticeParts,
  latticeErrors,
  forwardParts,
  descent,
  pointSets: atOnce(pointSets),
  bridgedPath: atOnce(bridgedPath),
  pathErrors,
  rollback,
};

export type MethodPicture = keyof typeof METHOD_JOBS;

export const JOBS = {
  ...METHOD_JOBS,
  ...JOINT_JOBS,
  market: atOnce<NoArgs, ReturnType<typeof summariseMarket>>(summariseMarket),
  repair: (context: Context, { method }: { method: RepairMethod }) => proposeRepair(context, method),
  smiles: compareSmiles,
  calibrate,
  fit: (context: Context, { model }: { model: ModelId }) => reportCalibration(context, model, true),
  surface: pictureSurface,
  densities: pictureDensities,
  price: priceTicket,
  payoff: atOnce(picturePayoff),
  fixings: atOnce(fixingDates),
  ladder: priceLadder,
  tradeLadder: priceTradeLadder,
  gapMap: pictureGaps,
  survivors: pictureSurvivors,
  pathPlan: planBatches,
  batches: runBatches,
  paths: picturePaths,
  realisedVol: pictureRealisedVol,
  values: (context: Context, { model, trades }: { model: ModelId; trades: Trade[] }) =>
    valueTrades(context, model, trades),
  prices: priceMany,
  solve: solveFor,
  book: atOnce(({ market }, { trades }: { trades: Trade[] }) => trades.map((trade) => bookTrade(trade, market))),
  vol: atOnce(readVol),
  rank: rankModel,
  risks: bookRisk,
  *buckets(context: Context, request: BucketRequest) {
    return withTotals(context, yield* quoteBuckets(context, request));
  },
  vegaMap: mapVega,
  explain: explainChange,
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
