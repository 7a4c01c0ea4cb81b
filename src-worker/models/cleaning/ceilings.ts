// A bootstrap cannot take variance back. So that a stale, wide or unquoted part of one expiry does not cost all the
// later ones their fit, each is kept under the total variance of those that follow it.
import { largest, last, linspace } from '../../numerics/arrays.ts';
import { linear, linearFlat, locate } from '../../numerics/interpolation.ts';
import { distanceOut } from '../../smile/pillars.ts';
import { ramp } from '../../smile/ramp.ts';
import type { Target } from '../local-vol/slice-pricer.ts';
import { type NoisyRow, WIDER } from './noise.ts';

/** The most that σ√T should be at x, if later expiries are to be met. */
export interface Ceiling extends Target {
  noise: number;
  /** The share by which it can be passed before a later ask is. */
  room: number;
}

export const LOOK_AHEAD = 4;
/** The time up to a later expiry keeps at least this share of its even part of the variance. */
const LEAST_FORWARD_SHARE = 0.15;
/** A ceiling is as firm as a quote with this noise. */
const FIRMNESS = 1e-3;

/** What a later row allows at x and `clock`, if it has quotes on both sides of x and within a deviation of it. */
function allowedBy({ quotes, deviation, clock: later }: NoisyRow, x: number, clock: number): Ceiling | undefined {
  const xs = quotes.map((quote) => quote.x);
  if (xs.length < 2 || x < xs[0] || x > last(xs)) return undefined;
  const i = locate(xs, x);
  if (xs[i + 1] - xs[i] > 2 * deviation) return undefined;
  const steady = quotes.map((quote) => quote.steady);
  const kept = Math.sqrt(1 - LEAST_FORWARD_SHARE * (1 - clock / later));
  const s = linear(xs, steady, x) * kept;
  const asks = quotes.slice(i, i + 2).map((quote) => quote.s * (1 + (quote.halfSpread ?? 0)));
  return { x, s, noise: FIRMNESS, room: Math.max(0, largest(asks) / s - 1) };
}

function halfSpreadAt({ quotes }: NoisyRow, x: number): number {
  const xs = quotes.map((quote) => quote.x);
  const halves = quotes.map(({ halfSpread = 0 }) => halfSpread);
  return linearFlat(xs, halves, x);
}

/** From a later row that is quoted so much more tightly at x that it needs no second. */
function tightCeiling(row: NoisyRow, later: NoisyRow, x: number): Ceiling[] {
  const ceiling = allowedBy(later, x, row.clock);
  const theirs = halfSpreadAt(later, x);
  const trust = theirs && ramp(halfSpreadAt(row, x) / theirs, WIDER);
  return ceiling && trust ? [{ ...ceiling, noise: FIRMNESS / trust }] : [];
}

/** A single later expiry may be the stale one, so it takes two to hold this one down, or one that is much tighter. */
export function ceilingsOf(row: NoisyRow, later: NoisyRow[]): Ceiling[] {
  const ahead = later.slice(0, LOOK_AHEAD);
  const ceilings = linspace(-3, 3, 19).flatMap((place) => {
    const x = row.deviation * Math.sinh(place);
    const allowed = ahead.flatMap((other) => allowedBy(other, x, row.clock) ?? []);
    const second = allowed.sort((a, b) => a.s - b.s).slice(1, 2);
    const tight = ahead.flatMap((other) => tightCeiling(row, other, x));
    return [...second, ...tight];
  });
  return ceilings.filter(({ x, s }) => distanceOut(x, s) < 4);
}
