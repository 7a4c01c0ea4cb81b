// Heston's parameters by bounded Levenberg-Marquardt: first one set for all times, then a set for each period.
import type { Heston } from '../../engines/factors/square-root.ts';
import type { Warning } from '../../format/errors.ts';
import { whenLabel } from '../../format/when.ts';
import type { Market } from '../../market/market.ts';
import { periodEnds } from '../../market/timeline.ts';
import { clamp, dot, last, mean, minimumBy, range, rootMeanSquare, thin } from '../../numerics/arrays.ts';
import { levenbergMarquardt } from '../../numerics/least-squares.ts';
import type { Task } from '../../numerics/task.ts';
import type { HestonPeriodSpec, ModelSettings } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import { boundWarnings, type Fitted } from '../parameter-bounds.ts';
import type { Stage } from '../stages.ts';
import { withLeastSmile } from './least-smile.ts';
import {
  assembleHeston,
  boundsOf,
  chooseUnknowns,
  indexOf,
  keyAt,
  PERIOD_KEYS,
  periodOf,
  SYMBOLS,
  toFit,
  type Unknowns,
} from './parameters.ts';
import { buildProblem, type HestonProblem } from './problem.ts';
import { HestonTargets } from './targets.ts';

type HestonSpec = NonNullable<ModelSettings['heston']>;

export interface HestonFit {
  heston: Heston;
  /** The same, in the workspace's shape. */
  parameters: HestonSpec;
  /** Those that were fitted and bear on prices, with their bounds. */
  fitted: Fitted[];
}

const MOST_PERIODS = 12;
/** The share of the progress bar that the one-period fit takes before a term structure. */
const FIRST_SHARE = 0.3;

type Held = Unknowns['held'];

/** Candidates that span slow and fast reversion, around the variance at each end of the market and the sign of its skew. */
function startingPoints({ expiries }: Market, vol: number): number[][] {
  const skew = mean(expiries.map(({ points, atmVol }) => (last(points).vol - points[0].vol) / atmVol));
  const rho = clamp(1.2 * skew, -0.7, 0.7);
  const v0 = expiries[0].atmVol ** 2;
  const theta = 1.2 * last(expiries).atmVol ** 2;
  const candidates = [
    { kappa: 1, xi: 1.5 },
    { kappa: 1, xi: 4 },
    { kappa: 3, xi: 4 },
    { kappa: 3, xi: 8 },
  ];
  return candidates.map(({ kappa, xi }) => [v0, kappa, theta, xi * vol, rho]);
}

function periodSpecs({ expiries, spec: market }: Market, spec: HestonSpec): HestonPeriodSpec[] {
  if (spec.periods) return spec.periods;
  return spec.termStructure === false
    ? [{}]
    : thin(expiries, MOST_PERIODS).map(({ row }) => ({ until: market.quotes[row].expiry }));
}

/** The fitted parameters that bear on prices. With next to no vol of vol, only the variances do. */
function fittedParameters(
  values: number[],
  held: Held,
  specs: HestonPeriodSpec[],
  ends: number[],
  vol: number,
): Fitted[] {
  return values.flatMap((value, index) => {
    const key = keyAt(index);
    const isVariance = key === 'v0' || key === 'theta';
    const isStill = !isVariance && values[indexOf('xi', periodOf(index))] < 0.05 * vol;
    if (held[index] !== undefined || isStill) return [];
    const until = specs.length > 1 ? specs[periodOf(index)]?.until : undefined;
    const period = until === undefined ? undefined : whenLabel(until);
    // v₀ counts with the first period.
    const acts = Math.max(0, periodOf(index));
    return [
      { name: SYMBOLS[key], value, bounds: boundsOf(index, vol), period, span: [ends[acts - 1] ?? 0, ends[acts]] },
    ];
  });
}

export const hestonBoundWarnings = (fitted: Fitted[]): Warning[] => boundWarnings("Heston's fit", fitted);

/** One run of the optimiser, which takes the progress from `from` to `to`. */
function* descend(
  targets: HestonTargets,
  problem: HestonProblem,
  { label, from, to }: { label: string; from: number; to: number },
): Task<number[]> {
  let reached = problem.start as Float64Array;
  for (const { x, residuals, damping, iteration } of levenbergMarquardt(problem)) {
    reached = x;
    const error = 1e4 * targets.typicalVol * rootMeanSquare(residuals.subarray(0, targets.count));
    const fraction = to - (to - from) * 0.8 ** (iteration + 1);
    yield { stage: 'heston', fraction, frame: { label, error, damping } };
  }
  return problem.values(reached);
}

function cheapestStart(problems: HestonProblem[]): HestonProblem {
  const costs = problems.map((problem) => {
    const residuals = problem.residuals(Float64Array.from(problem.start));
    return dot(residuals, residuals);
  });
  return problems[minimumBy(range(costs.length), (k) => costs[k])];
}

function resumedFrom({ v0, periods }: Heston, { leaders }: Unknowns): Partial<HestonProblem> {
  const values = [v0, ...periods.flatMap((period) => PERIOD_KEYS.map((key) => period[key]))];
  return { start: leaders.map((index) => toFit(index, values[index])), damping: 1e-7, stall: 5e-4, maxIterations: 12 };
}

function* fitUnknowns(
  market: Market,
  targets: HestonTargets,
  { ends, held, byPeriod, nearby }: { ends: number[]; held: Held; byPeriod: boolean; nearby?: Heston },
): Task<number[]> {
  // A market of few expiries leaves κ and θ open, so it is held nearer its start.
  const pull = market.expiries.length < 3 ? 3e-3 : 2e-5;
  const inEveryPeriod = (one: number[]): number[] => held.map((value, index) => value ?? one[indexOf(keyAt(index), 0)]);
  // While no period is held, one period stands for them all at a fraction of the cost.
  const isMerged = held.slice(1).every((value) => value === undefined);
  const shared = isMerged ? chooseUnknowns([Infinity], held.slice(0, 5), true) : chooseUnknowns(ends, held, true);
  const starts = startingPoints(market, targets.typicalVol).map(inEveryPeriod);
  const best = cheapestStart(starts.map((start) => buildProblem(targets, shared, start, pull)));
  const first = { ...best, stall: byPeriod ? 1e-2 : 1e-5, maxIterations: 60 };
  const found = yield* descend(targets, first, { label: 'One period', from: 0, to: byPeriod ? FIRST_SHARE : 1 });
  const constant = isMerged ? inEveryPeriod(found) : found;
  if (!byPeriod) return constant;
  const unknowns = chooseUnknowns(ends, held, false);
  const problem = buildProblem(targets, unknowns, constant, pull);
  // Barrier prices change along valleys where the cost barely does, so an early stop would make them jump as a quote moves.
  const second = { ...problem, stall: 1e-7, maxIterations: 80, ...(nearby && resumedFrom(nearby, unknowns)) };
  return yield* descend(targets, second, { label: 'Term structure', from: FIRST_SHARE, to: 1 });
}

function* fitHeston(
  market: Market,
  spec: HestonSpec,
  nearby?: Heston,
): Task<{ value: HestonFit; warnings: Warning[] }> {
  const given = periodSpecs(market, spec);
  const ends = periodEnds(market.timeline, given, ['models', 'heston', 'periods']);
  const { periods: specs, warnings } = withLeastSmile(market, given, ends);
  const held = [spec.v0, ...specs.flatMap((period) => PERIOD_KEYS.map((key) => period[key]))];
  let values = held as number[];
  let fitted: Fitted[] = [];
  if (held.includes(undefined)) {
    const targets = new HestonTargets(market.expiries);
    const byPeriod = ends.length > 1 && spec.termStructure !== false;
    values = yield* fitUnknowns(market, targets, { ends, held, byPeriod, nearby });
    fitted = fittedParameters(values, held, specs, ends, targets.typicalVol);
    warnings.push(...hestonBoundWarnings(fitted));
  }
  const heston = assembleHeston(values, ends);
  const periods = heston.periods.map(({ kappa, theta, xi, rho }, p) => ({ ...specs[p], kappa, theta, xi, rho }));
  return { value: { heston, parameters: { ...spec, v0: heston.v0, periods }, fitted }, warnings };
}

export function calibrateHeston({
  workspace,
  market,
  marketKey,
  cache,
  nearbyHeston,
}: Context): Task<Stage<HestonFit>> {
  const spec = workspace.models?.heston ?? {};
  return cache.stage('heston', [marketKey, spec, !nearbyHeston], () => fitHeston(market, spec, nearbyHeston));
}
