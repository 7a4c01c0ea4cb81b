// Hull-White moments. The short rate is f(0, t) + φ(t) + y, with dy = −a y dt + σ(t) dW and y(0) = 0.
import { distinctTimes } from '../numerics/arrays.ts';
import { decayIntegral } from '../numerics/quadrature.ts';
import type { HullWhite } from './dynamics.ts';
import { overlaps, periodAt } from './periods.ts';

/** Below this the closed forms lose their digits, and the model no longer depends on a. */
const LEAST_REVERSION = 1e-5;

export const reversionOf = ({ meanReversion }: HullWhite): number => Math.max(meanReversion, LEAST_REVERSION);

export const isStill = ({ vol }: HullWhite): boolean => vol.every((step) => step.value === 0);

/** Var[y] at `time`. */
export function rateVariance(rate: HullWhite, time: number): number {
  const a = 2 * reversionOf(rate);
  return overlaps(rate.vol, 0, time).reduce(
    (variance, { period, duration }) =>
      variance * Math.exp(-a * duration) + period.value ** 2 * decayIntegral(a, duration),
    0,
  );
}

/** Cov[∫y₁, ∫y₂] up to `time` at correlation one: ∫ σ₁σ₂ B₁B₂ ds, where B is the bond's sensitivity over time − s. */
export function integratedCovariance(first: HullWhite, second: HullWhite, time: number): number {
  const a = reversionOf(first);
  const b = reversionOf(second);
  const primitive = (left: number): number =>
    (left - decayIntegral(a, left) - decayIntegral(b, left) + decayIntegral(a + b, left)) / (a * b);
  const ends = distinctTimes(
    [...first.vol, ...second.vol].map((step) => step.until).filter((until) => until < time),
  ).concat(time);
  return ends.reduce(
    (total, end, i) =>
      total +
      periodAt(first.vol, end).value *
        periodAt(second.vol, end).value *
        (primitive(time - (ends[i - 1] ?? 0)) - primitive(time - end)),
    0,
  );
}

/** The average of φ over a step. It makes the model reprice its curve: ∫φ = ½ Var[∫y]. */
export const convexityRate = (rate: HullWhite, from: number, to: number): number =>
  (integratedCovariance(rate, rate, to) - integratedCovariance(rate, rate, from)) / (2 * (to - from));
