// A market strangle's legs are not pillars, and local vol interpolates between pillars in its own way. So a leg that lies
// away from every pillar is fitted too, at the smile's vol, and the strangle reprices. Close to a pillar that would ask
// for a spike, so there the leg is left to the pillars. Between the two its weight fades, or prices would jump.
import type { Expiry } from '../../market/market.ts';
import { clamp, smallest } from '../../numerics/arrays.ts';
import { splineSmile } from '../../smile/smile.ts';
import type { Target } from './slice-pricer.ts';

/** A leg's distance from the nearest pillar, in that pillar's deviations, at which it begins to count and counts in full. */
const NEAR = 0.1;
const FAR = 0.5;

export function strangleLegs(expiry: Expiry): Target[] {
  if (!expiry.strangles.length) return [];
  const root = Math.sqrt(expiry.time);
  const smile = splineSmile(expiry);
  return expiry.strangles
    .flatMap(({ put, call }) => [put, call])
    .map((x) => {
      const distance = smallest(expiry.points.map(({ logStrike, vol }) => Math.abs(logStrike - x) / (vol * root)));
      const share = clamp((distance - NEAR) / (FAR - NEAR), 0, 1);
      return { x, s: smile(x) * root, weight: share * share * (3 - 2 * share) };
    })
    .filter(({ weight }) => weight > 0);
}
