// Where a history's headers end, and which of its columns hold dates, labels and figures.
import { InputError } from '../../format/errors.ts';
import { dayOf, isoDate, parseIsoDate } from '../../format/when.ts';
import { cellsOf, sampleOf, shareOf } from '../layouts/profile.ts';
import type { Reading } from '../reading.ts';
import { type DateOrder, detectDateOrder, epochDate, findDate, isDate, readTenor } from '../words/expiries.ts';
import { readCode, readInstrument } from '../words/instruments.ts';
import { parseFigure } from '../words/numbers.ts';
import { readCell } from '../words/quantities.ts';
import { meaningOf, quoteKey, sideOf } from '../words/vocabulary.ts';

export interface HistoryTable {
  rows: string[][];
  /** The first line of figures. */
  start: number;
  dateColumns: number[];
  /** In a long table, those that say what each line quotes: its tenor, pair or ticker. */
  labelColumns: number[];
  valueColumns: number[];
  /** Those that are mostly empty or text. */
  otherColumns: number[];
  /** The name of its sheet, in a workbook. */
  sheet?: string;
}

/** Titles and headers lie within this many lines. */
const HEAD_LINES = 60;
/** A spreadsheet's day numbers for 1971 and 2090. */
const SERIALS = { first: 25_934, last: 69_400 };
const NOT_THE_DAY = /expir|matur|deliver|settle|value date/i;
const DAY_HEADER = /date|datum|fecha|\bday\b|time/i;

/** The date of a spreadsheet's day number or a Unix time. */
function countedDay(cell: string): string | undefined {
  const count = /^\d{5,}(?:[.,]\d+)?$/.test(cell) ? parseInt(cell) : 0;
  return count >= SERIALS.first && count < SERIALS.last ? isoDate(dayOf(1899, 12, 30) + count) : epochDate(count);
}

const isDay = (cell: string): boolean => isDate(cell) || !!countedDay(cell);
const isValue = (cell: string): boolean =>
  !!parseFigure(cell) || (readTenor(cell) === undefined && !isDate(cell) && readCell(cell).kind === 'quantity');

export function isLabel(cell: string): boolean {
  const meaning = meaningOf(cell);
  const isQuote = quoteKey(meaning) !== undefined || meaning.subject === 'spot';
  return isQuote || !!(readTenor(cell) ?? meaning.pair ?? sideOf(cell) ?? readCode([cell]));
}

const hasDayAndValue = (row: string[]): boolean => {
  const day = row.findIndex(isDay);
  return day >= 0 && row.some((cell, c) => c !== day && !isDate(cell) && isValue(cell));
};

/** Days that run across are turned to run down. */
function upright(rows: string[][]): string[][] {
  const isAcross = (row: string[]): boolean =>
    row.length > 3 && row.slice(-3).every(isDate) && new Set(row.slice(-3)).size === 3;
  const top = rows.slice(0, HEAD_LINES).findIndex(isAcross);
  if (top < 0 || rows.slice(top + 1, top + 3).some((row) => row.some(isDate))) return rows;
  return [...rows.slice(0, top), ...rows[top].map((_, c) => rows.slice(top).map((row) => row[c] ?? ''))];
}

/** Whole numbers that never turn back are days, where a price of that size wanders. */
function countsDays(cells: string[], header: string): boolean {
  const counts = cells.map((cell) => parseInt(cell));
  const steps = counts.slice(1).map((count, i) => count - counts[i]);
  const isSteady = steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
  const isPrice = meaningOf(header).subject === 'spot' || meaningOf(header).side !== undefined;
  return shareOf(cells, countedDay) > 0.9 && (DAY_HEADER.test(header) || (isSteady && !isPrice));
}

function sortColumns(rows: string[][], start: number): HistoryTable {
  const lines = [...rows.slice(start, start + 3), ...sampleOf(rows.slice(start + 3)), ...rows.slice(-1)];
  const table: HistoryTable = { rows, start, dateColumns: [], labelColumns: [], valueColumns: [], otherColumns: [] };
  const width = Math.max(...lines.map((row) => row.length));
  for (let c = 0; c < width; c++) {
    const sampled = cellsOf(lines, c);
    const cells = sampled.length ? sampled : cellsOf(rows.slice(start), c).slice(0, HEAD_LINES);
    const header = rows[start - 1]?.[c] ?? '';
    if (shareOf(cells, isDate) > 0.5 || countsDays(cells, header)) {
      if (!NOT_THE_DAY.test(header)) table.dateColumns.push(c);
    } else if (shareOf(cells, isValue) >= 0.5) table.valueColumns.push(c);
    else if (shareOf(cells, isLabel) >= 0.5) table.labelColumns.push(c);
    else table.otherColumns.push(c);
  }
  return table;
}

/** Nothing, if no line has both a date and a figure. */
export function findTable(given: string[][]): HistoryTable | undefined {
  const rows = upright(given);
  const isBare = (row: string[]): boolean =>
    row.some(isDay) && !row.some((cell) => /^\p{L}/u.test(cell) && !isDay(cell));
  // A title may hold a date and a spot, but then the headers follow it.
  const isHeader = (row?: string[]): boolean => !!row && !row.some(isDay) && row.some(isLabel) && !row.some(isValue);
  const isFirst = (row: string[], r: number): boolean =>
    hasDayAndValue(row) && !isHeader(rows.slice(r + 1, r + HEAD_LINES).find((next) => next.some(Boolean)));
  const first = rows.findIndex((row, r) => (r < HEAD_LINES || isBare(row)) && isFirst(row, r));
  if (first < 0) return undefined;
  // A series may open with days that have no figure.
  const table = sortColumns(rows, rows.slice(0, first).findLastIndex((row) => !isBare(row)) + 1);
  return table.dateColumns.length && table.valueColumns.length ? table : undefined;
}

/** With no dates, a table is known by a header that names a vol and its tenor. */
export function findUndatedTable(rows: string[][]): HistoryTable | undefined {
  const namesVol = (cell: string): boolean => readInstrument([cell])?.when !== undefined;
  const header = rows.slice(0, HEAD_LINES).findIndex((row) => row.some(namesVol) && !row.some(isValue));
  return header < 0 || header === rows.length - 1 ? undefined : sortColumns(rows, header + 1);
}

function longestGap(cells: string[], order: DateOrder): number {
  const days = cells.flatMap((cell) => parseIsoDate(findDate(cell, order) ?? '') ?? []).sort((a, b) => a - b);
  return days.reduce((longest, day, i) => Math.max(longest, day - (days[i - 1] ?? day)), 0);
}

/** Where no day is past the 12th, the order that spaces the days more evenly. */
function dateOrderOf({ rows, start, dateColumns }: HistoryTable, reading: Reading): DateOrder {
  const cells = rows.slice(start).flatMap((row) => dateColumns.map((c) => row[c] ?? ''));
  const known = reading.options.dateOrder ?? detectDateOrder([cells]);
  if (known) return known;
  const order = longestGap(cells, 'mdy') < longestGap(cells, 'dmy') ? 'mdy' : 'dmy';
  reading.doubt(
    `The dates could be read either way, and are taken with the ${order === 'dmy' ? 'day' : 'month'} first.`,
  );
  return order;
}

/** Reads the date at a line and column; nothing for a cell with none. */
export function dayReader(table: HistoryTable, reading: Reading): (r: number, c: number) => string | undefined {
  // With no dates, a line's number puts it in order.
  if (!table.dateColumns.length) return (r) => String(r).padStart(10, '0');
  const order = dateOrderOf(table, reading);
  const known = new Map<string, string | undefined>();
  return (r, c) => {
    const cell = table.rows[r][c] ?? '';
    if (!known.has(cell)) known.set(cell, findDate(cell, order) ?? countedDay(cell));
    const day = known.get(cell);
    if (!day && /^\d+([-/.])\d+\1\d+/.test(cell)) {
      const like = `with the ${order === 'dmy' ? 'day' : 'month'} first like the others`;
      throw new InputError(`At ${reading.place(r, c)}, ${cell} is not a date from 1971 on, ${like}.`);
    }
    return day;
  };
}
