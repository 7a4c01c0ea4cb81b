// Levenberg-Marquardt on two of Heston's parameters, ξ and ρ, against one expiry's quotes. κ is fixed, and v₀ = θ is held
// where a fit of all three puts it.
import { InputError } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { HestonTargets } from '../models/heston/targets.ts';
import { clamp, last, linspace, rootMeanSquare } from '../numerics/arrays.ts';
import { solveLeastSquares, type Iterate } from '../numerics/least-squares.ts';
import type { Task } from '../numerics/task.ts';
import { expiryAt } from './subject.ts';

export interface Trial {
  xi: number;
  rho: number;
  /** Root mean square, in bp of vol. */
  error: number;
  /** As a share of the largest curvature. */
  damping: number;
  isAccepted: boolean;
  /** Model less market, in bp of vol. */
  residuals: number[];
}

export interface Descent {
  expiry: string;
  labels: string[];
  xis: number[];
  rhos: number[];
  /** By ρ, then by ξ. */
  errors: number[][];
  /** The start, and then every point that was tried. */
  trials: Trial[];
  /** Of the trials as far as `shown`; `trials` counts them all. */
  readings: Record<'error' | 'startError' | 'xi' | 'rho' | 'damping' | 'accepted' | 'rejected' | 'trials', number>;
}

export interface DescentRequest {
  expiry: number;
  start: keyof typeof STARTS;
  /** log₁₀ of the first damping. */
  damping: number;
  shown: number;
}

/** ξ as a multiple of its fitted value, and ρ as a share of its bound on the fitted side. */
const STARTS = { far: [0.15, -0.5], high: [2.1, -0.5], near: [1.4, 0.2] };
const KAPPA = 1.5;
const MOST_RHO = 0.95;
const XI_RANGE = [0.08, 2.4];
const NODES = 41;

export function* descent(context: Context, request: DescentRequest): Task<Descent> {
  const expiry = expiryAt(context.market, request.expiry);
  const targets = new HestonTargets([expiry]);
  if (targets.count < 3) throw new InputError(`${expiry.label} has too few quotes to fit a smile to; it needs three.`);
  const missesAt = (variance: number, xi: number, rho: number): Float64Array => {
    const misses = new Float64Array(targets.count);
    targets.errors({ v0: variance, periods: [{ until: Infinity, kappa: KAPPA, theta: variance, xi, rho }] }, misses);
    return misses.map((miss) => 1e4 * targets.typicalVol * miss);
  };
  const { atmVol, clock, time } = expiry;
  const usual = { variance: (atmVol ** 2 * time) / clock, xi: (2.5 * atmVol) / clock ** 0.35 };
  const { x: best } = solveLeastSquares({
    start: [1, 1, 0],
    lower: [0.1, 0.1, -MOST_RHO],
    upper: [10, 10, MOST_RHO],
    residuals: ([level, xi, rho]) => missesAt(level * usual.variance, xi * usual.xi, rho),
  });
  const fittedXi = best[1] * usual.xi;
  const residuals = ([share, rho]: ArrayLike<number> & Iterable<number>): Float64Array =>
    missesAt(best[0] * usual.variance, share * fittedXi, rho);
  const shares = linspace(XI_RANGE[0], XI_RANGE[1], NODES);
  const rhos = linspace(-MOST_RHO, MOST_RHO, NODES);
  const errors: number[][] = [];
  for (const rho of rhos) {
    errors.push(shares.map((share) => rootMeanSquare(residuals([share, rho]))));
    yield;
  }
  const describe = (
    { x, residuals: misses, damping }: Pick<Iterate, 'x' | 'residuals' | 'damping'>,
    isAccepted: boolean,
  ): Trial => ({
    xi: x[0] * fittedXi,
    rho: x[1],
    error: rootMeanSquare(misses),
    damping,
    isAccepted,
    residuals: Array.from(misses),
  });
  const [share, side] = STARTS[request.start];
  const start = Float64Array.of(share, side * MOST_RHO * (best[2] < 0 ? -1 : 1));
  const damping = 10 ** request.damping;
  const trials = [describe({ x: start, residuals: residuals(start), damping }, true)];
  solveLeastSquares({
    start,
    lower: [XI_RANGE[0], -MOST_RHO],
    upper: [XI_RANGE[1], MOST_RHO],
    residuals,
    damping,
    stall: 0.01,
    maxIterations: 20,
    enough: 1e-4,
    onTrial: (trial, isAccepted) => void trials.push(describe(trial, isAccepted)),
  });
  const seen = trials.slice(0, 1 + clamp(request.shown, 0, trials.length));
  const accepted = seen.filter(({ isAccepted }) => isAccepted);
  const { error, xi, rho } = last(accepted);
  return {
    expiry: expiry.label,
    labels: targets.labels,
    xis: shares.map((each) => each * fittedXi),
    rhos,
    errors,
    trials,
    readings: {
      error,
      xi,
      rho,
      startError: trials[0].error,
      damping: last(seen).damping,
      accepted: accepted.length - 1,
      rejected: seen.length - accepted.length,
      trials: trials.length - 1,
    },
  };
}
