// A run of a matrix's quote lines under one header.
import { largest, range } from '../../../numerics/arrays.ts';
import { InputError } from '../../../format/errors.ts';
import type { When } from '../../../format/when.ts';
import { findDate, isDate, type TimeUnit } from '../../words/expiries.ts';
import { joinHeaders } from '../headers.ts';
import { type Axis, bareUnit, isWritten, MOST_COLUMNS } from './axis.ts';
import { matrixRoles } from './columns.ts';
import type { Role } from './role.ts';
import { withSidesByValue } from './sides.ts';
import { listOf, quoted } from '../../options.ts';
import { readCode } from '../../words/instruments.ts';
import { parseFigure } from '../../words/numbers.ts';
import type { Reading } from '../../reading.ts';
import { findPair, meaningOf, quoteKey, sideOf } from '../../words/vocabulary.ts';
import { LONGEST_INSTRUMENT } from '../reach.ts';

export interface Block {
  roles: (Role | undefined)[];
  /** The columns that describe each line, or −1. `date` is the expiry's, and `valuation` the day of the quotes. */
  extras: Record<'date' | 'delivery' | 'valuation' | 'spot' | 'pair' | 'side', number>;
  /** The day whose lines are read. */
  day?: string;
  unit?: TimeUnit;
  /** The one expiry of a history, whose lines are days. */
  expiry?: When;
}

/** `body` is the block's lines and all after them. */
function findExtras(
  headers: string[],
  body: string[][],
  column: number,
  isTitle: (c: number) => boolean,
): Block['extras'] {
  const [first] = body;
  const find = (subject: string, holds: (cell: string, c: number) => unknown): number =>
    headers.findIndex((header, c) => c !== column && meaningOf(header).subject === subject && holds(first[c] ?? '', c));
  // A plain "Date" is the day of the quotes if two expiries share it, or if it comes before the only one.
  const isShared = (cell: string, c: number): boolean =>
    /^date$/i.test(headers[c]) &&
    isDate(cell) &&
    (body.some((row) => row[c] === cell && row[column] !== first[column]) ||
      (c < column && !isWritten(body[1]?.[column])));
  return {
    date: find('expiry', (cell, c) => isDate(cell) && !isShared(cell, c)),
    delivery: find('delivery', (cell) => isDate(cell)),
    valuation: Math.max(
      find('valuation', (cell) => isDate(cell)),
      find('expiry', isShared),
    ),
    spot: find('spot', (cell) => parseFigure(cell)),
    pair: first.findIndex((cell, c) => !isTitle(c) && cell.length < 9 && findPair(cell)),
    side: first.findIndex(sideOf),
  };
}

/** Where the columns are only sides, pairs or deltas, the corner or the title names the quote: "25D RR" over "Bid" and "Ask". */
function withQuoteName(headers: string[], names: string[]): string[] {
  const name = names
    .map((text) => text.trim())
    .find((text) => text.length < LONGEST_INSTRUMENT && quoteKey(meaningOf(text)));
  const meanings = headers.map(meaningOf);
  if (!name || meanings.some(quoteKey)) return headers;
  const needsDelta = meaningOf(name).subject !== 'atm' && meaningOf(name).delta === undefined;
  return headers.map((header, c) => {
    const { subject, side, pair, delta } = meanings[c];
    return !subject && (delta === undefined ? (side ?? pair) : needsDelta) ? `${header} ${name}` : header;
  });
}

/** A future's code: its root, its month's letter and its year, as in CLZ25. */
const FUTURE_CODE = /^[A-Z\d]{1,3} ?[FGHJKMNQUVXZ](?:20)?\d\d?(?: (?:Comdty|Index))?$/;

/** Beside futures' codes, or under a title that names futures, a plain price is the future's. A settlement is preferred. */
function withFutures(headers: string[], title: string, first: string[]): string[] {
  const meanings = headers.map(meaningOf);
  const areFutures = meaningOf(title).isFuture || first.some((cell) => FUTURE_CODE.test(cell));
  if (!areFutures || meanings.some((meaning) => meaning.isVol || meaning.isFuture || quoteKey(meaning))) return headers;
  const prices = range(headers.length).filter(
    (c) => !meanings[c].subject && (meanings[c].isPrice || meanings[c].side === 'last' || meanings[c].side === 'mid'),
  );
  const price = prices.find((c) => /settle/i.test(headers[c])) ?? prices[0];
  return headers.map((header, c) => (c === price ? `${header} future` : header));
}

/** Given one expiry for all, dates that are not headed as expiries and are not all to come are the days of a history. */
function historyExpiry(labels: string[], corner: string, reading: Reading): When | undefined {
  const { expiry, date } = reading.options;
  if (!expiry || !isDate(labels[0]) || /expir|matur|tenor/i.test(corner)) return undefined;
  const hasCome = (label: string): boolean => !date || (findDate(label) ?? findDate(label, 'mdy') ?? '~') <= date;
  return labels.some(hasCome) ? reading.givenExpiry() : undefined;
}

/** `lines` are the header's, `first` is the first line of quotes, and `title` the text above the header. */
export function openBlock(
  { rows, column, bare, turned }: Axis,
  { lines, first, title }: { lines: number[]; first: number; title: string },
  place: (r: number, c: number) => string,
  reading: Reading,
): Block {
  const width = Math.min(MOST_COLUMNS, largest((lines.length ? lines : [first]).map((line) => rows[line].length)));
  const isTitle = (c: number): boolean => turned && c < column && !sideOf(rows[first][c]);
  for (const c of range(column).filter(isTitle))
    reading.scanTitle(
      rows.map((row) => row[c]),
      c,
    );
  const corner = lines.map((line) => rows[line][column] ?? '').join(' ');
  const joined = joinHeaders(
    lines.map((line) => rows[line].map((cell, c) => (isTitle(c) || c === column ? '' : cell))),
    width,
    reading.options.roles,
  );
  const headers = withFutures(withQuoteName(joined, [corner, title]), title, rows[first]);
  const body = rows.slice(first);
  const extras = findExtras(headers, body, column, isTitle);
  const labels = body.map((row) => row[column] ?? '');
  const expiry = historyExpiry(labels, corner, reading);
  if (expiry !== undefined) extras.valuation = column;
  const { valuation, spot } = extras;
  const day =
    valuation < 0
      ? undefined
      : reading.chooseDay(body.map((row, k) => reading.date(row[valuation] ?? '', place(first + k, valuation))));
  if (spot >= 0 && valuation < 0) reading.found.spot ??= reading.figure(rows[first][spot], place(first, spot))?.value;
  const taken = [column, ...Object.values(extras)];
  // A column of tickers may be headed by its quote's name too.
  const quoteLines = body.slice(0, 200).filter((row) => bare || isWritten(row[column]));
  const tickers = range(width).filter((c) => readCode([rows[first][c] ?? '']));
  const named = matrixRoles(headers, corner, title, [...taken, ...tickers], reading);
  const roles = withSidesByValue(named, headers, quoteLines, reading);
  reading.columns = range(width)
    .filter((c) => !taken.includes(c) && !isTitle(c) && (headers[c] || rows[first][c]))
    .map((index) => {
      const role = roles[index];
      const name = role ? [role.key, role.level, role.side].filter((part) => part !== undefined).join(' ') : 'ignore';
      const header = headers[index];
      const sample = rows[first][index] ?? '';
      const side = sideOf(header);
      if (!role && side && index < roles.findIndex((other) => other?.side))
        throw new InputError(`The ${side} at ${place(first, index)} has no quote's name above it or to its left.`);
      if (!role)
        reading.ignored.add(
          `The ${turned ? 'line' : 'column'} ${header ? JSON.stringify(header.slice(0, 40)) : `at ${place(first, index)}, which has no header`}.`,
        );
      reading.doubtful ||= !role && !!parseFigure(sample) && !meaningOf(header).subject && !(index === 0 && !header);
      return { index, header, role: name, sample };
    });
  if (!roles.some(Boolean) && reading.holds === 'curves') {
    reading.doubt(`The table from ${place(first, column)} is left out: no header says what its numbers are.`);
  } else if (!roles.some(Boolean)) {
    const names = headers.filter(Boolean).map(quoted);
    const found = names.length ? ` They are headed ${listOf(names)}.` : '';
    const hasRates = headers.some((header) => /\b(?:rates?|swaps?|yield|depo)/i.test(header));
    const advice = hasRates ? ' Head a rate with its currency, as in "USD rate", and swap points as "points".' : '';
    throw new InputError(
      `No header before ${place(first, column)} says what the numbers are: name each column, such as ATM, 25RR, 25BF, 25P or a strike (--roles).${found}${advice}`,
    );
  }
  const counts = (): number[] => body.flatMap((row) => parseFigure(row[column] ?? '', reading.mark)?.value ?? []);
  return { roles, extras, day, expiry, unit: bare ? bareUnit(corner, counts(), reading) : undefined };
}
