// Heston prices by Lewis's integral with a Black-Scholes control:
//   price = Black + (eˣᐟ²/π) ∫₀^∞ Re[e^(−iux) (φ_Black − φ)] / (u² + ¼) du.
// The control cancels the integrand's poles, so the trapezoid rule converges geometrically, and one pass over φ serves
// every strike of an expiry.
import { largest, sum } from '../../numerics/arrays.ts';
import { outOfMoneyPrice } from '../../numerics/black.ts';
import { normalCdf } from '../../numerics/normal.ts';
import type { Contract } from '../../products/contract.ts';
import type { Piece } from '../../products/payoff.ts';
import type { Heston } from '../dynamics.ts';
import { hestonMoments } from '../factor-moments.ts';
import { Unsupported } from '../valuation.ts';
import { HestonTransform } from './heston-transform.ts';

export interface Quadrature {
  /** The control's σ√T. */
  deviation: number;
  /** The rule repeats prices at this distance in x, so it must exceed the strikes plus the tails. */
  period: number;
  /** The tail that may be left out, as a share of `deviation`. */
  tolerance: number;
  maxNodes: number;
}

export interface FourierSums {
  /** Out-of-the-money prices less the control's. */
  excess: Float64Array;
  /** ∂ excess / ∂x. */
  slopes: Float64Array;
  /** ∂ price by v₀ and each period's κ, θ, ξ and ρ: one row a strike. Empty unless asked for. */
  gradients: Float64Array;
  converged: boolean;
}

export function fourierSums(
  heston: Heston,
  time: number,
  logStrikes: number[],
  rule: Quadrature,
  withGradients = false,
): FourierSums {
  const transform = new HestonTransform(heston, time);
  const { gradient } = transform;
  const count = logStrikes.length;
  const size = withGradients ? gradient.length / 2 : 0;
  const step = (2 * Math.PI) / rule.period;
  const [excess, slopes, gradients] = [
    new Float64Array(count),
    new Float64Array(count),
    new Float64Array(count * size),
  ];
  // For each strike, the scaled e^(−iux) and the rotation that moves it on by one node.
  const waves = new Float64Array(4 * count);
  logStrikes.forEach((x, k) => {
    const scale = (Math.exp(x / 2) * step) / Math.PI;
    waves.set(
      [scale * Math.cos((step * x) / 2), -scale * Math.sin((step * x) / 2), Math.cos(step * x), -Math.sin(step * x)],
      4 * k,
    );
  });
  let converged = false;
  for (let n = 0; n < rule.maxNodes && !converged; n++) {
    const u = (n + 0.5) * step;
    const weight = 1 / (u * u + 0.25);
    const control = Math.exp(-(rule.deviation ** 2) / (2 * weight));
    transform.evaluate(u);
    if (withGradients) transform.differentiate();
    const re = weight * transform.re;
    const im = weight * transform.im;
    for (let k = 0; k < count; k++) {
      const cos = waves[4 * k];
      const sin = waves[4 * k + 1];
      const real = cos * re - sin * im;
      const imaginary = cos * im + sin * re;
      const term = cos * weight * control - real;
      excess[k] += term;
      slopes[k] += term / 2 + u * (sin * weight * control - imaginary);
      for (let j = 0; j < size; j++)
        gradients[k * size + j] -= real * gradient[2 * j] - imaginary * gradient[2 * j + 1];
      waves[4 * k] = cos * waves[4 * k + 2] - sin * waves[4 * k + 3];
      waves[4 * k + 1] = cos * waves[4 * k + 3] + sin * waves[4 * k + 2];
    }
    converged = u * (Math.abs(re) + Math.abs(im) + weight * control) < rule.tolerance * rule.deviation;
  }
  return { excess, slopes, gradients, converged };
}

/** Undiscounted out-of-the-money prices on a unit forward, and P(x > each log strike), to about 1e-11 of σ√T. */
export function hestonPrices(
  heston: Heston,
  time: number,
  logStrikes: number[],
): { prices: number[]; above: number[] } {
  const deviation = Math.sqrt(hestonMoments(heston, time).integral);
  // Beyond this no price is distinguishable from zero, and a wider period would only cost nodes.
  const near = logStrikes.map((x) => Math.max(-200 * deviation, Math.min(200 * deviation, x)));
  const rule = { deviation, period: largest(near.map(Math.abs)) + 24 * deviation, tolerance: 1e-11, maxNodes: 2 ** 18 };
  let sums = fourierSums(heston, time, near, rule);
  for (let gap = Infinity; gap > 1e-10 * deviation;) {
    const previous = sums;
    rule.period *= 2;
    sums = fourierSums(heston, time, near, rule);
    gap = largest(near.map((x, k) => Math.abs(sums.excess[k] - previous.excess[k]) * Math.exp(-Math.max(0, x) / 2)));
    if (sums.converged) continue;
    if (!(gap < 1e-6 * deviation))
      throw new Unsupported("Heston's Fourier integral does not converge at these parameters; use the pde engine");
    break;
  }
  return {
    prices: near.map((x, k) => Math.max(0, outOfMoneyPrice(x, deviation) + sums.excess[k])),
    above: near.map((x, k) => normalCdf(-x / deviation - deviation / 2) - Math.exp(-x) * sums.slopes[k]),
  };
}

export const hasFourierPrice = ({ terms }: Contract): boolean =>
  terms.kind === 'terminal' && terms.exerciseFrom === undefined && typeof terms.payoff !== 'function';

/** A payoff of linear pieces, from the calls and digitals at its breaks. */
export function piecesFromCalls(
  pieces: Piece[],
  forward: number,
  at: (logStrike: number) => { outOfMoney: number; above: number },
): number {
  /** E[cash + asset · S; S > strike]. */
  const beyond = (strike: number, { cash, asset }: Piece): number => {
    if (strike === Infinity) return 0;
    if (strike === 0) return cash + asset * forward;
    const { outOfMoney, above } = at(Math.log(strike / forward));
    return asset * (forward * outOfMoney + Math.max(0, forward - strike)) + (cash + asset * strike) * above;
  };
  return sum(pieces.map((piece) => beyond(piece.from, piece) - beyond(piece.to, piece)));
}

export function hestonValue(heston: Heston, contract: Contract): number {
  const { terms, maturity } = contract;
  if (terms.kind !== 'terminal' || !hasFourierPrice(contract))
    throw new Unsupported('only vanillas and digitals have a Fourier price');
  const value = piecesFromCalls(terms.payoff as Piece[], maturity.forward, (x) => {
    const { prices, above } = hestonPrices(heston, maturity.clock, [x]);
    return { outOfMoney: prices[0], above: above[0] };
  });
  return maturity.discount * value;
}
