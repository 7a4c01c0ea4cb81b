// What a trade can be solved for.
import { groupBy } from '../../../../src-worker/numerics/arrays.ts';
import { legPath, legsOf, type Trade } from '../../../../src-worker/products/registry.ts';
import { valueAt } from '../../../../src-worker/workspace/parse.ts';

export interface LevelGroup {
  name: string;
  /** The legs that share the level. */
  paths: string[];
  /** Every one of those legs is sold. */
  isSold: boolean;
}

const NAMES = {
  strike: 'Strike',
  lower: 'Lower barrier',
  upper: 'Upper barrier',
  rebate: 'Rebate',
  target: 'Target',
  gearing: 'Gearing',
  knockIn: 'Knock-in',
  pivot: 'Pivot',
  secondStrike: 'Second strike',
  secondKnockIn: 'Second knock-in',
  moneyness: 'Strike',
  foreignCoupon: 'Foreign coupon',
  domesticCoupon: 'Domestic coupon',
  knockOut: 'Redemption level',
};

export function levelGroups(trade: Trade): LevelGroup[] {
  const found = legsOf({ ...trade, notional: 1 }).flatMap((leg, n) =>
    Object.entries(NAMES).flatMap(([key, name]) => {
      const value = valueAt(leg, [key]);
      return value === undefined ? [] : [{ key, name, value, n, isSold: (leg.notional ?? 1) < 0 }];
    }),
  );
  return [...groupBy(found, ({ key, value }) => `${key} ${value}`).values()].map((same) => ({
    name:
      trade.type === 'structure' ? `${same[0].name} of leg ${same.map(({ n }) => n + 1).join(' and ')}` : same[0].name,
    paths: same.map(({ key, n }) => [...legPath(trade, n), key].join('.')),
    isSold: same.every(({ isSold }) => isSold),
  }));
}

/** What a desk would move to make a trade free: the last level that it sells, or the strike of a forward or a swap. */
export function zeroCostLevel(trade: Trade): LevelGroup | undefined {
  const groups = levelGroups(trade);
  if (trade.type === 'structure') return groups.findLast(({ isSold }) => isSold);
  return ['forward', 'tarf', 'accumulator', 'variance-swap', 'volatility-swap'].includes(trade.type)
    ? groups.at(0)
    : undefined;
}
