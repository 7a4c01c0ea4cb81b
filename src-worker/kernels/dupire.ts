// Dupire's forward equation for out-of-the-money prices on a unit forward. With x = ln(K/F) and price = eˣᐟ² w,
//   ∂w/∂t = ½σ²(x) (∂²w − w/4 + δ(x)).
// Space is Numerov's fourth-order compact scheme. While σ is constant in time the solution is a matrix exponential,
// taken as a Chebyshev series in one resolvent R = (I − γΔA)⁻¹: a single factorisation, and an error of about 0.41ⁿ
// after n solves, however long the interval and however sharp the start.
import { sum } from '../numerics/arrays.ts';
import { type Bands, emptyBands, setCentralRow } from '../numerics/bands.ts';
import { chebyshevCoefficients } from '../numerics/chebyshev.ts';
import { lagrangeStencil, readStencil, type Stencil } from '../numerics/interpolation.ts';

const poleFor = (degree: number): number => Math.SQRT2 / degree;
const seriesByDegree = new Map<number, Float64Array>();

/** exp(z) as a series in t = 2/(1 − γz) − 1, scaled to be exact at z = 0. */
function exponentialSeries(degree: number): Float64Array {
  let series = seriesByDegree.get(degree);
  if (!series) {
    const raw = chebyshevCoefficients((t) => Math.exp((1 - 2 / (t + 1)) / poleFor(degree)), degree + 1);
    seriesByDegree.set(degree, (series = raw.map((coefficient) => coefficient / sum(raw))));
  }
  return series;
}

/** How to read one strike's price from w: offset + stencil · w. */
export interface StrikeReader extends Stencil {
  offset: number;
}

/**
 * A state holds `lanes` numbers a node: w, then its derivatives along each of the caller's parameters. `shocks` gives
 * ∂ ln σ² along those parameters in the same layout, with the first lane unused.
 */
export class DupireSolver {
  readonly nodes: Float64Array;
  private readonly origin: number;
  private readonly second: Bands;
  private readonly mass: Bands;
  /** The rows of R: its three right-side weights, then the scaled lower and upper weights of the factorisation. */
  private readonly factors: Float64Array;
  private scratch = new Float64Array();

  /** `nodes` ascend, and one of them is zero. */
  constructor(nodes: Float64Array) {
    const n = nodes.length;
    this.nodes = nodes;
    this.origin = nodes.indexOf(0);
    this.second = emptyBands(n);
    this.mass = emptyBands(n);
    this.factors = new Float64Array(5 * n);
    for (let i = 1; i < n - 1; i++) {
      const before = nodes[i] - nodes[i - 1];
      const after = nodes[i + 1] - nodes[i];
      setCentralRow(this.second, i, before, after, 0, 1);
      this.mass.lower[i] = (before * before + before * after - after * after) / (6 * before * (before + after));
      this.mass.upper[i] = (after * after + before * after - before * before) / (6 * after * (before + after));
      this.mass.centre[i] = 1 - this.mass.lower[i] - this.mass.upper[i];
    }
  }

  /** w at time zero. The twelfth of a cell at the kink is what keeps the scheme at fourth order. */
  start(): Float64Array {
    const state = new Float64Array(this.nodes.length);
    state[this.origin] = this.nodes[this.origin + 1] / 12;
    return state;
  }

  /** Carries w over from a solver whose nodes are a run of this one's. */
  adopt(from: Float64Array, state: Float64Array): Float64Array {
    const wider = new Float64Array(this.nodes.length);
    wider.set(state, this.origin - from.indexOf(0));
    return wider;
  }

  /** Reads the call's price for `sign` 1 and the put's for −1; by default, the one that is out of the money. */
  reader(x: number, sign = x < 0 ? -1 : 1): StrikeReader {
    const { nodes } = this;
    if (!(x > nodes[0] && x < nodes[nodes.length - 1])) {
      return { first: 0, weights: new Float64Array(), offset: Math.max(0, -sign * Math.expm1(x)) };
    }
    const { first, weights } = lagrangeStencil(nodes, x, 6);
    const scale = Math.exp(x / 2);
    let offset = 0;
    // w has a kink at zero; with the option's intrinsic value added, it is smooth.
    for (let k = 0; k < weights.length; k++) {
      weights[k] *= scale;
      if (sign * nodes[first + k] < 0) offset += weights[k] * 2 * Math.abs(Math.sinh(nodes[first + k] / 2));
    }
    return { first, weights, offset };
  }

  /** A cash dividend of `share` of the forward: the call at strike k becomes C(k(1 − share) + share)/(1 − share). */
  payDividend(state: Float64Array, share: number, lanes = 1): Float64Array {
    const paid = new Float64Array(state.length);
    for (let i = 1; i < this.nodes.length - 1; i++) {
      const x = this.nodes[i];
      const reader = this.reader(Math.log1p(Math.expm1(x) * (1 - share)), x < 0 ? -1 : 1);
      const scale = Math.exp(-x / 2) / (1 - share);
      for (let lane = 0; lane < lanes; lane++) {
        paid[i * lanes + lane] = scale * (readStencil(reader, state, lanes, lane) + (lane === 0 ? reader.offset : 0));
      }
    }
    return paid;
  }

  /** The state after `duration` at the given local variance, by `degree` solves. */
  evolve(
    state: Float64Array,
    variance: Float64Array,
    duration: number,
    degree: number,
    shocks?: Float64Array,
  ): Float64Array {
    const size = state.length;
    const lanes = size / this.nodes.length;
    const series = exponentialSeries(degree);
    const source = this.factor(variance, poleFor(degree) * duration);
    if (this.scratch.length < 4 * size) this.scratch = new Float64Array(4 * size);
    const part = (k: number): Float64Array => this.scratch.subarray(k * size, (k + 1) * size).fill(0);
    const [image, pushed] = [part(0), part(1)];
    let [previous, current] = [part(2), part(3)];
    current.set(state);
    const total = new Float64Array(size);
    for (let at = 0; at < size; at++) total[at] = series[0] * state[at];
    for (let k = 1; k <= degree; k++) {
      this.resolve(current, image, lanes, source);
      if (shocks) this.resolveTangents(current, image, pushed, shocks, lanes);
      // T₁ = t T₀ and Tₖ = 2t Tₖ₋₁ − Tₖ₋₂, with t = 2R − 1.
      const doubling = k === 1 ? 1 : 2;
      const coefficient = series[k];
      for (let at = 0; at < size; at++) {
        const next = doubling * (2 * image[at] - current[at]) - previous[at];
        previous[at] = next;
        total[at] += coefficient * next;
      }
      [previous, current] = [current, previous];
    }
    return total;
  }

  /** Factors M D − δ² + M/4 with D = 2/(σ² step), and returns the point source in the same scale. */
  private factor(variance: Float64Array, step: number): number {
    const { nodes, factors, second, mass, origin } = this;
    let source = 0;
    for (let i = 1; i < nodes.length - 1; i++) {
      const below = (2 * mass.lower[i]) / (variance[i - 1] * step);
      const here = (2 * mass.centre[i]) / (variance[i] * step);
      const above = (2 * mass.upper[i]) / (variance[i + 1] * step);
      const lower = below + mass.lower[i] / 4 - second.lower[i];
      const inverse = 1 / (here + mass.centre[i] / 4 - second.centre[i] - lower * factors[5 * i - 1]);
      factors[5 * i] = below * inverse;
      factors[5 * i + 1] = here * inverse;
      factors[5 * i + 2] = above * inverse;
      factors[5 * i + 3] = lower * inverse;
      factors[5 * i + 4] = (above + mass.upper[i] / 4 - second.upper[i]) * inverse;
      if (i === origin) source = (2 * inverse) / (nodes[i + 1] - nodes[i - 1]);
    }
    return source;
  }

  /** The first lane of `out` = R `state`. */
  private resolve(state: Float64Array, out: Float64Array, lanes: number, source: number): void {
    const { factors, origin } = this;
    const end = this.nodes.length - 1;
    let carried = 0;
    for (let i = 1, at = lanes; i < end; i++, at += lanes) {
      const right =
        factors[5 * i] * state[at - lanes] + factors[5 * i + 1] * state[at] + factors[5 * i + 2] * state[at + lanes];
      out[at] = carried = (i === origin ? right + source : right) - factors[5 * i + 3] * carried;
    }
    for (let i = end - 2, at = i * lanes; i > 0; i--, at -= lanes)
      out[at] = carried = out[at] - factors[5 * i + 4] * carried;
  }

  /** The other lanes, side by side: ∂(Rw) = R (∂w + ∂ln σ² · (Rw − w)). */
  private resolveTangents(
    state: Float64Array,
    out: Float64Array,
    pushed: Float64Array,
    shocks: Float64Array,
    lanes: number,
  ): void {
    const { factors } = this;
    const end = this.nodes.length - 1;
    for (let i = 1; i < end; i++) {
      const change = out[i * lanes] - state[i * lanes];
      for (let at = i * lanes + 1; at < (i + 1) * lanes; at++) pushed[at] = state[at] + shocks[at] * change;
    }
    for (let i = 1; i < end; i++) {
      const below = factors[5 * i];
      const here = factors[5 * i + 1];
      const above = factors[5 * i + 2];
      const lower = factors[5 * i + 3];
      for (let at = i * lanes + 1; at < (i + 1) * lanes; at++) {
        out[at] = below * pushed[at - lanes] + here * pushed[at] + above * pushed[at + lanes] - lower * out[at - lanes];
      }
    }
    for (let i = end - 2; i > 0; i--) {
      const upper = factors[5 * i + 4];
      for (let at = i * lanes + 1; at < (i + 1) * lanes; at++) out[at] -= upper * out[at + lanes];
    }
  }
}
