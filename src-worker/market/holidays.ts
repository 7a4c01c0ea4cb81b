// Settlement holidays by rule. Days are counted from 1970-01-01.
import { dayOf } from '../workspace/when.ts';

const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

const weekday = (day: number): number => (((day + THURSDAY) % 7) + 7) % 7;
export const isWeekend = (day: number): boolean => weekday(day) === SATURDAY || weekday(day) === SUNDAY;

const onOrAfter = (day: number, wanted: number): number => day + ((wanted - weekday(day) + 7) % 7);
const nthMonday = (year: number, month: number, n: number): number => onOrAfter(dayOf(year, month, 7 * n - 6), MONDAY);
const lastMonday = (year: number, month: number): number => onOrAfter(dayOf(year, month + 1, 1) - 7, MONDAY);
const sundayToMonday = (day: number): number => (weekday(day) === SUNDAY ? day + 1 : day);
const weekendToMonday = (day: number): number => (isWeekend(day) ? onOrAfter(day, MONDAY) : day);

/** Two holidays in a row, kept on the first two weekdays from the first of them. */
const twoDays = (first: number): number[] => [weekendToMonday(first), weekendToMonday(weekendToMonday(first) + 1)];

/** Easter Sunday by the anonymous Gregorian computus. */
function easter(year: number): number {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const moon = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const sunday = (32 + 2 * (century % 4) + 2 * Math.floor((year % 100) / 4) - moon - (year % 4)) % 7;
  return dayOf(year, 3, 22 + moon + sunday - 7 * Math.floor((golden + 11 * moon + 22 * sunday) / 451));
}

const easterBreak = (year: number): number[] => [easter(year) - 2, easter(year) + 1];

/** Dates written as month × 100 + day. */
const on = (year: number, dates: number[] = []): number[] =>
  dates.map((date) => dayOf(year, Math.floor(date / 100), date % 100));

type ByYear = Record<number, number[] | undefined>;

/** The Federal Reserve: a Sunday holiday moves to Monday, a Saturday one is lost. */
const unitedStates = (year: number): number[] => [
  ...on(year, [101, 704, 1111, 1225, ...(year >= 2022 ? [619] : [])]).map(sundayToMonday),
  nthMonday(year, 1, 3),
  nthMonday(year, 2, 3),
  lastMonday(year, 5),
  nthMonday(year, 9, 1),
  nthMonday(year, 10, 2),
  onOrAfter(dayOf(year, 11, 22), THURSDAY),
];

const target = (year: number): number[] => [...on(year, [101, 501, 1225, 1226]), ...easterBreak(year)];

const UK_MAY_HOLIDAYS: ByYear = {
  2002: [506, 603, 604],
  2012: [507, 604, 605],
  2020: [508, 525],
  2022: [502, 602, 603],
};
const UK_ROYAL_DAYS: ByYear = { 2011: [429], 2022: [919], 2023: [508] };

const unitedKingdom = (year: number): number[] => [
  weekendToMonday(dayOf(year, 1, 1)),
  ...easterBreak(year),
  ...(UK_MAY_HOLIDAYS[year] ? on(year, UK_MAY_HOLIDAYS[year]) : [nthMonday(year, 5, 1), lastMonday(year, 5)]),
  lastMonday(year, 8),
  ...twoDays(dayOf(year, 12, 25)),
  ...on(year, UK_ROYAL_DAYS[year]),
];

/** Marine, Sports and Mountain Day moved for the Tokyo Olympics. */
const JAPAN_OLYMPIC_DAYS: ByYear = { 2020: [723, 724, 810], 2021: [722, 723, 808] };

function japan(year: number): number[] {
  const equinox = (base: number): number => Math.floor(base + 0.242194 * (year - 1980) - Math.floor((year - 1980) / 4));
  const emperor = year >= 2020 ? [223] : year === 2019 ? [501, 1022] : [1223];
  const summer = JAPAN_OLYMPIC_DAYS[year]
    ? on(year, JAPAN_OLYMPIC_DAYS[year])
    : [nthMonday(year, 7, 3), nthMonday(year, 10, 2), ...on(year, year >= 2016 ? [811] : [])];
  const national = [
    ...on(year, [101, 211, 300 + equinox(20.8431), 429, 503, 504, 505, 900 + equinox(23.2488), 1103, 1123, ...emperor]),
    nthMonday(year, 1, 2),
    nthMonday(year, 9, 3),
    ...summer,
  ];
  const nextFree = (day: number): number => (national.includes(day) ? nextFree(day + 1) : day);
  const substitutes = national.filter((day) => weekday(day) === SUNDAY).map(nextFree);
  const bridges = national.filter((day) => national.includes(day + 2)).map((day) => day + 1);
  return [...national, ...substitutes, ...bridges, ...on(year, [102, 103, 1231])];
}

const switzerland = (year: number): number[] => [
  ...on(year, [101, 102, 501, 801, 1225, 1226]),
  ...easterBreak(year),
  easter(year) + 39,
  easter(year) + 50,
];

const canada = (year: number): number[] => [
  ...on(year, [101, 701, 1111, ...(year >= 2021 ? [930] : [])]).map(weekendToMonday),
  ...(year >= 2008 ? [nthMonday(year, 2, 3)] : []),
  easter(year) - 2,
  onOrAfter(dayOf(year, 5, 18), MONDAY),
  nthMonday(year, 8, 1),
  nthMonday(year, 9, 1),
  nthMonday(year, 10, 2),
  ...twoDays(dayOf(year, 12, 25)),
];

const australia = (year: number): number[] => [
  ...on(year, [101, 126]).map(weekendToMonday),
  ...easterBreak(year),
  ...on(year, year === 2022 ? [425, 922] : [425]),
  nthMonday(year, 6, 2),
  nthMonday(year, 8, 1),
  nthMonday(year, 10, 1),
  ...twoDays(dayOf(year, 12, 25)),
];

/** Matariki from 2022 to 2052, as set by Te Kāhui o Matariki Public Holiday Act 2022. */
const MATARIKI = [
  624, 714, 628, 620, 710, 625, 714, 706, 621, 711, 702, 624, 707, 629, 718, 710, 625, 715, 706, 719, 711, 703, 624,
  707, 629, 719, 703, 625, 715, 630, 621,
];

/** With Wellington's and Auckland's anniversary days, on which the dollar does not settle. */
const newZealand = (year: number): number[] => [
  ...twoDays(dayOf(year, 1, 1)),
  onOrAfter(dayOf(year, 1, 19), MONDAY),
  onOrAfter(dayOf(year, 1, 26), MONDAY),
  ...on(year, [206, 425]).map((day) => (year >= 2014 ? weekendToMonday(day) : day)),
  ...easterBreak(year),
  nthMonday(year, 6, 1),
  ...on(year, year >= 2022 ? MATARIKI.slice(year - 2022, year - 2021) : []),
  ...on(year, year === 2022 ? [926] : []),
  nthMonday(year, 10, 4),
  ...twoDays(dayOf(year, 12, 25)),
];

export const HOLIDAY_RULES = new Map<string, (year: number) => number[]>([
  ['USD', unitedStates],
  ['EUR', target],
  ['GBP', unitedKingdom],
  ['JPY', japan],
  ['CHF', switzerland],
  ['CAD', canada],
  ['AUD', australia],
  ['NZD', newZealand],
]);
