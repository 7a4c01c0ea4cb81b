// Trades as a table: a column for each key that any of them has.
import type { Trade } from './registry.ts';

export const FIRST_KEYS = ['id', 'type', 'expiry', 'notional'];

/** A list or a group of keys is written as JSON. */
function cellOf(value: unknown): string | number | undefined {
  if (value === undefined || typeof value === 'number' || typeof value === 'string') return value;
  return JSON.stringify(value);
}

export function tradeTable(trades: Trade[]): { head: string[]; rows: (string | number | undefined)[][] } {
  const keys = [...new Set([...FIRST_KEYS, ...trades.flatMap(Object.keys)])].filter((key) => key !== 'sample');
  // In a blotter, a column headed "currency" is the notional's.
  const head = keys.map((key) => (key === 'currency' ? 'paid in' : key));
  return { head, rows: trades.map((trade) => keys.map((key) => cellOf((trade as Record<string, unknown>)[key]))) };
}
