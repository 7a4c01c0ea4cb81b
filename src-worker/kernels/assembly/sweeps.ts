// The sweeps of an ADI step, two lanes at a time. A field is `rows` spot nodes by `lanes` doubles, lanes contiguous and
// even in number. A lane is one state of everything but spot. Fields have a zero row before them and four after.
// A spot stencil holds six doubles a row: the diffusion's three weights, then the drift's.
// Lane bands hold `lanes` lower weights, then as many centres, then as many uppers.

function splat(address: usize): v128 {
  return v128.load64_splat(address);
}

function combine(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

function threePoint(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return f64x2.add(combine(a, x, b, y), f64x2.mul(c, z));
}

/** Factors I − weight · A₁ for every lane, where A₁ = variance · diffusion + drift · slope. */
export function factorSpot(
  rows: i32,
  lanes: i32,
  stencil: usize,
  variance: usize,
  drift: usize,
  weight: f64,
  lower: usize,
  pivot: usize,
  upper: usize,
): void {
  const width = (<usize>lanes) << 3;
  const one = f64x2.splat(1);
  const w = f64x2.splat(-weight);
  for (let i = 0, at: usize = 0; i < rows; i++, stencil += 48) {
    const a = f64x2.mul(w, splat(stencil)),
      b = f64x2.mul(w, splat(stencil + 8)),
      c = f64x2.mul(w, splat(stencil + 16));
    const p = f64x2.mul(w, splat(stencil + 24)),
      q = f64x2.mul(w, splat(stencil + 32)),
      r = f64x2.mul(w, splat(stencil + 40));
    for (let m: usize = 0; m < width; m += 16, at += 16) {
      const u = v128.load(variance + m),
        mu = v128.load(drift + m);
      const below = combine(u, a, mu, p);
      const diagonal = f64x2.add(one, combine(u, b, mu, q));
      const inverse = f64x2.div(one, f64x2.sub(diagonal, f64x2.mul(below, v128.load(upper + at - width))));
      v128.store(lower + at, f64x2.mul(below, inverse));
      v128.store(pivot + at, inverse);
      v128.store(upper + at, f64x2.mul(combine(u, c, mu, r), inverse));
    }
  }
}

/** out = (I − weight · A₁)⁻¹ source, by the factors that `factorSpot` left. `out` may be `source`. */
export function solveSpot(
  rows: i32,
  lanes: i32,
  lower: usize,
  pivot: usize,
  upper: usize,
  source: usize,
  out: usize,
): void {
  const width = (<usize>lanes) << 3;
  const size = <usize>rows * width;
  const before = out - width,
    after = out + width;
  for (let at: usize = 0; at < size; at += 16) {
    const scaled = f64x2.mul(v128.load(source + at), v128.load(pivot + at));
    v128.store(out + at, f64x2.sub(scaled, f64x2.mul(v128.load(lower + at), v128.load(before + at))));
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
 * Solves along one lane axis of `size` nodes, `stride` lanes apart, four spot rows side by side. `factors` are lane
 * bands that hold the scaled lower weights, the inverse pivots and the scaled upper weights. `out` may be `source`.
 */
export function solveAxis(
  rows: i32,
  lanes: i32,
  used: i32,
  size: i32,
  stride: i32,
  factors: usize,
  source: usize,
  out: usize,
): void {
  const width = (<usize>lanes) << 3;
  const step = (<usize>stride) << 3;
  const span = <usize>size * step;
  const half = width << 1;
  for (let i = 0; i < rows; i += 4, source += width << 2, out += width << 2) {
    for (let block: usize = 0; block < (<usize>used) << 3; block += span) {
      for (let line = block; line < block + step; line += 8) {
        let first = f64x2.splat(0),
          second = f64x2.splat(0);
        let m = line;
        for (; m < line + span; m += step) {
          const below = splat(factors + m),
            inverse = splat(factors + width + m);
          first = f64x2.sub(f64x2.mul(gather(source + m, width), inverse), f64x2.mul(below, first));
          second = f64x2.sub(f64x2.mul(gather(source + half + m, width), inverse), f64x2.mul(below, second));
          scatter(out + m, width, first);
          scatter(out + half + m, width, second);
        }
        for (m -= step; m > line;) {
          m -= step;
          const above = splat(factors + half + m);
          first = f64x2.sub(gather(out + m, width), f64x2.mul(above, first));
          second = f64x2.sub(gather(out + half + m, width), f64x2.mul(above, second));
          scatter(out + m, width, first);
          scatter(out + half + m, width, second);
        }
      }
    }
  }
}

/** out = base + weight · A₁ field. */
export function applySpot(
  rows: i32,
  lanes: i32,
  stencil: usize,
  variance: usize,
  drift: usize,
  weight: f64,
  field: usize,
  base: usize,
  out: usize,
): void {
  const width = (<usize>lanes) << 3;
  const w = f64x2.splat(weight);
  const before = field - width,
    after = field + width;
  for (let i = 0, at: usize = 0; i < rows; i++, stencil += 48) {
    const a = f64x2.mul(w, splat(stencil)),
      b = f64x2.mul(w, splat(stencil + 8)),
      c = f64x2.mul(w, splat(stencil + 16));
    const p = f64x2.mul(w, splat(stencil + 24)),
      q = f64x2.mul(w, splat(stencil + 32)),
      r = f64x2.mul(w, splat(stencil + 40));
    for (let m: usize = 0; m < width; m += 16, at += 16) {
      const x = v128.load(before + at),
        y = v128.load(field + at),
        z = v128.load(after + at);
      const change = combine(
        v128.load(variance + m),
        threePoint(a, x, b, y, c, z),
        v128.load(drift + m),
        threePoint(p, x, q, y, r, z),
      );
      v128.store(out + at, f64x2.add(v128.load(base + at), change));
    }
  }
}

/** out = base + weight · bands field, along the lane axis whose neighbours are `stride` lanes apart. */
export function applyAxis(
  rows: i32,
  lanes: i32,
  stride: i32,
  bands: usize,
  weight: f64,
  field: usize,
  base: usize,
  out: usize,
): void {
  const width = (<usize>lanes) << 3;
  const before = field - ((<usize>stride) << 3),
    after = field + ((<usize>stride) << 3);
  const centre = bands + width,
    upper = centre + width;
  const w = f64x2.splat(weight);
  for (let i = 0, at: usize = 0; i < rows; i++) {
    for (let m: usize = 0; m < width; m += 16, at += 16) {
      const change = threePoint(
        v128.load(bands + m),
        v128.load(before + at),
        v128.load(centre + m),
        v128.load(field + at),
        v128.load(upper + m),
        v128.load(after + at),
      );
      v128.store(out + at, f64x2.add(v128.load(base + at), f64x2.mul(w, change)));
    }
  }
}

/** out += weight · stencil field, along spot, for a stencil of three doubles a row that all lanes share. */
export function applyRows(rows: i32, lanes: i32, stencil: usize, weight: f64, field: usize, out: usize): void {
  const width = (<usize>lanes) << 3;
  const w = f64x2.splat(weight);
  const before = field - width,
    after = field + width;
  for (let i = 0, at: usize = 0; i < rows; i++, stencil += 24) {
    const a = f64x2.mul(w, splat(stencil)),
      b = f64x2.mul(w, splat(stencil + 8)),
      c = f64x2.mul(w, splat(stencil + 16));
    for (const end = at + width; at < end; at += 16) {
      const change = threePoint(a, v128.load(before + at), b, v128.load(field + at), c, v128.load(after + at));
      v128.store(out + at, f64x2.add(v128.load(out + at), change));
    }
  }
}

/** out += field. */
export function accumulate(rows: i32, lanes: i32, field: usize, out: usize): void {
  const size = (<usize>(rows * lanes)) << 3;
  for (let at: usize = 0; at < size; at += 16)
    v128.store(out + at, f64x2.add(v128.load(out + at), v128.load(field + at)));
}

/** out[i] = Σ weights · field over the lanes of row i, or with |field| when `absolute`. */
export function sumLanes(rows: i32, lanes: i32, weights: usize, absolute: bool, field: usize, out: usize): void {
  const width = (<usize>lanes) << 3;
  const mask = i64x2.splat(absolute ? i64.MAX_VALUE : -1);
  for (let i = 0; i < rows; i++, out += 8) {
    let total = f64x2.splat(0);
    for (let m: usize = 0; m < width; m += 16, field += 16) {
      total = f64x2.add(total, f64x2.mul(v128.load(weights + m), v128.and(v128.load(field), mask)));
    }
    store<f64>(out, f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
  }
}
