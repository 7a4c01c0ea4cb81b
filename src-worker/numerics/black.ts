// Black's formula on a unit forward. x = ln(K/F), s = σ√T, and prices are undiscounted.
import { normalCdf, normalDensity, ROOT_TWO_PI, scaledErfc } from './normal.ts';

/** ln of b = e^(−|x|/2) Φ(h + s/2) − e^(|x|/2) Φ(h − s/2) with h = −|x|/s: the out-of-the-money price over √(FK). */
function logNormalisedPrice(distance: number, s: number): number {
  const h = distance / s;
  const t = s / 2;
  if (h < t) return Math.log(Math.exp(-distance / 2) * normalCdf(t - h) - Math.exp(distance / 2) * normalCdf(-t - h));
  const gap = scaledErfc((h - t) * Math.SQRT1_2) - scaledErfc((h + t) * Math.SQRT1_2);
  return -0.5 * (h * h + t * t) + Math.log(0.5 * Math.max(gap, Number.MIN_VALUE));
}

/** The put below the forward, the call from it up. */
export const outOfMoneyPrice = (x: number, s: number): number =>
  s > 0 ? Math.exp(x / 2 + logNormalisedPrice(Math.abs(x), s)) : 0;

/** `sign` is 1 for a call and −1 for a put. */
export const blackPrice = (sign: number, x: number, s: number): number =>
  outOfMoneyPrice(x, s) + Math.max(0, -sign * Math.expm1(x));

/** ∂price/∂s. */
export const blackVega = (x: number, s: number): number => normalDensity(s / 2 - x / s);

/**
 * The s that gives an out-of-the-money price, or undefined where none does. ln b is concave in s, so Newton's method
 * climbs to the root from a lower bound without overshooting. Good to 1e-10 relative for prices down to 1e-300.
 */
export function impliedDeviation(x: number, price: number): number | undefined {
  if (!(price > 0 && price < Math.min(1, Math.exp(x)))) return undefined;
  const distance = Math.abs(x);
  const target = Math.log(price) - x / 2;
  let s = Math.max(distance / Math.sqrt(-2 * target), Math.exp(target) * ROOT_TWO_PI);
  for (let i = 0; i < 100; i++) {
    const logPrice = logNormalisedPrice(distance, s);
    const logVega = -0.5 * ((distance / s) ** 2 + (s * s) / 4);
    const step = (target - logPrice) * ROOT_TWO_PI * Math.exp(logPrice - logVega);
    s += step;
    if (!(step > 1e-11 * s)) break;
  }
  return Number.isFinite(s) ? s : undefined;
}
