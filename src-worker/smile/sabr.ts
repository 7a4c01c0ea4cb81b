import { solveLeastSquares } from '../numerics/least-squares.ts';
import { centreOf, type Smile, type SmilePoints } from './smile.ts';

/** The implied vol of lognormal SABR (β = 1) by the expansion of Hagan, Kumar, Lesniewski and Woodward (2002). */
export function sabrVol(alpha: number, rho: number, nu: number, time: number, x: number): number {
  const z = (-nu / alpha) * x;
  const ratio =
    Math.abs(z) < 1e-6 ? 1 - (rho * z) / 2 : z / Math.log((Math.sqrt(1 - 2 * rho * z + z * z) + z - rho) / (1 - rho));
  return alpha * ratio * (1 + ((rho * nu * alpha) / 4 + ((2 - 3 * rho * rho) * nu * nu) / 24) * time);
}

/** Three parameters: exact for three quotes, least squares for more. */
export function sabrSmile(quotes: SmilePoints): Smile {
  const { points, time } = quotes;
  const atm = centreOf(quotes).vol;
  const vol = (p: Float64Array, x: number): number => sabrVol(atm * p[0], p[1], p[2] / Math.sqrt(time), time, x);
  const { x: parameters } = solveLeastSquares({
    start: [1, 0, points.length > 1 ? 0.6 : 0],
    lower: [0.05, -0.999, 0],
    upper: [5, 0.999, 10],
    residuals: (trial) => Float64Array.from(points, (point) => (vol(trial, point.logStrike) - point.vol) / atm),
    maxIterations: 200,
    enough: 1e-22,
  });
  return (x) => vol(parameters, x);
}
