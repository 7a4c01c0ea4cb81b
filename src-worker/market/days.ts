// The words that holiday rules are written in. Days are counted from 1970-01-01.
import { dayOf } from '../format/when.ts';

export const SUNDAY = 0;
export const MONDAY = 1;
export const THURSDAY = 4;
export const FRIDAY = 5;
const SATURDAY = 6;

export const weekday = (day: number): number => (((day + THURSDAY) % 7) + 7) % 7;
export const isWeekend = (day: number): boolean => weekday(day) === SATURDAY || weekday(day) === SUNDAY;

export const onOrAfter = (day: number, wanted: number): number => day + ((wanted - weekday(day) + 7) % 7);
export const nthMonday = (year: number, month: number, n: number): number =>
  onOrAfter(dayOf(year, month, 7 * n - 6), MONDAY);
export const lastMonday = (year: number, month: number): number => onOrAfter(dayOf(year, month + 1, 1) - 7, MONDAY);
export const sundayToMonday = (day: number): number => (weekday(day) === SUNDAY ? day + 1 : day);
export const weekendToMonday = (day: number): number => (isWeekend(day) ? onOrAfter(day, MONDAY) : day);

/** Two holidays in a row, kept on the first two weekdays from the first of them. */
export const twoDays = (first: number): number[] => [
  weekendToMonday(first),
  weekendToMonday(weekendToMonday(first) + 1),
];

/** Easter Sunday by the anonymous Gregorian computus. */
export function easter(year: number): number {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const moon = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const sunday = (32 + 2 * (century % 4) + 2 * Math.floor((year % 100) / 4) - moon - (year % 4)) % 7;
  return dayOf(year, 3, 22 + moon + sunday - 7 * Math.floor((golden + 11 * moon + 22 * sunday) / 451));
}

export const easterBreak = (year: number): number[] => [easter(year) - 2, easter(year) + 1];

/** Dates written as month × 100 + day. */
export const on = (year: number, dates: number[] = []): number[] =>
  dates.map((date) => dayOf(year, Math.floor(date / 100), date % 100));

export type ByYear = Record<number, number[] | undefined>;

/** Dates that have been holidays since the year `first`. */
export const since = (first: number, year: number, days: number[]): number[] => (year >= first ? days : []);
