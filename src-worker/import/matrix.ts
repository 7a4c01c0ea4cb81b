// A matrix: expiries down one column, or across one line, and a header that says what each other column is.
import { largest, range } from '../numerics/arrays.ts';
import { InputError } from '../workspace/errors.ts';
import type { When } from '../workspace/when.ts';
import { findDate, readTenor, serialDate, type TimeUnit, whenOf } from './expiries.ts';
import { isHeaderRow, joinHeaders } from './headers.ts';
import { knownSpot, matrixRoles, type Role, surrounds } from './matrix-columns.ts';
import { isGap, parseFigure } from './numbers.ts';
import type { Reading } from './reading.ts';
import { findPair, meaningOf, quoteKey } from './vocabulary.ts';

const MOST_COLUMNS = 2000;

const isWritten = (cell = ''): boolean =>
  (readTenor(cell) ?? (cell.length < 32 ? (findDate(cell) ?? findDate(cell, 'mdy')) : undefined)) !== undefined;
const hasFigures = (row: string[], skip: number): boolean => row.some((cell, c) => c !== skip && parseFigure(cell));

/** A column that may hold the expiries, in the table as it is or turned on its side. */
interface Axis {
  rows: string[][];
  turned: boolean;
  column: number;
  /** The expiries are bare numbers. */
  bare: boolean;
  score: number;
}

function scoreAxis(rows: string[][], turned: boolean, column: number, reading: Reading): Axis {
  const filled = rows.filter((row) => hasFigures(row, column));
  const written = filled.filter((row) => isWritten(row[column]));
  const above = rows.slice(0, 12);
  const quoteHeaders = largest(
    above.map((row) => row.filter((cell, c) => c !== column && cell.length < 40 && quoteKey(meaningOf(cell))).length),
  );
  const axis = { rows, turned, column };
  // 10D and 25D read as tenors too, so an axis of those alone counts for little.
  const plain = written.filter((row) => !/^\d\d ?d$/i.test(row[column])).length;
  if (written.length)
    return { ...axis, bare: false, score: (plain ? 1000 : 150) + 20 * quoteHeaders + Math.min(19, written.length) };
  const named = above.some(
    (row) => meaningOf(row[column] ?? '').subject === 'expiry' || meaningOf(row[column] ?? '').timeUnit,
  );
  const levels = (filled[0] ?? []).flatMap((cell, c) =>
    c === column ? [] : (parseFigure(cell, reading.mark)?.value ?? []),
  );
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
      ? 100 * +named + 30 * (+overLevels + +overStrikes) + 20 * quoteHeaders + (strikesDown === turned ? 10 : 1)
      : 0,
  };
}

function findAxis(rows: string[][], reading: Reading): Axis {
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
  if (best.score > 0) return best;
  throw new InputError(
    'No expiries were found: the table needs tenors (1M, 1Y), dates, or a column headed "days" or "years", with numbers beside them.',
  );
}

function bareUnit(corner: string, values: number[], reading: Reading): TimeUnit {
  const stated = meaningOf(corner).timeUnit;
  if (stated) return stated;
  const unit = values.some((value) => !Number.isInteger(value)) || largest(values) <= 30 ? 'Y' : 'D';
  if (!values.every(serialDate))
    reading.doubt(`The expiries have no unit, and are taken as ${unit === 'Y' ? 'years' : 'days'}.`);
  return unit;
}

/** A run of quote lines under one header. */
interface Block {
  headers: string[];
  roles: (Role | undefined)[];
  /** The columns that hold each line's expiry date, delivery date and pair, or −1. */
  extras: { date: number; delivery: number; pair: number };
  unit?: TimeUnit;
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
    let pending: number[] = [];
    let block: Block | undefined;
    let pair: string | undefined;
    axis.rows.forEach((row, r) => {
      if (row.every(isGap)) return;
      if (
        !this.isData(row, block !== undefined || pending.some((line) => isHeaderRow(axis.rows[line], axis.column, 1)))
      )
        return void pending.push(r);
      const headerLines = this.headerLines(pending, row, block);
      for (const line of pending.filter((other) => !headerLines.includes(other)))
        pair = this.passOver(line, block) ?? pair;
      pair = findPair(headerLines.map((line) => axis.rows[line].join(' ')).join(' ')) ?? pair;
      reading.found.pair ??= pair;
      if (!block || headerLines.length) block = this.openBlock(headerLines, r);
      pending = [];
      this.readLine(row, r, block, pair);
    });
    for (const line of pending) this.passOver(line, block);
  }

  private place(r: number, c: number): string {
    return this.axis.turned ? this.reading.place(c, r) : this.reading.place(r, c);
  }

  private isData(row: string[], hasHeader: boolean): boolean {
    const { column, bare } = this.axis;
    const label = row[column] ?? '';
    if (bare) return hasHeader && !!parseFigure(label);
    const rest = row.filter((cell, c) => c !== column && !isGap(cell));
    return isWritten(label) && (rest.length ? hasFigures(row, column) : hasHeader && row.length > 1);
  }

  /** The last lines before the quotes, as far back as they read as headers. */
  private headerLines(pending: number[], first: string[], block?: Block): number[] {
    const { rows, column } = this.axis;
    const least = Math.min(2, first.filter((cell, c) => c !== column && !isGap(cell)).length);
    const lines: number[] = [];
    for (const line of [...pending].reverse()) {
      const row = rows[line];
      const isTitle =
        row.some((cell, c) => /^(?:spot|valuation|date|as of)\b/i.test(cell) && /^\d/.test(row[c + 1] ?? '')) &&
        !row.some((cell) => quoteKey(meaningOf(cell)));
      const isStray = block && hasFigures(row, column) && !block.roles.some((role) => role?.level);
      if (lines.length < 4 && !isTitle && !isStray && isHeaderRow(row, column, lines.length ? 1 : least))
        lines.unshift(line);
      else if (lines.length || block) break;
    }
    const named = pending.filter((line) => isHeaderRow(rows[line], column, 1)).slice(-1);
    return lines.length || block ? lines : named;
  }

  /** A line that is neither header nor quotes: a title, a footer, or a line whose expiry cannot be read. */
  private passOver(r: number, block?: Block): string | undefined {
    const { rows, column, turned } = this.axis;
    const label = rows[r][column] ?? '';
    const figures = block?.roles.filter((role, c) => role && parseFigure(rows[r][c] ?? '')).length ?? 0;
    if (figures && (isGap(label) || /^\d/.test(label)))
      throw new InputError(
        `At ${this.place(r, column)}, ${JSON.stringify(label.slice(0, 40))} is not a tenor or a date.`,
      );
    this.reading.doubtful ||= figures > 1;
    if (!turned) return this.reading.scanTitle(rows[r], r);
    this.reading.ignored.add(`The column at ${this.place(r, column)}, which has no expiry.`);
    return findPair(rows[r].join(' '));
  }

  private openBlock(lines: number[], first: number): Block {
    const { reading } = this;
    const { rows, column, bare, turned } = this.axis;
    const width = Math.min(MOST_COLUMNS, largest([...lines, first].map((line) => rows[line].length)));
    const isTitle = (c: number): boolean => turned && c < column;
    for (const c of range(column).filter(isTitle))
      reading.scanTitle(
        rows.map((row) => row[c]),
        c,
      );
    const headers = joinHeaders(
      lines.map((line) => rows[line].map((cell, c) => (isTitle(c) || c === column ? '' : cell))),
      width,
      reading.options.roles,
    );
    const corner = lines.map((line) => rows[line][column] ?? '').join(' ');
    const find = (subject: string, holds: (cell: string) => unknown): number =>
      headers.findIndex(
        (header, c) => c !== column && meaningOf(header).subject === subject && holds(rows[first][c] ?? ''),
      );
    const extras = {
      date: find('expiry', findDate),
      delivery: find('delivery', findDate),
      pair: rows[first].findIndex((cell, c) => !isTitle(c) && cell.length < 9 && findPair(cell)),
    };
    const [spot, valuation] = [find('spot', parseFigure), find('valuation', findDate)];
    if (spot >= 0) reading.found.spot ??= reading.figure(rows[first][spot], this.place(first, spot))?.value;
    if (valuation >= 0) reading.found.date ??= reading.date(rows[first][valuation], this.place(first, valuation));
    const taken = [column, spot, valuation, ...Object.values(extras)];
    const roles = matrixRoles(headers, corner, taken, reading);
    const values = rows.slice(first).flatMap((row) => parseFigure(row[column] ?? '', reading.mark)?.value ?? []);
    reading.columns = range(width)
      .filter((c) => !taken.includes(c) && !isTitle(c) && (headers[c] || rows[first][c]))
      .map((index) => {
        const role = roles[index];
        const name = role ? [role.key, role.level, role.side].filter((part) => part !== undefined).join(' ') : 'ignore';
        const [header, sample = ''] = [headers[index], rows[first][index]];
        if (!role)
          reading.ignored.add(
            `The ${turned ? 'line' : 'column'} ${header ? JSON.stringify(header.slice(0, 40)) : `at ${this.place(first, index)}, which has no header`}.`,
          );
        reading.doubtful ||= !role && !!parseFigure(sample) && !meaningOf(header).subject && !(index === 0 && !header);
        return { index, header, role: name, sample };
      });
    if (!roles.some((role) => role && /^(?:atm|strike|moneyness|rr|bf|\d)/.test(role.key))) {
      throw new InputError(
        `No header before ${this.place(first, column)} says what the numbers are: name each column, such as ATM, 25RR, 25BF, 25P or a strike.`,
      );
    }
    return { headers, roles, extras, unit: bare ? bareUnit(corner, values, reading) : undefined };
  }

  private readLine(row: string[], r: number, { roles, extras, unit = 'Y' }: Block, blockPair?: string): void {
    const { reading } = this;
    const { column } = this.axis;
    const dateAt = (c: number): string | undefined =>
      c < 0 ? undefined : reading.date(row[c] ?? '', this.place(r, c));
    const count = this.axis.bare ? (reading.figure(row[column], this.place(r, column))?.value ?? 0) : 0;
    const own: When = readTenor(row[column]) ?? dateAt(column) ?? serialDate(count) ?? whenOf(count, unit);
    // Dates beside the tenors are exact, but they need a valuation date.
    const dated = (extras.date >= 0 || extras.delivery >= 0) && reading.neededDate() !== undefined;
    if (!dated && extras.date >= 0)
      reading.ignored.add('The expiry dates, as there is no valuation date; the tenors are used.');
    const when = (dated && dateAt(extras.date)) || own;
    const delivery = dated ? dateAt(extras.delivery) : undefined;
    const pair = findPair(row[extras.pair] ?? '') ?? blockPair;
    const extra = row.findIndex((cell, c) => c >= roles.length && parseFigure(cell));
    if (extra >= 0)
      throw new InputError(
        `At ${this.place(r, extra)}, there is a number beyond the last header; a separator or a decimal comma may have split a cell.`,
      );
    roles.forEach((role, c) => {
      const figure = role && reading.figure(row[c], this.place(r, c));
      if (role && figure) reading.entries.push({ ...figure, ...role, when, delivery, pair, place: this.place(r, c) });
      else if (role) reading.drop('cell', 'with no number');
    });
  }
}

export function readMatrix(rows: string[][], reading: Reading): void {
  const axis = findAxis(rows, reading);
  reading.layout = `a matrix with expiries ${axis.turned ? 'across' : 'down'}`;
  new MatrixReader(axis, reading).read();
}
