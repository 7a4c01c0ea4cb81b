// A regression through the origin that no one point can move far: Huber's, with Mallows's weights on the regressors.
import { dot, mean, range, sum } from '../numerics/arrays.ts';
import { solveDense } from '../numerics/linear-algebra.ts';

/** In deviations. On normal errors it loses 1% of the efficiency of least squares. */
const HUBER = 2;
/** A move of more deviations than this counts for no more than one of this size. */
const LARGEST_MOVE = 2.5;
/** A normal variable's deviation over the median of its size. */
const DEVIATIONS_A_MEDIAN = 1.4826;
/** Reweighting gains a digit every two or three rounds. */
const MOST_ROUNDS = 25;
/** It stops once a round moves no fitted value by this share of the residuals' cap. */
const SETTLED = 1e-4;

export interface RobustFit {
  slopes: number[];
  /** What each point adds to the error of each slope. Their sums over independent blocks give the slopes' covariance. */
  influences: number[][];
  /** Each point's weight, from 0 to 1. */
  weights: number[];
}

function robustDeviation(values: number[]): number {
  const sizes = new Float64Array(values.map(Math.abs)).sort();
  return DEVIATIONS_A_MEDIAN * sizes[sizes.length >> 1] || mean(sizes);
}

const cappedAt = (limit: number, value: number): number => (Math.abs(value) > limit ? limit / Math.abs(value) : 1);

/** Σ weight · a · b, for each pair of columns. */
function crossProducts(columns: number[][], weights: number[]): number[][] {
  const weighted = columns.map((column) => column.map((value, i) => value * weights[i]));
  return weighted.map((a) => columns.map((b) => dot(a, b)));
}

/** Fits y = Σ slope · column. The columns are moves of one size, such as a move and its neighbours in time. */
export function robustFit(columns: number[][], y: number[]): RobustFit {
  const limit = LARGEST_MOVE * robustDeviation(columns[0]);
  const rows = y.map((_, i) => columns.map((column) => column[i]));
  const leverages = rows.map((row) => cappedAt(limit, Math.max(...row.map(Math.abs))) ** 2);
  let slopes = columns.map(() => 0);
  let residuals = y;
  let weights = leverages;
  let cap = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const weighted = y.map((value, i) => value * weights[i]);
    const moments = columns.map((column) => dot(column, weighted));
    const before = slopes;
    slopes = solveDense(crossProducts(columns, weights), moments);
    residuals = y.map((value, i) => value - dot(rows[i], slopes));
    cap = HUBER * robustDeviation(residuals);
    weights = residuals.map((residual, i) => leverages[i] * cappedAt(cap, residual));
    if (slopes.every((slope, k) => Math.abs(slope - before[k]) * limit <= SETTLED * cap)) break;
  }
  // The sandwich: a point beyond the cap pulls with a fixed force, so it adds nothing to the curvature.
  const within = residuals.map((residual, i) => (Math.abs(residual) > cap ? 0 : leverages[i]));
  const freedom = Math.sqrt(sum(within) / (sum(within) - columns.length));
  const influences = range(columns.length).map((k) => {
    const unit = columns.map((_, j) => Number(j === k));
    const inverse = solveDense(crossProducts(columns, within), unit);
    return rows.map((row, i) => freedom * dot(inverse, row) * weights[i] * residuals[i]);
  });
  return { slopes, influences, weights };
}
