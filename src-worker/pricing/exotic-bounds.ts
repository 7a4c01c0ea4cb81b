// Quotes of touches and digitals that no model could reach.
import { buildContract } from '../contracts/build.ts';
import { InputError, percent, type Warning } from '../format/errors.ts';
import type { Market } from '../market/market.ts';
import { notionalOf, type Exotic } from '../products/registry.ts';

/** A quote is rounded to a tenth of a percent of its payout, or finer. */
const ROUNDING = 0.001;

/** As a share of the payout today: more than 1 only under a negative rate. Nothing if the quote's terms are at fault. */
function mostWorth(quote: Exotic, market: Market): number | undefined {
  try {
    const { discount, forward } = buildContract(quote, market, []).maturity;
    return Math.max(1, notionalOf(quote).currency === 'foreign' ? (discount * forward) / market.curves.spot : discount);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function exoticBoundWarnings(market: Market): Warning[] {
  return (market.spec.exotics ?? []).flatMap((quote, index) => {
    const { kind, currency } = notionalOf(quote);
    if (kind !== 'payout' || quote.notional === 0) return [];
    const share = quote.price / (quote.notional ?? 1) / (currency === 'foreign' ? market.curves.spot : 1);
    if (share >= 0 && share <= 1) return [];
    const most = mostWorth(quote, market) ?? 1;
    if (share > 0 && share <= most + ROUNDING) return [];
    const message = `The exotic ${JSON.stringify(quote.id)} is quoted at ${percent(share)} of its payout, and can only be worth from 0 to ${percent(most)}.`;
    return [{ code: 'impossible-quote', message, paths: [['market', 'exotics', index, 'price']] }];
  });
}
