// Andersen's quadratic-exponential step (2008) of Heston's variance v, two paths at a time.

/** His switch between his two laws, on Var[v]/E[v]². Both hold from 1 to 2, and he takes the middle. */
const EXPONENTIAL_ABOVE = 1.5;
/** Below this ratio, v's deviation is under 1e-7 of its mean, and v takes the mean. */
const CERTAIN_BELOW = 1e-14;

/**
 * v's next value by the quadratic law, in `ends`, and Var[v]/E[v]² in `ratios`. From a level v, the next has the mean
 * `meanBase` + `decay` v and the variance `spreadBase` + `spreadSlope` v.
 */
export function drawQuadratic(
  count: i32,
  meanBase: f64,
  decay: f64,
  spreadBase: f64,
  spreadSlope: f64,
  levels: usize,
  normals: usize,
  ends: usize,
  ratios: usize,
): void {
  const one = f64x2.splat(1);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const start = v128.load(levels + at);
    const mean = f64x2.add(f64x2.splat(meanBase), f64x2.mul(f64x2.splat(decay), start));
    const spread = f64x2.add(f64x2.splat(spreadBase), f64x2.mul(f64x2.splat(spreadSlope), start));
    const ratio = f64x2.div(spread, f64x2.mul(mean, mean));
    // His a(b + z)² is mean · (√r + z √(1 − r))², with r = √(1 − ratio/2).
    const halfRatio = f64x2.pmin(one, f64x2.mul(f64x2.splat(0.5), ratio));
    const root = f64x2.sqrt(f64x2.sub(one, halfRatio));
    const rest = f64x2.div(halfRatio, f64x2.add(one, root));
    const draw = f64x2.add(f64x2.sqrt(root), f64x2.mul(f64x2.sqrt(rest), v128.load(normals + at)));
    const isRandom = f64x2.gt(ratio, f64x2.splat(CERTAIN_BELOW));
    v128.store(ends + at, f64x2.mul(mean, v128.bitselect(f64x2.mul(draw, draw), one, isRandom)));
    v128.store(ratios + at, ratio);
  }
}

/**
 * Replaces the `ends` whose ratio is too high by the exponential law's. `tails` holds −ln Φ(−z) as a cubic on each of
 * `cells` intervals, `density` to a unit of z from `lowest`, below which every path ends at zero.
 */
export function drawExponential(
  count: i32,
  meanBase: f64,
  decay: f64,
  tails: usize,
  cells: i32,
  lowest: f64,
  density: f64,
  levels: usize,
  normals: usize,
  ends: usize,
  ratios: usize,
): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 8) {
    const ratio = load<f64>(ratios + at);
    if (!(ratio > EXPONENTIAL_ABOVE)) continue;
    const place = (load<f64>(normals + at) - lowest) * density;
    const cell = max(0, min(cells - 1, <i32>place));
    const share = place < 0 ? 0 : place - <f64>cell;
    const cubic = tails + 32 * cell;
    const tail =
      load<f64>(cubic) + share * (load<f64>(cubic, 8) + share * (load<f64>(cubic, 16) + share * load<f64>(cubic, 24)));
    // One over the chance that v ends above zero.
    const odds = 0.5 * (ratio + 1);
    const excess = tail - Math.log(odds);
    store<f64>(ends + at, excess > 0 ? (meanBase + decay * load<f64>(levels + at)) * odds * excess : 0);
  }
}

/**
 * Moves `levels` to the ends that `noise` holds, given the ratios that `variance` holds, and fills those two and
 * `expected` as a `FactorState` has them. V has the mean `expectedBase` + `expectedSlope` v, and moves by `weight` times
 * the surprise in v.
 */
export function finishVariance(
  count: i32,
  meanBase: f64,
  decay: f64,
  expectedBase: f64,
  expectedSlope: f64,
  weight: f64,
  levels: usize,
  normals: usize,
  noise: usize,
  variance: usize,
  expected: usize,
): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const start = v128.load(levels + at);
    const end = v128.load(noise + at);
    const ratio = v128.load(variance + at);
    const mean = f64x2.add(f64x2.splat(meanBase), f64x2.mul(f64x2.splat(decay), start));
    const usual = f64x2.add(f64x2.splat(expectedBase), f64x2.mul(f64x2.splat(expectedSlope), start));
    const surprise = f64x2.sub(end, mean);
    // The surprise, scaled to the variance that ∫√u dW has: no division by ξ, so little mixing does no harm.
    const isRandom = f64x2.gt(ratio, f64x2.splat(CERTAIN_BELOW));
    const spread = v128.bitselect(f64x2.mul(ratio, f64x2.mul(mean, mean)), f64x2.splat(1), isRandom);
    const shock = v128.bitselect(surprise, v128.load(normals + at), isRandom);
    v128.store(levels + at, end);
    v128.store(expected + at, usual);
    v128.store(variance + at, f64x2.pmax(f64x2.add(usual, f64x2.mul(f64x2.splat(weight), surprise)), f64x2.splat(0)));
    v128.store(noise + at, f64x2.mul(shock, f64x2.sqrt(f64x2.div(usual, spread))));
  }
}
