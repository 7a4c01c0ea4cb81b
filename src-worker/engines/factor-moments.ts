// The means and variances of the volatility factors, which both the grids and the paths are scaled by.
import { sum, tabulate } from '../numerics/arrays.ts';
import { decayIntegral } from '../numerics/quadrature.ts';
import { type ChainFactor, type Factor, type Heston, type LognormalFactor, overlaps } from './dynamics.ts';

/** E[v] and Var[v] at `time`, and ∫E[v] up to it. */
export function hestonMoments(
  { v0, periods }: Heston,
  time: number,
): { mean: number; variance: number; integral: number } {
  let mean = v0;
  let variance = 0;
  let integral = 0;
  for (const { period, duration } of overlaps(periods, 0, time)) {
    const { kappa, theta, xi } = period;
    const decay = Math.exp(-kappa * duration);
    const span = decayIntegral(kappa, duration);
    variance = variance * decay * decay + xi * xi * span * (mean * decay + (theta * kappa * span) / 2);
    integral += theta * duration + (mean - theta) * span;
    mean = theta + (mean - theta) * decay;
  }
  return { mean, variance, integral };
}

/** The average of E[v] over a step. */
export const meanVariance = (heston: Heston, from: number, to: number): number =>
  to - from > 1e-7
    ? (hestonMoments(heston, to).integral - hestonMoments(heston, from).integral) / (to - from)
    : hestonMoments(heston, to).mean;

/** What L is multiplied by over a step. */
export const localScale = (factor: Factor, from: number, to: number): number =>
  factor.kind === 'square-root' && factor.pure ? Math.sqrt(meanVariance(factor, from, to)) : 1;

/** Multiplies values of L by that, in place. */
export function scaleLocal(factor: Factor, from: number, to: number, values: Float64Array): Float64Array {
  const scale = localScale(factor, from, to);
  if (scale !== 1) for (let i = 0; i < values.length; i++) values[i] *= scale;
  return values;
}

/** Var[Y] at `time`. */
export const logVolVariance = ({ meanReversion, volOfVol }: LognormalFactor | ChainFactor, time: number): number =>
  overlaps(volOfVol, 0, time).reduce(
    (variance, { period, duration }) =>
      variance * Math.exp(-2 * meanReversion * duration) +
      period.value ** 2 * decayIntegral(2 * meanReversion, duration),
    0,
  );

/** Evenly spaced values with binomial weights, mean 0 and variance 1. */
export function binomialStates(count: number): { values: Float64Array; weights: Float64Array } {
  const bits = count - 1;
  const weights = new Float64Array(count).fill(2 ** -bits);
  for (let k = 1; k < count; k++) weights[k] = (weights[k - 1] * (count - k)) / k;
  return { values: tabulate(count, (k) => (2 * k - bits) / Math.sqrt(bits)), weights };
}

/** u in each binomial state, when ln √u has the given standard deviation. */
export function stateVariances(count: number, deviation: number): Float64Array {
  const { values, weights } = binomialStates(count);
  const raw = values.map((z) => Math.exp(2 * deviation * z));
  const mean = sum(raw.map((u, k) => u * weights[k]));
  return raw.map((u) => u / mean);
}

/**
 * The chain is a sum of `states` − 1 signs, each flipping at the rate volOfVol² / (4 Var[Y]) (Xiong, 2024, §1.4). This
 * is that rate's integral over a step. It is infinite from Var[Y] = 0, where the states coincide, so it is capped there.
 */
export function chainFlips(factor: ChainFactor, from: number, to: number): number {
  const early = logVolVariance(factor, from);
  const late = logVolVariance(factor, to);
  if (late === 0) return 0;
  return early === 0 ? 0.5 : Math.max(0, (factor.meanReversion * (to - from)) / 2 + Math.log(late / early) / 4);
}
