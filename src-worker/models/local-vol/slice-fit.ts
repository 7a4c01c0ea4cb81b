// One expiry of the local vol bootstrap: the spline through ln σ at which Dupire's equation gives the quoted prices.
import type { Jump } from '../../engines/dynamics.ts';
import { evolveThrough } from '../../engines/pde/forward-prices.ts';
import type { DupireSolver } from '../../kernels/dupire.ts';
import { largest, last, linspace, tabulate, thin } from '../../numerics/arrays.ts';
import { blackVega, outOfMoneyPrice } from '../../numerics/black.ts';
import { cubicAt, linearFlat, naturalSpline, readStencil } from '../../numerics/interpolation.ts';
import { type Iterate, solveLeastSquares } from '../../numerics/least-squares.ts';

export interface SliceProblem {
  solver: DupireSolver;
  /** The prices at the previous expiry. */
  state: Float64Array;
  from: number;
  to: number;
  jumps: Jump[];
  /** Each quote's ln(K/F) and σ√T, by strike. */
  quotes: { x: number; s: number }[];
  /** σ√T at the money, here and at the previous expiry. */
  deviation: number;
  previousDeviation: number;
}

export interface SliceFit {
  /** Local vol at the solver's nodes. */
  vols: Float64Array;
  state: Float64Array;
  /** Each quote's error as a share of its vol. */
  errors: number[];
  /** The spline's nodes that ended on the floor or the cap. */
  bounded: { x: number; vol: number }[];
}

/** Up to this many quotes get a node each and are fitted exactly; more are fitted by least squares on a dozen. */
const MOST_EXACT = 15;
const DENSE_NODES = 12;
/** Local vol stays within these multiples of the expiry's at-the-money vol. */
const [FLOOR, CAP] = [0.02, 12];
/** A unit kink in ln σ costs as much as this relative error in one quote's vol. */
const ROUGHNESS = 2e-4;
/** Prices below this share of σ√T are at the solver's own noise. */
const PRICE_NOISE = 1e-8;

/** Nodes for a dense chain: half by the quotes' ranks, half evenly in a scale that is dense at the money. */
function denseNodes(xs: number[], deviation: number): number[] {
  const even = linspace(Math.asinh(xs[0] / deviation), Math.asinh(last(xs) / deviation), DENSE_NODES);
  return thin(xs, DENSE_NODES).map((x, k) => (x + deviation * Math.sinh(even[k])) / 2);
}

/** ln σ at each grid node, as weights on the spline's nodes, in lanes 1 and up. Wings carry on the end slope and level off. */
function splineBasis(knots: number[], nodes: Float64Array, reach: number): Float64Array {
  const lanes = knots.length + 1;
  const basis = new Float64Array(nodes.length * lanes);
  const level = nodes.map((x) => reach * Math.tanh(Math.max(0, knots[0] - x, x - last(knots)) / reach));
  knots.forEach((_, k) => {
    const spline = naturalSpline(
      knots,
      knots.map((_, j) => +(j === k)),
    );
    for (let i = 0; i < nodes.length; i++)
      basis[i * lanes + k + 1] = cubicAt(spline, nodes[i], (_, slope) => slope * level[i]);
  });
  return basis;
}

export function fitSlice({
  solver,
  state,
  from,
  to,
  jumps,
  quotes,
  deviation,
  previousDeviation,
}: SliceProblem): SliceFit {
  const xs = quotes.map((quote) => quote.x);
  const exact = quotes.length <= MOST_EXACT;
  const knots = exact ? xs : denseNodes(xs, deviation);
  const [size, lanes, rows] = [knots.length, knots.length + 1, solver.nodes.length];
  const basis = splineBasis(knots, solver.nodes, Math.min(deviation, (last(xs) - xs[0]) / 2 || deviation));
  const shocks = basis.map((weight) => 2 * weight);
  const [floor, cap] = [FLOOR, CAP].map((multiple) => Math.log((multiple * deviation) / Math.sqrt(to)));
  const far = largest(quotes.map(({ x, s }) => Math.abs(x) / s)) > 2.5;
  const noise = PRICE_NOISE * deviation;
  // Residuals are in the log of price, where Newton's method is nearly linear, scaled to read as relative vol errors.
  const targets = quotes.map(({ x, s }) => {
    const price = outOfMoneyPrice(x, s);
    return { reader: solver.reader(x), level: Math.asinh(price / noise), scale: price / (s * blackVega(x, s)) };
  });

  const varianceOf = (logVols: Float64Array): Float64Array =>
    tabulate(rows, (i) => {
      let logVol = 0;
      for (let k = 0; k < size; k++) logVol += basis[i * lanes + k + 1] * logVols[k];
      return Math.exp(2 * Math.min(cap + 1, Math.max(floor - 1, logVol)));
    });
  let latest = { logVols: new Float64Array() as Float64Array, variance: state, state, prices: [0] };
  const evaluate = (logVols: Float64Array): typeof latest => {
    if (logVols === latest.logVols) return latest;
    const variance = varianceOf(logVols);
    const next = evolveThrough(solver, state, jumps, from, to, (before, duration) =>
      solver.evolve(before, variance, duration, far ? 28 : 20),
    );
    return (latest = {
      logVols,
      variance,
      state: next,
      prices: targets.map(({ reader }) => reader.offset + readStencil(reader, next)),
    });
  };
  const errorsOf = (prices: number[]): number[] =>
    targets.map(({ level, scale }, q) => scale * (Math.asinh(prices[q] / noise) - level));

  const fit = (start: ArrayLike<number>, roughness: number): Iterate => {
    const kinks = roughness ? Math.max(0, size - 2) : 0;
    let kept: Float64Array | undefined;
    return solveLeastSquares({
      start,
      lower: knots.map(() => floor),
      upper: knots.map(() => cap),
      residuals: (x) =>
        Float64Array.from([
          ...errorsOf(evaluate(x).prices),
          ...tabulate(kinks, (k) => roughness * (x[k] - 2 * x[k + 1] + x[k + 2])),
        ]),
      jacobian(x) {
        const { variance, prices } = evaluate(x);
        // Close to the root the last Jacobian serves; and a short series is enough, as it only steers.
        if (kept && !roughness && largest(errorsOf(prices).map(Math.abs)) < 1e-3) return kept;
        const seeded = new Float64Array(rows * lanes);
        for (let i = 0; i < rows; i++) seeded[i * lanes] = state[i];
        const tangents = evolveThrough(solver, seeded, jumps, from, to, (before, duration) =>
          solver.evolve(before, variance, duration, far ? 20 : 8, shocks),
        );
        const jacobian = new Float64Array((quotes.length + kinks) * size);
        targets.forEach(({ reader, scale }, q) => {
          for (let k = 0; k < size; k++)
            jacobian[q * size + k] =
              (scale * readStencil(reader, tangents, lanes, k + 1)) / Math.hypot(prices[q], noise);
        });
        for (let k = 0; k < kinks; k++)
          jacobian.set([roughness, -2 * roughness, roughness], (quotes.length + k) * size + k);
        return (kept = jacobian);
      },
      enough: 1e-15 * quotes.length,
      stall: roughness ? 1e-4 : 1e-2,
      damping: roughness ? 1e-4 : 1e-6,
      maxStep: 1,
      maxIterations: 40,
    });
  };

  // Local skew is about twice implied skew, around the forward at-the-money vol.
  const forwardVariance =
    Math.max(deviation ** 2 - previousDeviation ** 2, 0.05 * deviation ** 2 * (1 - from / to)) / (to - from);
  const implied = quotes.map(({ s }) => Math.log(s / deviation));
  const guess = knots.map((x) => Math.log(forwardVariance) / 2 + 1.8 * linearFlat(xs, implied, x));
  const atBound = (logVol: number): boolean => logVol <= floor || logVol >= cap;
  const root = exact ? fit(guess, 0) : undefined;
  const isExact = root !== undefined && root.cost < 1e-10 && !root.x.some(atBound);
  // Quotes that no smooth local vol reprices get the nearest one that is smooth.
  const logVols = (isExact ? root : fit(guess, ROUGHNESS * Math.sqrt(quotes.length / size))).x;
  const result = evaluate(logVols);
  return {
    vols: result.variance.map(Math.sqrt),
    state: result.state,
    errors: errorsOf(result.prices),
    bounded: knots.flatMap((x, k) => (atBound(logVols[k]) ? [{ x, vol: Math.exp(logVols[k]) }] : [])),
  };
}
