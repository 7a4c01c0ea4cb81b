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

/** The fit is held within this share of each half spread, which leaves room for `lv`'s own reading of the smile. */
const AIM = 0.85;
/** Noise alone leaves a fit within this many of its standard deviations of every quote. */
const BEYOND_NOISE = 2.5;
/** In turn, the weights of an overshoot of one half spread. Each fit starts from the last, as a stiff one alone stalls. */
const STIFFNESSES = [10, 100, 1000];
/** The worst miss, in half spreads, at which the attempt is given up: the spreads hold a stale quote. */
const FAILED: Band = [1, 1.5];

/** Whether a falling, convex call price passes near every bid and ask: the lower hull of the asks must clear the bids. */
function admitsSmile(all: NoisyQuote[]): boolean {
  const quotes = all.filter(({ halfSpread }) => halfSpread);
  const callAt = ({ x, s, halfSpread = 0 }: NoisyQuote, side: number): number =>
    blackPrice(1, x, s * Math.max(1e-3, 1 + side * FAILED[1] * halfSpread));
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
  return quotes.every((quote) => callAt(quote, -1) <= linear(strikes, asks, Math.exp(quote.x)));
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

interface HeldFit {
  logVols: Float64Array;
  /** The worst miss before it was held, in half spreads or in what noise explains, if that is more. */
  blur: number;
}

/** The pricer's targets are the quotes, and then the ceilings. */
export function withinSpreads(quotes: NoisyQuote[], ceilings: Ceiling[], fit: SmoothFit): HeldFit {
  const { pricer, logVols, penalties, weightOf } = fit;
  const edges = quotes.map(errorsAtBidAndAsk);
  const edgeOf = (q: number, error: number): number => (error < 0 ? edges[q].bid : edges[q].ask);
  const worstOf = (trial: Float64Array, noises = 0): number => {
    const errors = pricer.evaluate(trial).errors.slice(0, quotes.length);
    return largest(
      errors.map((error, q) => Math.abs(error) / Math.max(Math.abs(edgeOf(q, error)), noises * quotes[q].noise)),
    );
  };
  const blur = worstOf(logVols, BEYOND_NOISE);
  if (worstOf(logVols) <= AIM || !admitsSmile(quotes)) return { logVols, blur };
  const wallOf = (q: number, error: number): { at: number; slope: number } => {
    if (q < quotes.length) return { at: AIM * edgeOf(q, error), slope: 1 / Math.abs(edgeOf(q, error)) };
    // A ceiling is a wall only where a later quote itself would be passed.
    const { room, noise } = ceilings[q - quotes.length];
    return { at: error > 0 ? room : -Infinity, slope: 1 / noise };
  };
  let held = logVols;
  for (const stiffness of STIFFNESSES) {
    const pushOf = (q: number, error: number): { slope: number; residual: number } => {
      const { at, slope } = wallOf(q, error);
      const isPast = Math.abs(error) > Math.abs(at);
      return isPast
        ? { slope: stiffness * slope, residual: stiffness * slope * (error - at) }
        : { slope: 0, residual: 0 };
    };
    const slopeOf = (q: number, error: number): number => weightOf(q, error) + pushOf(q, error).slope;
    const residualOf = (q: number, error: number): number => weightOf(q, error) * error + pushOf(q, error).residual;
    held = solveLeastSquares({ ...penalisedProblem(pricer, held, penalties, slopeOf, residualOf), stall: 1e-3 }).x;
  }
  const failure = ramp(worstOf(held), FAILED);
  return { logVols: held.map((logVol, k) => blend(logVol, logVols[k], failure)), blur };
}
