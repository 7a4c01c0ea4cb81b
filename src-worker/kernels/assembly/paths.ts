// The Monte Carlo loops, two paths at a time. Each array holds one double a path, and `count` is even.

function polynomial(r: v128, a: f64, b: f64, c: f64, d: f64, e: f64, f: f64): v128 {
  let value = f64x2.add(f64x2.mul(f64x2.splat(a), r), f64x2.splat(b));
  value = f64x2.add(f64x2.mul(value, r), f64x2.splat(c));
  value = f64x2.add(f64x2.mul(value, r), f64x2.splat(d));
  value = f64x2.add(f64x2.mul(value, r), f64x2.splat(e));
  return f64x2.add(f64x2.mul(value, r), f64x2.splat(f));
}

function tailNormal(p: f64): f64 {
  const r = f64x2.splat(sqrt(-2 * Math.log(min(p, 1 - p))));
  const top = polynomial(
    r,
    -0.007784894002430293,
    -0.3223964580411365,
    -2.400758277161838,
    -2.549732539343734,
    4.374664141464968,
    2.938163982698783,
  );
  const bottom = polynomial(r, 0, 0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1);
  return copysign(f64x2.extract_lane(f64x2.div(top, bottom), 0), p - 0.5);
}

/** Turns 32-bit words into standard normals, by Φ⁻¹ to 1.2e-9 relative with the coefficients of Acklam (2003). */
export function toNormals(count: i32, words: usize, out: usize): void {
  const centre = f64x2.splat(0.47575);
  for (const end = out + ((<usize>count) << 3); out < end; words += 8, out += 16) {
    const p = f64x2.mul(
      f64x2.add(f64x2.convert_low_i32x4_u(v128.load64_zero(words)), f64x2.splat(0.5)),
      f64x2.splat(1.0 / 4294967296.0),
    );
    const q = f64x2.sub(p, f64x2.splat(0.5));
    const r = f64x2.mul(q, q);
    const top = polynomial(
      r,
      -39.69683028665376,
      220.9460984245205,
      -275.9285104469687,
      138.357751867269,
      -30.66479806614716,
      2.506628277459239,
    );
    const bottom = polynomial(
      r,
      -54.47609879822406,
      161.5858368580409,
      -155.6989798598866,
      66.80131188771972,
      -13.28068155288572,
      1,
    );
    v128.store(out, f64x2.div(f64x2.mul(q, top), bottom));
    const tails = i64x2.bitmask(f64x2.gt(f64x2.abs(q), centre));
    if (tails & 1) store<f64>(out, tailNormal(f64x2.extract_lane(p, 0)));
    if (tails & 2) store<f64>(out + 8, tailNormal(f64x2.extract_lane(p, 1)));
  }
}

/** The bytes of one node of the table. */
const ROW = 32;

/** Where x lies among a table's nodes, held within its ends. */
function placeOf(x: v128, size: i32, origin: f64, density: f64, core: f64): v128 {
  const squeezed = f64x2.div(x, f64x2.add(f64x2.abs(x), f64x2.splat(core)));
  const place = f64x2.mul(f64x2.sub(squeezed, f64x2.splat(origin)), f64x2.splat(density));
  return f64x2.pmin(f64x2.splat(<f64>size - 1.000001), f64x2.pmax(f64x2.splat(0), place));
}

function lookUp(first: usize, second: usize, share: v128): v128 {
  const low = v128.load64_lane(second, v128.load64_zero(first), 1);
  const high = v128.load64_lane(second + ROW, v128.load64_zero(first + ROW), 1);
  return f64x2.add(low, f64x2.mul(share, f64x2.sub(high, low)));
}

/** Two neighbouring columns of a table, at `share` of the way from a node to the next. */
function between(node: usize, share: v128): v128 {
  const low = v128.load(node);
  return f64x2.add(low, f64x2.mul(share, f64x2.sub(v128.load(node, ROW), low)));
}

/** Paths are placed in the table this many at a time, ahead of their step, so that no read waits for a division. */
const STRETCH = 256;
const CELLS = memory.data(4 * STRETCH, 16);

/** Leaves each path's node in `CELLS`, and in `shares` how far it is toward the next. */
function locate(count: i32, size: i32, origin: f64, density: f64, core: f64, spots: usize, shares: usize): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const place = placeOf(v128.load(spots + at), size, origin, density, core);
    const cell = f64x2.floor(place);
    v128.store(shares + at, f64x2.sub(place, cell));
    v128.store64_lane(CELLS + (at >> 1), i32x4.trunc_sat_f64x2_s_zero(cell), 0);
  }
}

const CACHE_LINE = 64;

/** Reads a table in order, which brings it into the cache far sooner than the paths' scattered reads would. */
function fetchTable(table: usize, size: i32): void {
  let seen = 0;
  for (let at = 0; at < ROW * size; at += CACHE_LINE) seen ^= load<i32>(table + at);
  // Stored, or the compiler would drop the reads.
  store<i32>(CELLS, seen);
}

/** The step of paths that `locate` has placed, with their shares in `vols`. */
function stepLocated(
  count: i32,
  table: usize,
  noise: usize,
  variance: usize,
  expected: usize,
  spots: usize,
  vols: usize,
): bool {
  let anyHeld = f64x2.splat(0);
  const half = f64x2.splat(0.5);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const x = v128.load(spots + at);
    const z = v128.load(noise + at);
    const v = v128.load(variance + at);
    const first = table + ROW * load<i32>(CELLS + (at >> 1));
    const second = table + ROW * load<i32>(CELLS + (at >> 1), 4);
    const firstShare = v128.load64_splat(vols + at);
    const secondShare = v128.load64_splat(vols + at, 8);
    const firstFront = between(first, firstShare);
    const secondFront = between(second, secondShare);
    const firstBack = between(first + 16, firstShare);
    const secondBack = between(second + 16, secondShare);
    const b = v128.shuffle<f64>(firstFront, secondFront, 0, 2);
    const slope = v128.shuffle<f64>(firstFront, secondFront, 1, 3);
    const bend = v128.shuffle<f64>(firstBack, secondBack, 0, 2);
    const halfSquare = f64x2.mul(half, f64x2.mul(b, b));
    // ∫V dZ, which must have no mean, and ∫Z dV.
    const early = f64x2.mul(f64x2.mul(half, z), v128.load(expected + at));
    const late = f64x2.sub(f64x2.mul(z, v), early);
    const milstein = f64x2.mul(f64x2.mul(half, slope), f64x2.sub(f64x2.mul(z, z), v));
    const cross = f64x2.sub(f64x2.mul(f64x2.sub(bend, slope), early), f64x2.mul(f64x2.add(slope, slope), late));
    const curve = f64x2.mul(
      f64x2.mul(half, f64x2.mul(v, v)),
      f64x2.sub(f64x2.mul(b, f64x2.sub(slope, bend)), f64x2.mul(slope, slope)),
    );
    const move = f64x2.add(
      f64x2.mul(b, f64x2.add(z, milstein)),
      f64x2.mul(halfSquare, f64x2.sub(f64x2.add(cross, curve), v)),
    );
    const held = f64x2.gt(v, v128.shuffle<f64>(firstBack, secondBack, 1, 3));
    v128.store(spots + at, f64x2.add(x, v128.andnot(move, held)));
    v128.store(vols + at, v128.bitselect(f64x2.neg(b), b, held));
    anyHeld = v128.or(anyHeld, held);
  }
  return v128.any_true(anyHeld);
}

/**
 * One step of dx = −½b² dV + b dZ, by the weak second-order Taylor scheme in the variance V = ∫u dt. `table` holds b, b′,
 * b″ and the longest V that they serve for, at `size` nodes that are even in x/(|x| + `core`) from `origin`. `noise` is
 * Z, `variance` is V, and `expected` is V's mean given the step's start. Leaves each path's b in `vols`. A path whose V is
 * too long stays where it is, and its b is negated; the result is whether there is any.
 */
export function stepSpot(
  count: i32,
  table: usize,
  size: i32,
  origin: f64,
  density: f64,
  core: f64,
  noise: usize,
  variance: usize,
  expected: usize,
  spots: usize,
  vols: usize,
): bool {
  let anyHeld = false;
  fetchTable(table, size);
  for (let first = 0; first < count; first += STRETCH) {
    const some = min(STRETCH, count - first);
    const at = (<usize>first) << 3;
    locate(some, size, origin, density, core, spots + at, vols + at);
    if (stepLocated(some, table, noise + at, variance + at, expected + at, spots + at, vols + at)) anyHeld = true;
  }
  return anyHeld;
}

/** b at x = `spots` − `less`, from a table as `stepSpot` reads it. */
export function readVols(
  count: i32,
  table: usize,
  size: i32,
  origin: f64,
  density: f64,
  core: f64,
  spots: usize,
  less: usize,
  vols: usize,
): void {
  fetchTable(table, size);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const place = placeOf(f64x2.sub(v128.load(spots + at), v128.load(less + at)), size, origin, density, core);
    const cell = f64x2.floor(place);
    const index = i32x4.trunc_sat_f64x2_s_zero(cell);
    const first = table + ROW * i32x4.extract_lane(index, 0);
    const second = table + ROW * i32x4.extract_lane(index, 1);
    v128.store(vols + at, lookUp(first, second, f64x2.sub(place, cell)));
  }
}

/**
 * ρ = (a² + b² − c²) / 2ab + `shift`, where a, b and c are the three vols, each times its `root` of the step's length.
 * Leaves ρ in `crossVols`, and in `noise` the second Brownian step, with ρ held within ±1.
 */
export function correlate(
  count: i32,
  firstVols: usize,
  firstRoot: f64,
  secondVols: usize,
  secondRoot: f64,
  crossVols: usize,
  crossRoot: f64,
  shift: f64,
  firstNormals: usize,
  secondNormals: usize,
  noise: usize,
): void {
  const one = f64x2.splat(1);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const a = f64x2.mul(v128.load(firstVols + at), f64x2.splat(firstRoot));
    const b = f64x2.mul(v128.load(secondVols + at), f64x2.splat(secondRoot));
    const c = f64x2.mul(v128.load(crossVols + at), f64x2.splat(crossRoot));
    const excess = f64x2.sub(f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)), f64x2.mul(c, c));
    const wanted = f64x2.add(f64x2.div(excess, f64x2.mul(f64x2.add(a, a), b)), f64x2.splat(shift));
    const rho = f64x2.pmin(one, f64x2.pmax(f64x2.neg(one), wanted));
    const shared = f64x2.mul(rho, v128.load(firstNormals + at));
    const apart = f64x2.mul(f64x2.sqrt(f64x2.sub(one, f64x2.mul(rho, rho))), v128.load(secondNormals + at));
    v128.store(crossVols + at, wanted);
    v128.store(noise + at, f64x2.mul(f64x2.add(shared, apart), f64x2.splat(secondRoot)));
  }
}
