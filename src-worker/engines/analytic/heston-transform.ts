// φ = E[e^((iu + ½)x)] under Heston with piecewise-constant parameters, and its gradient. ln φ = C + v₀D, where over each
// period, backward in time, D′ = α − βD + ½sD² with α = −(u² + ¼)/2, β = κ − ρξ(iu + ½) and s = ξ². With
//   d = √(β² − 2αs),  r = 2α/(β + d),  E = e^(−dτ),  g = (1 − E)/d,  y = D − r,  Q = 1 − ½syg,
// a period takes D to r + yE/Q and adds κθ I to C, with I = rτ − (2/s) ln Q. Complex numbers are pairs such as (dr, di).
import { type Heston, type HestonPeriod, overlaps } from '../dynamics.ts';

/** The numbers kept from each period for the reverse sweep. */
const KEPT = 18;
/** At a smaller ξ the terms in 1/s would divide zero by zero; the price no longer moves. */
const LEAST_XI = 1e-7;

export class HestonTransform {
  /** φ after `evaluate`. */
  re = 0;
  im = 0;
  /** After `differentiate`: ∂ ln φ as pairs, by v₀ and then by each period's κ, θ, ξ and ρ. */
  readonly gradient: Float64Array;
  private readonly v0: number;
  private readonly parts: { period: HestonPeriod; duration: number }[];
  private readonly kept: Float64Array;
  private u = 0;

  constructor({ v0, periods }: Heston, time: number) {
    this.v0 = v0;
    this.parts = overlaps(periods, 0, time);
    this.kept = new Float64Array(KEPT * this.parts.length);
    this.gradient = new Float64Array(2 + 8 * this.parts.length);
  }

  evaluate(u: number): void {
    const { kept, parts } = this;
    const alpha = -(u * u + 0.25) / 2;
    let Cr = 0,
      Ci = 0,
      Dr = 0,
      Di = 0;
    for (let p = parts.length - 1; p >= 0; p--) {
      const { period, duration: tau } = parts[p];
      const xi = Math.max(period.xi, LEAST_XI);
      const s = xi * xi;
      const br = period.kappa - (period.rho * xi) / 2,
        bi = -period.rho * xi * u;
      const zr = br * br - bi * bi - 2 * alpha * s,
        zi = 2 * br * bi;
      const size = Math.sqrt(zr * zr + zi * zi);
      const dr = Math.sqrt((size + zr) / 2),
        di = zi / (2 * dr);
      const toRoot = (2 * alpha) / ((br + dr) ** 2 + (bi + di) ** 2);
      const rr = toRoot * (br + dr),
        ri = -toRoot * (bi + di);
      const decay = Math.exp(-dr * tau);
      const Er = decay * Math.cos(di * tau),
        Ei = -decay * Math.sin(di * tau);
      const gr = ((1 - Er) * dr - Ei * di) / size,
        gi = (-Ei * dr - (1 - Er) * di) / size;
      const yr = Dr - rr,
        yi = Di - ri;
      const qr = (-s * (yr * gr - yi * gi)) / 2,
        Qi = (-s * (yr * gi + yi * gr)) / 2;
      const excess = qr * (2 + qr) + Qi * Qi;
      const Lr = Math.log1p(excess) / 2,
        Li = Math.atan2(Qi, 1 + qr);
      const Ir = rr * tau - (2 * Lr) / s,
        Ii = ri * tau - (2 * Li) / s;
      // R = 1/Q.
      const Rr = (1 + qr) / (1 + excess),
        Ri = -Qi / (1 + excess);
      const Hr = Er * Rr - Ei * Ri,
        Hi = Er * Ri + Ei * Rr;
      Dr = rr + yr * Hr - yi * Hi;
      Di = ri + yr * Hi + yi * Hr;
      Cr += period.kappa * period.theta * Ir;
      Ci += period.kappa * period.theta * Ii;
      const at = KEPT * p;
      kept[at] = dr;
      kept[at + 1] = di;
      kept[at + 2] = rr;
      kept[at + 3] = ri;
      kept[at + 4] = Er;
      kept[at + 5] = Ei;
      kept[at + 6] = gr;
      kept[at + 7] = gi;
      kept[at + 8] = yr;
      kept[at + 9] = yi;
      kept[at + 10] = Rr;
      kept[at + 11] = Ri;
      kept[at + 12] = Lr;
      kept[at + 13] = Li;
      kept[at + 14] = Ir;
      kept[at + 15] = Ii;
      kept[at + 16] = Hr;
      kept[at + 17] = Hi;
    }
    const modulus = Math.exp(Cr + this.v0 * Dr);
    this.re = modulus * Math.cos(Ci + this.v0 * Di);
    this.im = modulus * Math.sin(Ci + this.v0 * Di);
    this.gradient[0] = Dr;
    this.gradient[1] = Di;
    this.u = u;
  }

  /** The reverse sweep at the last u. λ is ∂ ln φ / ∂D at a period's start; A, B and so on are its other adjoints. */
  differentiate(): void {
    const { kept, parts, gradient, u } = this;
    const alpha = -(u * u + 0.25) / 2;
    let lr = this.v0,
      li = 0;
    for (let p = 0; p < parts.length; p++) {
      const { period, duration: tau } = parts[p];
      const { kappa, theta, rho } = period;
      const xi = Math.max(period.xi, LEAST_XI),
        s = xi * xi,
        m = kappa * theta,
        at = KEPT * p;
      const dr = kept[at],
        di = kept[at + 1],
        rr = kept[at + 2],
        ri = kept[at + 3];
      const gr = kept[at + 6],
        gi = kept[at + 7],
        yr = kept[at + 8],
        yi = kept[at + 9];
      const size = dr * dr + di * di,
        nr = dr / size,
        ni = -di / size;
      // A = λE/Q and W = (½syA + κθ)/Q.
      const Ar = lr * kept[at + 16] - li * kept[at + 17],
        Ai = lr * kept[at + 17] + li * kept[at + 16];
      const Br = yr * Ar - yi * Ai,
        Bi = yr * Ai + yi * Ar;
      const wr = (s * Br) / 2 + m,
        wi = (s * Bi) / 2;
      const Wr = wr * kept[at + 10] - wi * kept[at + 11],
        Wi = wr * kept[at + 11] + wi * kept[at + 10];
      const Gr = Wr * gr - Wi * gi,
        Gi = Wr * gi + Wi * gr;
      // By r: λ + κθτ − (A + Wg). By d: −τyA + Wy(τE − g)/d.
      const Tr = lr + m * tau - Ar - Gr,
        Ti = li - Ai - Gi;
      const er = tau * kept[at + 4] - gr,
        ei = tau * kept[at + 5] - gi;
      const fr = er * nr - ei * ni,
        fi = er * ni + ei * nr;
      const Yr = Wr * yr - Wi * yi,
        Yi = Wr * yi + Wi * yr;
      const Ur = Yr * fr - Yi * fi - tau * Br,
        Ui = Yr * fi + Yi * fr - tau * Bi;
      // By β: (Uβ − Tr)/d. By s: (Tr²/2 − Uα)/d + Wyg/s + 2κθ ln Q / s².
      const br = kappa - (rho * xi) / 2,
        bi = -rho * xi * u;
      const Vr = Tr * rr - Ti * ri,
        Vi = Tr * ri + Ti * rr;
      const pr = Ur * br - Ui * bi - Vr,
        pi = Ur * bi + Ui * br - Vi;
      const betaR = pr * nr - pi * ni,
        betaI = pr * ni + pi * nr;
      const hr = (Vr * rr - Vi * ri) / 2 - alpha * Ur,
        hi = (Vr * ri + Vi * rr) / 2 - alpha * Ui;
      const sr = hr * nr - hi * ni + (Gr * yr - Gi * yi + (2 * m * kept[at + 12]) / s) / s;
      const si = hr * ni + hi * nr + (Gr * yi + Gi * yr + (2 * m * kept[at + 13]) / s) / s;
      const zr = betaR / 2 - betaI * u,
        zi = betaI / 2 + betaR * u;
      const out = 2 + 8 * p;
      gradient[out] = betaR + theta * kept[at + 14];
      gradient[out + 1] = betaI + theta * kept[at + 15];
      gradient[out + 2] = kappa * kept[at + 14];
      gradient[out + 3] = kappa * kept[at + 15];
      gradient[out + 4] = 2 * xi * sr - rho * zr;
      gradient[out + 5] = 2 * xi * si - rho * zi;
      gradient[out + 6] = -xi * zr;
      gradient[out + 7] = -xi * zi;
      lr = Ar + Gr;
      li = Ai + Gi;
    }
  }
}
