// Dupire's forward equation for out-of-the-money prices on a unit forward. With x = ln(K/F) and price = eˣᐟ² w,
//   ∂w/∂t = ½σ²(x) (∂²w − w/4 + δ(x)).
// Space is Numerov's fourth-order compact scheme. While σ is constant in time the solution is a matrix exponential,
// taken as a Chebyshev series in one resolvent R = (I − γΔA)⁻¹: a single factorisation, and an error of about 0.41ⁿ
// after n solves, however long the interval and however sharp the start.
import { sum } from '../numerics/arrays.ts';
import { Recent } from '../numerics/caches.ts';
import { chebyshevCoefficients } from '../numerics/chebyshev.ts';
import { lagrangeStencil, readStencil, type Stencil } from '../numerics/interpolation.ts';
import { Arena } from './arena.ts';

const poleFor = (degree: number): number => Math.SQRT2 / degree;
const seriesByDegree = new Recent<Float64Array>(32);

/** exp(z) as a series in t = 2/(1 − γz) − 1, scaled to be exact at z = 0. */
function exponentialSeries(degree: number): Float64Array {
  return seriesByDegree.obtain(String(degree), () => {
    const raw = chebyshevCoefficients((t) => Math.exp((1 - 2 / (t + 1)) / poleFor(degree)), degree + 1);
    return raw.map((coefficient) => coefficient / sum(raw));
  });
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
  /** Six weights a node: the second difference's, then the mass matrix's. */
  private readonly scheme: Float64Array;

  /** `nodes` ascend, and one of them is zero. */
  constructor(nodes: Float64Array) {
    const n = nodes.length;
    this.nodes = nodes;
    this.origin = nodes.indexOf(0);
    const scheme = new Float64Array(6 * n);
    this.scheme = scheme;
    for (let i = 1; i < n - 1; i++) {
      const before = nodes[i] - nodes[i - 1];
      const after = nodes[i + 1] - nodes[i];
      scheme[6 * i] = 2 / (before * (before + after));
      scheme[6 * i + 2] = 2 / (after * (before + after));
      scheme[6 * i + 1] = -scheme[6 * i] - scheme[6 * i + 2];
      scheme[6 * i + 3] = (before * before + before * after - after * after) / (6 * before * (before + after));
      scheme[6 * i + 5] = (after * after + before * after - before * before) / (6 * after * (before + after));
      scheme[6 * i + 4] = 1 - scheme[6 * i + 3] - scheme[6 * i + 5];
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
    const { nodes, origin } = this;
    const size = state.length;
    const arena = Arena.borrow(6 * size + 12 * nodes.length + degree);
    const total = arena.doubles(size);
    arena.kernels.evolvePrices(
      nodes.length,
      size / nodes.length,
      origin,
      degree,
      poleFor(degree) * duration,
      2 / (nodes[origin + 1] - nodes[origin - 1]),
      arena.place(exponentialSeries(degree)),
      arena.place(this.scheme),
      arena.place(variance),
      shocks ? arena.place(shocks) : 0,
      arena.doubles(3 * size + 5 * nodes.length).byteOffset,
      arena.place(state),
      total.byteOffset,
    );
    const result = total.slice();
    arena.release();
    return result;
  }
}
