// Heston prices by Lewis's integral with a Black-Scholes control:
//   price = Black + (eˣᐟ²/π) ∫₀^∞ Re[e^(−iux) (φ_Black − φ)] / (u² + ¼) du.
// The control cancels the integrand's poles, so the trapezoid rule converges geometrically, and one pass over φ serves
// every strike of an expiry.
import type { Contract } from '../../contracts/contract.ts';
import { Arena } from '../../kernels/arena.ts';
import { largest, sum } from '../../numerics/arrays.ts';
import { outOfMoneyPrice } from '../../numerics/black.ts';
import { normalCdf } from '../../numerics/normal.ts';
import type { Piece } from '../../products/terms/payoff.ts';
import { type Heston, hestonMoments } from '../factors/square-root.ts';
import { overlaps } from '../periods.ts';
import { Unsupported } from '../valuation.ts';

/** In deviations. Beyond this no price is distinguishable from zero, and a wider period would only cost nodes. */
const FURTHEST_STRIKE = 200;
/** The deviations that the first period allows for the tails. It only starts a search, which doubles it. */
const FIRST_TAILS = 24;
/**
 * As shares of σ√T: the tail left out, the change at which doubling stops, and the change allowed once nodes run out.
 */
const ACCURACY = { tail: 1e-11, settled: 1e-10, usable: 1e-6 };
/** A limit on the time of one sum. */
const MOST_NODES = 2 ** 18;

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
  const parts = overlaps(heston.periods, 0, time);
  const count = logStrikes.length;
  const parameters = withGradients ? 1 + 4 * parts.length : 0;
  const arena = Arena.borrow(count * (7 + parameters) + 31 * parts.length);
  const periods = arena.doubles(5 * parts.length);
  const sums = arena.doubles(count * (2 + parameters));
  parts.forEach(({ duration, period: { kappa, theta, xi, rho } }, p) =>
    periods.set([duration, kappa, theta, xi, rho], 5 * p),
  );
  const converged = arena.kernels.sumFourier(
    heston.v0,
    parts.length,
    periods.byteOffset,
    count,
    arena.place(logStrikes),
    parameters,
    rule.deviation,
    (2 * Math.PI) / rule.period,
    rule.tolerance,
    rule.maxNodes,
    arena.doubles(4 * count + 26 * parts.length + 2).byteOffset,
    sums.byteOffset,
  );
  const excess = sums.slice(0, count);
  const slopes = sums.slice(count, 2 * count);
  const gradients = sums.slice(2 * count);
  arena.release();
  return { excess, slopes, gradients, converged: converged === 1 };
}

/** Undiscounted out-of-the-money prices on a unit forward, and P(x > each log strike), to about 1e-11 of σ√T. */
export function hestonPrices(
  heston: Heston,
  time: number,
  logStrikes: number[],
): { prices: number[]; above: number[] } {
  const deviation = Math.sqrt(hestonMoments(heston, time).integral);
  const near = logStrikes.map((x) => Math.max(-FURTHEST_STRIKE * deviation, Math.min(FURTHEST_STRIKE * deviation, x)));
  const rule = {
    deviation,
    period: largest(near.map(Math.abs)) + FIRST_TAILS * deviation,
    tolerance: ACCURACY.tail,
    maxNodes: MOST_NODES,
  };
  let sums = fourierSums(heston, time, near, rule);
  for (let gap = Infinity; gap > ACCURACY.settled * deviation;) {
    const previous = sums;
    rule.period *= 2;
    sums = fourierSums(heston, time, near, rule);
    gap = largest(near.map((x, k) => Math.abs(sums.excess[k] - previous.excess[k]) * Math.exp(-Math.max(0, x) / 2)));
    if (sums.converged) continue;
    if (!(gap < ACCURACY.usable * deviation))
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
