// Smoothness gives way to bid and ask: where a smile inside all of an expiry's spreads exists, the fit keeps to it.
import { largest, last } from '../../numerics/arrays.ts';
import { blackPrice } from '../../numerics/black.ts';
import { linear } from '../../numerics/interpolation.ts';
import { solveLeastSquares } from '../../numerics/least-squares.ts';
import { type Band, blend, ramp } from '../../smile/ramp.ts';
import { penalisedProblem, type Penalty } from '../local-vol/slice-fit.ts';
import type { SlicePricer } from '../local-vol/slice-pricer.ts';
import type { Ceiling } from './ceilings.ts';
import type { NoisyQuote } from './noise.ts';

/** The fit is held within this share of each half spread, which leaves room for `lv`'s own reading of the smile. */
const AIM = 0.85;
/** In turn, the weights of an overshoot of one half spread. Each fit starts from the last, as a stiff one alone stalls. */
const STIFFNESSES = [10, 100, 1000];
/** The worst miss, in half spreads, at which the attempt is given up: the spreads hold a stale quote. */
const FAILED: Band = [1, 1.5];

/** Whether a falling, convex call price passes between every bid and ask: the lower hull of the asks must clear the bids. */
function admitsSmile(quotes: NoisyQuote[]): boolean {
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

/** ln σ at the knots. The pricer's targets are the quotes, and then the ceilings. */
export function withinSpreads(quotes: NoisyQuote[], ceilings: Ceiling[], fit: SmoothFit): Float64Array {
  const { pricer, logVols, penalties, weightOf } = fit;
  const halves = quotes.map(({ halfSpread = Infinity }) => halfSpread);
  const worstOf = (trial: Float64Array): number => {
    const { errors } = pricer.evaluate(trial);
    return largest(halves.map((half, q) => Math.abs(errors[q]) / half));
  };
  if (worstOf(logVols) <= AIM || !admitsSmile(quotes.filter(({ halfSpread }) => halfSpread))) return logVols;
  // A ceiling is hard only where a later quote itself would be passed.
  const overshoot = (error: number, q: number): number =>
    q < quotes.length
      ? Math.sign(error) * Math.max(0, Math.abs(error) / halves[q] - AIM)
      : Math.max(0, error - ceilings[q - quotes.length].room) / ceilings[q - quotes.length].noise;
  const overshootSlope = (q: number): number => 1 / (halves[q] ?? ceilings[q - quotes.length].noise);
  let held = logVols;
  for (const stiffness of STIFFNESSES) {
    const slopeOf = (q: number, error: number): number =>
      weightOf(q, error) + (overshoot(error, q) ? stiffness * overshootSlope(q) : 0);
    const residualOf = (q: number, error: number): number =>
      weightOf(q, error) * error + stiffness * overshoot(error, q);
    held = solveLeastSquares({ ...penalisedProblem(pricer, held, penalties, slopeOf, residualOf), stall: 1e-3 }).x;
  }
  const failure = ramp(worstOf(held), FAILED);
  return held.map((logVol, k) => blend(logVol, logVols[k], failure));
}
