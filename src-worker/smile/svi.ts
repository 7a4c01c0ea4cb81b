// Uni-SVI (Xiong, 2024, §3.1.2): σ² = α + β(x − m) + γ(√((x − m)² + s²) − s).
import { last } from '../numerics/arrays.ts';
import { solveLeastSquares } from '../numerics/least-squares.ts';
import { centreOf, type Smile, type SmilePoints } from './smile.ts';

const variance = ([alpha, beta, gamma, m, s]: ArrayLike<number> & Iterable<number>, x: number): number =>
  alpha + beta * (x - m) + gamma * (Math.hypot(x - m, s) - s);

/** Xiong's equation 107, from the centre, its two neighbours and the two outermost quotes. */
function startingGuess(xs: number[], variances: number[], centre: number): number[] {
  const end = xs.length - 1;
  if (centre === 0 || centre === end) return [variances[centre], 0, end < 2 ? 0 : 0.1, xs[centre], 0.7];
  const s = Math.min(xs[centre + 1] - xs[centre - 1], xs[centre] - xs[0], xs[end] - xs[centre]) / 2;
  const [put, call] = [0, end].map((i) => ({
    slope: (variances[i] - variances[centre]) / (xs[i] - xs[centre]),
    share: 1 - s / Math.abs(xs[i] - xs[centre]),
  }));
  const gamma = (call.slope - put.slope) / (call.share + put.share);
  return [variances[centre], put.slope + gamma * put.share, gamma, xs[centre], s];
}

/** Fitted in units of the central quote's deviation and variance, so that the parameters are of like size. */
export function sviSmile(quotes: SmilePoints): Smile {
  const centre = centreOf(quotes);
  const deviation = centre.vol * Math.sqrt(quotes.time);
  const xs = quotes.points.map((point) => point.logStrike / deviation);
  const variances = quotes.points.map((point) => (point.vol / centre.vol) ** 2);
  const { x: parameters } = solveLeastSquares({
    start: startingGuess(xs, variances, quotes.points.indexOf(centre)),
    lower: [1e-4, -50, 0, xs[0] - 2, 1e-3],
    upper: [100, 50, 100, last(xs) + 2, 30],
    residuals: (trial) => Float64Array.from(xs, (x, i) => variance(trial, x) - variances[i]),
    maxIterations: 400,
    enough: 1e-22,
  });
  return (x) => centre.vol * Math.sqrt(variance(parameters, x / deviation));
}
