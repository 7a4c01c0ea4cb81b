import { chebyshevCoefficients, chebyshevSum } from './chebyshev.ts';

const ROOT_PI = Math.sqrt(Math.PI);
export const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** exp(x²) erfc(x) to rounding, slowly: the power series below 1, Laplace's continued fraction above. */
function exactScaledErfc(x: number): number {
  if (x < 1) {
    let term = x;
    let series = x;
    for (let n = 1; n < 30; n++) series += term *= (2 * x * x) / (2 * n + 1);
    return Math.exp(x * x) - (2 / ROOT_PI) * series;
  }
  let fraction = x;
  for (let n = 400; n > 0; n--) fraction = x + n / 2 / fraction;
  return 1 / (ROOT_PI * fraction);
}

// (1 + 2x) exp(x²) erfc(x) is nearly flat in t = (x − 3.75)/(x + 3.75) (Shepherd and Laframboise, 1981).
const PIVOT = 3.75;
const SCALED_ERFC = chebyshevCoefficients((t) => {
  const x = (PIVOT * (1 + t)) / (1 - t);
  return (1 + 2 * x) * exactScaledErfc(x);
}, 24);

/** exp(x²) erfc(x) for x ≥ 0, to about 2e-15 relative. */
export const scaledErfc = (x: number): number => chebyshevSum(SCALED_ERFC, 1 - (2 * PIVOT) / (x + PIVOT)) / (1 + 2 * x);

export const normalDensity = (x: number): number => Math.exp(-0.5 * x * x) / ROOT_TWO_PI;

/** Φ(x), with full relative accuracy in the lower tail. */
export function normalCdf(x: number): number {
  const tail = 0.5 * Math.exp(-0.5 * x * x) * scaledErfc(Math.abs(x) * Math.SQRT1_2);
  return x < 0 ? tail : 1 - tail;
}

/** ln Φ(x), finite where Φ itself underflows. */
export const logNormalCdf = (x: number): number =>
  x < 0 ? -0.5 * x * x + Math.log(0.5 * scaledErfc(-x * Math.SQRT1_2)) : Math.log(normalCdf(x));

/** Φ⁻¹(p) to 1.2e-9 relative, for 0 < p < 1, with the coefficients of Acklam (2003). */
export function quickInverseNormal(p: number): number {
  const q = p - 0.5;
  if (Math.abs(q) <= 0.47575) {
    const r = q * q;
    const top = ((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r + 138.357751867269;
    const bottom = ((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r + 66.80131188771972;
    return (q * ((top * r - 30.66479806614716) * r + 2.506628277459239)) / ((bottom * r - 13.28068155288572) * r + 1);
  }
  const r = Math.sqrt(-2 * Math.log(q < 0 ? p : 1 - p));
  const top = ((-0.007784894002430293 * r - 0.3223964580411365) * r - 2.400758277161838) * r - 2.549732539343734;
  const bottom = ((0.007784695709041462 * r + 0.3224671290700398) * r + 2.445134137142996) * r + 3.754408661907416;
  const lower = ((top * r + 4.374664141464968) * r + 2.938163982698783) / (bottom * r + 1);
  return q < 0 ? lower : -lower;
}

/** Φ⁻¹(p) to rounding: one Halley step from the quick form. */
export function inverseNormal(p: number): number {
  if (p > 0.5) return -inverseNormal(1 - p);
  const x = quickInverseNormal(p);
  const step = (normalCdf(x) - p) / normalDensity(x);
  return x - step / (1 + 0.5 * x * step);
}
