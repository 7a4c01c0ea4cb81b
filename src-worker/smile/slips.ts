// A lone slip in a row by strike, such as 31.91 for 13.91: one quote far out of line, which makes an arbitrage.
import { percent, type Warning } from '../format/errors.ts';
import type { Expiry, Pillar } from '../market/market.ts';
import { clamp, largest, last, minimumBy, smallest, sum } from '../numerics/arrays.ts';
import { lagrangeStencil, linear, readStencil } from '../numerics/interpolation.ts';
import { conditionsAt } from './arbitrage.ts';
import { atmVolOf, informativePoints } from './pillars.ts';
import { type Band, blend, ramp } from './ramp.ts';
import { splineSmile } from './smile.ts';

export interface Slip {
  expiry: Expiry;
  point: Pillar;
  /** The vol that its neighbours suggest. */
  expected: number;
  /** Above 0, and 1 where there is no doubt. */
  certainty: number;
}

/** With fewer quotes, any one of them can be called the odd one. */
const LEAST_QUOTES = 5;
/** How far it lies from its neighbours' line, beyond its own spread, in ln vol. Ordinary noise is about 0.01. */
const OUT_OF_LINE: Band = [0.06, 0.12];
/** That, over the same for the worst of the rest. Beside a slip its neighbours are out by half as much. */
const ALONE: Band = [2.5, 4.5];
/** The arbitrage that goes when it is put back, as a share of the vol. A real wing that turns up makes none. */
const RELIEF: Band = [0.01, 0.03];
/** The pairs of quotes, counted from an end, whose lines continue it. The second passes over a noisy last quote. */
const END_LINES = [
  [0, 1],
  [1, 3],
];
/** An end is continued by at most this many of the gap before it. */
const LONGEST_REACH = 2;
/** An end that is put back leaves the time since the last expiry this share of its even part of the variance. */
const FORWARD_SHARE = 0.3;

/** Readings of ln vol at x, the best first: the cubic and the chord through `others` or, beyond them, the end's lines. */
function readingsFrom(others: Pillar[], x: number): number[] {
  const xs = others.map(({ logStrike }) => logStrike);
  const logVols = others.map(({ vol }) => Math.log(vol));
  if (x > xs[0] && x < last(xs)) return [readStencil(lagrangeStencil(xs, x, 4), logVols), linear(xs, logVols, x)];
  const [end, inward] = x < xs[0] ? [0, 1] : [xs.length - 1, -1];
  return END_LINES.map((places) => {
    const [outer, inner] = places.map((place) => end + place * inward);
    const reach = Math.min((x - xs[outer]) / (xs[outer] - xs[inner]), LONGEST_REACH);
    return logVols[outer] + reach * (logVols[outer] - logVols[inner]);
  });
}

const beyondSpread = ({ vol, spread = 0 }: Pillar, logVol: number): number =>
  Math.abs(Math.log(vol) - logVol) - spread / vol / 2;

/** The furthest that an inner quote lies from the chord between its neighbours. */
function worstKink(points: Pillar[]): number {
  const kinks = points.slice(1, -1).map((point, k) => {
    const ends = [points[k], points[k + 2]];
    const xs = ends.map(({ logStrike }) => logStrike);
    const logVols = ends.map(({ vol }) => Math.log(vol));
    return beyondSpread(point, linear(xs, logVols, point.logStrike));
  });
  return largest([Number.EPSILON, ...kinks]);
}

/** The least vol at x that keeps clear of the expiry before, where that one is quoted. */
function floorFrom(early: Expiry | undefined, { time, clock }: Expiry, x: number): number {
  if (!early || x < early.points[0].logStrike || x > last(early.points).logStrike) return 0;
  const growth = 1 + FORWARD_SHARE * (clock / early.clock - 1);
  return splineSmile(early)(x) * Math.sqrt((growth * early.time) / time);
}

function withVol(expiry: Expiry, point: Pillar, vol: number): Expiry {
  const points = expiry.points.map((other) => (other === point ? { ...point, vol } : other));
  return { ...expiry, points, atmVol: atmVolOf(expiry, points) };
}

function slipIn(expiry: Expiry, early?: Expiry, late?: Expiry): Slip | undefined {
  const points = informativePoints(expiry);
  if (points.length < LEAST_QUOTES || !points[0].paths[0].includes('vols')) return undefined;
  const suspects = points.flatMap((point, k) => {
    const others = points.toSpliced(k, 1);
    const readings = readingsFrom(others.slice(Math.max(0, k - 4), k + 4), point.logStrike);
    const distance = beyondSpread(point, clamp(Math.log(point.vol), smallest(readings), largest(readings)));
    const [logVol] = readings;
    return distance > OUT_OF_LINE[0] ? [{ point, logVol, distance, rest: worstKink(others) }] : [];
  });
  if (!suspects.length) return undefined;
  const { point, logVol, distance, rest } = minimumBy(suspects, (suspect) => suspect.rest / suspect.distance);
  const oddness = ramp(distance, OUT_OF_LINE) * ramp(distance / rest, ALONE);
  if (!oddness) return undefined;
  const isEnd = point === points[0] || point === last(points);
  const expected = Math.max(Math.exp(logVol), isEnd ? floorFrom(early, expiry, point.logStrike) : 0);
  const arbitrageWith = (row: Expiry): number => {
    const conditions = [...conditionsAt(row, early), ...(late ? conditionsAt(late, row) : [])];
    return sum(conditions.map(({ slack }) => Math.max(0, -slack)));
  };
  const relief = (arbitrageWith(expiry) - arbitrageWith(withVol(expiry, point, expected))) / expected;
  const certainty = oddness * ramp(relief, RELIEF);
  return certainty ? { expiry, point, expected, certainty } : undefined;
}

export interface Slips {
  /** At most one an expiry. */
  slips: Slip[];
  /** The expiries, with each slip back in line by as much as it is certain. */
  mended: Expiry[];
}

export function findSlips(expiries: Expiry[]): Slips {
  const slips: Slip[] = [];
  const mended: Expiry[] = [];
  for (const [n, expiry] of expiries.entries()) {
    const slip = slipIn(expiry, mended.at(-1), expiries.at(n + 1));
    if (slip) slips.push(slip);
    mended.push(slip ? withVol(expiry, slip.point, blend(slip.point.vol, slip.expected, slip.certainty)) : expiry);
  }
  return { slips, mended };
}

export const slipWarning = ({ expiry, point, expected }: Slip): Warning => ({
  code: 'quote-slip',
  message: `${expiry.label}: the vol of ${percent(point.vol)} at strike ${point.label} may be a slip or stale, as its neighbours suggest about ${percent(expected)}. Repair puts it back in line.`,
  paths: point.paths,
});
