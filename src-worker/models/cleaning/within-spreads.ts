// Smoothness gives way to bid and ask: where a smile inside all of an expiry's spreads exists, the fit keeps to it.
import { largest, last } from '../../numerics/arrays.ts';
import { blackPrice, blackVega, outOfMoneyPrice } from '../../numerics/black.ts';
import { linear } from '../../numerics/interpolation.ts';
import { solveLeastSquares } from '../../numerics/least-squares.ts';
import { type Band, blend, ramp } from '../../smile/ramp.ts';
import { penalisedProblem, type Penalty } from '../local-vol/slice-fit.ts';
import type { SlicePricer } from '../local-vol/slice-pricer.ts';
import type { Ceiling } from './ceilings.ts';
import type { NoisyQuote } from './noise.ts';

/**
 * The share of each half spread that the fit is held within. The first leaves room for `lv`'s own reading of the smile.
 * Mids that hold no arbitrage, and that a smooth fit still leaves, have a sharp shape and not noise: they get the second.
 */
const AIM = { noisy: 0.85, sound: 0.2 };
/** The smooth fit's worst miss, in half spreads, that shows it to have blurred such a shape. */
const BLURRED: Band = [0.6, 1];
/** The depth of an arbitrage, as a share of the vol, that shows mids to be noisy. */
const IN_THE_MIDS: Band = [0, 0.002];
/** In turn, the weights of an overshoot of one half spread. Each fit starts from the last, as a stiff one alone stalls. */
const STIFFNESSES = [10, 100, 1000];
/** The worst miss, in half spreads, at which the attempt is given up: the spreads hold a stale quote. */
const FAILED: Band = [1, 1.5];

/**
 * How far a bid stands above the lower hull of the asks, as a share of its vol, with both `width` half spreads from the
 * mid. At 0 a falling, convex call price passes between them all.
 */
function arbitrageWithin(all: NoisyQuote[], width: number): number {
  const quotes = all.filter(({ halfSpread }) => halfSpread);
  const callAt = ({ x, s, halfSpread = 0 }: NoisyQuote, side: number): number =>
    blackPrice(1, x, s * Math.max(1e-3, 1 + side * width * halfSpread));
  const strikes = [0];
  const asks = [1];
  const slopeTo = (strike: number, price: number, i: number): number => (price - asks[i]) / (strike - strikes[i]);
  for (const quote of quotes) {
    const strike = Math.exp(quote.x);
    const ask = Math.min(last(asks), callAt(quote, 1));
    while (asks.length > 1 && slopeTo(strike, ask, asks.length - 1) < slopeTo(strike, ask, asks.length - 2)) {
      strikes.pop();
      asks.pop();
    }
    strikes.push(strike);
    asks.push(ask);
  }
  const excesses = quotes.map((quote) => {
    const excess = callAt(quote, -1) - linear(strikes, asks, Math.exp(quote.x));
    return excess / (quote.s * blackVega(quote.x, quote.s));
  });
  return largest(excesses);
}

interface SmoothFit {
  pricer: SlicePricer;
  logVols: Float64Array;
  penalties: Penalty[];
  weightOf(target: number, error: number): number;
}

/** The pricer's errors are linear in ln price, so a wide spread reaches further below its quote than above. */
function errorsAtBidAndAsk({ x, s, halfSpread }: NoisyQuote): { bid: number; ask: number } {
  if (!halfSpread) return { bid: -Infinity, ask: Infinity };
  const price = outOfMoneyPrice(x, s);
  const errorAt = (share: number): number =>
    share > 0 ? (price / (s * blackVega(x, s))) * Math.log(outOfMoneyPrice(x, s * share) / price) : -Infinity;
  return { bid: errorAt(1 - halfSpread), ask: errorAt(1 + halfSpread) };
}

/** ln σ at the knots. The pricer's targets are the quotes, and then the ceilings. */
export function withinSpreads(quotes: NoisyQuote[], ceilings: Ceiling[], fit: SmoothFit): Float64Array {
  const { pricer, logVols, penalties, weightOf } = fit;
  const edges = quotes.map(errorsAtBidAndAsk);
  const edgeOf = (q: number, error: number): number => (error < 0 ? edges[q].bid : edges[q].ask);
  const worstOf = (trial: Float64Array): number => {
    const errors = pricer.evaluate(trial).errors.slice(0, quotes.length);
    return largest(errors.map((error, q) => error / edgeOf(q, error)));
  };
  const worst = worstOf(logVols);
  if (worst <= BLURRED[0]) return logVols;
  const soundness = 1 - ramp(arbitrageWithin(quotes, 0), IN_THE_MIDS);
  const aim = blend(AIM.noisy, AIM.sound, soundness * ramp(worst, BLURRED));
  if (worst <= aim || arbitrageWithin(quotes, FAILED[1]) > IN_THE_MIDS[1]) return logVols;
  const wallOf = (q: number, error: number): { at: number; slope: number } => {
    if (q < quotes.length) return { at: aim * edgeOf(q, error), slope: 1 / Math.abs(edgeOf(q, error)) };
    // A ceiling is a wall only where a later quote itself would be passed.
    const { room, noise } = ceilings[q - quotes.length];
    return { at: error > 0 ? room : -Infinity, slope: 1 / noise };
  };
  let held = logVols;
  for (const stiffness of STIFFNESSES) {
    const pushOf = (q: number, error: number): { slope: number; residual: number } => {
      const { at, slope } = wallOf(q, error);
      const isPast = Math.abs(error) > Math.abs(at);
      return isPast ? { slope: stiffness * slope, residual: stiffness * slope * (error - at) } : { slope: 0, residual: 0 };
    };
    const slopeOf = (q: number, error: number): number => weightOf(q, error) + pushOf(q, error).slope;
    const residualOf = (q: number, error: number): number => weightOf(q, error) * error + pushOf(q, error).residual;
    held = solveLeastSquares({ ...penalisedProblem(pricer, held, penalties, slopeOf, residualOf), stall: 1e-3 }).x;
  }
  const failure = ramp(worstOf(held), FAILED);
  return held.map((logVol, k) => blend(logVol, logVols[k], failure));
}
