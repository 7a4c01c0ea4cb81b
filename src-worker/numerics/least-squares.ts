import { clamp, dot } from './arrays.ts';
import { cholesky, choleskySolve } from './linear-algebra.ts';
import { finish } from './task.ts';

export interface LeastSquares {
  start: ArrayLike<number>;
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
  residuals(x: Float64Array): Float64Array;
  /** ∂residual/∂x by rows, at the point last given to `residuals`. By forward differences when absent. */
  jacobian?(x: Float64Array): Float64Array;
  maxIterations?: number;
  /** Stop once the sum of squares is this small. */
  enough?: number;
  /** Stop once an iteration lowers the sum of squares by less than this share. */
  stall?: number;
  /** The first damping, as a share of the largest curvature. */
  damping?: number;
  /** The most that one iteration may move a parameter. */
  maxStep?: number;
  /** Sees every point that is tried, with the damping that gave it. */
  onTrial?(trial: Iterate, isAccepted: boolean): void;
}

export interface Iterate {
  x: Float64Array;
  residuals: Float64Array;
  /** The sum of squares. */
  cost: number;
  damping: number;
  iteration: number;
}

function differenceJacobian(problem: LeastSquares, { x, residuals }: Iterate): Float64Array {
  const jacobian = new Float64Array(residuals.length * x.length);
  x.forEach((value, j) => {
    const step = 1e-7 * Math.max(1, Math.abs(value)) * (value >= (problem.upper?.[j] ?? Infinity) ? -1 : 1);
    const moved = problem.residuals(x.map((other, k) => (k === j ? other + step : other)));
    for (let i = 0; i < moved.length; i++) jacobian[i * x.length + j] = (moved[i] - residuals[i]) / step;
  });
  return jacobian;
}

/** JᵀJ (its lower triangle) and Jᵀr, skipping the zeros of sparse rows. */
function normalEquations(jacobian: Float64Array, residuals: Float64Array, n: number): [Float64Array, Float64Array] {
  const curvature = new Float64Array(n * n);
  const gradient = new Float64Array(n);
  for (let row = 0; row < residuals.length; row++) {
    for (let i = 0; i < n; i++) {
      const entry = jacobian[row * n + i];
      if (entry === 0) continue;
      gradient[i] += entry * residuals[row];
      for (let j = 0; j <= i; j++) curvature[i * n + j] += entry * jacobian[row * n + j];
    }
  }
  return [curvature, gradient];
}

/** The damped step, cut to the bounds. A parameter on a bound that the gradient pushes outward stays there. */
function trialPoint(
  problem: LeastSquares,
  x: Float64Array,
  [curvature, gradient]: Float64Array[],
  damping: number,
): Float64Array | undefined {
  const n = x.length;
  const low = (i: number): number => problem.lower?.[i] ?? -Infinity;
  const high = (i: number): number => problem.upper?.[i] ?? Infinity;
  const matrix = curvature.slice();
  const step = gradient.slice();
  for (let i = 0; i < n; i++) {
    if (gradient[i] > 0 ? x[i] <= low(i) : x[i] >= high(i)) {
      for (let j = 0; j < n; j++) {
        matrix[i * n + j] = 0;
        matrix[j * n + i] = 0;
      }
      step[i] = 0;
    }
    matrix[i * n + i] += damping;
  }
  if (!cholesky(matrix, n)) return undefined;
  choleskySolve(matrix, step);
  const longest = step.reduce((most, move) => Math.max(most, Math.abs(move)), 0);
  const shrink = Math.min(1, (problem.maxStep ?? Infinity) / longest);
  return x.map((value, i) => clamp(value - shrink * step[i], low(i), high(i)));
}

/** Levenberg-Marquardt within bounds, for parameters of like scale. Yields the start and each accepted point. */
export function* levenbergMarquardt(problem: LeastSquares): Generator<Iterate, Iterate, void> {
  const { maxIterations = 50, enough = 0, stall = 1e-8, lower, upper } = problem;
  const evaluate = (x: Float64Array, damping: number, iteration: number): Iterate => {
    const residuals = problem.residuals(x);
    return { x, residuals, cost: dot(residuals, residuals), damping, iteration };
  };
  const start = Float64Array.from(problem.start).map((x, i) =>
    clamp(x, lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity),
  );
  const n = start.length;
  let current = evaluate(start, problem.damping ?? 1e-3, 0);
  yield current;
  while (n > 0 && current.iteration < maxIterations && current.cost > enough) {
    const jacobian = problem.jacobian?.(current.x) ?? differenceJacobian(problem, current);
    const equations = normalEquations(jacobian, current.residuals, n);
    const scale = start.reduce((most, _, i) => Math.max(most, equations[0][i * n + i]), Number.MIN_VALUE);
    let better: Iterate | undefined;
    for (let damping = current.damping, growth = 4; !better && damping < 1e4; damping *= growth, growth *= 2) {
      const x = trialPoint(problem, current.x, equations, damping * scale);
      const trial = x && evaluate(x, Math.max(damping / 6, 1e-15), current.iteration + 1);
      if (trial && trial.cost < current.cost) better = trial;
      if (trial) problem.onTrial?.({ ...trial, damping }, trial === better);
    }
    if (!better) break;
    const gain = 1 - better.cost / current.cost;
    current = better;
    yield current;
    if (gain < stall) break;
  }
  return current;
}

export const solveLeastSquares = (problem: LeastSquares): Iterate => finish(levenbergMarquardt(problem));
