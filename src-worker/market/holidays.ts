// Settlement holidays by rule.
import { dayOf } from '../format/when.ts';
import {
  type ByYear,
  easter,
  easterBreak,
  FRIDAY,
  lastMonday,
  MONDAY,
  nthMonday,
  on,
  onOrAfter,
  since,
  SUNDAY,
  sundayToMonday,
  THURSDAY,
  twoDays,
  weekday,
  weekendToMonday,
} from './days.ts';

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
  /** A fixed date, until the year in which it moved to the month's n-th Monday. */
  const moved = (first: number, month: number, date: number, n: number): number =>
    year >= first ? nthMonday(year, month, n) : dayOf(year, month, date);
  const emperor = year === 2019 ? [501, 1022] : [year > 2019 ? 223 : 1223];
  const summer = JAPAN_OLYMPIC_DAYS[year]
    ? on(year, JAPAN_OLYMPIC_DAYS[year])
    : [moved(2003, 7, 20, 3), moved(2000, 10, 10, 2), ...since(2016, year, on(year, [811]))];
  const national = [
    ...on(year, [101, 211, 300 + equinox(20.8431), 429, 503, 505, 900 + equinox(23.2488), 1103, 1123, ...emperor]),
    ...since(2007, year, on(year, [504])),
    moved(2000, 1, 15, 2),
    moved(2003, 9, 15, 3),
    ...summer,
  ];
  const nextFree = (day: number): number => (national.includes(day) ? nextFree(day + 1) : day);
  const substitutes = national.filter((day) => weekday(day) === SUNDAY).map(nextFree);
  const bridges = national.filter((day) => national.includes(day + 2)).map((day) => day + 1);
  return [...national, ...substitutes, ...bridges, ...on(year, [102, 103, 1231])];
}

const maundyThursday = (year: number): number => easter(year) - 3;
const goodFriday = (year: number): number => easter(year) - 2;
const easterMonday = (year: number): number => easter(year) + 1;
const ascension = (year: number): number => easter(year) + 39;
const whitMonday = (year: number): number => easter(year) + 50;
const corpusChristi = (year: number): number => easter(year) + 60;

const switzerland = (year: number): number[] => [
  ...on(year, [101, 102, 501, 801, 1225, 1226]),
  ...easterBreak(year),
  ascension(year),
  whitMonday(year),
];

const canada = (year: number): number[] => [
  ...on(year, [101, 701, 1111, ...(year >= 2021 ? [930] : [])]).map(weekendToMonday),
  ...(year >= 2008 ? [nthMonday(year, 2, 3)] : []),
  goodFriday(year),
  onOrAfter(dayOf(year, 5, 18), MONDAY),
  nthMonday(year, 8, 1),
  nthMonday(year, 9, 1),
  nthMonday(year, 10, 2),
  ...twoDays(dayOf(year, 12, 25)),
];

/** The Queen's memorial, and the Mondays that New South Wales adds after an Anzac Day on a weekend. */
const SYDNEY_DAYS: ByYear = { 2022: [922], 2026: [427], 2027: [426] };

const australia = (year: number): number[] => [
  ...on(year, [101, 126]).map(weekendToMonday),
  ...easterBreak(year),
  dayOf(year, 4, 25),
  ...on(year, SYDNEY_DAYS[year]),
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

const sweden = (year: number): number[] => [
  ...on(year, [101, 106, 501, 1224, 1225, 1226, 1231]),
  ...easterBreak(year),
  ascension(year),
  year >= 2005 ? dayOf(year, 6, 6) : whitMonday(year),
  onOrAfter(dayOf(year, 6, 19), FRIDAY),
];

const norway = (year: number): number[] => [
  ...on(year, [101, 501, 517, 1225, 1226]),
  ...since(2002, year, on(year, [1224])),
  maundyThursday(year),
  ...easterBreak(year),
  ascension(year),
  whitMonday(year),
];

/** Great Prayer Day, the fourth Friday after Easter, was last kept in 2023. */
const denmark = (year: number): number[] => [
  ...on(year, [101, 605, 1224, 1225, 1226, 1231]),
  maundyThursday(year),
  ...easterBreak(year),
  ...(year <= 2023 ? [easter(year) + 26] : []),
  ascension(year),
  ...since(2009, year, [ascension(year) + 1]),
  whitMonday(year),
];

const poland = (year: number): number[] => [
  ...on(year, [101, 501, 503, 815, 1101, 1111, 1225, 1226]),
  ...since(2011, year, on(year, [106])),
  ...since(2025, year, on(year, [1224])),
  easterMonday(year),
  corpusChristi(year),
];

const czechia = (year: number): number[] => [
  ...on(year, [101, 501, 508, 705, 706, 928, 1028, 1117, 1224, 1225, 1226]),
  ...since(2016, year, [goodFriday(year)]),
  easterMonday(year),
];

/** Without the bridge days, which are decreed year by year. */
const hungary = (year: number): number[] => [
  ...on(year, [101, 315, 501, 820, 1023, 1101, 1225, 1226]),
  ...since(2017, year, [goodFriday(year)]),
  easterMonday(year),
  whitMonday(year),
];

/** Elections, and other days proclaimed once. */
const SOUTH_AFRICAN_DAYS: ByYear = {
  2004: [414],
  2006: [301],
  2008: [502],
  2009: [422],
  2011: [518, 1227],
  2014: [507],
  2016: [803, 1227],
  2019: [508],
  2021: [1101],
  2022: [1227],
  2023: [1215],
  2024: [529],
};

const southAfrica = (year: number): number[] => [
  ...on(year, [101, 321, 427, 501, 616, 809, 924, 1216, 1225, 1226]).map(sundayToMonday),
  ...easterBreak(year),
  ...on(year, SOUTH_AFRICAN_DAYS[year]),
];

/** A new president takes office on 1 October of every sixth year from 2024. */
const mexico = (year: number): number[] => [
  ...on(year, [101, 501, 916, 1102, 1212, 1225]),
  ...(year >= 2006
    ? [nthMonday(year, 2, 1), nthMonday(year, 3, 3), nthMonday(year, 11, 3)]
    : on(year, [205, 321, 1120])),
  ...since(2024, year, on(year, year % 6 === 2024 % 6 ? [1001] : [])),
  maundyThursday(year),
  goodFriday(year),
];

/** Carnival is the Monday and Tuesday seven weeks before Easter. */
const brazil = (year: number): number[] => [
  ...on(year, [101, 421, 501, 907, 1012, 1102, 1115, 1225]),
  ...since(2024, year, on(year, [1120])),
  easter(year) - 48,
  easter(year) - 47,
  goodFriday(year),
  corpusChristi(year),
];

/** The US exchanges' holidays that can fall on a third Friday: Good Friday, and Juneteenth or the Friday before a Saturday one. */
export const usExchangeFridays = (year: number): number[] =>
  [goodFriday(year), ...since(2022, year, on(year, [618, 619]))].filter((day) => weekday(day) === FRIDAY);

export const HOLIDAY_RULES = new Map<string, (year: number) => number[]>([
  ['USD', unitedStates],
  ['EUR', target],
  ['GBP', unitedKingdom],
  ['JPY', japan],
  ['CHF', switzerland],
  ['CAD', canada],
  ['AUD', australia],
  ['NZD', newZealand],
  ['SEK', sweden],
  ['NOK', norway],
  ['DKK', denmark],
  ['PLN', poland],
  ['CZK', czechia],
  ['HUF', hungary],
  ['ZAR', southAfrica],
  ['MXN', mexico],
  ['BRL', brazil],
]);

const FRIDAY_WEEKENDS = ['SAR', 'KWD', 'BHD', 'QAR', 'OMR', 'JOD', 'EGP'];
/** The Emirates moved their weekend to Saturday and Sunday. */
const EMIRATES_CHANGE = dayOf(2022, 1, 1);

/** The Gulf's rule: Friday counts as a day toward spot, since Sunday is worked in its place, but nothing settles on it. */
export const isGulfFriday = (currency: string, day: number): boolean =>
  weekday(day) === FRIDAY && (FRIDAY_WEEKENDS.includes(currency) || (currency === 'AED' && day < EMIRATES_CHANGE));
