// The implied vol surface (Xiong, 2024, §3.3): flat forward variance in time at each forward delta. Every delta is a
// pillar, so the surface passes through each expiry's smile whatever convention that was quoted in.
import { atmDeviation, type Expiry, type Market } from '../market/market.ts';
import { last, tabulate } from '../numerics/arrays.ts';
import { oncePer } from '../numerics/caches.ts';
import { cubicAt, locate, positiveCubic } from '../numerics/interpolation.ts';
import { findRootNear } from '../numerics/roots.ts';
import type { SmileMethod } from '../workspace/market-schema.ts';
import { buildSmile } from './methods.ts';
import type { Smile } from './smile.ts';

/** The pillars, as z = −d₊ = x/√w − √w/2 for total variance w. The forward delta of a call is Φ(−z). */
const PILLARS = tabulate(193, (i) => 2 * Math.sinh((i - 96) / 48));
const CENTRE = 96;

/** The surface at one time: for each pillar its x = ln(K/F), its total variance, and that variance's rate of growth. */
export interface Section {
  x: Float64Array;
  variance: Float64Array;
  growth: Float64Array;
}

export interface VolSurface {
  section(clock: number): Section;
  /** Total variance against x at one time. */
  varianceAt(clock: number): (x: number) => number;
  /** Expiries whose smile has no vol, or no strike for a delta, from `x` outward; it is held flat from there. */
  gaps: { expiry: Expiry; x: number }[];
}

export const logStrikeOf = (z: number, variance: number): number => z * Math.sqrt(variance) + variance / 2;
export const scoreOf = (x: number, variance: number): number => (x - variance / 2) / Math.sqrt(variance);

/** The x at which a smile has the score z, searched for from where the total variance `near` would put it. */
function logStrikeAtScore(smile: Smile, time: number, z: number, near: number): number | undefined {
  const miss = (x: number): number => logStrikeOf(z, smile(x) ** 2 * time) - x;
  return findRootNear(miss, logStrikeOf(z, near), 0.02 * Math.sqrt(near));
}

export function varianceAtScore(smile: Smile, time: number, z: number, near: number): number | undefined {
  const x = logStrikeAtScore(smile, time, z, near);
  return x === undefined ? undefined : smile(x) ** 2 * time;
}

/** Total variance at each pillar, walking outward from the money. */
function pillarVariances(expiry: Expiry, method: SmileMethod, gaps: VolSurface['gaps']): Float64Array {
  const smile = buildSmile(method, expiry);
  const root = Math.sqrt(expiry.time);
  const variances = new Float64Array(PILLARS.length);
  for (const side of [-1, 1]) {
    let s = atmDeviation(expiry);
    let x = logStrikeOf(0, s * s);
    let ended = false;
    for (let i = CENTRE; i >= 0 && i < PILLARS.length; i += side) {
      const found = ended ? undefined : logStrikeAtScore(smile, expiry.time, PILLARS[i], s * s);
      if (found !== undefined && smile(found) > 0 && (i === CENTRE || side * (found - x) > 0)) {
        x = found;
        s = smile(found) * root;
      } else if (!ended) {
        ended = true;
        if (Math.abs(PILLARS[i]) < 3.5) gaps.push({ expiry, x });
      }
      variances[i] = s * s;
    }
  }
  return variances;
}

export function buildSurface(
  { expiries, spec }: Pick<Market, 'expiries' | 'spec'>,
  method = spec.smile ?? 'spline',
): VolSurface {
  const gaps: VolSurface['gaps'] = [];
  const clocks = [0, ...expiries.map((expiry) => expiry.clock)];
  const rows: Float64Array[] = [new Float64Array(PILLARS.length)];
  const rowAt = (n: number): Float64Array => {
    rows[n] ??= pillarVariances(expiries[n - 1], method, gaps);
    return rows[n];
  };
  const section = (clock: number): Section => {
    // Past the last expiry each delta keeps its vol, which is the line from time zero.
    const to = clock >= last(clocks) ? expiries.length : locate(clocks, clock) + 1;
    const from = clock >= last(clocks) ? 0 : to - 1;
    const early = rowAt(from);
    const late = rowAt(to);
    const growth = late.map((variance, i) => (variance - early[i]) / (clocks[to] - clocks[from]));
    const variance = early.map((start, i) => start + growth[i] * (clock - clocks[from]));
    const x = PILLARS.map((z, i) => logStrikeOf(z, variance[i]));
    // At a huge variance the lowest pillars fold back in strike; those are left out.
    let first = CENTRE;
    while (first > 0 && x[first - 1] < x[first]) first--;
    return { x: x.subarray(first), variance: variance.subarray(first), growth: growth.subarray(first) };
  };
  const varianceAt = (clock: number): ((x: number) => number) => {
    const { x, variance } = section(clock);
    const cubic = positiveCubic(x, variance);
    return (at) => cubicAt(cubic, at, () => 0);
  };
  return { section, varianceAt, gaps };
}

/** By the market's own smile method. It is built once, however many trades read it. */
export const surfaceOf = oncePer((market: Market) => buildSurface(market));

/** By the spline, which passes through every quote. */
export const splineSurfaceOf = oncePer((market: Market) => buildSurface(market, 'spline'));
