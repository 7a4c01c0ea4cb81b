// A history of spots from text: a list, or a table with dates and perhaps a header.
import Papa from 'papaparse';
import { counted, InputError, type Warning } from '../format/errors.ts';
import { spacingOf } from '../workspace/history.ts';
import { checkFileSize } from '../workspace/parse.ts';
import { detectDateOrder, findDate, serialDate } from './words/expiries.ts';
import { tidy } from './words/numbers.ts';
import { currencyCode, markOfCells, readCell, type Quantity } from './words/quantities.ts';
import { isCurrency } from './words/vocabulary.ts';

export interface SpotHistory {
  /** Oldest first. */
  spots: number[];
  warnings: Warning[];
}

interface Row {
  /** Counted from one. */
  line: number;
  date?: string;
  /** Without the date. */
  cells: string[];
}

const DAY = String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?[- ]?\p{L}{3,9}[- ]?\d{2,4}|\p{L}{3,9}\.? \d\d?,? \d{4}|(?:19|20)\d{6}(?=[\t,; ])`;
const TIME = String.raw`[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M|Z|[-+]\d\d:?\d\d)?`;
/** A date with the separator that follows it. */
const DATE = new RegExp(String.raw`(?<=^|[\t,;| ])"?(${DAY})(?:${TIME})?"?(?: *[\t,;|]| +|$)`, 'u');
const DATE_HEADER = /^(?:(?:\w+[ _])?dates?|datum|day|time(?:stamp)?|datetime|)$/i;
/** The headers of a column of spots, the best first. */
const SPOT_HEADERS = [
  /^(?:fx )?spot\b/i,
  /^(?:close|px[ _]last|last)\b/i,
  /\b(?:close|mid|price|rate|fix\w*|value)\b/i,
];
/** No traded pair or index has moved by this factor in a day, and a slipped decimal mark moves it by ten or more. */
export const LARGEST_MOVE = 3;
/** In days, from a Thursday to the Tuesday after Easter. */
const LONGEST_WEEKEND = 5;

const isFigure = (text: string): boolean => readCell(tidy(text)).kind !== 'text';
const isSpot = ({ value, measure, currency }: Quantity): boolean =>
  value > 0 && !measure && (!currency || isCurrency(currencyCode(currency)));
const hasValue = (text: string): boolean => readCell(tidy(text)).kind === 'quantity';

/** A comma parts two cells only where it cannot lie within a number, or where the header has one too. */
function cellsOf(text: string, isCommaTable: boolean): string[] {
  const delimiter = [...'\t;|'].find((mark) => text.includes(mark));
  const split = (by: string): string[] => Papa.parse<string[]>(text, { delimiter: by }).data[0] ?? [''];
  if (delimiter) return split(delimiter).map(tidy);
  if (isCommaTable || text.includes('"')) return split(',').map(tidy);
  // A space groups thousands in 4 742,83, and parts two spots in 101 102.
  if (/^\d\d?\s\d{3}(?:[.,]\d+)?$/.test(text.trim())) return [tidy(text)];
  const words = text.trim().split(/,?\s+|,$/);
  return words.flatMap((word) => (isFigure(word) ? [word] : word.split(','))).map(tidy);
}

function tableOf(text: string): { header: string[]; rows: Row[] } {
  const lines = text
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/)
    .map((whole, n) => ({ line: n + 1, date: DATE.exec(whole)?.[1], rest: whole.replace(DATE, '') }))
    .filter(({ date, rest }) => date ?? /[^\s,;|]/.test(rest));
  const isLabelled = (n: number): boolean => !lines[n]?.date && !hasValue(cellsOf(lines[n]?.rest ?? '', false)[0]);
  // "S&P 500" is a title above bare spots, and "Tue 1.25" is a day among others like it.
  const isData = ({ date, rest }: (typeof lines)[number], n: number): boolean => {
    const cells = cellsOf(rest, false);
    return date ? cells.some(isFigure) : cells.some(hasValue) && (!isLabelled(n) || isLabelled(n + 1));
  };
  const start = lines.findIndex(isData);
  if (start < 0) return { header: [], rows: [] };
  const titles = start ? cellsOf(lines[start - 1].rest, true) : [];
  const dateColumn = lines[start].date ? titles.findIndex((title) => DATE_HEADER.test(title)) : -1;
  const header = titles.filter((_, c) => c !== dateColumn);
  const isCommaTable = header.length > 1 && lines[start - 1].rest.includes(',');
  const rows = lines.slice(start).map(({ line, date, rest }) => ({ line, date, cells: cellsOf(rest, isCommaTable) }));
  return { header, rows };
}

/** One cell for each day. */
function spotCells(header: string[], rows: Row[], notes: string[]): (Row & { cell: string })[] {
  const inColumn = (c: number): (Row & { cell: string })[] => rows.map((row) => ({ ...row, cell: row.cells[c] ?? '' }));
  const filled = rows[0].cells.map((_, c) => c).filter((c) => rows.some(({ cells }) => hasValue(cells[c] ?? '')));
  const [first] = rows.map(({ cells }) => Number(cells[0]));
  const isCount = rows.length > 1 && rows.every(({ cells }, r) => Number(cells[0]) === first + r);
  const isSerial =
    rows.length > 1 && rows.every(({ cells }) => /^\d{5}$/.test(cells[0]) && serialDate(Number(cells[0])));
  const columns = filled.length > 1 && (isCount || isSerial) ? filled.slice(1) : filled;
  if (isSerial && columns !== filled) for (const row of rows) row.date ??= serialDate(Number(row.cells[0]));
  const isList =
    !rows[0].date && header.length < 2 && columns === filled && rows.every(({ cells }) => isFigure(cells[0]));
  if (isList) {
    if (rows.length > 1 && columns.length > 1)
      notes.push('Lines hold several figures, and each is taken as a day’s spot.');
    return rows.flatMap((row) => row.cells.filter(Boolean).map((cell) => ({ ...row, cell })));
  }
  if (columns.length < 2) return inColumn(columns.at(0) ?? 0);
  const named = SPOT_HEADERS.flatMap((pattern) => columns.filter((c) => pattern.test(header[c] ?? ''))).at(0);
  if (named === undefined && header.length > 1)
    throw new InputError(`The history has ${columns.length} columns of figures. Head the one to use "Spot".`);
  notes.push(`The spots are those of ${named === undefined ? 'the last column' : JSON.stringify(header[named])}.`);
  return inColumn(named ?? columns[columns.length - 1]);
}

/** By date, if every day has one. */
function oldestFirst<Day extends Row>(days: Day[], notes: string[]): Day[] {
  if (!days.every(({ date }) => date)) return days;
  const order = detectDateOrder(days.map(({ date = '' }) => [date]));
  const dated = days.map((day) => ({ day, date: findDate(day.date ?? '', order) ?? '' }));
  if (dated.some(({ date }) => !date)) return days;
  const sorted = dated.toSorted((a, b) => a.date.localeCompare(b.date));
  const repeat = sorted.find(({ date }, n) => date === sorted[n - 1]?.date);
  if (repeat) throw new InputError(`Line ${repeat.day.line} of the history repeats the date ${repeat.day.date}.`);
  if (sorted.some((each, n) => each !== dated[n])) notes.push('The history is put in order of date, oldest first.');
  const spacing = spacingOf(sorted.map(({ date }) => date));
  if (spacing > LONGEST_WEEKEND)
    notes.push(
      `The dates are ${spacing} days apart, yet each spot is taken as one business day, which overstates the vol.`,
    );
  return sorted.map(({ day }) => day);
}

export function readSpotHistory(text: string): SpotHistory {
  checkFileSize(text.length);
  const { header, rows } = tableOf(text);
  if (!rows.length) throw new InputError('The history holds no spot.');
  const notes: string[] = [];
  const days = oldestFirst(spotCells(header, rows, notes), notes);
  const { mark } = markOfCells(days.map(({ cell }) => cell));
  const spots: number[] = [];
  const gaps: number[] = [];
  for (const { line, cell: written } of days) {
    const cell = readCell(written, mark);
    if (cell.kind === 'empty' || cell.kind === 'error') {
      gaps.push(line);
      continue;
    }
    if (cell.kind !== 'quantity' || !isSpot(cell))
      throw new InputError(
        `Line ${line} of the history has ${JSON.stringify(written)}, which is not a spot above zero.`,
      );
    const before = spots.at(-1) ?? cell.value;
    if (Math.abs(Math.log(cell.value / before)) > Math.log(LARGEST_MOVE))
      throw new InputError(`Line ${line} of the history goes from ${before} to ${cell.value} in a day.`);
    spots.push(cell.value);
  }
  if (!spots.length) throw new InputError('The history holds no spot.');
  if (gaps.length)
    notes.push(`Left out of the history: ${counted(gaps.length, 'day')} with no spot, the first on line ${gaps[0]}.`);
  return { spots, warnings: notes.map((message) => ({ code: 'assumed', message })) };
}
