// The pieces of a trade's terms as a desk would jot them.
import { figure } from '../format/errors.ts';
import { whenLabel } from '../format/when.ts';
import type { Fixings } from './keys.ts';
import type { Watched } from './terms/barriers.ts';

const PERIODS = {
  day: 'daily',
  week: 'weekly',
  month: 'monthly',
  quarter: 'quarterly',
  'half-year': 'half-yearly',
  year: 'yearly',
};

export const levelText = (level: number | string): string => (typeof level === 'number' ? figure(level, 7) : level);

export const fixingsText = (fixings: Fixings): string =>
  Array.isArray(fixings) ? `${fixings.length} fixing${fixings.length === 1 ? '' : 's'}` : PERIODS[fixings.every];

export const words = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');

export const rangeText = ({ lower, upper }: Watched): string =>
  [lower, upper].flatMap((level) => (level === undefined ? [] : [levelText(level)])).join('/');

function monitoringText({ monitoring = 'continuous' }: Watched): string | undefined {
  if (monitoring === 'continuous') return undefined;
  return monitoring === 'expiry' ? 'at expiry' : fixingsText(monitoring);
}

export function barrierText(trade: Watched): string {
  const { window, windows, touched } = trade;
  const ends = windows && [...new Set([windows[0], windows[windows.length - 1]])];
  return words(
    ends
      ? `${ends.map(rangeText).join(' to ')} in ${windows.length} window${windows.length > 1 ? 's' : ''}`
      : rangeText(trade),
    window?.from !== undefined && `from ${whenLabel(window.from)}`,
    window?.to !== undefined && `to ${whenLabel(window.to)}`,
    monitoringText(trade),
    touched && '(touched)',
  );
}

export const paidInText = ({ currency }: { currency?: string }): string | undefined =>
  currency && `paid in ${currency}`;
