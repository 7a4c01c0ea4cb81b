// What a column's values are, whatever its header says.
import { epochDate, findMonth, isDate, readTenor, serialDate } from '../words/expiries.ts';
import { isGap, parseFigure } from '../words/numbers.ts';

export type ValueKind = 'empty' | 'number' | 'date' | 'tenor' | 'text';

const SAMPLE_LINES = 400;

export const hasNumber = (row: string[]): boolean => row.some((cell) => parseFigure(cell));

/** Lines with a number, spread over the whole of a long table. */
export function sampleOf(rows: string[][]): string[][] {
  const stride = Math.ceil(rows.length / SAMPLE_LINES);
  return rows.filter((row, r) => r % stride === 0 && hasNumber(row));
}

export const shareOf = <Item>(items: Item[], holds: (item: Item) => unknown): number =>
  items.length ? items.filter(holds).length / items.length : 0;

export const cellsOf = (lines: string[][], column: number): string[] =>
  lines.map((row) => row[column] ?? '').filter((cell) => !isGap(cell));

/** The kind of most of a column's cells. 20250303 is a date. */
export function kindOf(lines: string[][], column: number): ValueKind {
  const cells = cellsOf(lines, column);
  if (!cells.length) return 'empty';
  if (shareOf(cells, (cell) => isDate(cell) || findMonth(cell)) > 0.5) return 'date';
  if (shareOf(cells, (cell) => parseFigure(cell)) >= 0.5) return 'number';
  return shareOf(cells, readTenor) > 0.5 ? 'tenor' : 'text';
}

/** The date of a spreadsheet's day number or a Unix time. */
export const countedDate = (cell = ''): string | undefined => serialDate(Number(cell)) ?? epochDate(Number(cell));

/** Under a header that speaks of a date, a day number is one too. */
export const holdsDates = (lines: string[][], column: number): boolean =>
  kindOf(lines, column) === 'date' || shareOf(cellsOf(lines, column), countedDate) > 0.5;
