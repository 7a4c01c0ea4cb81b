/** A tenor ("1M"), an ISO date, or a number of years. */
export type When = string | number;

export interface Tenor {
  count: number;
  unit: 'D' | 'W' | 'M' | 'Y';
}

const DAY_MILLISECONDS = 86_400_000;

/** Reads "3M" or "1.5Y"; "ON" is one day. Only years may have a fraction. */
export function parseTenor(text: string): Tenor | undefined {
  const match = /^(?:(\d{1,5})([DWM])|(\d{1,3}(?:\.\d+)?)Y|ON)$/.exec(text.toUpperCase());
  if (!match) return undefined;
  if (match[3]) return { count: Number(match[3]), unit: 'Y' };
  return match[1] ? { count: Number(match[1]), unit: match[2] as Tenor['unit'] } : { count: 1, unit: 'D' };
}

/** A tenor's length without a calendar. */
export const tenorYears = ({ count, unit }: Tenor): number => count * { D: 1 / 365, W: 7 / 365, M: 1 / 12, Y: 1 }[unit];

/** Days are counted from 1970-01-01. Months run from 1 and may overflow into other years. */
export const dayOf = (year: number, month: number, date: number): number =>
  Date.UTC(year, month - 1, date) / DAY_MILLISECONDS;

export const isoDate = (day: number): string => new Date(day * DAY_MILLISECONDS).toISOString().slice(0, 10);

export function civilDate(day: number): { year: number; month: number; date: number } {
  const moment = new Date(day * DAY_MILLISECONDS);
  return { year: moment.getUTCFullYear(), month: moment.getUTCMonth() + 1, date: moment.getUTCDate() };
}

/** The day of a real date written YYYY-MM-DD. */
export function parseIsoDate(text: string): number | undefined {
  const match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  const day = match ? dayOf(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
  return day !== undefined && isoDate(day) === text ? day : undefined;
}

export const isDate = (when: unknown): boolean => typeof when === 'string' && parseIsoDate(when) !== undefined;

export const isWhen = (value: unknown): value is When =>
  typeof value === 'number'
    ? value >= 0 && Number.isFinite(value)
    : typeof value === 'string' && (parseTenor(value) !== undefined || parseIsoDate(value) !== undefined);

export const whenLabel = (when: When): string => (typeof when === 'number' ? `${Number(when.toPrecision(4))}y` : when);

/** A tenor's length without a calendar. Of rows on one date the longest tenor is kept, and a date before any tenor. */
export function precedence(when: When): number {
  const tenor = typeof when === 'string' ? parseTenor(when) : undefined;
  return tenor ? tenorYears(tenor) : Number.MAX_VALUE;
}

/** Two different tenors, or a tenor and a date: they may fall on one day through no fault of the user's. */
export const mayCoincide = (a: When, b: When): boolean =>
  String(a).toUpperCase() !== String(b).toUpperCase() && Math.min(precedence(a), precedence(b)) < Number.MAX_VALUE;
