// A bootstrap cannot take variance back. So that a stale or unquoted part of one expiry does not cost all the later
// ones their fit, each is kept under the total variance of those that follow it.
import { last, linspace } from '../../numerics/arrays.ts';
import { linear, locate } from '../../numerics/interpolation.ts';
import { distanceOut } from '../../smile/pillars.ts';
import type { NoisyRow } from './noise.ts';
import type { SmoothInputs } from './smooth-slice.ts';

const LOOK_AHEAD = 4;
/** The time up to a later expiry keeps at least this share of its even part of the variance. */
const LEAST_FORWARD_SHARE = 0.15;
/** A ceiling is as firm as a quote with this noise. */
const FIRMNESS = 1e-3;

/** What a later row allows at x and `clock`, if it has quotes on both sides of x and within a deviation of it. */
function allowedBy({ quotes, deviation, clock: later }: NoisyRow, x: number, clock: number): number | undefined {
  const xs = quotes.map((quote) => quote.x);
  if (xs.length < 2 || x < xs[0] || x > last(xs)) return undefined;
  const i = locate(xs, x);
  if (xs[i + 1] - xs[i] > 2 * deviation) return undefined;
  const steady = quotes.map((quote) => quote.steady);
  return linear(xs, steady, x) * Math.sqrt(1 - LEAST_FORWARD_SHARE * (1 - clock / later));
}

/** A single later expiry may be the stale one, so it takes two to hold this one down. */
export function ceilingsOf({ clock, deviation }: NoisyRow, later: NoisyRow[]): SmoothInputs['ceilings'] {
  return linspace(-3, 3, 19).flatMap((place) => {
    const x = deviation * Math.sinh(place);
    const allowed = later.slice(0, LOOK_AHEAD).flatMap((row) => allowedBy(row, x, clock) ?? []);
    const s = allowed.sort((a, b) => a - b).at(1);
    return s !== undefined && distanceOut(x, s) < 4 ? [{ x, s, noise: FIRMNESS }] : [];
  });
}
