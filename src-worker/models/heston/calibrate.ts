// Heston's parameters by bounded Levenberg-Marquardt: first one set for all times, then a set for each period.
import type { Heston } from '../../engines/dynamics.ts';
import type { Warning } from '../../format/errors.ts';
import { whenLabel } from '../../format/when.ts';
import type { Market } from '../../market/market.ts';
import { periodEnds } from '../../market/timeline.ts';
import { dot, last, mean, minimumBy, rootMeanSquare, thin } from '../../numerics/arrays.ts';
import { type LeastSquares, levenbergMarquardt } from '../../numerics/least-squares.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import type { Task } from '../../numerics/task.ts';
import type { HestonPeriodSpec, ModelSettings } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import { boundWarnings, type Fitted } from '../parameter-bounds.ts';
import type { Stage } from '../stages.ts';
import { withLeastSmile } from './least-smile.ts';
import { HestonTargets } from './targets.ts';

type HestonSpec = NonNullable<ModelSettings['heston']>;

export interface HestonFit {
  heston: Heston;
  /** The same, in the workspace's shape. */
  parameters: HestonSpec;
}

const KEYS = ['kappa', 'theta', 'xi', 'rho'] as const;
const SYMBOLS = ['v₀', 'κ', 'θ', 'ξ', 'ρ'];
const MOST_PERIODS = 12;
/** The cost of a unit change of ln κ, ln θ, ln ξ or ρ between neighbouring periods, as a relative error in one vol. */
const STIFFNESS = [0.03, 0.008, 0.012, 0.02];
/**
 * A term structure pays this much for each e-fold by which a period's Var[v]/E[v]² exceeds the limit. Beyond it the
 * variance sits at zero on most paths, which fits a smile but leaves nothing for a leverage function to work with.
 */
const DISPERSION_LIMIT = 9;
const DISPERSION_COST = 0.3;

/** The fit runs in ln v₀, ln κ, ln θ, ln ξ and ρ. A parameter's kind is −1 for v₀, else its place in KEYS. */
const kindOf = (parameter: number): number => (parameter === 0 ? -1 : (parameter - 1) % 4);
/** The ξ of the same period. */
const xiOf = (parameter: number): number => parameter - kindOf(parameter) + 2;
const toFit = (parameter: number, value: number): number =>
  kindOf(parameter) === 3 ? value : Math.log(Math.max(value, 1e-8));
const fromFit = (parameter: number, x: number): number => (kindOf(parameter) === 3 ? x : Math.exp(x));

function boundsOf(parameter: number, vol: number): [number, number] {
  const kind = kindOf(parameter);
  if (kind === 0) return [0.05, 40];
  if (kind === 2) return [0.01 * vol, 16 * vol];
  return kind === 3 ? [-0.95, 0.95] : [(vol / 12) ** 2, (8 * vol) ** 2];
}

const assemble = (values: number[], ends: number[]): Heston => ({
  v0: values[0],
  periods: ends.map((until, p) => ({
    until,
    kappa: values[4 * p + 1],
    theta: values[4 * p + 2],
    xi: values[4 * p + 3],
    rho: values[4 * p + 4],
  })),
});

interface Layout {
  ends: number[];
  /** Each parameter's value where it is held. */
  held: (number | undefined)[];
  /** The unknown that each parameter follows; −1 where it is held. */
  unknownOf: number[];
}

/** Least squares on the quotes, plus a pull toward `start` and between neighbouring periods. */
function buildProblem(
  targets: HestonTargets,
  { ends, held, unknownOf }: Layout,
  start: number[],
  pull: number,
): LeastSquares & { values(x: Float64Array): number[] } {
  const parameterOf = [...new Set(unknownOf)]
    .filter((unknown) => unknown >= 0)
    .sort((a, b) => a - b)
    .map((unknown) => unknownOf.indexOf(unknown));
  const size = parameterOf.length;
  const anchor = parameterOf.map((parameter) => toFit(parameter, start[parameter]));
  const values = (x: Float64Array): number[] =>
    unknownOf.map((unknown, parameter) => held[parameter] ?? fromFit(parameter, x[unknown]));
  // A period with no vol of vol says nothing of its neighbours' ξ and ρ.
  const isMute = (parameter: number): boolean => kindOf(parameter) >= 2 && held[xiOf(parameter)] === 0;
  const neighbours = unknownOf.flatMap((unknown, parameter) =>
    parameter > 4 && unknown !== unknownOf[parameter - 4] && !isMute(parameter) && !isMute(parameter - 4)
      ? [parameter]
      : [],
  );
  const dispersed = neighbours.length ? ends.map((_, p) => 4 * p + 3).filter((xi) => unknownOf[xi] >= 0) : [];
  const excess = (xi: number, kappa: number, p: number): number => {
    const { clock, variance } = targets.marketAt(ends[p]);
    return (
      DISPERSION_COST *
      Math.max(0, Math.log((xi * xi * decayIntegral(2 * kappa, clock)) / (variance * DISPERSION_LIMIT)))
    );
  };
  const firstExcess = targets.count + size + neighbours.length;
  const rows = firstExcess + dispersed.length;
  return {
    values,
    start: anchor,
    lower: parameterOf.map((parameter) => toFit(parameter, boundsOf(parameter, targets.typicalVol)[0])),
    upper: parameterOf.map((parameter) => toFit(parameter, boundsOf(parameter, targets.typicalVol)[1])),
    residuals(x) {
      const all = values(x);
      const residuals = new Float64Array(rows);
      targets.errors(assemble(all, ends), residuals);
      anchor.forEach((centre, j) => (residuals[targets.count + j] = pull * (x[j] - centre)));
      neighbours.forEach(
        (p, k) =>
          (residuals[targets.count + size + k] = STIFFNESS[kindOf(p)] * (toFit(p, all[p]) - toFit(p, all[p - 4]))),
      );
      dispersed.forEach((xi, k) => (residuals[firstExcess + k] = excess(all[xi], all[xi - 2], (xi - 3) / 4)));
      return residuals;
    },
    jacobian(x) {
      const all = values(x);
      const jacobian = new Float64Array(rows * size);
      const add = (row: number, parameter: number, slope: number): void => {
        if (unknownOf[parameter] >= 0) jacobian[row * size + unknownOf[parameter]] += slope;
      };
      targets.differentiate(assemble(all, ends), (quote, p, slope) =>
        add(quote, p, kindOf(p) === 3 ? slope : slope * all[p]),
      );
      parameterOf.forEach((parameter, j) => add(targets.count + j, parameter, pull));
      neighbours.forEach((p, k) =>
        [1, -1].forEach((sign) => add(targets.count + size + k, sign > 0 ? p : p - 4, sign * STIFFNESS[kindOf(p)])),
      );
      dispersed.forEach((xi, k) => {
        const [here, faster] = [1, 1 + 1e-6].map((scale) => excess(all[xi], scale * all[xi - 2], (xi - 3) / 4));
        add(firstExcess + k, xi, here > 0 ? 2 * DISPERSION_COST : 0);
        add(firstExcess + k, xi - 2, (faster - here) / 1e-6);
      });
      return jacobian;
    },
    maxStep: 1,
    enough: 1e-12,
  };
}

/** Candidates that span slow and fast reversion, around the variance at each end of the market and the sign of its skew. */
function startingPoints({ expiries }: Market, vol: number): number[][] {
  const skew = mean(expiries.map(({ points, atmVol }) => (last(points).vol - points[0].vol) / atmVol));
  const rho = Math.max(-0.7, Math.min(0.7, 1.2 * skew));
  return [
    [1, 1.5],
    [1, 4],
    [3, 4],
    [3, 8],
  ].map(([kappa, xi]) => [expiries[0].atmVol ** 2, kappa, 1.2 * last(expiries).atmVol ** 2, xi * vol, rho]);
}

function periodSpecs({ expiries, spec: market }: Market, spec: HestonSpec): HestonPeriodSpec[] {
  if (spec.periods) return spec.periods;
  return spec.termStructure === false
    ? [{}]
    : thin(expiries, MOST_PERIODS).map(({ row }) => ({ until: market.quotes[row].expiry }));
}

/** The fitted parameters that bear on prices. With next to no vol of vol, only the variances do. */
function fittedParameters(values: number[], held: Layout['held'], specs: HestonPeriodSpec[], vol: number): Fitted[] {
  return values.flatMap((value, parameter) => {
    const kind = kindOf(parameter);
    const isVariance = kind === -1 || kind === 1;
    const isStill = !isVariance && values[xiOf(parameter)] < 0.05 * vol;
    if (held[parameter] !== undefined || isStill) return [];
    const until = kind >= 0 && specs.length > 1 ? specs[(parameter - 1 - kind) / 4].until : undefined;
    const period = until === undefined ? undefined : whenLabel(until);
    return [{ name: SYMBOLS[kind + 1], value, bounds: boundsOf(parameter, vol), period }];
  });
}

function* fitHeston(market: Market, spec: HestonSpec): Task<{ value: HestonFit; warnings: Warning[] }> {
  const given = periodSpecs(market, spec);
  const ends = periodEnds(market.timeline, given, ['models', 'heston', 'periods']);
  const { periods: specs, warnings } = withLeastSmile(market, given, ends);
  const held = [spec.v0, ...specs.flatMap((period) => KEYS.map((key) => period[key]))];
  const layout = (shared: boolean): Layout => {
    const groups: number[] = [];
    const unknownOf = held.map((value, parameter) => {
      const group = shared ? kindOf(parameter) : parameter;
      return value !== undefined ? -1 : groups.includes(group) ? groups.indexOf(group) : groups.push(group) - 1;
    });
    return { ends, held, unknownOf };
  };
  let values = held as number[];
  if (held.includes(undefined)) {
    const targets = new HestonTargets(market.expiries);
    // A market of few expiries leaves κ and θ open, so it is held nearer its start.
    const pull = market.expiries.length < 3 ? 3e-3 : 2e-5;
    let iteration = 0;
    const run = function* (
      problem: ReturnType<typeof buildProblem>,
      label: string,
      from: number,
      span: number,
    ): Task<number[]> {
      let reached = problem.start as Float64Array;
      for (const { x, residuals, damping } of levenbergMarquardt(problem)) {
        const error = 1e4 * targets.typicalVol * rootMeanSquare(residuals.subarray(0, targets.count));
        reached = x;
        yield { stage: 'heston', fraction: from + span * (1 - 0.8 ** ++iteration), frame: { label, error, damping } };
      }
      return problem.values(reached);
    };
    // While no period is held, one period stands for them all at a fraction of the cost.
    const merged = held.slice(1).every((value) => value === undefined);
    const constant = merged
      ? { ends: [Infinity], held: held.slice(0, 5), unknownOf: layout(true).unknownOf.slice(0, 5) }
      : layout(true);
    const repeat = (five: number[]): number[] => held.map((value, parameter) => value ?? five[kindOf(parameter) + 1]);
    const candidates = startingPoints(market, targets.typicalVol).map((start) =>
      buildProblem(targets, constant, repeat(start), pull),
    );
    const costs = candidates
      .map((problem) => problem.residuals(Float64Array.from(problem.start)))
      .map((residuals) => dot(residuals, residuals));
    const best = minimumBy(candidates, (problem) => costs[candidates.indexOf(problem)]);
    const byPeriod = ends.length > 1 && spec.termStructure !== false;
    values = yield* run(
      { ...best, stall: byPeriod ? 1e-2 : 1e-5, maxIterations: 60 },
      'One period',
      0,
      byPeriod ? 0.3 : 1,
    );
    if (merged) values = repeat(values);
    // Barrier prices change along valleys where the cost barely does, so an early stop would make them jump as a quote moves.
    if (byPeriod)
      values = yield* run(
        { ...buildProblem(targets, layout(false), values, pull), stall: 1e-7, maxIterations: 80 },
        'Term structure',
        0.3,
        0.7,
      );
    warnings.push(...boundWarnings("Heston's fit", fittedParameters(values, held, specs, targets.typicalVol)));
  }
  const heston = assemble(values, ends);
  const periods = heston.periods.map(({ kappa, theta, xi, rho }, p) => ({ ...specs[p], kappa, theta, xi, rho }));
  return { value: { heston, parameters: { ...spec, v0: heston.v0, periods } }, warnings };
}

export function calibrateHeston({ workspace, market, marketKey, cache }: Context): Task<Stage<HestonFit>> {
  const spec = workspace.models?.heston ?? {};
  return cache.stage('heston', [marketKey, spec], () => fitHeston(market, spec));
}
