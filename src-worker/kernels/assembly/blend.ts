/** out = a · first + b · second + c · third, over an even `count` of doubles. `out` may be any of them. */
export function blend(count: i32, a: f64, first: usize, b: f64, second: usize, c: f64, third: usize, out: usize): void {
  const wa = f64x2.splat(a);
  const wb = f64x2.splat(b);
  const wc = f64x2.splat(c);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const pair = f64x2.add(f64x2.mul(wa, v128.load(first + at)), f64x2.mul(wb, v128.load(second + at)));
    v128.store(out + at, f64x2.add(pair, f64x2.mul(wc, v128.load(third + at))));
  }
}
