// The sweeps of an ADI step, two lanes at a time. A field is `rows` spot nodes by `lanes` doubles, lanes contiguous and
// even in number. A lane is one state of everything but spot. Fields have eight zero rows before and after them.
// Lane bands hold `lanes` lower weights, then as many centres, then as many uppers.
// Spot weights hold four triples (lower, centre, upper) a row, with two zero rows either side: the diffusion's, the
// drift's, the mixed term's, and the mixed term's with the quanto drift.

const ROW: usize = 96;
const DRIFT: usize = 24;
const MIXED: usize = 48;
const QUANTO: usize = 72;

// One stepper has an instance to itself, so its grid is set once. A sweep copies what its loops need into constants.
let rows: i32 = 0;
let rowBytes: usize = 0;
let usedBytes: usize = 0;
let spotWeights: usize = 0;
let spotLower: usize = 0;
let spotUpper: usize = 0;
let scratchSpace: usize = 0;

/** `used` is the number of lanes before they were padded. */
export function setShape(rowCount: i32, lanes: i32, used: i32): void {
  rows = rowCount;
  rowBytes = (<usize>lanes) << 3;
  usedBytes = (<usize>used) << 3;
}

/** `lower` is a field of twice the width, `upper` a field, and `scratch` holds eight doubles a lane. */
export function setStorage(weights: usize, lower: usize, upper: usize, scratch: usize): void {
  spotWeights = weights;
  spotLower = lower;
  spotUpper = upper;
  scratchSpace = scratch;
}

function splat(address: usize): v128 {
  return v128.load64_splat(address);
}

function combine(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

function threePoint(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return f64x2.add(combine(a, x, b, y), f64x2.mul(c, z));
}

function storeWeights(out: usize, diffusion: f64, drift: f64, mixed: f64, quanto: f64): void {
  store<f64>(out, diffusion);
  store<f64>(out, drift, DRIFT);
  store<f64>(out, mixed, MIXED);
  store<f64>(out, quanto, QUANTO);
}

/**
 * The spot weights for the local function L, from a stencil of six doubles a row: the diffusion's triple, then the
 * slope's. Rows outside `first` to `end` get none. Transposed, a row's outer weights go to its neighbours.
 */
export function weighSpot(first: i32, end: i32, transposed: bool, stencil: usize, local: usize): void {
  let out = spotWeights;
  const toLower: usize = transposed ? 16 - ROW : 0;
  const toUpper: usize = transposed ? ROW : 16;
  for (let i = 0; i < rows; i++, stencil += 48, local += 8, out += ROW) {
    const live: f64 = i >= first && i <= end ? 1 : 0;
    const root = live * load<f64>(local);
    const variance = root * root;
    const vol = i > 0 && i < rows - 1 ? root : 0;
    const lower = load<f64>(stencil, 24);
    const centre = load<f64>(stencil, 32);
    const upper = load<f64>(stencil, 40);
    storeWeights(out + toLower, variance * load<f64>(stencil), live * lower, vol * lower, vol * lower);
    storeWeights(out + 8, variance * load<f64>(stencil, 8), live * centre, vol * centre, vol * (centre - 1));
    storeWeights(out + toUpper, variance * load<f64>(stencil, 16), live * upper, vol * upper, vol * upper);
  }
}

/**
 * Factors I − weight · A₁ for every lane, where A₁ = variance · diffusion + drift · slope. Each pair of lanes gets its
 * scaled lower weights and inverse pivots side by side.
 */
export function factorSpot(variance: usize, drift: usize, weight: f64): void {
  const width = rowBytes;
  let weights = spotWeights;
  let lower = spotLower;
  let upper = spotUpper;
  const one = f64x2.splat(1);
  const w = f64x2.splat(-weight);
  for (let i = 0; i < rows; i++, weights += ROW) {
    const a = f64x2.mul(w, splat(weights));
    const b = f64x2.mul(w, splat(weights + 8));
    const c = f64x2.mul(w, splat(weights + 16));
    const p = f64x2.mul(w, splat(weights + DRIFT));
    const q = f64x2.mul(w, splat(weights + DRIFT + 8));
    const r = f64x2.mul(w, splat(weights + DRIFT + 16));
    for (let m: usize = 0; m < width; m += 16, lower += 32, upper += 16) {
      const u = v128.load(variance + m);
      const mu = v128.load(drift + m);
      const below = combine(u, a, mu, p);
      const diagonal = f64x2.add(one, combine(u, b, mu, q));
      const inverse = f64x2.div(one, f64x2.sub(diagonal, f64x2.mul(below, v128.load(upper - width))));
      v128.store(lower, f64x2.mul(below, inverse));
      v128.store(lower, inverse, 16);
      v128.store(upper, f64x2.mul(combine(u, c, mu, r), inverse));
    }
  }
}

/** out = (I − weight · A₁)⁻¹ source, by the factors that `factorSpot` left. `out` may be `source`. */
export function solveSpot(source: usize, out: usize): void {
  const width = rowBytes;
  const upper = spotUpper;
  let lower = spotLower;
  const size = <usize>rows * width;
  const before = out - width;
  const after = out + width;
  for (let at: usize = 0; at < size; at += 16, lower += 32) {
    const scaled = f64x2.mul(v128.load(source + at), v128.load(lower, 16));
    v128.store(out + at, f64x2.sub(scaled, f64x2.mul(v128.load(lower), v128.load(before + at))));
  }
  for (let at = size - width; at > 0;) {
    at -= 16;
    v128.store(out + at, f64x2.sub(v128.load(out + at), f64x2.mul(v128.load(upper + at), v128.load(after + at))));
  }
}

function gather(address: usize, width: usize): v128 {
  return v128.load64_lane(address + width, v128.load64_zero(address), 1);
}

function scatter(address: usize, width: usize, value: v128): void {
  v128.store64_lane(address, value, 0);
  v128.store64_lane(address + width, value, 1);
}

/**
 * Solves along one lane axis of `size` nodes, `stride` lanes apart. `factors` are lane bands that hold the scaled lower
 * weights, the inverse pivots and the scaled upper weights. Eight spot rows run side by side, as each alone would wait
 * on its own last result. `out` may be `source`.
 */
export function solveAxis(size: i32, stride: i32, factors: usize, source: usize, out: usize): void {
  const width = rowBytes;
  const scratch = scratchSpace;
  const step = (<usize>stride) << 3;
  const span = <usize>size * step;
  const pair = width << 1;
  const full = scratch + ((<usize>size) << 6);
  for (let i = 0; i < rows; i += 8, source += width << 3, out += width << 3) {
    for (let block: usize = 0; block < usedBytes; block += span) {
      for (let line = block; line < block + step; line += 8) {
        let a = f64x2.splat(0);
        let b = a;
        let c = a;
        let d = a;
        let m = line;
        for (let at = scratch; at < full; at += 64, m += step) {
          const below = splat(factors + m);
          const inverse = splat(factors + width + m);
          const row = source + m;
          a = f64x2.sub(f64x2.mul(gather(row, width), inverse), f64x2.mul(below, a));
          b = f64x2.sub(f64x2.mul(gather(row + pair, width), inverse), f64x2.mul(below, b));
          c = f64x2.sub(f64x2.mul(gather(row + 2 * pair, width), inverse), f64x2.mul(below, c));
          d = f64x2.sub(f64x2.mul(gather(row + 3 * pair, width), inverse), f64x2.mul(below, d));
          v128.store(at, a);
          v128.store(at, b, 16);
          v128.store(at, c, 32);
          v128.store(at, d, 48);
        }
        a = f64x2.splat(0);
        b = a;
        c = a;
        d = a;
        for (let at = full; at > scratch;) {
          at -= 64;
          m -= step;
          const above = splat(factors + pair + m);
          a = f64x2.sub(v128.load(at), f64x2.mul(above, a));
          b = f64x2.sub(v128.load(at, 16), f64x2.mul(above, b));
          c = f64x2.sub(v128.load(at, 32), f64x2.mul(above, c));
          d = f64x2.sub(v128.load(at, 48), f64x2.mul(above, d));
          scatter(out + m, width, a);
          scatter(out + m + pair, width, b);
          scatter(out + m + 2 * pair, width, c);
          scatter(out + m + 3 * pair, width, d);
        }
      }
    }
  }
}

function scaled(share: f64, address: usize): v128 {
  return f64x2.mul(f64x2.splat(share), v128.load(address));
}

/** Readies the operator Q = fieldShare + axisShare · bands + mixedShare · (mixed weights) · withSpot for one `applyAxis`. */
export function loadAxis(bands: usize, withSpot: usize, fieldShare: f64, axisShare: f64, mixedShare: f64): void {
  const width = rowBytes;
  const scratch = scratchSpace;
  const full = scratch + 7 * width;
  // A pair of lanes keeps its six coefficients side by side, and then its mixed term for the next row.
  for (let m: usize = 0, at = scratch; at < full; m += 16, at += 112) {
    v128.store(at, scaled(axisShare, bands + m));
    v128.store(at, f64x2.add(f64x2.splat(fieldShare), scaled(axisShare, bands + width + m)), 16);
    v128.store(at, scaled(axisShare, bands + 2 * width + m), 32);
    v128.store(at, scaled(mixedShare, withSpot + m), 48);
    v128.store(at, scaled(mixedShare, withSpot + width + m), 64);
    v128.store(at, scaled(mixedShare, withSpot + 2 * width + m), 80);
    v128.store(at, f64x2.splat(0), 96);
  }
}

/** out = baseShare · base + Q field, along the lane axis whose neighbours are `stride` lanes apart. `out` may be `base`. */
export function applyAxis(stride: i32, quanto: bool, baseShare: f64, field: usize, base: usize, out: usize): void {
  const width = rowBytes;
  const scratch = scratchSpace;
  const full = scratch + 7 * width;
  const step = (<usize>stride) << 3;
  const share = f64x2.splat(baseShare);
  let weights = spotWeights + (quanto ? QUANTO : MIXED);
  for (let i = 0; i < rows; i++, weights += ROW) {
    const down = splat(weights + 16 - ROW);
    const level = splat(weights + 8);
    const up = splat(weights + ROW);
    for (let at = scratch; at < full; at += 112, field += 16, base += 16, out += 16) {
      const x = v128.load(field - step);
      const y = v128.load(field);
      const z = v128.load(field + step);
      const along = threePoint(v128.load(at), x, v128.load(at, 16), y, v128.load(at, 32), z);
      const cross = threePoint(v128.load(at, 48), x, v128.load(at, 64), y, v128.load(at, 80), z);
      v128.store(out, f64x2.add(f64x2.add(along, v128.load(at, 96)), combine(share, v128.load(base), level, cross)));
      v128.store(out - width, f64x2.add(v128.load(out - width), f64x2.mul(down, cross)));
      v128.store(at, f64x2.mul(up, cross), 96);
    }
  }
}

/** out[i] = Σ weights · field over the lanes of row i, or with |field| when `absolute`. */
export function sumLanes(weights: usize, absolute: bool, field: usize, out: usize): void {
  const width = rowBytes;
  const mask = i64x2.splat(absolute ? i64.MAX_VALUE : -1);
  for (let i = 0; i < rows; i++, out += 8) {
    let total = f64x2.splat(0);
    for (let m: usize = 0; m < width; m += 16, field += 16) {
      total = f64x2.add(total, f64x2.mul(v128.load(weights + m), v128.and(v128.load(field), mask)));
    }
    store<f64>(out, f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
  }
}
