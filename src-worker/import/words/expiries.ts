// Tenors and dates as people write them.
import { dayOf, isoDate, parseIsoDate, tenorYears, type When } from '../../format/when.ts';

export type DateOrder = 'dmy' | 'mdy';
export type TimeUnit = 'D' | 'W' | 'M' | 'Y';

const UNIT_WORDS: [TimeUnit, RegExp][] = [
  ['D', /^(?:d|dy|days?|jours?|tage?|dias?|天|日)$/],
  ['W', /^(?:w|wks?|weeks?|sem|semaines?|wochen?|semanas?|周)$/],
  ['M', /^(?:m|mos?|mths?|mons?|mnths?|months?|mois|monate?|mes|meses|个月|月)$/],
  ['Y', /^(?:y|yrs?|years?|ans?|jahre?|anos?|años?|年)$/],
];

export const unitOfWord = (word: string): TimeUnit | undefined =>
  UNIT_WORDS.find(([, pattern]) => pattern.test(word))?.[0];

/** A count of a unit as a when: a tenor where it is whole, else years. */
export function whenOf(count: number, unit: TimeUnit): When {
  if (Number.isInteger(count) && count < 1000 * (unit === 'D' ? 100 : 1)) return `${count}${unit}`;
  return tenorYears({ count, unit });
}

const COUNT_WORDS = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');

/** "ON", "SW", "1WK", "2 Year", "1Y6M", "P6M", "Y5" or "one year", perhaps with a footnote's mark or a note in brackets. */
export function readTenor(cell: string): When | undefined {
  if (cell.length > 32 || !/\p{L}/u.test(cell)) return undefined;
  const text = cell
    .toLowerCase()
    .replace(/ ?\([^()]*\)$|[.*†:]+$/, '')
    .replace(/^p(?=\d+[dwmy])/, '')
    .replace(/^([wmy])(\d\d?)$/, '$2$1')
    .replace(/^[a-z]+(?=[- ])/, (word) => String(COUNT_WORDS.indexOf(word) + 1 || word));
  if (/^(?:o\/?n|over[- ]?night)$/.test(text)) return '1D';
  if (/^(?:t\/?n|tom[- /]?next)$/.test(text)) return '2D';
  if (/^(?:s\/?n|spot[- /]?next)$/.test(text)) return '3D';
  if (/^(?:s\/?w|spot[- ]?week)$/.test(text)) return '1W';
  const [, first, firstWord, second, secondWord] =
    /^(\d+(?:[.,]\d+)?)[- ]?(\p{L}+)(?: ?(\d+) ?(\p{L}+))?$/u.exec(text) ?? [];
  const unit = first ? unitOfWord(firstWord) : undefined;
  if (!unit) return undefined;
  const count = Number(first.replace(',', '.'));
  if (second)
    return unit === 'Y' && unitOfWord(secondWord) === 'M' ? whenOf(12 * count + Number(second), 'M') : undefined;
  return unit === 'Y' && !Number.isInteger(count) && Number.isInteger(12 * count)
    ? whenOf(12 * count, 'M')
    : whenOf(count, unit);
}

/** Overnight and tom-next swaps end by the spot date, so they give no forward. */
export const endsBySpot = (cell: string): boolean => /^(?:o\/?n|t\/?n|over|tom)/i.test(cell) && !!readTenor(cell);

/** The tenor of a forward. Spot-next delivers a day after spot, as an option of one day does. */
export function swapTenor(cell: string): When | undefined {
  const tenor = readTenor(cell);
  return tenor === '3D' && /^s/i.test(cell) ? '1D' : tenor;
}

const MONTHS = [
  'jan|ene',
  'feb|fév|fev',
  'mar|mär|mrz',
  'apr|avr|abr',
  'may|mai',
  'jun|juin',
  'jul|juil',
  'aug|aoû|ago',
  'sep',
  'oct|okt',
  'nov',
  'dec|dez|déc|dic',
].map((names) => new RegExp(`^(?:${names})`));
const NUMERIC_DATE = /(?<![\d.])(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)(?!\d)/;

function realDate(year: number, month: number, date: number): string | undefined {
  const full = year < 100 ? 2000 + year - (year > 85 ? 100 : 0) : year;
  const text = `${full}-${String(month).padStart(2, '0')}-${String(date).padStart(2, '0')}`;
  return full > 1970 && full < 2200 && parseIsoDate(text) !== undefined ? text : undefined;
}

/** The first date anywhere in a text, as YYYY-MM-DD. One such as 03/04/2025 is read in the given order. */
export function findDate(cell: string, order: DateOrder = 'dmy'): string | undefined {
  if (cell.length < 6 || cell.length > 200) return undefined;
  const text = cell.toLowerCase().replaceAll(' de ', ' ');
  const yearFirst =
    /(?<![\d.])(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})(?!\d)/.exec(text) ??
    /(?<![\d.,\p{L}])((?:19|20)\d\d)(\d\d)(\d\d)(?![\d.,])/u.exec(text);
  if (yearFirst) return realDate(Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3]));
  const numeric = NUMERIC_DATE.exec(text);
  if (numeric)
    return realDate(
      Number(numeric[4]),
      Number(numeric[order === 'dmy' ? 3 : 1]),
      Number(numeric[order === 'dmy' ? 1 : 3]),
    );
  const dayFirst = /(?<!\d)(\d{1,2})(?:st|nd|rd|th|\.)?[- /]?(\p{L}{3,9})\.?[-, /]*(\d{4}|\d\d)(?![\d:])/u.exec(text);
  const monthFirst = /(\p{L}{3,9})\.?[- /](\d{1,2})(?:st|nd|rd|th)?[-, /']+(\d{4}|\d\d)(?![\d:])/u.exec(text);
  const named = (day?: string, name = '', year?: string): string | undefined =>
    realDate(Number(year), MONTHS.findIndex((month) => month.test(name)) + 1, Number(day));
  return named(monthFirst?.[2], monthFirst?.[1], monthFirst?.[3]) ?? named(dayFirst?.[1], dayFirst?.[2], dayFirst?.[3]);
}

/** Whether a cell is a date, in either order, and little else. */
export const isDate = (cell = ''): boolean =>
  cell.length < 32 && (findDate(cell) ?? findDate(cell, 'mdy')) !== undefined;

/** Seconds since 1970, or thousandths of them down to nanoseconds, for the years 2001 to 2096. */
export function epochDate(value: number): string | undefined {
  const seconds = [1, 1e3, 1e6, 1e9].map((ticks) => value / ticks).find((count) => count >= 1e9 && count < 4e9);
  return seconds === undefined ? undefined : isoDate(Math.floor(seconds / 86_400));
}

/** A spreadsheet's day number, for the years 1990 to 2090. */
export const serialDate = (value: number): string | undefined =>
  value >= 32_874 && value < 69_400 ? isoDate(dayOf(1899, 12, 30) + Math.floor(value)) : undefined;

/** The order that a table's dates must have; nothing if they would read differently either way and none settles it. */
export function detectDateOrder(rows: string[][]): DateOrder | undefined {
  let open = false;
  for (const cell of rows.flatMap((row) => row.filter((text) => text.length > 5 && /\d[-/.]\d\d?[-/.]\d/.test(text)))) {
    const [, first, separator, second] = (cell.length < 200 && NUMERIC_DATE.exec(cell)) || [];
    if (!first) continue;
    if (Number(first) > 12 || separator === '.') return 'dmy';
    if (Number(second) > 12) return 'mdy';
    open ||= Number(first) !== Number(second);
  }
  return open ? undefined : 'dmy';
}

const MONTH_NAME =
  /^(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?|mai|mrz)\.?[- /']*(20\d\d|\d\d)$/;

/** The third Friday, when listed equity options expire, of a cell that is only a month: "Jun 2025", "JUN25", "2025-06". */
export function findMonth(cell: string): string | undefined {
  if (cell.length > 15) return undefined;
  const named = MONTH_NAME.exec(cell.toLowerCase());
  const [, year, month] = /^(20\d\d)[-/](\d\d)$/.exec(cell) ?? [];
  const first = named
    ? realDate(Number(named[2]), MONTHS.findIndex((pattern) => pattern.test(named[1])) + 1, 1)
    : realDate(Number(year), Number(month), 1);
  const day = parseIsoDate(first ?? '');
  // Day 1 was a Friday.
  return day === undefined ? undefined : isoDate(day + ((8 - (day % 7)) % 7) + 14);
}

/** The dates in a file's name, in order. One that reads two ways is left out, unless `order` settles it. */
export function datesInName(fileName: string, order?: DateOrder): string[] {
  const stem = fileName.replace(/^.*[/\\]|\.\w+$/g, '').slice(0, 200);
  const shapes =
    /20\d\d[-_.]?\d\d[-_.]?\d\d|\d\d?[-_.]\d\d?[-_.]20\d\d|\d\d?[-_ ]?[a-z]{3,9}[-_ ]?(?:20)?\d\d|[a-z]{3,9}[-_ ]\d\d?[-_ ]20\d\d/gi;
  const dates = (stem.match(shapes) ?? []).flatMap((text) => {
    const orders = order ? [order] : (['dmy', 'mdy'] as const);
    const readings = new Set(orders.flatMap((order) => findDate(text.replaceAll('_', '-'), order) ?? []));
    return readings.size === 1 ? [...readings] : [];
  });
  return [...new Set(dates)].sort();
}
