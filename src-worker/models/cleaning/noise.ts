// How far each quote can be trusted, judged from its neighbours alone.
import type { Expiry } from '../../market/market.ts';
import { clamp, median } from '../../numerics/arrays.ts';
import { lagrangeStencil, linearFlat, readStencil } from '../../numerics/interpolation.ts';
import { distanceOut, informativePoints } from '../../smile/pillars.ts';
import type { Band } from '../../smile/ramp.ts';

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
/** Without spreads, noise grows by the square of a quote's deviations out, times a number in this range. */
const WING_GROWTH: Band = [0.15, 0.7];
/** The ratio of two spreads over which the wider quote comes to yield to the tighter. A chain's own expiries differ by less. */
export const WIDER: Band = [3, 6];
/** An end quote is steady within this factor of the line through the two beside it. A real wing turns up by less. */
const END_FACTOR = 1.25;
/** Quotes are off together, through a stale forward or the hour of their last trade. No dozen tell the vol to a smaller share than this. */
const SHARED_NOISE = 4e-4;

/** Up to two neighbours on each side, and as many on both, so that a skew moves no median. */
function runningMedians(values: number[]): number[] {
  return values.map((_, i) => {
    const reach = Math.min(2, i, values.length - 1 - i);
    return median(values.slice(i - reach, i + reach + 1));
  });
}

/** An end has no median, so it is kept near the line through the two values beside it. */
function steadyValues(xs: number[], values: number[]): number[] {
  const medians = runningMedians(values);
  if (values.length < 5) return medians;
  return medians.map((value, i) => {
    if (i > 0 && i < values.length - 1) return value;
    const [near, far] = i ? [i - 1, i - 2] : [1, 2];
    const reach = (xs[i] - xs[near]) / (xs[near] - xs[far]);
    const onLine = medians[near] * (medians[near] / medians[far]) ** reach;
    return clamp(value, Math.min(onLine, medians[near]) / END_FACTOR, Math.max(onLine, medians[near]) * END_FACTOR);
  });
}

const usualSpreadOf = (quotes: NoisyQuote[]): number =>
  median(quotes.flatMap(({ halfSpread }) => halfSpread ?? [])) ?? Infinity;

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
  const steady = steadyValues(
    xs,
    points.map(({ vol }) => vol * root),
  );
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

/** ln of the noise in the wings over that near the money, each in units of what `growth` expects. */
function unevenness(expiries: Expiry[], growth: number): number {
  const samples = expiries.flatMap((expiry) => shapedRow(expiry, growth).samples).sort((a, b) => a.depth - b.depth);
  const half = samples.length >> 1;
  return Math.log(typicalSize(samples.slice(half)) / typicalSize(samples.slice(0, half)));
}

/** The growth into the wings that leaves the noise even between the money and the wings. */
function evenGrowth(expiries: Expiry[]): number {
  const [least, most] = WING_GROWTH;
  const [atLeast, atMost] = WING_GROWTH.map((growth) => unevenness(expiries, growth));
  const share = atLeast > atMost ? clamp(atLeast / (atLeast - atMost), 0, 1) : 0;
  return Number.isFinite(share) ? least * (most / least) ** share : least;
}

export function noisyRows(expiries: Expiry[]): NoisyRow[] {
  const growth = evenGrowth(expiries);
  const rows = expiries.map((expiry) => shapedRow(expiry, growth));
  const marketSpread = usualSpreadOf(rows.flatMap(({ quotes }) => quotes));
  const pooled = typicalSize(rows.flatMap(({ samples }) => samples));
  return rows.map(({ samples, quotes, ...row }) => {
    const localShare = samples.length / (samples.length + OWN_QUOTES);
    const estimate = PER_MEDIAN * (localShare * typicalSize(samples) + (1 - localShare) * pooled);
    // Scatter beyond the usual spread is stale quotes, not noise that all of them share.
    const usualSpread = usualSpreadOf(quotes);
    const level = clamp(
      Math.min(estimate, usualSpread),
      SHARED_NOISE * Math.max(1, Math.sqrt(quotes.length / 12)),
      0.1,
    );
    // A few wide quotes show no scatter, and are no more exact for that.
    const widening = usualSpread < Infinity ? Math.max(1, usualSpread / marketSpread / WIDER[0]) : 1;
    return { ...row, quotes: quotes.map((quote) => ({ ...quote, noise: widening * level * quote.noise })) };
  });
}
