// What a range is not, and the markets and trades on which it says least.
import { percent, type Warning } from '../format/errors.ts';
import type { Expiry } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { last, median } from '../numerics/arrays.ts';
import { informativePoints } from '../smile/pillars.ts';
import { tellingQuotes } from './evidence.ts';

/**
 * No floating pair has been quoted under the first vol; USDHKD is near 1%. Up to the second, wings this far above the
 * money are a floor's, as EURCHF's were in 2014.
 */
const PEG = { vol: 0.02, managedVol: 0.05, wings: 1.4 };

function wingsOf(expiry: Expiry): number {
  const points = informativePoints(expiry);
  return (points[0].vol + last(points).vol) / (2 * expiry.atmVol);
}

function pegWarnings({ market: { expiries, spec } }: Context): Warning[] {
  const vol = median(expiries.map(({ atmVol }) => atmVol));
  const isManaged = vol < PEG.managedVol && median(expiries.map(wingsOf)) > PEG.wings;
  if (spec.assetClass === 'equity' || !(vol < PEG.vol || isManaged)) return [];
  const message = `At a vol of ${percent(vol)}, these quotes look like a peg's. Every member is a diffusion, and no diffusion knows the peg's band or the chance that it breaks, so a barrier's price may lie far outside its range.`;
  return [{ code: 'peg', message }];
}

/** What holds of every range on this market. */
export const rangeLimits = (context: Context): Warning[] => [
  ...pegWarnings(context),
  ...tellingQuotes(context).warnings,
];
