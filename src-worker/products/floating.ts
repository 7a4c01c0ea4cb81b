// What of a trade is set anew from each day's market, so that it neither ages nor gains as spot moves.
import { parseIsoDate } from '../format/when.ts';
import { legsOf, productOf, type Trade } from './registry.ts';
import type { Single } from './singles.ts';

const isDate = (when: unknown): boolean => typeof when === 'string' && parseIsoDate(when) !== undefined;

function hasFloatingLevel(leg: Single): boolean {
  const isByDelta = ('options' in leg ? leg.options : [leg]).some(
    (part) => 'strike' in part && typeof part.strike === 'string',
  );
  const booked = productOf(leg).booked?.(leg, { spot: 1 }) ?? leg;
  return isByDelta || Object.keys(booked).length > Object.keys(leg).length;
}

function hasFloatingDate(value: unknown, key = ''): boolean {
  if (Array.isArray(value)) return key !== 'pastFixings' && value.some((item) => hasFloatingDate(item, key));
  if (typeof value === 'object' && value !== null)
    return (
      ('every' in value && !('from' in value)) ||
      Object.entries(value).some(([inner, item]) => hasFloatingDate(item, inner))
    );
  const isTime = ['expiry', 'delivery', 'from', 'to', 'exerciseFrom', 'start', 'fixings'].includes(key);
  return (isTime || (key === 'monitoring' && value !== 'continuous' && value !== 'expiry')) && !isDate(value);
}

/** Dates count only where the market has a valuation date, since without one no time passes. */
export function whatFloats(trade: Trade, isDated: boolean): ('levels' | 'dates')[] {
  return [
    ...(legsOf(trade).some(hasFloatingLevel) ? ['levels' as const] : []),
    ...(isDated && hasFloatingDate(trade) ? ['dates' as const] : []),
  ];
}
