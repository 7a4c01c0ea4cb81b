// An outside price with a unit, as an amount of the domestic currency. The page runs this too.
import { InputError } from '../../format/errors.ts';
import { notionalOf, type Trade } from '../../products/registry.ts';
import { currenciesOf, pipSize } from '../../workspace/conventions.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { currencyCode, denoised, gapSize, type Quantity } from '../words/quantities.ts';

const SHARES: Record<string, number | undefined> = { percent: 0.01, bp: 1e-4 };

/** What one of a measure is worth for each unit of notional, as in the page's styles of premium. */
function perUnit(
  { measure }: Quantity,
  side: string | undefined,
  trade: Trade,
  market: MarketSpec,
  strike?: number,
): number {
  const { kind, currency } = notionalOf(trade);
  const share = SHARES[measure ?? ''];
  if (share && kind !== 'option') return share * (currency === 'foreign' ? market.spot : 1);
  if (share && side !== 'domestic') return share * market.spot;
  if (share && strike === undefined) throw new InputError('a share of the domestic amount needs a strike as a level');
  if (share && strike) return share * strike;
  const gap = measure && kind === 'option' && side !== 'foreign' ? gapSize(measure, pipSize(market)) : undefined;
  if (!gap) throw new InputError(`this trade’s price cannot be in ${side === 'foreign' ? 'foreign ' : ''}${measure}`);
  return gap;
}

/** It keeps its sign, which is the holder's. A foreign amount is converted at spot. */
export function markAmount(quantity: Quantity, trade: Trade, market: MarketSpec, strike?: number): number {
  const { value, measure, currency } = quantity;
  const names = currenciesOf(market);
  const side = (['foreign', 'domestic'] as const).find((key) => currency && names?.[key] === currencyCode(currency));
  if (currency && names && !side) throw new InputError(`${currency} is no currency of ${market.underlying}`);
  if (!measure) return side === 'foreign' ? denoised(value * market.spot) : value;
  return denoised(value * Math.abs(trade.notional ?? 1) * perUnit(quantity, side, trade, market, strike));
}
