// φ = E[e^((iu + ½)x)] under Heston with piecewise-constant parameters, and its gradient. ln φ = C + v₀D, where over each
// period, backward in time, D′ = α − βD + ½sD² with α = −(u² + ¼)/2, β = κ − ρξ(iu + ½) and s = ξ². With
//   d = √(β² − 2αs),  r = 2α/(β + d),  E = e^(−dτ),  g = (1 − E)/d,  y = D − r,  Q = 1 − ½syg,
// a period takes D to r + yE/Q and adds κθ I to C, with I = rτ − (2/s) ln Q. Complex numbers are pairs such as (dr, di).
// `periods` holds τ, κ, θ, ξ and ρ for each of `count` periods.
import { read, write } from './doubles';

/** The numbers kept from each period for the reverse sweep. */
const KEPT = 18;
/** At a smaller ξ the terms in 1/s would divide zero by zero; the price no longer moves. */
const LEAST_XI = 1e-7;

/** φ, as its real and imaginary parts. It leaves ∂ ln φ / ∂v₀ as the first pair of `gradient`. */
export function transform(u: f64, v0: f64, count: i32, periods: usize, kept: usize, gradient: usize): v128 {
  const alpha = -(u * u + 0.25) / 2;
  let Cr: f64 = 0;
  let Ci: f64 = 0;
  let Dr: f64 = 0;
  let Di: f64 = 0;
  for (let p = count - 1; p >= 0; p--) {
    const tau = read(periods, 5 * p);
    const kappa = read(periods, 5 * p + 1);
    const theta = read(periods, 5 * p + 2);
    const rho = read(periods, 5 * p + 4);
    const xi = Math.max(read(periods, 5 * p + 3), LEAST_XI);
    const s = xi * xi;
    const br = kappa - (rho * xi) / 2;
    const bi = -rho * xi * u;
    const zr = br * br - bi * bi - 2 * alpha * s;
    const zi = 2 * br * bi;
    const size = Math.sqrt(zr * zr + zi * zi);
    const dr = Math.sqrt((size + zr) / 2);
    const di = zi / (2 * dr);
    const toRoot = (2 * alpha) / ((br + dr) * (br + dr) + (bi + di) * (bi + di));
    const rr = toRoot * (br + dr);
    const ri = -toRoot * (bi + di);
    const decay = Math.exp(-dr * tau);
    NativeMath.sincos(di * tau);
    const Er = decay * NativeMath.sincos_cos;
    const Ei = -decay * NativeMath.sincos_sin;
    const gr = ((1 - Er) * dr - Ei * di) / size;
    const gi = (-Ei * dr - (1 - Er) * di) / size;
    const yr = Dr - rr;
    const yi = Di - ri;
    const qr = (-s * (yr * gr - yi * gi)) / 2;
    const Qi = (-s * (yr * gi + yi * gr)) / 2;
    const excess = qr * (2 + qr) + Qi * Qi;
    const Lr = Math.log1p(excess) / 2;
    const Li = Math.atan2(Qi, 1 + qr);
    const Ir = rr * tau - (2 * Lr) / s;
    const Ii = ri * tau - (2 * Li) / s;
    // R = 1/Q.
    const Rr = (1 + qr) / (1 + excess);
    const Ri = -Qi / (1 + excess);
    const Hr = Er * Rr - Ei * Ri;
    const Hi = Er * Ri + Ei * Rr;
    Dr = rr + yr * Hr - yi * Hi;
    Di = ri + yr * Hi + yi * Hr;
    Cr += kappa * theta * Ir;
    Ci += kappa * theta * Ii;
    const at = KEPT * p;
    write(kept, at, dr);
    write(kept, at + 1, di);
    write(kept, at + 2, rr);
    write(kept, at + 3, ri);
    write(kept, at + 4, Er);
    write(kept, at + 5, Ei);
    write(kept, at + 6, gr);
    write(kept, at + 7, gi);
    write(kept, at + 8, yr);
    write(kept, at + 9, yi);
    write(kept, at + 10, Rr);
    write(kept, at + 11, Ri);
    write(kept, at + 12, Lr);
    write(kept, at + 13, Li);
    write(kept, at + 14, Ir);
    write(kept, at + 15, Ii);
    write(kept, at + 16, Hr);
    write(kept, at + 17, Hi);
  }
  write(gradient, 0, Dr);
  write(gradient, 1, Di);
  const modulus = Math.exp(Cr + v0 * Dr);
  NativeMath.sincos(Ci + v0 * Di);
  return f64x2(modulus * NativeMath.sincos_cos, modulus * NativeMath.sincos_sin);
}

/**
 * After `transform` at the same u, fills the rest of `gradient`: ∂ ln φ as pairs, by each period's κ, θ, ξ and ρ.
 * λ is ∂ ln φ / ∂D at a period's start; A, B and so on are its other adjoints.
 */
export function differentiate(u: f64, v0: f64, count: i32, periods: usize, kept: usize, gradient: usize): void {
  const alpha = -(u * u + 0.25) / 2;
  let lr = v0;
  let li: f64 = 0;
  for (let p = 0; p < count; p++) {
    const tau = read(periods, 5 * p);
    const kappa = read(periods, 5 * p + 1);
    const theta = read(periods, 5 * p + 2);
    const rho = read(periods, 5 * p + 4);
    const xi = Math.max(read(periods, 5 * p + 3), LEAST_XI);
    const s = xi * xi;
    const m = kappa * theta;
    const at = KEPT * p;
    const dr = read(kept, at);
    const di = read(kept, at + 1);
    const rr = read(kept, at + 2);
    const ri = read(kept, at + 3);
    const gr = read(kept, at + 6);
    const gi = read(kept, at + 7);
    const yr = read(kept, at + 8);
    const yi = read(kept, at + 9);
    const size = dr * dr + di * di;
    const nr = dr / size;
    const ni = -di / size;
    // A = λE/Q and W = (½syA + κθ)/Q.
    const Ar = lr * read(kept, at + 16) - li * read(kept, at + 17);
    const Ai = lr * read(kept, at + 17) + li * read(kept, at + 16);
    const Br = yr * Ar - yi * Ai;
    const Bi = yr * Ai + yi * Ar;
    const wr = (s * Br) / 2 + m;
    const wi = (s * Bi) / 2;
    const Wr = wr * read(kept, at + 10) - wi * read(kept, at + 11);
    const Wi = wr * read(kept, at + 11) + wi * read(kept, at + 10);
    const Gr = Wr * gr - Wi * gi;
    const Gi = Wr * gi + Wi * gr;
    // By r: λ + κθτ − (A + Wg). By d: −τyA + Wy(τE − g)/d.
    const Tr = lr + m * tau - Ar - Gr;
    const Ti = li - Ai - Gi;
    const er = tau * read(kept, at + 4) - gr;
    const ei = tau * read(kept, at + 5) - gi;
    const fr = er * nr - ei * ni;
    const fi = er * ni + ei * nr;
    const Yr = Wr * yr - Wi * yi;
    const Yi = Wr * yi + Wi * yr;
    const Ur = Yr * fr - Yi * fi - tau * Br;
    const Ui = Yr * fi + Yi * fr - tau * Bi;
    // By β: (Uβ − Tr)/d. By s: (Tr²/2 − Uα)/d + Wyg/s + 2κθ ln Q / s².
    const br = kappa - (rho * xi) / 2;
    const bi = -rho * xi * u;
    const Vr = Tr * rr - Ti * ri;
    const Vi = Tr * ri + Ti * rr;
    const pr = Ur * br - Ui * bi - Vr;
    const pi = Ur * bi + Ui * br - Vi;
    const betaR = pr * nr - pi * ni;
    const betaI = pr * ni + pi * nr;
    const hr = (Vr * rr - Vi * ri) / 2 - alpha * Ur;
    const hi = (Vr * ri + Vi * rr) / 2 - alpha * Ui;
    const sr = hr * nr - hi * ni + (Gr * yr - Gi * yi + (2 * m * read(kept, at + 12)) / s) / s;
    const si = hr * ni + hi * nr + (Gr * yi + Gi * yr + (2 * m * read(kept, at + 13)) / s) / s;
    const zr = betaR / 2 - betaI * u;
    const zi = betaI / 2 + betaR * u;
    const out = 2 + 8 * p;
    write(gradient, out, betaR + theta * read(kept, at + 14));
    write(gradient, out + 1, betaI + theta * read(kept, at + 15));
    write(gradient, out + 2, kappa * read(kept, at + 14));
    write(gradient, out + 3, kappa * read(kept, at + 15));
    write(gradient, out + 4, 2 * xi * sr - rho * zr);
    write(gradient, out + 5, 2 * xi * si - rho * zi);
    write(gradient, out + 6, -xi * zr);
    write(gradient, out + 7, -xi * zi);
    lr = Ar + Gr;
    li = Ai + Gi;
  }
}
