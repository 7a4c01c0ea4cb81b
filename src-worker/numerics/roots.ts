/** A root of f between a and b by the Anderson-Björck rule, or undefined where f has one sign at both ends. */
export function findRoot(f: (x: number) => number, a: number, b: number, tolerance = 1e-14): number | undefined {
  let fa = f(a);
  let fb = f(b);
  if (fa === 0) return a;
  if (!(Math.sign(fa) * Math.sign(fb) <= 0)) return undefined;
  let width = Math.abs(b - a);
  for (let i = 1; i <= 300 && fb !== 0 && Math.abs(b - a) > tolerance; i++) {
    let x = (a * fb - b * fa) / (fb - fa);
    // Bisect when four steps have not halved the bracket.
    if (i % 4 === 0) {
      if (Math.abs(b - a) > width / 2) x = (a + b) / 2;
      width = Math.abs(b - a);
    }
    if (!Number.isFinite(x)) x = (a + b) / 2;
    if (Math.abs(x - b) < tolerance / 2) x = b + (Math.sign(a - b) * tolerance) / 2;
    const fx = f(x);
    if (Math.sign(fx) * Math.sign(fb) < 0) {
      a = b;
      fa = fb;
    } else fa *= 1 - fx / fb > 0 ? 1 - fx / fb : 0.5;
    b = x;
    fb = fx;
  }
  return b;
}

/** A root of a function that changes sign somewhere around `guess`: the bracket grows from ± `step`. */
export function findRootNear(f: (x: number) => number, guess: number, step: number): number | undefined {
  const atGuess = f(guess);
  if (atGuess === 0) return guess;
  for (let i = 0; i < 40; i++, step *= 1.6) {
    for (const end of [guess + step, guess - step])
      if (Math.sign(f(end)) * Math.sign(atGuess) <= 0) return findRoot(f, guess, end);
  }
  return undefined;
}
