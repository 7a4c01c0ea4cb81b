// The trapezoid sums of `engines/analytic/heston.ts`, for all strikes of an expiry in one pass over φ.
import { add, read, write } from './doubles';
import { differentiate, transform } from './heston';

/**
 * Adds to `sums`, which holds each strike's excess, then each strike's slope, then `parameters` gradients for each.
 * `scratch` holds four doubles a strike, 26 a period and two more. Gives whether the tail fell below `tolerance`.
 */
export function sumFourier(
  v0: f64,
  count: i32,
  periods: usize,
  strikes: i32,
  logStrikes: usize,
  parameters: i32,
  deviation: f64,
  step: f64,
  tolerance: f64,
  maxNodes: i32,
  scratch: usize,
  sums: usize,
): bool {
  // For each strike, the scaled e^(−iux) and the rotation that moves it on by one node.
  const waves = scratch;
  const gradient = waves + ((<usize>strikes) << 5);
  const kept = gradient + ((<usize>(2 + 8 * count)) << 3);
  for (let k = 0; k < strikes; k++) {
    const x = read(logStrikes, k);
    const scale = (Math.exp(x / 2) * step) / Math.PI;
    write(waves, 4 * k, scale * Math.cos((step * x) / 2));
    write(waves, 4 * k + 1, -scale * Math.sin((step * x) / 2));
    write(waves, 4 * k + 2, Math.cos(step * x));
    write(waves, 4 * k + 3, -Math.sin(step * x));
  }
  for (let n = 0; n < maxNodes; n++) {
    const u = (<f64>n + 0.5) * step;
    const weight = 1 / (u * u + 0.25);
    const control = weight * Math.exp((-deviation * deviation) / (2 * weight));
    const phi = transform(u, v0, count, periods, kept, gradient);
    if (parameters) differentiate(u, v0, count, periods, kept, gradient);
    const re = weight * f64x2.extract_lane(phi, 0);
    const im = weight * f64x2.extract_lane(phi, 1);
    for (let k = 0; k < strikes; k++) {
      const cos = read(waves, 4 * k);
      const sin = read(waves, 4 * k + 1);
      const real = cos * re - sin * im;
      const imaginary = cos * im + sin * re;
      const term = cos * control - real;
      add(sums, k, term);
      add(sums, strikes + k, term / 2 + u * (sin * control - imaginary));
      for (let j = 0, at = 2 * strikes + k * parameters; j < parameters; j++, at++)
        add(sums, at, imaginary * read(gradient, 2 * j + 1) - real * read(gradient, 2 * j));
      write(waves, 4 * k, cos * read(waves, 4 * k + 2) - sin * read(waves, 4 * k + 3));
      write(waves, 4 * k + 1, cos * read(waves, 4 * k + 3) + sin * read(waves, 4 * k + 2));
    }
    if (u * (Math.abs(re) + Math.abs(im) + control) < tolerance * deviation) return true;
  }
  return false;
}
