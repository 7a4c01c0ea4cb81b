// A model's betas against its mixing, and the mixings that a history allows on such a curve.
import type { Context } from '../models/context.ts';
import { largest, last, linspace, minimumBy, range, smallest } from '../numerics/arrays.ts';
import { lagrangeStencil, readStencil } from '../numerics/interpolation.ts';
import type { Task } from '../numerics/task.ts';
import type { MixingKey } from '../workspace/model-schema.ts';
import { withValueAt } from '../workspace/parse.ts';
import { scaledGrid } from '../workspace/settings.ts';
import { modelBetas } from './contradiction.ts';
import { MODEL_ERROR, pool, type TenorEvidence } from './evidence.ts';

/** On EURUSD 2012, a cubic through these misses `slv`'s beta by under 0.001. */
const SOLVED = linspace(0, 1, 6);
/** On EURUSD 2012 the whole grid moves no beta by 0.005. */
const GRID_SCALE = 0.5;
/** A curve is searched in thousandths. */
const SEARCHED = range(1001).map((step) => step / 1000);
/** Mixing must change the beta by several times the model's own error, as a share of local vol's. */
const LEAST_SPAN = 5 * MODEL_ERROR;

/** ∂RR25/∂ln S at a mixing. */
export type BetaCurve = (mixing: number) => number;

export interface MixingEstimate {
  mixing: number;
  /** The mixings that the history does not reject, at 19 in 20. Where it rejects all, both are the nearest. */
  low: number;
  high: number;
  /** The history's beta is above or below all that the mixings give, so `mixing` is only the nearest. */
  outside?: 'above' | 'below';
  /** It is so far outside that every mixing is rejected. */
  rejectsAll?: boolean;
}

/** One curve a tenor. Undefined if the model has no beta at one of them. */
export function* betaCurves(
  context: Context,
  model: MixingKey,
  tenors: TenorEvidence[],
): Task<BetaCurve[] | undefined> {
  const settings = { ...context.settings, pde: scaledGrid(context.settings.pde, GRID_SCALE) };
  const solved: number[][] = [];
  for (const mixing of SOLVED) {
    const workspace = withValueAt(context.workspace, ['models', model, 'mixing'], mixing);
    const betas = yield* modelBetas({ ...context, workspace, settings }, model, tenors);
    if (!betas) return undefined;
    solved.push(betas);
    yield { stage: 'history', fraction: solved.length / SOLVED.length };
  }
  return tenors.map((_, n) => {
    const betas = solved.map((row) => row[n]);
    return (mixing) => readStencil(lagrangeStencil(SOLVED, mixing, 4), betas);
  });
}

/** From these tenors together. Undefined where the beta hardly depends on mixing. */
export function estimateMixing(tenors: Parameters<typeof pool>[0], curves: BetaCurve[]): MixingEstimate | undefined {
  const { shareOf, share, margin } = pool(tenors);
  const points = SEARCHED.map((mixing) => ({ mixing, miss: shareOf(curves.map((curve) => curve(mixing))) - share }));
  const misses = points.map(({ miss }) => miss);
  if (largest(misses) - smallest(misses) < LEAST_SPAN) return undefined;
  const isOutside = largest(misses) < 0 || smallest(misses) > 0;
  const [best, end] = [points, [points[0], last(points)]].map((some) => minimumBy(some, ({ miss }) => Math.abs(miss)));
  // A curve is level at its ends, where a ripple of the grid's must not pass for a peak.
  const { mixing } = isOutside && Math.abs(end.miss - best.miss) < MODEL_ERROR ? end : best;
  const allowed = points.filter(({ miss }) => Math.abs(miss) <= margin).map((point) => point.mixing);
  return {
    mixing,
    low: smallest([mixing, ...allowed]),
    high: largest([mixing, ...allowed]),
    ...(largest(misses) < 0 && { outside: 'above' }),
    ...(smallest(misses) > 0 && { outside: 'below' }),
    ...(!allowed.length && { rejectsAll: true }),
  };
}
