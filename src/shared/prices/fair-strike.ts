import type { Quantity } from '../../text/columns.ts';
import type { Price } from './use-prices.ts';

/** From the value of one unit struck at zero, in percent of vol. */
export function fairStrike(
  type: 'variance-swap' | 'volatility-swap',
  { pv, uncertainty }: Price,
  discount: number,
): Quantity | undefined {
  if (pv === undefined) return undefined;
  const vol = type === 'variance-swap' ? Math.sqrt(pv / discount) : pv / discount;
  const slope = type === 'variance-swap' ? 1 / (2 * vol) : 1;
  return { value: 100 * vol, uncertainty: uncertainty && (100 * slope * uncertainty) / discount };
}
