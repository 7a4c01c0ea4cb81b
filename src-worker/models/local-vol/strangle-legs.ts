// A market strangle's legs are not pillars, and local vol interpolates between pillars in its own way. So a leg that lies
// away from every pillar is fitted too, at the smile's vol, and the strangle reprices. Close to a pillar that would ask
// for a spike, so there the leg keeps the vol that the pillars give it. Between the two it is blended, or prices would jump.
import { DupireSolver } from '../../kernels/dupire.ts';
import { clamp, smallest } from '../../numerics/arrays.ts';
import { impliedDeviation } from '../../numerics/black.ts';
import { readStencil } from '../../numerics/interpolation.ts';
import type { Expiry } from '../../smile/pillars.ts';
import { splineSmile } from '../../smile/smile.ts';
import type { Prices, Target } from './slice-pricer.ts';

/** A leg's distance from the nearest pillar, in that pillar's deviations, at which it begins to count and counts in full. */
const NEAR = 0.1;
const FAR = 0.5;

/** A pillar, or with a weight a strangle's leg. */
export interface RowQuote extends Target {
  weight?: number;
}

export function strangleLegs(expiry: Expiry): RowQuote[] {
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

/** The quotes with each leg blended, given the prices from a fit to the pillars alone. */
export function blendLegs(quotes: RowQuote[], { nodes, state }: Prices): Target[] {
  const solver = new DupireSolver(nodes);
  return quotes.map(({ x, s, weight }) => {
    if (weight === undefined) return { x, s };
    const reader = solver.reader(x);
    const free = impliedDeviation(x, reader.offset + readStencil(reader, state)) ?? s;
    return { x, s: free + weight * (s - free) };
  });
}
