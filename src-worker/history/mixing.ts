// Mixing from history (Zhu, Tian, Lee, Luo, Owens and Lo, 2014): the mixing at which the model's risk reversal follows
// spot as the market's has.
import type { Warning } from '../format/errors.ts';
import { type When, whenLabel } from '../format/when.ts';
import type { Context } from '../models/context.ts';
import { MODELS } from '../models/registry.ts';
import { linspace } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import type { MixingKey } from '../workspace/model-schema.ts';
import { type BetaCurve, betaCurves, estimateMixing, type MixingEstimate } from './beta-curve.ts';
import { dataWarnings, estimateWarnings } from './doubts.ts';
import { gatherEvidence, type TenorEvidence } from './evidence.ts';
import { standardErrorOf } from './regression.ts';

const DRAWN_MIXINGS = linspace(0, 1, 21);
const CAVEAT = 'That is what the market did, not what barriers trade at.';

/** It has no mixing where the model's beta at this tenor hardly depends on one. */
export interface HistoryTenorReport extends Partial<MixingEstimate> {
  expiry: When;
  /** The rows that have both a spot and a risk reversal. */
  days: number;
  /** Those passed over, because they repeat the row before. */
  staleDays: number;
  /** ∂RR25/∂ln S in decimals, restated for today's butterfly and ATM vol. */
  riskReversalBeta: number;
  standardError: number;
  localVolBeta: number;
}

export interface HistoryReport extends MixingEstimate {
  model: MixingKey;
  /** The answer in words. */
  summary: string;
  /** By rising tenor. */
  tenors: HistoryTenorReport[];
  warnings: Warning[];
}

export interface TenorPicture {
  label: string;
  /** Each change: of ln S, and of the risk reversal restated for today's smile. A weight under 1 marks an outlier. */
  changes: { spot: number; reversal: number; weight: number; date?: string }[];
  /** The model's beta at even steps of mixing, from 0 to 1. */
  curve: number[];
}

/** A report with a picture for each of its tenors, or else what is missing. */
export type HistoryFinding =
  | { report: HistoryReport; pictures: TenorPicture[]; missing?: undefined }
  | { report?: undefined; pictures?: undefined; missing: string };

function summaryOf({ mixing, low, high, outside, rejectsAll }: MixingEstimate, name: string): string {
  const [value, from, to] = [mixing, low, high].map((share) => share.toFixed(2));
  const followed = outside === 'above' ? 'more' : 'less';
  return rejectsAll
    ? `The risk reversal has followed spot ${followed} than it does under ${name} at any mixing; the nearest is ${value}. ${CAVEAT}`
    : `The risk reversal has followed spot most like ${name} at a mixing of ${value}, with a 95% interval of ${from} to ${to}. ${CAVEAT}`;
}

function pictureOf({ workspace }: Context, tenor: TenorEvidence, curve: BetaCurve): TenorPicture {
  return {
    label: whenLabel(tenor.expiry),
    changes: tenor.changes.map(({ row, spot, reversal, convexity = 1 }, i) => ({
      spot,
      reversal: (reversal * tenor.convexity) / convexity,
      weight: tenor.slope.weights[i],
      date: workspace.history?.dates?.[row],
    })),
    curve: DRAWN_MIXINGS.map(curve),
  };
}

export function* mixingFromHistory(context: Context, { model }: { model: MixingKey }): Task<HistoryFinding> {
  const { name } = MODELS[model];
  const { tenors, missing, warnings } = yield* gatherEvidence(context);
  if (missing) return { missing };
  const curves = yield* betaCurves(context, model, tenors);
  if (!curves)
    return { missing: `At some mixing, the smile of ${name} has no 25-delta strikes at the history’s tenors.` };
  const overall = estimateMixing(tenors, curves);
  if (!overall)
    return {
      missing: `Under ${name} on this market the risk reversal’s beta hardly depends on the mixing, so no history can tell it. Its vol of vol may be too small.`,
    };
  const byTenor = tenors.map((tenor, n) => estimateMixing([tenor], [curves[n]]));
  const labelled = byTenor.flatMap((estimate, n) =>
    estimate ? [{ ...estimate, label: whenLabel(tenors[n].expiry) }] : [],
  );
  const report: HistoryReport = {
    model,
    ...overall,
    summary: summaryOf(overall, name),
    tenors: tenors.map(({ expiry, days, stale, beta, errors, localVolBeta }, n) => ({
      expiry,
      days,
      staleDays: stale,
      riskReversalBeta: beta,
      standardError: standardErrorOf(errors),
      localVolBeta,
      ...byTenor[n],
    })),
    warnings: [...estimateWarnings(name, overall, labelled), ...dataWarnings(context, tenors), ...warnings],
  };
  return { report, pictures: tenors.map((tenor, n) => pictureOf(context, tenor, curves[n])) };
}
