// One quote a line.
import { InputError } from '../../workspace/errors.ts';
import type { When } from '../../workspace/when.ts';
import { findDate, isDate, readTenor, serialDate, whenOf } from '../words/expiries.ts';
import { type Instrument, readCode, readInstrument } from '../words/instruments.ts';
import { noteMoneyness } from './matrix-columns.ts';
import { isGap, parseFigure } from '../words/numbers.ts';
import type { Entry, Reading } from '../reading.ts';
import { findPair, type Meaning, meaningOf, quoteKey } from '../words/vocabulary.ts';

interface Header {
  line: number;
  cells: string[];
  meanings: Meaning[];
  /** The columns that may hold the expiry, and the one that holds the moneyness or −1. */
  expiries: number[];
  moneyness: number;
}

const isWordy = (row: string[]): boolean => row.filter(Boolean).length > 1 && !row.some((cell) => parseFigure(cell));

function findHeader(rows: string[][], roles: Record<number, string> = {}): Header {
  const namesValues = ({ side, isVol, isPrice, isDelta, subject }: Meaning): unknown =>
    side ?? (isVol || isPrice || isDelta || subject === 'expiry');
  const line = rows
    .slice(0, 12)
    .findLastIndex(
      (row, r) =>
        row.length < 100 &&
        isWordy(row) &&
        row.map(meaningOf).some(namesValues) &&
        !rows.slice(0, r + 1).some(isQuoteLine),
    );
  const cells = rows[line] ?? [];
  const meanings = cells.map((cell, c) => meaningOf(roles[c] ?? cell));
  // A plain "Date" or "Time" is when the quote was taken.
  const expiries = cells.flatMap((cell, c) =>
    meanings[c].subject === 'expiry' && !/^(?:date|time)$/i.test(cell) ? [c] : [],
  );
  return { line, cells, meanings, expiries, moneyness: meanings.findIndex(({ subject }) => subject === 'moneyness') };
}

const isQuoteLine = (row: string[]): boolean =>
  row.length < 30 && (!!readCode(row) || (row.filter(Boolean).length > 1 && row.some((cell) => readTenor(cell))));

/** The expiry in a column of its own: a tenor if there is one, else a date or a count of days or years. */
function statedExpiry(
  row: string[],
  { expiries, meanings }: Header,
  date: (cell: string) => string | undefined,
): When | undefined {
  const counted = (c: number): When | undefined => {
    const count = parseFigure(row[c] ?? '')?.value;
    const unit = meanings[c].timeUnit ?? (Number.isInteger(count) ? undefined : 'Y');
    return count === undefined || count < 0 ? undefined : unit ? whenOf(count, unit) : serialDate(count);
  };
  return [
    ...expiries.map((c) => readTenor(row[c] ?? '')),
    ...expiries.map((c) => date(row[c] ?? '')),
    ...expiries.map(counted),
  ].find((when) => when !== undefined);
}

/** A line's instrument, from its cells of text. A number under a "delta" or "moneyness" header is part of the name. */
function instrumentOn(
  row: string[],
  header: Header,
  date: (cell: string) => string | undefined,
): Instrument | undefined {
  const when = statedExpiry(row, header, date);
  const names = row.slice(0, 30).flatMap((cell, c) => {
    if (isGap(cell) || isDate(cell) || /^\d\d?:\d\d/.test(cell) || (when !== undefined && header.expiries.includes(c)))
      return [];
    return !parseFigure(cell) ? [cell] : header.meanings[c]?.isDelta ? [`${cell} delta`] : [];
  });
  const level = parseFigure(row[header.moneyness] ?? '');
  if (!level || when === undefined) return readInstrument(names, when);
  const share = level.value / (level.percent || level.value > 5 ? 100 : 1);
  return { key: 'moneyness', level: share, when, pair: findPair(names.join(' ')) };
}

/** An expiry merged over its quotes is written only beside the first. */
function fillExpiries(rows: string[][], { line, expiries: [column] }: Header): string[][] {
  let label = '';
  return rows.map((row, r) => {
    if (r <= line || !(column < row.length) || !row.some((cell) => parseFigure(cell))) return row;
    label = row[column] || label;
    return row[column] || row.some((cell) => /spot/i.test(cell)) ? row : row.with(column, label);
  });
}

export function looksLikeRecords(table: string[][]): boolean {
  const header = findHeader(table);
  const rows = fillExpiries(table.slice(0, 5000), header);
  const sample = rows.filter((row) => row.length < 30 && row.some((cell) => parseFigure(cell)));
  if (sample.some((row) => readCode(row)?.when !== undefined)) return true;
  // Columns headed by quotes' names are a matrix's.
  const headsQuotes = (row: string[]): boolean =>
    isWordy(row) &&
    !row.some((cell) => isDate(cell) || readTenor(cell)) &&
    row.slice(1, 30).some((cell) => quoteKey(meaningOf(cell)));
  if (rows.slice(0, 12).some(headsQuotes)) return false;
  const isNamed = (row: string[]): boolean =>
    instrumentOn(row, header, (cell) => findDate(cell) ?? findDate(cell, 'mdy'))?.when !== undefined;
  return sample.slice(0, 300).filter(isNamed).length > Math.min(300, sample.length) / 3;
}

/** The columns that hold a line's value: those whose header says so or, with no header, its only number or two. */
function valueColumns(
  row: string[],
  header: Meaning[],
  place: string,
  reading: Reading,
): { column: number; side?: Entry['side'] }[] {
  const headed = header.flatMap((meaning, column) =>
    (!meaning.subject || meaning.subject === 'rate') &&
    !meaning.isDelta &&
    (meaning.side ?? (meaning.isVol || meaning.isPrice))
      ? [{ column, side: meaning.side }]
      : [],
  );
  if (headed.length) return headed;
  const numeric = row.flatMap((cell, column) =>
    parseFigure(cell) &&
    !isDate(cell) &&
    !header[column]?.isDelta &&
    !/^(?:expiry|moneyness|noise|strike)$/.test(header[column]?.subject ?? '')
      ? [column]
      : [],
  );
  if (numeric.length > 2)
    throw new InputError(
      `At ${place} there are ${numeric.length} numbers and no header to say which is the quote: head them "bid", "ask" or "mid".`,
    );
  if (numeric.length < 2) return numeric.map((column) => ({ column }));
  reading.doubt('The two numbers on each line are taken as bid and ask.');
  return numeric.map((column, k) => ({ column, side: k ? 'ask' : 'bid' }));
}

/** The day on which a line's quote was taken. ORE writes it day first. */
function dayOn(row: string[], { meanings, expiries }: Header, place: string, reading: Reading): string | undefined {
  const cell = row.find(
    (text, c) =>
      !expiries.includes(c) && meanings[c]?.subject !== 'delivery' && !/[A-Z]\/[A-Z]/.test(text) && isDate(text),
  );
  return cell && (row.some((text) => /^FX\w*\/RATE/.test(text)) ? findDate(cell, 'dmy') : reading.date(cell, place));
}

export function readRecords(table: string[][], reading: Reading): void {
  const header = findHeader(table, reading.options.roles);
  const rows = fillExpiries(table, header);
  const { meanings } = header;
  const lines: { instrument: Instrument; r: number; date?: string }[] = [];
  reading.layout = 'one quote a line';
  if (header.moneyness >= 0) noteMoneyness(header.cells[header.moneyness], reading);
  rows.forEach((row, r) => {
    if (r === header.line || row.every(isGap) || row[0].startsWith('#')) return;
    const place = reading.place(r);
    const instrument = r < header.line ? undefined : instrumentOn(row, header, (cell) => reading.date(cell, place));
    if (instrument) lines.push({ instrument, r, date: dayOn(row, header, place, reading) });
    else if (lines.length || row.some((cell) => cell.includes('/RATE'))) {
      reading.ignored.add(`Line ${r + 1}, which names no vol quote: ${JSON.stringify(row.join(' ').slice(0, 50))}.`);
      reading.doubtful ||= row.some((cell) => readTenor(cell));
    } else reading.scanTitle(row, r);
  });
  const day = reading.chooseDay(lines.map(({ date }) => date));
  const spotColumn = meanings.findIndex(({ subject }) => subject === 'spot');
  for (const { instrument, r } of lines.filter(({ date }) => date === undefined || date === day)) {
    const { meaning, when = 0, ...named } = instrument;
    const role = { ...named, ...(meaning && reading.orient(named.key, meaning, named.pair)) };
    if (Math.abs(meaning?.delta ?? 0) > 50)
      reading.doubt('A delta of 75 is taken as 25 on the other side, which is exact only for a plain forward delta.');
    reading.noteSpot(parseFigure(rows[r][spotColumn] ?? '', reading.mark)?.value, named.pair);
    const before = reading.entries.length;
    for (const { column, side } of valueColumns(rows[r], meanings, reading.place(r), reading)) {
      const place = reading.place(r, column);
      const figure = reading.figure(rows[r][column], place);
      if (figure)
        reading.add({
          ...figure,
          ...role,
          when,
          place,
          side: role.side ?? side,
          unit: meanings[column]?.unit ?? role.unit,
        });
    }
    if (reading.entries.length === before) reading.drop('line', 'with no number');
  }
  const sample = rows[lines[0]?.r] ?? [];
  const values = valueColumns(sample, meanings, reading.place(lines[0]?.r ?? 0), reading);
  reading.columns = [...meanings.keys()]
    .filter(
      (index) =>
        parseFigure(sample[index] ?? '') &&
        !meanings[index].isDelta &&
        index !== header.moneyness &&
        !header.expiries.includes(index),
    )
    .map((index) => {
      const value = values.find(({ column }) => column === index);
      return {
        index,
        header: rows[header.line][index],
        role: value ? (value.side ?? 'mid') : 'ignore',
        sample: sample[index],
      };
    });
}
