// One quote a line.
import { largest } from '../numerics/arrays.ts';
import { InputError } from '../workspace/errors.ts';
import { findDate } from './expiries.ts';
import { type Instrument, readInstrument } from './instruments.ts';
import { isGap, parseFigure } from './numbers.ts';
import type { Entry, Reading } from './reading.ts';
import { type Meaning, meaningOf } from './vocabulary.ts';

const isDate = (cell: string): boolean => (findDate(cell) ?? findDate(cell, 'mdy')) !== undefined && cell.length < 26;

/** A column of deltas. Under "25D" or "Delta RR" stand a matrix's quotes. */
const holdsDeltas = (header?: Meaning): boolean =>
  !!header?.isDelta && header.delta === undefined && header.subject !== 'rr' && header.subject !== 'bf';

/** The cells that name the line's instrument. A number under a "delta" header is part of the name. */
const nameCells = (row: string[], header: Meaning[]): string[] =>
  row.flatMap((cell, c) =>
    isGap(cell) || isDate(cell) || /^\d\d?:\d\d/.test(cell)
      ? []
      : !parseFigure(cell)
        ? [cell]
        : holdsDeltas(header[c])
          ? [`${cell} delta`]
          : [],
  );

function findHeader(rows: string[][]): { line: number; meanings: Meaning[] } {
  const line = rows
    .slice(0, 12)
    .findIndex(
      (row) =>
        row.filter(Boolean).length > 1 &&
        !row.some((cell) => parseFigure(cell)) &&
        row.map(meaningOf).some((m) => m.side ?? (m.isVol || m.isPrice || m.isDelta)),
    );
  return { line, meanings: (rows[line] ?? []).map(meaningOf) };
}

export function looksLikeRecords(rows: string[][]): boolean {
  const { meanings } = findHeader(rows);
  const sample = rows.filter((row) => row.some((cell) => /\d/.test(cell))).slice(0, 5000);
  const named = sample.filter(
    (row) =>
      row.length < 30 &&
      row.some((cell) => parseFigure(cell)) &&
      readInstrument(nameCells(row, meanings))?.when !== undefined,
  );
  return (
    named.length > 0 &&
    (named.length > sample.length / 3 ||
      named.some((row) => /^FX_OPTION|=|curncy/i.test(row.find((cell) => /[a-z]/i.test(cell)) ?? '')))
  );
}

/** The columns that hold a line's value: those whose header says so or, with no header, its only number or two. */
function valueColumns(
  row: string[],
  header: Meaning[],
  place: string,
  reading: Reading,
): { column: number; side?: Entry['side'] }[] {
  const headed = header.flatMap((meaning, column) =>
    meaning.subject !== 'noise' && !meaning.isDelta && (meaning.side ?? (meaning.isVol || meaning.isPrice))
      ? [{ column, side: meaning.side }]
      : [],
  );
  if (headed.length) return headed;
  const numeric = row.flatMap((cell, column) =>
    parseFigure(cell) && !isDate(cell) && !header[column]?.isDelta ? [column] : [],
  );
  if (numeric.length > 2)
    throw new InputError(
      `At ${place} there are ${numeric.length} numbers and no header to say which is the quote: head them "bid", "ask" or "mid".`,
    );
  if (numeric.length < 2) return numeric.map((column) => ({ column }));
  reading.doubt('The two numbers on each line are taken as bid and ask.');
  return numeric.map((column, k) => ({ column, side: k ? 'ask' : 'bid' }));
}

export function readRecords(rows: string[][], reading: Reading): void {
  const header = findHeader(rows);
  const meanings = header.meanings.map((meaning, c) =>
    reading.options.roles?.[c] ? meaningOf(reading.options.roles[c]) : meaning,
  );
  const lines: { instrument: Instrument; r: number; date?: string }[] = [];
  reading.layout = 'one quote a line';
  rows.forEach((row, r) => {
    if (r === header.line || row.every(isGap) || row[0].startsWith('#')) return;
    const instrument = readInstrument(nameCells(row, meanings));
    // ORE writes a line's date day first.
    const dateCell = row.find(isDate);
    const isOre = row.some((cell) => /^FX\w*\/RATE/.test(cell));
    const date =
      instrument && dateCell && (isOre ? findDate(dateCell, 'dmy') : reading.date(dateCell, reading.place(r)));
    if (instrument)
      lines.push({
        instrument,
        r,
        date:
          meanings[row.indexOf(dateCell ?? '')]?.subject === 'expiry' &&
          row.filter(isDate).length === 1 &&
          !/^date$/i.test(rows[header.line][row.indexOf(dateCell ?? '')])
            ? undefined
            : date,
      });
    else if (lines.length || row.some((cell) => cell.includes('/RATE')))
      reading.ignored.add(`Line ${r + 1}, which names no vol quote: ${JSON.stringify(row.join(' ').slice(0, 50))}.`);
    else reading.scanTitle(row, r);
  });
  const dates = [...new Set(lines.flatMap(({ date }) => date ?? []))].sort();
  const day = dates.find((date) => date === reading.options.date) ?? dates.at(-1);
  reading.found.date ??= day;
  if (dates.length > 1) reading.doubt(`The file holds ${dates.length} dates; the quotes of ${day} are taken.`);
  for (const { instrument, r } of lines.filter(({ date }) => date === undefined || date === day)) {
    const { meaning, when = 0, ...role } = instrument;
    if (meaning) reading.noteConventions(meaning);
    const before = reading.entries.length;
    for (const { column, side } of valueColumns(rows[r], meanings, reading.place(r), reading)) {
      const place = reading.place(r, column);
      const figure = reading.figure(rows[r][column], place);
      if (figure)
        reading.entries.push({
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
  reading.columns = Array.from({ length: largest([0, meanings.length]) }, (_, index) => index)
    .filter((index) => parseFigure(sample[index] ?? '') && !meanings[index].isDelta)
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
