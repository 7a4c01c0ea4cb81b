// Where a matrix has its expiries: down one column, or across one line.
import { largest, range } from '../../../numerics/arrays.ts';
import type { Reading } from '../../reading.ts';
import { findMonth, isDate, readTenor, serialDate, type TimeUnit } from '../../words/expiries.ts';
import { isGap, parseFigure } from '../../words/numbers.ts';
import { meaningOf, quoteKey, sideOf } from '../../words/vocabulary.ts';
import { knownSpot, surrounds } from './levels.ts';

export const MOST_COLUMNS = 2000;

const HISTORY_SCORE = 90;

export const isWritten = (cell = ''): boolean => readTenor(cell) !== undefined || isDate(cell) || !!findMonth(cell);
export const hasFigures = (row: string[], skip: number): boolean =>
  row.some((cell, c) => c !== skip && parseFigure(cell));

/** A column that may hold the expiries, in the table as it is or turned on its side. */
export interface Axis {
  rows: string[][];
  turned: boolean;
  /** The rows are in reverse, since the names came after the quotes. */
  reversed?: boolean;
  column: number;
  /** The expiries are bare numbers. */
  bare: boolean;
  score: number;
}

function scoreAxis(rows: string[][], turned: boolean, column: number, reading: Reading): Axis {
  const filled = rows.slice(0, 500).filter((row) => hasFigures(row, column));
  const written = filled.filter((row) => isWritten(row[column]));
  const above = rows.slice(0, 12);
  const quoteHeaders = largest(
    above.map((row) => row.filter((cell, c) => c !== column && cell.length < 40 && quoteKey(meaningOf(cell))).length),
  );
  const axis = { rows, turned, column };
  // 10D and 25D read as tenors too, so an axis of those alone counts for little.
  const plain = written.filter((row) => !/^\d\d ?d$/i.test(row[column])).length;
  const labels = new Set(written.map((row) => row[column]));
  // Beside tenors, dates are the expiries' own or the day of the quotes.
  const hasTenors = [...labels].some((label) => readTenor(label));
  const isOtherDate =
    !hasTenors && above.some((row) => /valuation|delivery/.test(meaningOf(row[column] ?? '').subject ?? ''));
  // One date over many lines of numbers is a title's.
  if (written.length === 1 && !hasTenors && filled.length > 2) return { ...axis, bare: false, score: 1 };
  if (written.length && !isOtherDate) {
    const score = (plain ? 1000 + 20 * Number(hasTenors) : 150) + 20 * quoteHeaders + Math.min(19, labels.size);
    return { ...axis, bare: false, score };
  }
  // The days of a history, whose one expiry the user gave. Any true column of expiries scores more.
  if (written.length && reading.options.expiry) return { ...axis, bare: false, score: HISTORY_SCORE };
  const named = above.some(
    (row) => meaningOf(row[column] ?? '').subject === 'expiry' || meaningOf(row[column] ?? '').timeUnit,
  );
  // The levels are the first line of numbers; a line of settings above it has only one.
  const numbersOf = (row: string[]): number[] =>
    row.flatMap((cell, c) => (c === column ? [] : (parseFigure(cell, reading.mark)?.value ?? [])));
  const levels =
    filled
      .slice(0, 12)
      .map(numbersOf)
      .find((numbers) => numbers.length > 1) ?? [];
  const overStrikes = levels.length > 1 && surrounds(levels, knownSpot(reading));
  const overLevels = overStrikes || [100, 1].some((centre) => levels.includes(centre));
  // A corner such as "Strike / days" names the lines first.
  const strikesDown = above.some((row) => /^(?:strike|moneyness|k\b)/i.test(row[column] ?? ''));
  const isBare =
    filled.some((row) => parseFigure(row[column] ?? '')) &&
    (named || (column === 0 && (quoteHeaders > 0 || overLevels)));
  return {
    ...axis,
    bare: true,
    score: isBare
      ? 100 * Number(named) +
        30 * (Number(overLevels) + Number(overStrikes)) +
        20 * quoteHeaders +
        (strikesDown === turned ? 10 : 1)
      : 0,
  };
}

/** An expiry merged over its bid and its ask is written only beside the first. */
function fillLabels({ rows, column }: Axis): string[][] {
  let label = '';
  return rows.map((row) => {
    if (!row.slice(0, 16).some(sideOf) || !hasFigures(row, column) || column >= row.length) return row;
    if (!isGap(row[column])) label = row[column];
    return row.with(column, label);
  });
}

export function findAxis(rows: string[][], reading: Reading): Axis | undefined {
  const width = Math.min(MOST_COLUMNS, largest(rows.map((row) => row.length)));
  const turned = rows.length > MOST_COLUMNS ? [] : range(width).map((c) => rows.map((row) => row[c] ?? ''));
  const axes = [
    ...range(Math.min(width, 16)).map((c) => scoreAxis(rows, false, c, reading)),
    ...range(turned.length ? Math.min(rows.length, 16) : 0).map((r) => scoreAxis(turned, true, r, reading)),
  ];
  const best = axes.reduce((a, b) => (b.score > a.score ? b : a), {
    rows,
    turned: false,
    column: 0,
    bare: false,
    score: 0,
  });
  const names = (row: string[] = []): boolean =>
    row.slice(0, 200).some((cell) => !parseFigure(cell) && quoteKey(meaningOf(cell)) && !readTenor(cell));
  const reversed = best.turned && names(best.rows.at(-1)) && !best.rows.slice(0, -1).some(names);
  return best.score > 0 ? { ...best, reversed, rows: reversed ? best.rows.toReversed() : fillLabels(best) } : undefined;
}

export function bareUnit(corner: string, values: number[], reading: Reading): TimeUnit {
  const stated = meaningOf(corner).timeUnit;
  if (stated) return stated;
  const unit = values.some((value) => !Number.isInteger(value)) || largest(values) <= 30 ? 'Y' : 'D';
  if (!values.every(serialDate))
    reading.doubt(`The expiries have no unit, and are taken as ${unit === 'Y' ? 'years' : 'days'}.`);
  return unit;
}
