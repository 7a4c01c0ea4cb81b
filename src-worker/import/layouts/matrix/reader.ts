// A matrix: expiries down one column, or across one line, and a header that says what each other column is.
import { InputError } from '../../../format/errors.ts';
import type { When } from '../../../format/when.ts';
import { listOf, quoted } from '../../options.ts';
import type { Reading } from '../../reading.ts';
import { endsBySpot, readTenor, serialDate, swapTenor, whenOf } from '../../words/expiries.ts';
import { isForward, readInstrument } from '../../words/instruments.ts';
import { isGap, parseFigure } from '../../words/numbers.ts';
import { findPair, isCurrency, meaningOf, quoteKey, sideOf } from '../../words/vocabulary.ts';
import { isHeaderRow, liesUnder } from '../headers.ts';
import { type Layout, scoreOf } from '../layout.ts';
import { hasNumber, sampleOf, shareOf } from '../profile.ts';
import { type Axis, findAxis, hasFigures, isWritten } from './axis.ts';
import { type Block, openBlock } from './block.ts';
import { HEADER_CELLS, HEADER_LINES, LONGEST_INSTRUMENT, LONGEST_QUOTE_NAME } from '../reach.ts';

/** Above zero, so that the matrix reader is tried when no layout finds a header of its own, and far below any that does. */
const LAST_RESORT = 0.1;

/** "USD" and "EUR", each over a number and with no other such column, name two curves and no pair. */
const headsCurves = (header: string[], first: string[]): boolean =>
  first.every((cell, c) => !parseFigure(cell) || isCurrency(header[c] ?? ''));

/** The pair that the header names. Beside vols, columns of rates headed "USD" and "EUR" suggest one, but not which way up. */
function pairInHeaders(headers: string[][], first: string[], reading: Reading): string | undefined {
  const lines = headers.filter((header) => !headsCurves(header, first));
  const pair = findPair(lines.flat().join(' '));
  const rates = lines.at(-1)?.filter((cell, c) => isCurrency(cell) && parseFigure(first[c] ?? '')) ?? [];
  if (!pair || rates.join('') !== pair) return pair;
  const known = reading.currencies();
  if (known && rates.includes(known.foreign) && rates.includes(known.domestic)) return known.foreign + known.domestic;
  reading.doubt(`The pair is taken as ${pair} from the order of the columns of rates (--underlying).`);
  return pair;
}

class MatrixReader {
  private readonly axis: Axis;
  private readonly reading: Reading;

  constructor(axis: Axis, reading: Reading) {
    this.axis = axis;
    this.reading = reading;
  }

  read(): void {
    const { axis, reading } = this;
    const textOf = (line: number): string => axis.rows[line].join(' ');
    let pending: number[] = [];
    let block: Block | undefined;
    let pair: string | undefined;
    axis.rows.forEach((row, r) => {
      if (row.every(isGap)) return;
      const near = pending.slice(-HEADER_LINES);
      const hasHeader = (): boolean => !!block || near.some((line) => isHeaderRow(axis.rows[line], axis.column, 1));
      if (!this.isData(row, hasHeader)) return void pending.push(r);
      const headerLines = this.headerLines(near, row, block);
      const others = pending.filter((line) => !headerLines.includes(line));
      const isBelow = (line: number): boolean => line > (headerLines[0] ?? Infinity);
      const titles = others.filter((line) => !isBelow(line));
      for (const line of titles) pair = this.passOver(line, block) ?? pair;
      const headers = headerLines.map((line) => axis.rows[line]);
      pair = pairInHeaders(headers, row, reading) ?? pair;
      reading.found.pair ??= pair;
      if (!block || headerLines.length) {
        const title = titles.slice(-1).map(textOf).join('');
        block = openBlock(axis, { lines: headerLines, first: r, title }, (line, c) => this.place(line, c), reading);
      }
      for (const line of others.filter(isBelow)) this.passOver(line, block, true);
      pending = [];
      pair = findPair(row[block.extras.pair] ?? '') ?? pair;
      this.readLine(row, r, block, pair);
    });
    for (const line of pending) this.passOver(line, block);
  }

  private place(r: number, c: number): string {
    const { turned, reversed, rows } = this.axis;
    return turned ? this.reading.place(c, reversed ? rows.length - 1 - r : r) : this.reading.place(r, c);
  }

  private isData(row: string[], hasHeader: () => boolean): boolean {
    const { column, bare } = this.axis;
    const label = row[column] ?? '';
    if (bare) return !!parseFigure(label) && hasHeader();
    const rest = row.filter((cell, c) => c !== column && !isGap(cell));
    return isWritten(label) && (rest.length ? hasFigures(row, column) : row.length > 1 && hasHeader());
  }

  /** The last lines before the quotes, as far back as they read as headers. */
  private headerLines(pending: number[], first: string[], block?: Block): number[] {
    const { rows, column } = this.axis;
    const least = Math.min(2, first.filter((cell, c) => c !== column && !isGap(cell)).length);
    const lines: number[] = [];
    const isValues = (line: number, k: number): boolean =>
      pending.slice(Math.max(0, k - 2), k).some((above) => liesUnder(rows[line], rows[above], column));
    // After a block of strikes, a line of numbers may head the next.
    const candidates = block?.roles.some((role) => role?.level)
      ? pending
      : pending.filter((line, k) => !isValues(line, k));
    for (const line of [...candidates].reverse()) {
      const row = rows[line];
      const isTitle =
        row.some((cell, c) => /^(?:spot|valuation|date|as of)\b/i.test(cell) && /^\d/.test(row[c + 1] ?? '')) &&
        !row.some((cell) => quoteKey(meaningOf(cell)));
      const headsLevels = isGap(row[column] ?? '') || meaningOf(row[column]).subject !== undefined;
      const isStray = block && hasFigures(row, column) && !(headsLevels && block.roles.some((role) => role?.level));
      if (lines.length < 4 && !isTitle && !isStray && isHeaderRow(row, column, lines.length ? 1 : least))
        lines.unshift(line);
      else if (lines.length || block) break;
    }
    const named = candidates.filter((line) => isHeaderRow(rows[line], column, 1)).slice(-1);
    return lines.length || block ? lines : named;
  }

  /** A line that is neither header nor quotes: a title, a footer, or a line whose expiry cannot be read. */
  private passOver(r: number, block?: Block, underHeader = false): string | undefined {
    const { rows, column, turned } = this.axis;
    const label = rows[r][column] ?? '';
    // A known tenor with text in place of its numbers is refused like any other cell.
    if (readTenor(label) !== undefined)
      block?.roles.forEach((role, c) => role && this.reading.figure(rows[r][c], this.place(r, c)));
    const figures = block?.roles.filter((role, c) => role && parseFigure(rows[r][c] ?? '')).length ?? 0;
    // Under a header of moneyness, a line with no label holds the strikes.
    const isStrikes = underHeader && block?.roles.some((role) => role?.key === 'moneyness');
    // Below a gap, a line with more words than numbers is the next table's title.
    const words = rows[r].filter((cell, c) => c !== column && !isGap(cell) && !parseFigure(cell)).length;
    const isTitle = words > figures && !rows[r - 1]?.some((cell) => parseFigure(cell));
    if (figures && !isTitle && (isGap(label) ? !isStrikes : /^\d/.test(label)))
      throw new InputError(
        `At ${this.place(r, column)}, ${JSON.stringify(label.slice(0, 40))} is not a tenor or a date.`,
      );
    this.reading.doubtful ||= figures > 0 && !/^spot/i.test(label);
    if (!turned) return this.reading.scanTitle(rows[r], r);
    this.reading.ignored.add(`The column at ${this.place(r, column)}, which has no expiry.`);
    return findPair(rows[r].join(' '));
  }

  private readLine(row: string[], r: number, block: Block, pair?: string): void {
    const { reading } = this;
    const { column } = this.axis;
    const { roles, extras, unit = 'Y' } = block;
    if (!roles.some(Boolean)) return;
    const dateAt = (c: number): string | undefined =>
      c < 0 ? undefined : reading.date(row[c] ?? '', this.place(r, c));
    if ((dateAt(extras.valuation) ?? block.day) !== block.day) return;
    if (extras.spot >= 0) reading.noteSpot(reading.figure(row[extras.spot], this.place(r, extras.spot))?.value, pair);
    const count = this.axis.bare ? (reading.figure(row[column], this.place(r, column))?.value ?? 0) : 0;
    const label: When =
      block.expiry ??
      readTenor(row[column]) ??
      reading.expiryDate(row[column], this.place(r, column)) ??
      serialDate(count) ??
      whenOf(count, unit);
    // Dates beside the tenors are exact, but they need a valuation date.
    const dated = (extras.date >= 0 || extras.delivery >= 0) && reading.neededDate() !== undefined;
    if (!dated && extras.date >= 0)
      reading.ignored.add('The expiry dates, as there is no valuation date; the tenors are used.');
    let when = (dated && dateAt(extras.date)) || label;
    let delivery = dated ? dateAt(extras.delivery) : undefined;
    const extra = row.findIndex((cell, c) => c >= roles.length && parseFigure(cell));
    if (extra >= 0)
      throw new InputError(
        `At ${this.place(r, extra)}, there is a number beyond the last header; a separator or a decimal comma may have split a cell.`,
      );
    const lineSide = sideOf(row[extras.side]);
    // Beside vols, an overnight outright is the forward of the overnight option.
    const hasVols = roles.some((role) => role?.key === 'atm' || role?.level);
    let term = row[column];
    roles.forEach((role, c) => {
      // A second table to the right has its own tenors.
      const tenor = !role && c > column ? readTenor(row[c] ?? '') : undefined;
      if (tenor && tenor !== label && roles.slice(0, c).some(Boolean)) {
        when = tenor;
        term = row[c];
        delivery = undefined;
      }
      const place = this.place(r, c);
      const figure = role && reading.figure(row[c], place);
      const isSwap = role?.key === 'points' || (isForward(role?.key) && !hasVols);
      if (figure && isSwap && endsBySpot(term)) reading.drop('ON or TN swap', 'ending by the spot date');
      else if (role && figure)
        reading.add({
          ...figure,
          ...role,
          side: lineSide ?? role.side,
          pair: role.pair ?? pair,
          when: isSwap && when === readTenor(term) ? (swapTenor(term) ?? when) : when,
          delivery,
          place,
        });
      else if (role) reading.drop('cell', 'with no number');
    });
  }
}

/** What stands where a matrix's header would: for a refusal to say what it found. */
function headerFound(rows: string[][]): string {
  const words = rows.slice(0, HEADER_LINES).findLast((row, r) => !hasNumber(row) && hasNumber(rows[r + 1] ?? []));
  const names = (words ?? []).filter(Boolean).map(quoted);
  if (names.length) return `The columns are ${listOf(names)}.`;
  return rows.some(hasNumber) ? 'There are numbers, and no header.' : 'There is text, and no number.';
}

export const MATRIX: Layout = {
  name: 'a matrix',

  /** A column of expiries alone counts for little: most tables have one. The header must name quotes or levels. */
  score(rows, reading) {
    const axis = findAxis(rows, reading);
    if (!axis) return 0;
    const isQuoteName = (cell: string): boolean =>
      cell.length < LONGEST_QUOTE_NAME && !readTenor(cell) && !!quoteKey(meaningOf(cell));
    const isHeader = (row: string[]): boolean =>
      !isWritten(row[axis.column]) &&
      (hasNumber(row) ? row.filter((cell) => parseFigure(cell)).length > 1 : row.some(isQuoteName));
    const first = axis.rows.findIndex((row) => hasFigures(row, axis.column) && isWritten(row[axis.column]));
    const lines = sampleOf(axis.rows.slice(Math.max(0, first)));
    const labels = new Set(lines.map((row) => row[axis.column]));
    const namesTenors = (row: string[]): boolean =>
      row
        .slice(0, HEADER_CELLS)
        .some((cell) => cell.length < LONGEST_INSTRUMENT && readInstrument([cell])?.when !== undefined);
    // Headers with tenors of their own leave nothing for the axis to say.
    if (axis.rows.slice(0, Math.max(0, first)).some((row) => isHeader(row) && namesTenors(row))) return LAST_RESORT;
    if (axis.bare || !axis.rows.slice(0, Math.max(0, first)).some(isHeader)) return LAST_RESORT;
    // In a matrix an expiry has one line, or two for its bid and ask.
    return (
      scoreOf(shareOf(lines, (row) => isWritten(row[axis.column]))) * Math.min(1, (2 * labels.size) / lines.length)
    );
  },

  read(rows, reading) {
    if (rows.every((row) => row.every((cell) => !cell))) throw new InputError('There is nothing to read: it is empty.');
    const axis = findAxis(rows, reading);
    if (!axis)
      throw new InputError(
        `No expiries were found: the table needs tenors (1M, 1Y), dates, or a column headed "days" or "years", with numbers beside them. ${headerFound(rows)}`,
      );
    reading.layout = `a matrix with expiries ${axis.turned ? 'across' : 'down'}`;
    new MatrixReader(axis, reading).read();
  },
};
