// A market strangle's sides are not pillars, and local vol interpolates between pillars in its own way. So each side is
// fitted too, at the smile's vol, and the strangle reprices. A side that is all but on a pillar says nothing new, and its
// weight fades, or prices would jump. Where the smile's density is nearly nil a side asks for a spike, and fades sooner.
import type { Expiry } from '../../market/market.ts';
import { largest, linspace, smallest } from '../../numerics/arrays.ts';
import { type Band, blend, ramp } from '../../smile/ramp.ts';
import { type Smile, splineSmile } from '../../smile/smile.ts';
import type { Target } from './slice-pricer.ts';

/** A side's distance from the nearest pillar, in that pillar's deviations. The first leaves a steep USDJPY 0.1 bp out. */
const APART: Record<'sound' | 'thin', Band> = { sound: [0.01, 0.06], thin: [0.1, 0.5] };
/** The smile's least density, as a share of the lognormal one. A peg's is below this band, and a steep USDJPY's above. */
const SOUND_DENSITY: Band = [0.02, 0.1];
const DENSITY_SAMPLES = 41;

/** Durrleman's g = (1 − x w′/2w)² − ¼ w′² (1/w + ¼) + ½ w″, at its least from `from` to `to`. */
function leastDensity(smile: Smile, time: number, from: number, to: number): number {
  const step = (to - from) / (DENSITY_SAMPLES - 1);
  const densities = linspace(from, to, DENSITY_SAMPLES).map((x) => {
    const [below, w, above] = [x - step, x, x + step].map((at) => smile(at) ** 2 * time);
    const slope = (above - below) / (2 * step);
    const bend = (above - 2 * w + below) / step ** 2;
    return (1 - (x * slope) / (2 * w)) ** 2 - (slope ** 2 / 4) * (1 / w + 1 / 4) + bend / 2;
  });
  return smallest(densities);
}

export function strangleSides(expiry: Expiry): Target[] {
  const { strangles, points, time } = expiry;
  if (!strangles.length) return [];
  const root = Math.sqrt(time);
  const smile = splineSmile(expiry);
  const sides = strangles.flatMap(({ put, call }) => [put, call]);
  const xs = [...sides, ...points.map(({ logStrike }) => logStrike)];
  const soundness = ramp(leastDensity(smile, time, smallest(xs), largest(xs)), SOUND_DENSITY);
  return sides
    .map((x) => {
      const distance = smallest(points.map(({ logStrike, vol }) => Math.abs(logStrike - x) / (vol * root)));
      const weight = blend(ramp(distance, APART.thin), ramp(distance, APART.sound), soundness);
      return { x, s: smile(x) * root, weight };
    })
    .filter(({ weight }) => weight > 0);
}
