import { tabulate } from './arrays.ts';

/** Coefficients c of f(t) ≈ Σ cₖ Tₖ(t) on [−1, 1], for k below `terms`. */
export function chebyshevCoefficients(f: (t: number) => number, terms: number): Float64Array {
  const points = 2 * terms;
  const samples = tabulate(points, (j) => f(Math.cos((Math.PI * (j + 0.5)) / points)));
  return tabulate(terms, (k) => {
    let total = 0;
    // The angle is reduced in whole numbers, so that high orders lose no digits.
    for (let j = 0; j < points; j++) {
      total += samples[j] * Math.cos((Math.PI * ((k * (2 * j + 1)) % (4 * points))) / (2 * points));
    }
    return ((k === 0 ? 1 : 2) * total) / points;
  });
}

/** Σ cₖ Tₖ(t) by Clenshaw's recurrence. */
export function chebyshevSum(coefficients: Float64Array, t: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = coefficients.length - 1; k > 0; k--) {
    const current = 2 * t * next + (coefficients[k] - afterNext);
    afterNext = next;
    next = current;
  }
  return coefficients[0] + t * next - afterNext;
}
