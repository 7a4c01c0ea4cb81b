// The fields of a trade that are in units of spot, and so mean nothing on another market.
import { TARF_LEVEL_KEYS } from '../products/fixings/tarf-rule.ts';
import { productOf, type Trade } from '../products/registry.ts';

const LEVEL_KEYS = [
  'strike',
  'lower',
  'upper',
  'knockOut',
  'referenceSpot',
  'target',
  'rebate',
  ...TARF_LEVEL_KEYS,
] as const;
export type LevelKey = (typeof LEVEL_KEYS)[number];

/** Those that the trade gives as numbers. A strike such as "25P" is not among them. */
export function levelsOf(trade: Trade): [LevelKey, number][] {
  const fields: Partial<Record<LevelKey, unknown>> & { id: string } = trade;
  if (productOf(trade).strikeIsVol) return [];
  return LEVEL_KEYS.flatMap((key): [LevelKey, number][] => {
    const level = fields[key];
    return typeof level === 'number' && level !== 0 ? [[key, level]] : [];
  });
}
