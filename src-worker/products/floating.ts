// What of a trade is set anew from each day's market, so that it neither ages nor gains as spot moves.
import { isDate } from '../format/when.ts';
import { legsOf, productOf, type Trade } from './registry.ts';
import type { Single } from './singles.ts';

/** The keys that hold one time of a trade's life. */
export const DATE_KEYS = ['expiry', 'from', 'to', 'exerciseFrom', 'start', 'accruesFrom'];

function hasFloatingLevel(leg: Single): boolean {
  const isByDelta = ('options' in leg ? leg.options : [leg]).some(
    (part) => 'strike' in part && typeof part.strike === 'string',
  );
  return isByDelta || !!productOf(leg).floats?.(leg).levels;
}

function hasFloatingDate(value: unknown, key = ''): boolean {
  if (value === undefined) return false;
  if (Array.isArray(value)) return key !== 'pastFixings' && value.some((item) => hasFloatingDate(item, key));
  if (typeof value === 'object' && value !== null)
    return (
      ('every' in value && !('from' in value)) ||
      Object.entries(value).some(([inner, item]) => hasFloatingDate(item, inner))
    );
  const isTime = [...DATE_KEYS, 'delivery', 'fixings'].includes(key);
  return (isTime || (key === 'monitoring' && value !== 'continuous' && value !== 'expiry')) && !isDate(value);
}

/** Dates count only where the market has a valuation date, since without one no time passes. */
export function whatFloats(trade: Trade, isDated: boolean): ('levels' | 'dates')[] {
  const legs = legsOf(trade);
  const hasDates = hasFloatingDate(trade) || legs.some((leg) => productOf(leg).floats?.(leg).dates);
  return [
    ...(legs.some(hasFloatingLevel) ? ['levels' as const] : []),
    ...(isDated && hasDates ? ['dates' as const] : []),
  ];
}
