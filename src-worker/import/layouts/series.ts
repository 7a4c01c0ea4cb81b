// A history, as a terminal downloads it: a column for each instrument and a line for each day.
import type { When } from '../../format/when.ts';
import { Question } from '../options.ts';
import type { Reading } from '../reading.ts';
import { isDate } from '../words/expiries.ts';
import { type Instrument, readInstrument } from '../words/instruments.ts';
import { parseFigure } from '../words/numbers.ts';
import { meaningOf } from '../words/vocabulary.ts';
import { type Layout, scoreOf } from './layout.ts';
import { countedDate, hasNumber, sampleOf, shareOf } from './profile.ts';
import { HEADER_CELLS, HEADER_LINES, LONGEST_INSTRUMENT } from './reach.ts';

const instrumentOf = (cell: string, when?: When): Instrument | undefined =>
  cell.length < LONGEST_INSTRUMENT ? (readInstrument([cell]) ?? readInstrument([cell], when)) : undefined;

/** The line that names several instruments, each with its own tenor or the given one, or −1. */
function findHeader(rows: string[][], reading: Reading): number {
  const when = reading.givenExpiry();
  return rows.slice(0, HEADER_LINES).findIndex((row) => {
    const cells = row.slice(0, HEADER_CELLS);
    const names = cells
      .map((cell) => instrumentOf(cell, when))
      .flatMap((instrument) =>
        instrument?.when === undefined ? [] : `${instrument.when} ${instrument.key} ${instrument.pair}`,
      );
    return new Set(names).size > 1 && !hasNumber(cells);
  });
}

/** A header with no tenor, such as "ATM" beside "RR25D3M", takes the one tenor that the others share. */
function instrumentsOf(headers: string[], reading: Reading): (Instrument | undefined)[] {
  const tenors = [...new Set(headers.flatMap((header) => instrumentOf(header)?.when ?? []))];
  const given = reading.givenExpiry();
  const shared = given ?? (tenors.length === 1 ? tenors[0] : undefined);
  return headers.map((header) => {
    const named = instrumentOf(header);
    const completed = named ?? instrumentOf(header, shared);
    if (completed && !named && given === undefined)
      reading.doubt(`${JSON.stringify(header)} has no tenor, and is taken at ${shared} like the other columns.`);
    return completed;
  });
}

function read(rows: string[][], reading: Reading): void {
  const headerLine = findHeader(rows, reading);
  if (headerLine < 0)
    throw new Question('A history needs a tenor in each header, or one for them all (--expiry).', 'expiry');
  const headers = rows[headerLine].map((header, c) => reading.options.roles?.[c] ?? header);
  const instruments = instrumentsOf(headers, reading);
  const isDay = (cell: string, c: number): boolean => !instruments[c] && (isDate(cell) || !!countedDate(cell));
  const lines = rows.flatMap((row, r) => {
    const isQuotes = r > headerLine && instruments.some((instrument, c) => instrument && parseFigure(row[c] ?? ''));
    if (r < headerLine) reading.scanTitle(row, r);
    else if (!isQuotes && hasNumber(row)) reading.drop('line', 'with no quote');
    const day = row.find(isDay) ?? '';
    return isQuotes ? [{ r, date: reading.date(day, reading.place(r)) ?? countedDate(day) }] : [];
  });
  const day = reading.chooseDay(lines.map(({ date }) => date));
  const fields = lines[0]?.r > headerLine + 1 ? rows[lines[0].r - 1] : [];
  const chosen = lines.filter(({ date }) => date === day);
  reading.columns = (rows[chosen[0]?.r] ?? []).map((sample, index) => {
    const instrument = instruments[index];
    const role = instrument ? `${instrument.when ?? ''} ${instrument.key}`.trim() : 'ignore';
    return { index, header: rows[headerLine][index] ?? '', role: isDay(sample, index) ? 'date' : role, sample };
  });
  reading.reportUnused(chosen.map(({ r }) => rows[r]));
  for (const { r } of chosen) {
    instruments.forEach((instrument, c) => {
      if (!instrument) return;
      const place = reading.place(r, c);
      const { meaning, when = 0, ...named } = instrument;
      const figure = reading.figure(rows[r][c], place);
      if (!figure) return reading.drop('cell', 'with no number');
      const side = named.side ?? meaningOf(fields[c] ?? '').side;
      const oriented = meaning && reading.orient(named.key, meaning, named.pair);
      reading.add({ ...figure, ...named, ...oriented, side, when, place });
    });
  }
}

export const SERIES: Layout = {
  name: 'one quote a column',
  read,

  score(rows, reading) {
    const line = findHeader(rows, reading);
    if (line < 0) return 0;
    const instruments = rows[line].map((cell) => instrumentOf(cell, reading.givenExpiry()));
    const fits = (row: string[]): boolean =>
      instruments.some((instrument, c) => instrument && parseFigure(row[c] ?? ''));
    return scoreOf(shareOf(sampleOf(rows.slice(line + 1)), fits));
  },
};
