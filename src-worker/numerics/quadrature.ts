// The five-point Gauss-Legendre rule on [−1, 1], from its closed form.
const NEAR = Math.sqrt(5 - 2 * Math.sqrt(10 / 7)) / 3;
const FAR = Math.sqrt(5 + 2 * Math.sqrt(10 / 7)) / 3;
const NEAR_WEIGHT = (322 + 13 * Math.sqrt(70)) / 900;
const FAR_WEIGHT = (322 - 13 * Math.sqrt(70)) / 900;

/** ∫ f from a to b, exact for polynomials of degree nine on each panel. */
export function integrate(f: (x: number) => number, a: number, b: number, panels = 1): number {
  const half = (b - a) / (2 * panels);
  let total = 0;
  for (let p = 0; p < panels; p++) {
    const middle = a + (2 * p + 1) * half;
    total += (128 / 225) * f(middle);
    total += NEAR_WEIGHT * (f(middle - NEAR * half) + f(middle + NEAR * half));
    total += FAR_WEIGHT * (f(middle - FAR * half) + f(middle + FAR * half));
  }
  return total * half;
}

/** ∫ e^(−rate · s) ds from 0 to `time`. */
export const decayIntegral = (rate: number, time: number): number =>
  rate === 0 ? time : -Math.expm1(-rate * time) / rate;
