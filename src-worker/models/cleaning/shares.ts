// The automatic choice of smoothing: how far each expiry goes from its quotes to its cleaned smile, from 0 to 1. It is
// continuous in the quotes, and one quote of a sound grid reaches no further than the expiries beside its own.
import type { Expiry, Market } from '../../market/market.ts';
import { largest, mean, median, smallest, sum } from '../../numerics/arrays.ts';
import { butterflies, calendars, type Condition, FLY_MARGIN } from '../../smile/arbitrage.ts';
import { informativePoints } from '../../smile/pillars.ts';
import { type Band, ramp } from '../../smile/ramp.ts';
import type { Slips } from '../../smile/slips.ts';
import { LOOK_AHEAD } from './ceilings.ts';
import { WIDER } from './noise.ts';

/** So few quotes an expiry cannot tell noise from shape. A broker's pillars are each meant as they stand. */
const MOST_POINTS = { byDelta: 7, byStrike: 3 };
/** The depth of a butterfly arbitrage, as a share of the vol, that is a sign of noise. Under the band it is rounding. */
const ROUGH: Band = [1e-5, 0.004];
/** Short of arbitrage, the same sign: how far a density dips under both neighbours'. Kahale's S&P 500 grid reaches 0.45. */
const DIP: Band = [0.5, 0.85];
/** A dip is measured against at least this share of the lognormal density, so that a thin wing makes none. */
const LEAST_DENSITY = 0.2;
/** The depth of an arbitrage that is cleaned even where it stands alone. A sound SX5E grid has one of 0.007. */
const DEEP: Band = [0.01, 0.03];
/** The share of rough expiries at which a shallower arbitrage is cleaned too, and the depth over which it is. */
const WIDESPREAD: Band = [0.125, 0.25];
const SHALLOW: Band = [1e-5, 0.01];
/** The share of rough ones among the other expiries at which all are cleaned. That SX5E grid has 0.03. */
const NOISY_SHARE: Band = [0.04, 0.2];
/** A shorter market counts as having this many, so that its second rough expiry brings the rest on by degrees. */
const FEWEST_OTHERS = 4;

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

const butterflyDepth = (expiry: Expiry): number => depthOf(butterflies(expiry), expiry);

/** The share for every expiry, from each one's sign of noise. The strongest is left out, so one alone counts for nothing. */
function shareOfAll(signs: number[]): number {
  const others = Math.max(FEWEST_OTHERS, signs.length - 1);
  return ramp((sum(signs) - largest(signs)) / others, NOISY_SHARE);
}

export function cleaningShares({ spec, expiries: given }: Market, { slips, mended }: Slips): number[] {
  const byStrike = given.map(({ row }) => !!spec.quotes[row].strikes);
  const isDense = given.map(({ points }, n) => points.length > MOST_POINTS[byStrike[n] ? 'byStrike' : 'byDelta']);
  const hasDense = isDense.includes(true);
  if (!hasDense && !given.some(usualSpread)) return given.map(() => 0);
  const quoted = given.map(measurable);
  const expiries = mended.map(measurable);
  const isTwoSided = expiries.map(({ points }, n) => hasDense && byStrike[n] && points.some(({ spread }) => spread));
  // A slip counts here, or a noisy market would come to look sound as one of its quotes grew worse.
  const signs = quoted.map((expiry, n) => {
    if (isTwoSided[n]) return 1;
    return isDense[n] ? Math.max(ramp(butterflyDepth(expiry), ROUGH), ramp(deepestDip(expiry), DIP)) : 0;
  });
  const ofAll = shareOfAll(signs);
  const ofRough = ramp(mean(signs), WIDESPREAD);
  const forDepth = (depth: number): number => Math.max(ofRough * ramp(depth, SHALLOW), ramp(depth, DEEP));
  const forButterflies = (n: number): number => {
    const certainty = slips.find(({ expiry }) => expiry === given[n])?.certainty ?? 0;
    return Math.max(forDepth(butterflyDepth(expiries[n])), (1 - certainty) * forDepth(butterflyDepth(quoted[n])));
  };
  const crossings = expiries.map((late, n) => (n ? ramp(depthOf(calendars(expiries[n - 1], late), late), DEEP) : 0));
  return expiries.map((expiry, n) => {
    if (isTwoSided[n]) return 1;
    // In a calendar arbitrage, few quotes yield only to an expiry that is quoted much more tightly.
    const yields = (other?: Expiry): number => (isDense[n] || (hasDense && byStrike[n]) ? 1 : widerThan(expiry, other));
    return largest([
      ofAll,
      isDense[n] ? forButterflies(n) : 0,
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
  const row = measurable(expiries[n]);
  const earlier = expiries.slice(Math.max(0, n - 1), n).flatMap((early) => calendars(measurable(early), row));
  const later = expiries.slice(n + 1, n + 1 + LOOK_AHEAD).flatMap((late) => calendars(row, measurable(late)));
  const rough = ramp(depthOf([...butterflies(row), ...earlier, ...later], row), ROUGH);
  const vague = ramp(largest(row.points.map(({ spread = 0, vol }) => spread / vol)), VAGUE);
  const roughRows = sum(expiries.map(measurable).map((expiry) => ramp(butterflyDepth(expiry), ROUGH)));
  return blurred * (1 - rough) * (1 - vague) * (1 - ramp(roughRows, NOISY_ROWS));
}
