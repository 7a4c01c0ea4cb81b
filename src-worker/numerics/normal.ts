import { chebyshevCoefficients, chebyshevSum } from './chebyshev.ts';

const ROOT_PI = Math.sqrt(Math.PI);
export const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** exp(x²) erfc(x) to rounding, slowly: the power series below 1, Laplace's continued fraction above. */
function exactScaledErfc(x: number): number {
  if (x < 1) {
    let term = x;
    let series = x;
    for (let n = 1; n < 30; n++) {
      term *= (2 * x * x) / (2 * n + 1);
      series += term;
    }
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

/** Φ⁻¹(p) to rounding, for 0 < p < 1: Halley steps from formula 26.2.22 of Abramowitz and Stegun. */
export function inverseNormal(p: number): number {
  if (p >= 0.5) return p === 0.5 ? 0 : -inverseNormal(1 - p);
  const t = Math.sqrt(-2 * Math.log(p));
  let x = (2.30753 + 0.27061 * t) / (1 + (0.99229 + 0.04481 * t) * t) - t;
  for (let i = 0; i < 3; i++) {
    const step = (normalCdf(x) - p) / normalDensity(x);
    x -= step / (1 + 0.5 * x * step);
  }
  return x;
}
