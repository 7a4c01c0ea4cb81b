// Where a matrix has its expiries: down one column, or across one line.
import { largest, range } from '../../../numerics/arrays.ts';
import type { Reading } from '../../reading.ts';
import { findMonth, isDate, readTenor, serialDate, type TimeUnit } from '../../words/expiries.ts';
import { isGap, parseFigure } from '../../words/numbers.ts';
import { meaningOf, quoteKey, sideOf } from '../../words/vocabulary.ts';
import { knownSpot, surrounds } from './levels.ts';
import { HEADER_LINES, LONGEST_QUOTE_NAME } from '../reach.ts';

export const MOST_COLUMNS = 2000;

/** The first columns, and the first lines, that are tried as the axis. */
const MOST_CANDIDATES = 16;
/** The lines by which a candidate is judged, and the cells of a line searched for a name. Both only bound the work. */
const SAMPLE = { lines: 500, cells: 200 };
/** Whole numbers with no unit are years up to the longest usual expiry, 30Y, and days past it. */
const MOST_BARE_YEARS = 30;

/** What speaks for a column as the expiries. The highest sum wins, so the sizes matter only through their order. */
const SCORE = {
  /** Tenors or dates. It takes some forty quotes' names for bare numbers to outweigh them. */
  written: 1000,
  /** Only the likes of 10D and 25D. Far under `written`, since in "Tenor, 25D" under "Risk reversals" that is a delta. */
  writtenLikeDeltas: 150,
  /** Bare numbers under a header such as "Days" or "Expiry". */
  namedAsTime: 100,
  /** The days of a history, whose one expiry the user gave. Any column that is written or named as expiries scores more. */
  historyDays: 90,
  /** Bare numbers under a line of strikes or moneyness. Levels that surround the known spot count twice. */
  overLevels: 30,
  /** In a history headed "Date, Tenor, ATM", the tenors are the expiries and the dates are not. */
  tenors: 20,
  /** For each quote's name across the axis, which tells a table from the same one turned on its side. */
  quoteName: 20,
  /** One for each distinct label. The cap keeps their sum under `tenors` and `quoteName`. */
  mostForLabels: 19,
  /** Settles a tie between the two ways round, by a corner such as "Strike / days". With no such corner, expiries run down. */
  wayOfCorner: 10,
  /** Taken only if nothing else scores: a title's date, as in "Exported 2025-03-03", or the way against the corner. */
  lastResort: 1,
};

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
  const filled = rows.slice(0, SAMPLE.lines).filter((row) => hasFigures(row, column));
  const written = filled.filter((row) => isWritten(row[column]));
  const above = rows.slice(0, HEADER_LINES);
  const quoteHeaders = largest(
    above.map(
      (row) =>
        row.filter((cell, c) => c !== column && cell.length < LONGEST_QUOTE_NAME && quoteKey(meaningOf(cell))).length,
    ),
  );
  const axis = { rows, turned, column };
  const couldBeDeltas = written.every((row) => /^\d\d ?d$/i.test(row[column]));
  const labels = new Set(written.map((row) => row[column]));
  // Beside tenors, dates are the expiries' own or the day of the quotes.
  const hasTenors = [...labels].some((label) => readTenor(label));
  const isOtherDate =
    !hasTenors && above.some((row) => /valuation|delivery/.test(meaningOf(row[column] ?? '').subject ?? ''));
  // One date over many lines of numbers is a title's.
  if (written.length === 1 && !hasTenors && filled.length > 2) return { ...axis, bare: false, score: SCORE.lastResort };
  if (written.length && !isOtherDate) {
    const ofKind = couldBeDeltas ? SCORE.writtenLikeDeltas : SCORE.written + SCORE.tenors * Number(hasTenors);
    const score = ofKind + SCORE.quoteName * quoteHeaders + Math.min(SCORE.mostForLabels, labels.size);
    return { ...axis, bare: false, score };
  }
  if (written.length && reading.options.expiry) return { ...axis, bare: false, score: SCORE.historyDays };
  const named = above.some(
    (row) => meaningOf(row[column] ?? '').subject === 'expiry' || meaningOf(row[column] ?? '').timeUnit,
  );
  // The levels are the first line of numbers; a line of settings above it has only one.
  const numbersOf = (row: string[]): number[] =>
    row.flatMap((cell, c) => (c === column ? [] : (parseFigure(cell, reading.mark)?.value ?? [])));
  const levels =
    filled
      .slice(0, HEADER_LINES)
      .map(numbersOf)
      .find((numbers) => numbers.length > 1) ?? [];
  const overStrikes = levels.length > 1 && surrounds(levels, knownSpot(reading));
  const overLevels = overStrikes || [100, 1].some((centre) => levels.includes(centre));
  // A corner such as "Strike / days" names the lines first.
  const strikesDown = above.some((row) => /^(?:strike|moneyness|k\b)/i.test(row[column] ?? ''));
  const isBare =
    filled.some((row) => parseFigure(row[column] ?? '')) &&
    (named || (column === 0 && (quoteHeaders > 0 || overLevels)));
  const score =
    SCORE.namedAsTime * Number(named) +
    SCORE.overLevels * (Number(overLevels) + Number(overStrikes)) +
    SCORE.quoteName * quoteHeaders +
    (strikesDown === turned ? SCORE.wayOfCorner : SCORE.lastResort);
  return { ...axis, bare: true, score: isBare ? score : 0 };
}

/** An expiry merged over its bid and its ask is written only beside the first. */
function fillLabels({ rows, column }: Axis): string[][] {
  let label = '';
  return rows.map((row) => {
    if (!row.slice(0, MOST_CANDIDATES).some(sideOf) || !hasFigures(row, column) || column >= row.length) return row;
    if (!isGap(row[column])) label = row[column];
    return row.with(column, label);
  });
}

export function findAxis(rows: string[][], reading: Reading): Axis | undefined {
  const width = Math.min(MOST_COLUMNS, largest(rows.map((row) => row.length)));
  const turned = rows.length > MOST_COLUMNS ? [] : range(width).map((c) => rows.map((row) => row[c] ?? ''));
  const axes = [
    ...range(Math.min(width, MOST_CANDIDATES)).map((c) => scoreAxis(rows, false, c, reading)),
    ...range(turned.length ? Math.min(rows.length, MOST_CANDIDATES) : 0).map((r) =>
      scoreAxis(turned, true, r, reading),
    ),
  ];
  const best = axes.reduce((a, b) => (b.score > a.score ? b : a), {
    rows,
    turned: false,
    column: 0,
    bare: false,
    score: 0,
  });
  const names = (row: string[] = []): boolean =>
    row.slice(0, SAMPLE.cells).some((cell) => !parseFigure(cell) && quoteKey(meaningOf(cell)) && !readTenor(cell));
  const reversed = best.turned && names(best.rows.at(-1)) && !best.rows.slice(0, -1).some(names);
  return best.score > 0 ? { ...best, reversed, rows: reversed ? best.rows.toReversed() : fillLabels(best) } : undefined;
}

export function bareUnit(corner: string, values: number[], reading: Reading): TimeUnit {
  const stated = meaningOf(corner).timeUnit;
  if (stated) return stated;
  const unit = values.some((value) => !Number.isInteger(value)) || largest(values) <= MOST_BARE_YEARS ? 'Y' : 'D';
  if (!values.every(serialDate))
    reading.doubt(`The expiries have no unit, and are taken as ${unit === 'Y' ? 'years' : 'days'}.`);
  return unit;
}
