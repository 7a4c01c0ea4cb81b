// The automatic choice of smoothing: how far each expiry goes from its quotes to its cleaned smile, from 0 to 1. It is
// continuous in the quotes, and one quote of a sound grid reaches no further than the expiries beside its own.
import type { Expiry, Market } from '../../market/market.ts';
import { largest, mean, median, smallest, sum } from '../../numerics/arrays.ts';
import { butterflies, calendars, type Condition, FLY_MARGIN } from '../../smile/arbitrage.ts';
import { informativePoints } from '../../smile/pillars.ts';
import { type Band, ramp } from '../../smile/ramp.ts';
import { LOOK_AHEAD } from './ceilings.ts';
import { WIDER } from './noise.ts';

/** So few quotes an expiry cannot tell noise from shape. A broker's pillars are each meant as they stand. */
const MOST_POINTS = { byDelta: 7, byStrike: 3 };
/** The depth of a butterfly arbitrage, as a share of the vol, that is a sign of noise. Under the band it is rounding. */
const ROUGH: Band = [1e-5, 0.004];
/** Short of arbitrage, the same sign: how far a density dips under both neighbours'. Kahale's S&P 500 grid reaches 0.45. */
const DIP: Band = [0.55, 0.95];
/** A dip is measured against at least this share of the lognormal density, so that a thin wing makes none. */
const LEAST_DENSITY = 0.2;
/** The depth of an arbitrage that is cleaned even where it stands alone. A sound SX5E grid has one of 0.007. */
const DEEP: Band = [0.01, 0.03];
/** The share of rough expiries at which they are cleaned. The rest follow, but never for the sake of one. */
const WIDESPREAD: Band = [0.1, 0.25];

/** A smooth fit's worst miss, in half spreads, that shows it to have blurred the smile. */
const BLURRED: Band = [0.7, 1];
/** The spread, as a share of its vol, at which a mid no longer says where the smile is. */
const VAGUE: Band = [0.2, 0.5];

/** The number of rough expiries that shows a market to be noisy, so that sound mids at another are luck. */
const NOISY_ROWS: Band = [1, 3];

const depthOf = (conditions: Condition[], { atmVol }: Expiry): number =>
  largest([0, ...conditions.map(({ slack }) => -slack)]) / atmVol;

function deepestDip(expiry: Expiry): number {
  const inner = butterflies(expiry).filter(({ margin }) => margin);
  const densities = inner.map(({ slack, margin }) => (FLY_MARGIN * slack) / margin);
  const dips = densities.slice(1, -1).map((density, k) => {
    const beside = [densities[k], densities[k + 2]];
    return (smallest(beside) - density) / Math.max(LEAST_DENSITY, mean(beside));
  });
  return largest([0, ...dips]);
}

const usualSpread = ({ points }: Expiry): number => median(points.map(({ spread = 0, vol }) => spread / vol));

/** How much wider one expiry is quoted than another, from 0 to 1. */
const widerThan = (wide: Expiry, tight?: Expiry): number =>
  tight && usualSpread(tight) ? ramp(usualSpread(wide) / usualSpread(tight), WIDER) : 0;

const measurable = (expiry: Expiry): Expiry => ({ ...expiry, points: informativePoints(expiry) });

/** `given` are the market's expiries with their slips put back. */
export function cleaningShares({ spec, expiries: quoted }: Market, given: Expiry[]): number[] {
  const byStrike = given.map(({ row }) => !!spec.quotes[row].strikes);
  const isDense = given.map(({ points }, n) => points.length > MOST_POINTS[byStrike[n] ? 'byStrike' : 'byDelta']);
  const hasDense = isDense.includes(true);
  if (!hasDense && !given.some(usualSpread)) return given.map(() => 0);
  const expiries = given.map(measurable);
  const isTwoSided = expiries.map(({ points }, n) => hasDense && byStrike[n] && points.some(({ spread }) => spread));
  const depths = expiries.map((expiry, n) => (isDense[n] ? depthOf(butterflies(expiry), expiry) : 0));
  const roughness = depths.map((depth, n) => (isTwoSided[n] ? 1 : ramp(depth, ROUGH)));
  const crossings = expiries.map((late, n) => (n ? ramp(depthOf(calendars(expiries[n - 1], late), late), DEEP) : 0));
  const count = expiries.length;
  const ofRough = ramp(sum(roughness) / count, WIDESPREAD);
  // A slip counts here, or a noisy market would come to look sound as one of its quotes grew worse.
  const signs = quoted.map(measurable).map((expiry, n) => {
    const own = [ramp(depthOf(butterflies(expiry), expiry), ROUGH), ramp(deepestDip(expiry), DIP)];
    return largest([roughness[n], ...(isDense[n] ? own : [])]);
  });
  const excused = Math.max(1, WIDESPREAD[0] * count);
  const ofAll = ramp(sum(signs) - excused, [0, Math.max(1, (WIDESPREAD[1] - WIDESPREAD[0]) * count)]);
  return expiries.map((expiry, n) => {
    if (isTwoSided[n]) return 1;
    // In a calendar arbitrage, few quotes yield only to an expiry that is quoted much more tightly.
    const yields = (other?: Expiry): number => (isDense[n] || (hasDense && byStrike[n]) ? 1 : widerThan(expiry, other));
    return largest([
      ofAll,
      ofRough * roughness[n],
      ramp(depths[n], DEEP),
      crossings[n] * yields(expiries[n - 1]),
      (crossings[n + 1] ?? 0) * yields(expiries[n + 1]),
    ]);
  });
}

/**
 * Mids that hold no arbitrage are themselves a smile inside every spread. If the smooth fit still leaves the spreads, what
 * it took for noise is a sharp shape, as before earnings, and the expiry goes back to its quotes by this share.
 */
export function sharpness(expiries: Expiry[], n: number, blur: number): number {
  const blurred = ramp(blur, BLURRED);
  if (!blurred) return 0;
  const own = measurable(expiries[n]);
  const earlier = expiries.slice(Math.max(0, n - 1), n).flatMap((early) => calendars(measurable(early), own));
  const later = expiries.slice(n + 1, n + 1 + LOOK_AHEAD).flatMap((late) => calendars(own, measurable(late)));
  const rough = ramp(depthOf([...butterflies(own), ...earlier, ...later], own), ROUGH);
  const vague = ramp(largest(own.points.map(({ spread = 0, vol }) => spread / vol)), VAGUE);
  const roughRows = sum(expiries.map(measurable).map((expiry) => ramp(depthOf(butterflies(expiry), expiry), ROUGH)));
  return blurred * (1 - rough) * (1 - vague) * (1 - ramp(roughRows, NOISY_ROWS));
}
