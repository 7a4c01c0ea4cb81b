// How the factor's fitted parameters follow each quote. A bucket's refit is Σ ∂pv/∂parameter · ∂parameter/∂quote, so it
// takes a recalibration for each parameter that acts in a trade's life, and only the factor's own fit for each quote.
import type { Path } from '../../format/errors.ts';
import type { Market } from '../../market/market.ts';
import { periodEnds } from '../../market/timeline.ts';
import { last } from '../../numerics/arrays.ts';
import type { Progress, Task } from '../../numerics/task.ts';
import type { ModelSettings } from '../../workspace/model-schema.ts';
import { valueAt, withValueAt } from '../../workspace/parse.ts';
import { refitAfter } from '../refit.ts';
import type { RiskRun } from '../revaluer.ts';
import type { Shock } from '../shocks.ts';

export interface Bumped {
  shock: Shock;
  step: number;
}

export interface FittedParameter {
  /** It acts on nothing before this time, on the model's clock. */
  from: number;
  /** ∂parameter/∂quote, for each move of the quotes. */
  slopes: number[];
  /** It alone, moved by a share of its size. */
  bumped(share: number): Bumped;
}

function numberPaths(value: unknown, path: Path = []): Path[] {
  if (typeof value === 'number') return [path];
  if (typeof value !== 'object' || !value) return [];
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return entries.flatMap(([key, inner]) => numberPaths(inner, [...path, key]));
}

function actsFrom({ timeline }: Market, { heston }: ModelSettings, [, list, period]: Path): number {
  if (list !== 'periods' || !heston?.periods) return 0;
  return periodEnds(timeline, heston.periods, ['models', 'heston', 'periods'])[Number(period) - 1] ?? 0;
}

/** A correlation moves toward zero, away from its bounds. */
function sizeOf(path: Path, value: number): number {
  const isCorrelation = last(path) === 'rho' || last(path) === 'correlation';
  if (isCorrelation) return value > 0 ? -1 : 1;
  return value;
}

/** The parameters that any of the moves changes. The fit itself is repeated, so its bounds and penalties act as in an edit. */
export function* fittedParameters(
  { base, model }: RiskRun,
  inForce: ModelSettings,
  moves: Bumped[],
  report: (share: number) => Progress,
): Task<FittedParameter[]> {
  const fits: ModelSettings[] = [];
  for (const { shock } of moves) {
    fits.push((yield* refitAfter(base, model, inForce, shock)) ?? inForce);
    yield report(fits.length / moves.length);
  }
  return numberPaths(inForce).flatMap((path) => {
    const value = valueAt(inForce, path) as number;
    const size = sizeOf(path, value);
    const slopes = fits.map((fit, m) => ((valueAt(fit, path) as number) - value) / moves[m].step);
    if (!size || slopes.every((slope) => slope === 0)) return [];
    const bumped = (share: number): Bumped => ({
      step: share * size,
      shock: { parameters: withValueAt(inForce, path, value + share * size) },
    });
    return [{ from: actsFrom(base.market, inForce, path), slopes, bumped }];
  });
}
