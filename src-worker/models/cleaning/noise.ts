// How far each quote can be trusted, judged from its neighbours alone.
import type { Expiry } from '../../market/market.ts';
import { clamp, median, minimumBy } from '../../numerics/arrays.ts';
import { lagrangeStencil, linearFlat, readStencil } from '../../numerics/interpolation.ts';
import { distanceOut, informativePoints } from '../../smile/pillars.ts';

export interface NoisyQuote {
  /** ln(K/F), and σ√T as quoted. */
  x: number;
  s: number;
  /** σ√T with a lone stale quote passed over: the median of it and its neighbours. */
  steady: number;
  /** The standard deviation of its noise, and half its spread, as shares of its vol. */
  noise: number;
  halfSpread?: number;
}

export interface NoisyRow {
  clock: number;
  quotes: NoisyQuote[];
  /** σ√T at the money, from the steady quotes. */
  deviation: number;
}

/** The standard deviation of normal noise over its median size. */
export const PER_MEDIAN = 1.4826;
/** An expiry's own estimate of its noise counts half at this many quotes, against that of the whole market. */
const OWN_QUOTES = 25;
/** Without spreads, noise may grow by one of these times the square of a quote's deviations out. */
const WING_GROWTHS = [0.15, 0.35, 0.7];
/** Quotes are off together, through a stale forward or the hour of their last trade. No dozen tell the vol to a smaller share than this. */
const SHARED_NOISE = 4e-4;

/** Up to two neighbours on each side, and as many on both, so that a skew moves no median. */
function runningMedians(values: number[]): number[] {
  return values.map((_, i) => {
    const reach = Math.min(2, i, values.length - 1 - i);
    return median(values.slice(i - reach, i + reach + 1));
  });
}

/** Each inner value's distance from the cubic through its four neighbours, scaled to have the variance of one value's noise. */
function departures(xs: number[], values: number[]): number[] {
  return xs.slice(2, -2).map((x, k) => {
    const around = [k, k + 1, k + 3, k + 4];
    const stencil = lagrangeStencil(
      around.map((i) => xs[i]),
      x,
      4,
    );
    const expected = readStencil(
      stencil,
      around.map((i) => values[i]),
    );
    return Math.abs(values[k + 2] - expected) / Math.hypot(1, ...stencil.weights);
  });
}

/** How far out a quote is, in deviations. */
const depthOf = ({ x, steady }: NoisyQuote): number => Math.abs(x) / steady;

/** The quotes with their noise as a multiple of that at the money: it grows with the spread, and as vega fades. */
function shapedRow(expiry: Expiry, growth: number): NoisyRow & { samples: { size: number; depth: number }[] } {
  const points = informativePoints(expiry);
  const root = Math.sqrt(expiry.time);
  const xs = points.map(({ logStrike }) => logStrike);
  const steady = runningMedians(points.map(({ vol }) => vol * root));
  const halfSpreads = points.map(({ spread, vol }) => (spread ? spread / vol / 2 : undefined));
  const usualSpread = median(halfSpreads.filter((half) => half !== undefined));
  const quotes = points.map(({ vol }, i) => {
    const halfSpread = halfSpreads[i];
    const depth = Math.max(0, distanceOut(xs[i], steady[i]));
    const inWing = 1 + (depth / 2.8) ** 4;
    const noise = halfSpread ? Math.max(halfSpread / usualSpread, inWing / 2) : inWing + growth * depth ** 2;
    return { x: xs[i], s: vol * root, steady: steady[i], noise, halfSpread };
  });
  const logs = quotes.map(({ s }) => Math.log(s));
  const samples = departures(xs, logs).map((size, k) => ({
    size: size / quotes[k + 2].noise,
    depth: depthOf(quotes[k + 2]),
  }));
  return { clock: expiry.clock, quotes, deviation: linearFlat(xs, steady, 0), samples };
}

const typicalSize = (samples: { size: number }[]): number => median(samples.map(({ size }) => size)) ?? 0;

/** The rows under the growth into the wings that leaves the noise most even between the money and the wings. */
function evenRows(expiries: Expiry[]): ReturnType<typeof shapedRow>[] {
  const candidates = WING_GROWTHS.map((growth) => expiries.map((expiry) => shapedRow(expiry, growth)));
  return minimumBy(candidates, (rows) => {
    const samples = rows.flatMap((row) => row.samples).sort((a, b) => a.depth - b.depth);
    const half = samples.length >> 1;
    return Math.abs(Math.log(typicalSize(samples.slice(half)) / typicalSize(samples.slice(0, half))));
  });
}

export function noisyRows(expiries: Expiry[]): NoisyRow[] {
  const rows = evenRows(expiries);
  const pooled = typicalSize(rows.flatMap(({ samples }) => samples));
  return rows.map(({ samples, quotes, ...row }) => {
    const localShare = samples.length / (samples.length + OWN_QUOTES);
    const estimate = PER_MEDIAN * (localShare * typicalSize(samples) + (1 - localShare) * pooled);
    // Scatter beyond the usual spread is stale quotes, not noise that all of them share.
    const usualSpread = median(quotes.flatMap(({ halfSpread }) => halfSpread ?? [])) ?? Infinity;
    const level = clamp(
      Math.min(estimate, usualSpread),
      SHARED_NOISE * Math.max(1, Math.sqrt(quotes.length / 12)),
      0.1,
    );
    return { ...row, quotes: quotes.map((quote) => ({ ...quote, noise: level * quote.noise })) };
  });
}
