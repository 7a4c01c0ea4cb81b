// A history, as a terminal downloads it: a column for each instrument and a line for each day.
import { isDate } from '../words/expiries.ts';
import { type Instrument, readInstrument } from '../words/instruments.ts';
import { isGap, parseFigure } from '../words/numbers.ts';
import type { Reading } from '../reading.ts';
import { meaningOf } from '../words/vocabulary.ts';

const instrumentOf = (cell: string): Instrument | undefined => (cell.length < 60 ? readInstrument([cell]) : undefined);

/** The line that names several instruments, each with its own tenor, or −1. */
export const findSeriesHeader = (rows: string[][]): number =>
  rows.slice(0, 12).findIndex((row) => {
    const cells = row.slice(0, 100);
    const names = cells
      .map(instrumentOf)
      .flatMap((own) => (own?.when === undefined ? [] : `${own.when} ${own.key} ${own.pair}`));
    return new Set(names).size > 1 && !cells.some((cell) => parseFigure(cell));
  });

export function readSeries(rows: string[][], headerLine: number, reading: Reading): void {
  const headers = rows[headerLine];
  const instruments = headers.map((header, c) =>
    reading.options.roles?.[c] === 'ignore' ? undefined : instrumentOf(header),
  );
  const lines = rows.flatMap((row, r) => {
    if (r < headerLine) reading.scanTitle(row, r);
    if (r <= headerLine || !instruments.some((own, c) => own && parseFigure(row[c] ?? ''))) return [];
    return { r, date: reading.date(row.find((cell) => isDate(cell)) ?? '', reading.place(r)) };
  });
  const day = reading.chooseDay(lines.map(({ date }) => date));
  const fields = lines[0]?.r > headerLine + 1 ? rows[lines[0].r - 1] : [];
  reading.layout = 'one quote a column';
  for (const { r } of lines.filter(({ date }) => date === day)) {
    instruments.forEach((instrument, c) => {
      const place = reading.place(r, c);
      if (!instrument) {
        if (!isGap(rows[r][c] ?? '') && !isDate(rows[r][c]))
          reading.ignored.add(`The column ${JSON.stringify(headers[c].slice(0, 40))}.`);
        return;
      }
      const { meaning, when = 0, ...named } = instrument;
      const figure = reading.figure(rows[r][c], place);
      if (!figure) return reading.drop('cell', 'with no number');
      const side = named.side ?? meaningOf(fields[c] ?? '').side;
      reading.add({
        ...figure,
        ...named,
        ...(meaning && reading.orient(named.key, meaning, named.pair)),
        side,
        when,
        place,
      });
    });
  }
}
