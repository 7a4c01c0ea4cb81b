// One interval of the local vol bootstrap: the spline through ln σ at which Dupire's equation gives the quoted prices.
import { makeSlice, type Slice } from '../../engines/dynamics.ts';
import { dot, largest, last, linspace, tabulate, thin } from '../../numerics/arrays.ts';
import { linearFlat } from '../../numerics/interpolation.ts';
import { type Iterate, type LeastSquares, solveLeastSquares } from '../../numerics/least-squares.ts';
import { type Interval, type Prices, SlicePricer, type Spacing, type Target } from './slice-pricer.ts';

export interface SliceFit extends Prices {
  slice: Slice;
  /** ln σ at the knots. */
  logVols: Float64Array;
  quotes: Target[];
  /** Each quote's error as a share of its vol. */
  errors: number[];
  prices: number[];
  /** The knots that ended on the floor or the cap. */
  bounded: { x: number; vol: number }[];
}

/** Up to this many quotes get a knot each; more are fitted by least squares on fewer. */
export const MOST_EXACT = 32;
const DENSE_KNOTS = 20;
/** A unit kink in ln σ costs as much as this relative error in one quote's vol: more where the quotes ask for a spike. */
const ROUGHNESS = { usual: 2e-4, withoutRoot: 4e-4 };

/** Knots for a dense chain: half by the quotes' ranks, half evenly in a scale that is dense at the money. */
function denseKnots(xs: number[], deviation: number): number[] {
  const even = linspace(Math.asinh(xs[0] / deviation), Math.asinh(last(xs) / deviation), DENSE_KNOTS);
  return thin(xs, DENSE_KNOTS).map((x, k) => (x + deviation * Math.sinh(even[k])) / 2);
}

/** Local skew is about twice implied skew, around the forward at-the-money vol. */
export function firstGuess({ quotes, from, to, deviation, previousDeviation }: Interval, knots: number[]): number[] {
  const forwardVariance =
    Math.max(deviation ** 2 - previousDeviation ** 2, 0.05 * deviation ** 2 * (1 - from / to)) / (to - from);
  const xs = quotes.map(({ x }) => x);
  const implied = quotes.map(({ s }) => Math.log(s / deviation));
  return knots.map((x) => Math.log(forwardVariance) / 2 + 1.8 * linearFlat(xs, implied, x));
}

/** A residual that is linear in the knots: Σ weights · ln σ from knot `first` on, less `target`. */
export interface Penalty {
  first: number;
  weights: number[];
  target: number;
}

export const kinkPenalties = (size: number, weight: number): Penalty[] =>
  Array.from({ length: Math.max(0, size - 2) }, (_, first) => ({
    first,
    weights: [weight, -2 * weight, weight],
    target: 0,
  }));

/** Least squares of the penalties and of each quote's error, times the weight that it has at that error. Any other residual must have that weight for its slope. */
export function penalisedProblem(
  pricer: SlicePricer,
  start: ArrayLike<number>,
  penalties: Penalty[],
  weightOf: (quote: number, error: number) => number = () => 1,
  residualOf = (quote: number, error: number): number => weightOf(quote, error) * error,
): LeastSquares {
  const size = start.length;
  return {
    start,
    lower: tabulate(size, () => pricer.floor),
    upper: tabulate(size, () => pricer.cap),
    residuals: (x) =>
      Float64Array.from([
        ...pricer.evaluate(x).errors.map((error, q) => residualOf(q, error)),
        ...penalties.map(({ first, weights, target }) => dot(weights, x.subarray(first)) - target),
      ]),
    jacobian(x) {
      const { errors } = pricer.evaluate(x);
      const jacobian = pricer.jacobian(x, penalties.length, !penalties.length);
      errors.forEach((error, q) => {
        const weight = weightOf(q, error);
        for (let k = 0; k < size; k++) jacobian[q * size + k] *= weight;
      });
      penalties.forEach(({ first, weights }, p) => jacobian.set(weights, (errors.length + p) * size + first));
      return jacobian;
    },
    damping: 1e-5,
    maxStep: 1,
    maxIterations: 40,
  };
}

function findRoot(pricer: SlicePricer, start: ArrayLike<number>): Iterate {
  let kept: Float64Array | undefined;
  return solveLeastSquares({
    ...penalisedProblem(pricer, start, []),
    jacobian(x) {
      // Close to the root the last Jacobian serves.
      const isClose = largest(pricer.evaluate(x).errors.map(Math.abs)) < 1e-3;
      if (!kept || !isClose) kept = pricer.jacobian(x, 0, true);
      return kept;
    },
    enough: 1e-16 * start.length,
    stall: 1e-2,
    damping: 1e-7,
  });
}

export interface FitOptions {
  spacing: Spacing;
  /** Try for a root before the nearest smooth fit. */
  exact: boolean;
  previous?: Prices;
  /** ln σ at the knots of a like interval, to start from. */
  like?: Float64Array;
}

export function fitSlice(interval: Interval, { spacing, exact, previous, like }: FitOptions): SliceFit {
  const { quotes, deviation, to } = interval;
  const xs = quotes.map(({ x }) => x);
  const knots = xs.length <= MOST_EXACT ? xs : denseKnots(xs, deviation);
  const pricer = new SlicePricer(interval, knots, spacing, previous);
  const guess = like?.length === knots.length ? like : firstGuess(interval, knots);
  const atBound = (logVol: number): boolean => logVol <= pricer.floor || logVol >= pricer.cap;
  const nearestSmooth = (roughness: number): Iterate => {
    const penalties = kinkPenalties(knots.length, roughness * Math.sqrt(xs.length / knots.length));
    // Greeks are differences of fits, so this one runs until it no longer moves.
    return solveLeastSquares({ ...penalisedProblem(pricer, guess, penalties), stall: 1e-9, enough: 1e-18 });
  };
  const root = exact && knots === xs ? findRoot(pricer, guess) : undefined;
  const isExact = root !== undefined && root.cost < 1e-10 && !root.x.some(atBound);
  const fit = isExact ? root : nearestSmooth(root ? ROUGHNESS.withoutRoot : ROUGHNESS.usual);
  const { logVols, nodes, state, variance, errors, prices } = pricer.evaluate(fit.x);
  return {
    slice: makeSlice(to, nodes, variance.map(Math.sqrt)),
    logVols,
    nodes,
    state,
    quotes,
    errors,
    prices,
    bounded: knots.flatMap((x, k) => (atBound(logVols[k]) ? [{ x, vol: Math.exp(logVols[k]) }] : [])),
  };
}
