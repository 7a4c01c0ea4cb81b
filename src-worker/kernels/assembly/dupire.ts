// The loops of `kernels/dupire.ts`. A state holds `lanes` doubles a node: w, then its tangents. `scheme` holds six doubles
// a node: the second difference's three weights, then the mass matrix's. `factors` holds five: the three right-side
// weights of the resolvent R, then the scaled lower and upper weights of its factorisation.
import { add, read, write } from './doubles';

/** Factors M D − δ² + M/4 with D = 2/(σ² step), and gives the inverse pivot at the origin. */
function factor(nodes: i32, origin: i32, scheme: usize, variance: usize, step: f64, factors: usize): f64 {
  let atOrigin: f64 = 0;
  for (let i = 1; i < nodes - 1; i++) {
    const massLower = read(scheme, 6 * i + 3);
    const massCentre = read(scheme, 6 * i + 4);
    const massUpper = read(scheme, 6 * i + 5);
    const below = (2 * massLower) / (read(variance, i - 1) * step);
    const here = (2 * massCentre) / (read(variance, i) * step);
    const above = (2 * massUpper) / (read(variance, i + 1) * step);
    const lower = below + massLower / 4 - read(scheme, 6 * i);
    const inverse = 1 / (here + massCentre / 4 - read(scheme, 6 * i + 1) - lower * read(factors, 5 * i - 1));
    write(factors, 5 * i, below * inverse);
    write(factors, 5 * i + 1, here * inverse);
    write(factors, 5 * i + 2, above * inverse);
    write(factors, 5 * i + 3, lower * inverse);
    write(factors, 5 * i + 4, (above + massUpper / 4 - read(scheme, 6 * i + 2)) * inverse);
    if (i === origin) atOrigin = inverse;
  }
  return atOrigin;
}

/** The first lane of `out` = R `state`, with `source` added at the origin. */
function resolve(nodes: i32, lanes: i32, origin: i32, source: f64, factors: usize, state: usize, out: usize): void {
  let carried: f64 = 0;
  for (let i = 1, at = lanes; i < nodes - 1; i++, at += lanes) {
    let right =
      read(factors, 5 * i) * read(state, at - lanes) +
      read(factors, 5 * i + 1) * read(state, at) +
      read(factors, 5 * i + 2) * read(state, at + lanes);
    if (i === origin) right += source;
    carried = right - read(factors, 5 * i + 3) * carried;
    write(out, at, carried);
  }
  for (let i = nodes - 3, at = i * lanes; i > 0; i--, at -= lanes) {
    carried = read(out, at) - read(factors, 5 * i + 4) * carried;
    write(out, at, carried);
  }
}

/** The other lanes, side by side: ∂(Rw) = R (∂w + ∂ln σ² · (Rw − w)). */
function resolveTangents(
  nodes: i32,
  lanes: i32,
  factors: usize,
  shocks: usize,
  pushed: usize,
  state: usize,
  out: usize,
): void {
  for (let i = 1; i < nodes - 1; i++) {
    const change = read(out, i * lanes) - read(state, i * lanes);
    for (let at = i * lanes + 1; at < (i + 1) * lanes; at++)
      write(pushed, at, read(state, at) + read(shocks, at) * change);
  }
  for (let i = 1; i < nodes - 1; i++) {
    const below = read(factors, 5 * i);
    const here = read(factors, 5 * i + 1);
    const above = read(factors, 5 * i + 2);
    const lower = read(factors, 5 * i + 3);
    for (let at = i * lanes + 1; at < (i + 1) * lanes; at++) {
      const right = below * read(pushed, at - lanes) + here * read(pushed, at) + above * read(pushed, at + lanes);
      write(out, at, right - lower * read(out, at - lanes));
    }
  }
  for (let i = nodes - 3; i > 0; i--) {
    const upper = read(factors, 5 * i + 4);
    for (let at = i * lanes + 1; at < (i + 1) * lanes; at++) add(out, at, -upper * read(out, at + lanes));
  }
}

/**
 * total = Σ series[k] Tₖ(2R − 1) state, for the resolvent of one `step`. `pointSource` is δ(x) on the grid. `state` is
 * overwritten, and `scratch` holds zeros: three states, then `factors`.
 */
export function evolvePrices(
  nodes: i32,
  lanes: i32,
  origin: i32,
  degree: i32,
  step: f64,
  pointSource: f64,
  series: usize,
  scheme: usize,
  variance: usize,
  shocks: usize,
  scratch: usize,
  state: usize,
  total: usize,
): void {
  const size = nodes * lanes;
  const bytes = (<usize>size) << 3;
  const image = scratch + bytes;
  const pushed = image + bytes;
  const factors = pushed + bytes;
  const source = pointSource * factor(nodes, origin, scheme, variance, step, factors);
  let previous = scratch;
  let current = state;
  for (let at = 0; at < size; at++) write(total, at, read(series, 0) * read(state, at));
  for (let k = 1; k <= degree; k++) {
    resolve(nodes, lanes, origin, source, factors, current, image);
    if (lanes > 1) resolveTangents(nodes, lanes, factors, shocks, pushed, current, image);
    // T₁ = t T₀ and Tₖ = 2t Tₖ₋₁ − Tₖ₋₂.
    const doubling: f64 = k === 1 ? 1 : 2;
    const coefficient = read(series, k);
    for (let at = 0; at < size; at++) {
      const next = doubling * (2 * read(image, at) - read(current, at)) - read(previous, at);
      write(previous, at, next);
      add(total, at, coefficient * next);
    }
    const newest = previous;
    previous = current;
    current = newest;
  }
}
