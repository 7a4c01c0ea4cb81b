// Delta and at-the-money conventions (Xiong, 2024, §2.5 and §2.6). x = ln(K/F) and s = σ√T.
import { inverseNormal, logNormalCdf, normalCdf } from '../numerics/normal.ts';
import { findRoot, findRootNear } from '../numerics/roots.ts';

/** The conventions in force at one expiry. */
export interface DeltaConvention {
  /** A quoted delta over the forward delta: the foreign discount factor for spot deltas, else 1. */
  scale: number;
  premiumAdjusted: boolean;
  atm: 'straddle' | 'forward';
}

/** The size of an option's delta; `sign` is 1 for a call and −1 for a put. */
export const deltaOf = ({ scale, premiumAdjusted }: DeltaConvention, sign: number, x: number, s: number): number =>
  scale * (premiumAdjusted ? Math.exp(x) * normalCdf(sign * (-x / s - s / 2)) : normalCdf(sign * (-x / s + s / 2)));

export const atmLogStrike = ({ atm, premiumAdjusted }: DeltaConvention, s: number): number =>
  atm === 'forward' ? 0 : ((premiumAdjusted ? -1 : 1) * s * s) / 2;

/** Where a premium-adjusted call's delta peaks: s Φ(d₋) = φ(d₋). */
function peakLogStrike(s: number): number {
  const d = findRootNear((z) => Math.log(s * Math.sqrt(2 * Math.PI)) + logNormalCdf(z) + (z * z) / 2, 0, 1) ?? 0;
  return -s * (d + s / 2);
}

/** The largest delta that any strike has. */
export function largestDelta(convention: DeltaConvention, sign: number, s: number): number {
  if (!convention.premiumAdjusted) return convention.scale;
  return sign > 0 ? deltaOf(convention, 1, peakLogStrike(s), s) : Infinity;
}

/** The x of the option with this delta (0.25), if any. Of a premium-adjusted call's two, the one above the peak. */
export function logStrikeOfDelta(
  convention: DeltaConvention,
  sign: number,
  delta: number,
  s: number,
): number | undefined {
  const forwardDelta = delta / convention.scale;
  const plain = forwardDelta < 1 ? (s * s) / 2 - sign * s * inverseNormal(forwardDelta) : undefined;
  if (!convention.premiumAdjusted) return plain;
  const miss = (x: number): number => x + logNormalCdf(sign * (-x / s - s / 2)) - Math.log(forwardDelta);
  if (sign < 0) return findRootNear(miss, plain ?? 0, s / 4);
  return plain === undefined ? undefined : findRoot(miss, peakLogStrike(s), Math.max(plain, peakLogStrike(s)));
}
