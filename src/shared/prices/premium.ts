// The ways that a desk quotes a premium (Xiong, 2024, §2.4).
import { notionalOf, type Trade } from '../../../src-worker/products/registry.ts';
import { pipSize } from '../../../src-worker/workspace/conventions.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import type { View } from '../../state/view.ts';
import type { Quantity } from '../../text/columns.ts';
import { currencyNames } from '../use-expiry.tsx';

export type PremiumStyle = View['premium'];

export interface PremiumUnit {
  /** A present value times this is the premium. */
  scale: number;
  unit: string;
  precision: Pick<Quantity, 'decimals' | 'figures'>;
  /** It is a share of the strike, so its scale moves with that. */
  isOfStrike?: boolean;
}

export function premiumStyles(market: MarketSpec): [PremiumStyle, string][] {
  const { foreign, domestic } = currencyNames(market);
  if (market.assetClass === 'equity')
    return [
      ['percent', '% of spot or payout'],
      ['domesticPercent', '% of strike'],
      ['pips', 'Cents a share'],
      ['amount', 'Amount'],
    ];
  return [
    ['percent', `% of ${foreign} or payout`],
    ['domesticPercent', `% of ${domestic}`],
    ['pips', `${domestic} pips`],
    ['amount', `${domestic} amount`],
    ['foreignAmount', `${foreign} amount`],
  ];
}

/** A trade that pays a fixed amount is quoted as a share of that amount, in every style but the amounts. */
export function premiumUnit(style: PremiumStyle, market: MarketSpec, trade: Trade, strike = market.spot): PremiumUnit {
  const { foreign, domestic } = currencyNames(market);
  const notional = Math.abs(trade.notional ?? 1) || 1;
  // The price of a unit or so is read to more figures than money is.
  const amount = notional < 1000 ? { figures: 6 } : {};
  const percent = (base: number, unit: string): PremiumUnit => ({
    scale: 100 / (notional * base),
    unit,
    precision: { decimals: 3 },
  });
  if (style === 'amount') return { scale: 1, unit: domestic, precision: amount };
  if (style === 'foreignAmount') return { scale: 1 / market.spot, unit: foreign, precision: amount };
  const { kind, currency } = notionalOf(trade);
  if (kind !== 'option')
    return percent(currency === 'foreign' ? market.spot : 1, kind === 'payout' ? '% of payout' : '% of notional');
  const isEquity = market.assetClass === 'equity';
  if (style === 'pips')
    return {
      scale: 1 / (notional * pipSize(market)),
      unit: isEquity ? 'cents' : `${domestic} pips`,
      precision: { decimals: 2 },
    };
  return style === 'percent'
    ? percent(market.spot, `% of ${isEquity ? 'spot' : foreign}`)
    : { ...percent(strike, `% of ${isEquity ? 'strike' : domestic}`), isOfStrike: true };
}
