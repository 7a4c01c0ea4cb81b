// One interval of Dupire's equation: from ln σ at a spline's knots to the quotes' errors, with their Jacobian.
import type { CashDividend } from '../../engines/dynamics.ts';
import { evolveThrough } from '../../engines/pde/forward-prices.ts';
import { DupireSolver, type StrikeReader } from '../../kernels/dupire.ts';
import { dot, largest, last, smallest, tabulate } from '../../numerics/arrays.ts';
import { blackVega, outOfMoneyPrice } from '../../numerics/black.ts';
import { sinhNodes } from '../../numerics/grids.ts';
import { cubicAt, naturalSpline, readStencil } from '../../numerics/interpolation.ts';

/** A quote as ln(K/F) and σ√T. */
export interface Target {
  x: number;
  s: number;
  /** Under 1, its error is mixed with what its knot adds to the spline, so that at 0 it is as if neither were there. */
  weight?: number;
}

export interface Interval {
  from: number;
  to: number;
  dividends: CashDividend[];
  quotes: Target[];
  /** σ√T at the money, at its end and at its start. */
  deviation: number;
  previousDeviation: number;
}

/** The out-of-the-money prices of all strikes at one time, as the solver keeps them. */
export interface Prices {
  nodes: Float64Array;
  state: Float64Array;
}

/** The solver's nodes are scale · sinh(i · step). */
export interface Spacing {
  scale: number;
  step: number;
}

export interface Evaluation extends Prices {
  logVols: Float64Array;
  /** Local variance at the nodes. */
  variance: Float64Array;
  /** The model's price of each quote, and its error as a share of the quote's vol. */
  prices: number[];
  errors: number[];
}

/** Local vol stays above this multiple of the at-the-money vol, and below this one of the highest quote. */
const FLOOR = 0.02;
const CAP = 12;
/** Prices below this share of σ√T are at the solver's own noise. */
const PRICE_NOISE = 1e-8;

/** Each interval widens the grid as it needs, so no slice depends on a later quote. */
function widenedSolver(quotes: Target[], { scale, step }: Spacing, old: ArrayLike<number> = [0]): DupireSolver {
  const widest = largest(quotes.map(({ s }) => s));
  const xs = quotes.map(({ x }) => x);
  const margin = 9 * widest + widest ** 2 / 2;
  const low = Math.min(Math.min(0, smallest(xs)) - margin, old[0] * (1 - 1e-9));
  const high = Math.max(Math.max(0, largest(xs)) + margin, last(old) * (1 - 1e-9));
  return new DupireSolver(sinhNodes(scale, step, low, high));
}

/** ln σ at each grid node, as weights on the spline's knots, in lanes 1 and up. Wings carry on the end slope and level off. */
function splineBasis(knots: number[], nodes: Float64Array, reach: number): Float64Array {
  const lanes = knots.length + 1;
  const basis = new Float64Array(nodes.length * lanes);
  const level = nodes.map((x) => reach * Math.tanh(Math.max(0, knots[0] - x, x - last(knots)) / reach));
  knots.forEach((_, k) => {
    const spline = naturalSpline(
      knots,
      knots.map((_, j) => Number(j === k)),
    );
    for (let i = 0; i < nodes.length; i++)
      basis[i * lanes + k + 1] = cubicAt(spline, nodes[i], (_, slope) => slope * level[i]);
  });
  return basis;
}

/** A knot's departure from the spline through the others counts as this much of an error in vol. */
const DEPARTURE = 0.05;

/** The weights on ln σ at the knots that give knot `own`'s departure from the spline through the others. */
function departureOf(knots: number[], centre: number): number[] {
  const others = knots.toSpliced(centre, 1);
  return knots.map((knot, k) => {
    if (k === centre) return 1;
    const unit = others.map((other) => Number(other === knot));
    return -cubicAt(naturalSpline(others, unit), knots[centre], (distance, slope) => distance * slope);
  });
}

export class SlicePricer {
  /** The bounds of ln σ. */
  readonly floor: number;
  readonly cap: number;
  readonly solver: DupireSolver;
  private readonly interval: Interval;
  private readonly start: Float64Array;
  private readonly basis: Float64Array;
  private readonly shocks: Float64Array;
  private readonly noise: number;
  /** Quotes far out need a longer series. */
  private readonly far: boolean;
  private readonly targets: { reader: StrikeReader; level: number; scale: number; tie?: number[] }[];
  private latest?: Evaluation;

  constructor(interval: Interval, knots: number[], spacing: Spacing, previous?: Prices) {
    const { quotes, deviation, to } = interval;
    const solver = widenedSolver(quotes, spacing, previous?.nodes);
    const reach = Math.min(deviation, (last(knots) - knots[0]) / 2 || deviation);
    this.interval = interval;
    this.solver = solver;
    this.start = previous ? solver.adopt(previous.nodes, previous.state) : solver.start();
    this.basis = splineBasis(knots, solver.nodes, reach);
    this.shocks = this.basis.map((weight) => 2 * weight);
    this.floor = Math.log((FLOOR * deviation) / Math.sqrt(to));
    this.cap = Math.log((CAP * largest(quotes.map(({ s }) => s))) / Math.sqrt(to));
    this.noise = PRICE_NOISE * deviation;
    this.far = largest(quotes.map(({ x, s }) => Math.abs(x) / s)) > 2.5;
    // Errors are in the log of price, where Newton's method is nearly linear, scaled to read as relative vol errors.
    this.targets = quotes.map(({ x, s, weight = 1 }) => {
      const price = outOfMoneyPrice(x, s);
      const knot = weight < 1 ? knots.indexOf(x) : -1;
      return {
        reader: solver.reader(x),
        level: Math.asinh(price / this.noise),
        scale: (weight * price) / (s * blackVega(x, s)),
        tie: knot < 0 ? undefined : departureOf(knots, knot).map((share) => DEPARTURE * (1 - weight) * share),
      };
    });
  }

  evaluate(logVols: Float64Array): Evaluation {
    if (logVols === this.latest?.logVols) return this.latest;
    const { solver, basis, floor, cap, targets } = this;
    const lanes = logVols.length + 1;
    const variance = tabulate(solver.nodes.length, (i) => {
      let logVol = 0;
      for (let k = 0; k < logVols.length; k++) logVol += basis[i * lanes + k + 1] * logVols[k];
      return Math.exp(2 * Math.min(cap + 1, Math.max(floor - 1, logVol)));
    });
    const state = this.evolve(this.start, variance, this.far ? 28 : 20);
    const prices = targets.map(({ reader }) => reader.offset + readStencil(reader, state));
    const errors = targets.map(
      ({ level, scale, tie = [] }, q) => scale * (Math.asinh(prices[q] / this.noise) - level) + dot(tie, logVols),
    );
    this.latest = { logVols, variance, nodes: solver.nodes, state, prices, errors };
    return this.latest;
  }

  /** ∂error/∂ln σ by quote, with room after it for `extraRows`. A short series is enough where it only steers to a root. */
  jacobian(logVols: Float64Array, extraRows: number, onlySteers: boolean): Float64Array {
    const { variance, prices } = this.evaluate(logVols);
    const size = logVols.length;
    const lanes = size + 1;
    const seeded = new Float64Array(variance.length * lanes);
    for (let i = 0; i < variance.length; i++) seeded[i * lanes] = this.start[i];
    const tangents = this.evolve(seeded, variance, (this.far ? 20 : 8) + (onlySteers ? 0 : 8), this.shocks);
    const jacobian = new Float64Array((this.targets.length + extraRows) * size);
    this.targets.forEach(({ reader, scale, tie }, q) => {
      const perPrice = scale / Math.hypot(prices[q], this.noise);
      for (let k = 0; k < size; k++)
        jacobian[q * size + k] = perPrice * readStencil(reader, tangents, lanes, k + 1) + (tie?.[k] ?? 0);
    });
    return jacobian;
  }

  private evolve(state: Float64Array, variance: Float64Array, degree: number, shocks?: Float64Array): Float64Array {
    const { dividends, from, to } = this.interval;
    return evolveThrough(this.solver, state, { from, to, dividends }, (before, duration) =>
      this.solver.evolve(before, variance, duration, degree, shocks),
    );
  }
}
