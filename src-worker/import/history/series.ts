// A table's figures, gathered by what they quote.
import { counted, InputError } from '../../format/errors.ts';
import type { When } from '../../format/when.ts';
import { listOf, quoted } from '../options.ts';
import type { Reading } from '../reading.ts';
import { readTenor } from '../words/expiries.ts';
import { type Figure, isGap, parseFigure } from '../words/numbers.ts';
import { readCell } from '../words/quantities.ts';
import { findPair } from '../words/vocabulary.ts';
import { headersOf, type Name, nameOf, titlesOf } from './names.ts';
import { dayReader, type HistoryTable } from './table.ts';

export interface Point extends Figure {
  /** Its line, from zero. */
  row: number;
}

export interface Series extends Name {
  title: string;
  column: number;
  /** The file has it with the other sign. */
  negated?: boolean;
  byDate: Map<string, Point>;
}

const KEPT = ['spot', 'atm', 'rr25', 'bf25', '25C', '25P'];

/** The tenor for quotes that give none: the one asked for, the one that the others share, or a title's. */
function sharedTenor(table: HistoryTable, headers: string[][], reading: Reading): When | undefined {
  const named = new Set(headers.flatMap((each) => nameOf(each, [])?.when ?? []));
  const words = [...titlesOf(table), reading.options.fileName ?? ''].join(' ').split(/[^a-z\d]+/i);
  const titled = new Set(words.flatMap((word) => (/^\d\d?[wmy]$/i.test(word) ? (readTenor(word) ?? []) : [])));
  const tenors = named.size ? named : titled;
  return reading.givenExpiry() ?? (tenors.size === 1 ? [...tenors][0] : undefined);
}

function figureIn(cell: string, reading: Reading): Figure | undefined {
  const figure = parseFigure(cell, reading.mark);
  if (figure) return figure;
  const read = readCell(cell, reading.mark);
  if (read.kind !== 'quantity' || read.size) return undefined;
  if (read.measure === 'bp') return { value: read.value / 100, percent: true };
  if (read.measure === 'vols' || read.measure === 'percent') return { value: read.value, percent: true };
  return read.measure ? undefined : { value: read.value, percent: false };
}

function addPoint(series: Series, date: string, point: Point, reading: Reading): void {
  const earlier = series.byDate.get(date);
  if (earlier && earlier.value !== point.value) {
    const clash = `${quoted(series.title)} is ${point.value} on ${date}, and ${earlier.value} on line ${earlier.row + 1}`;
    throw new InputError(`At ${reading.place(point.row, series.column)}, ${clash}. A history takes one figure a day.`);
  }
  series.byDate.set(date, point);
}

export function readSeries(table: HistoryTable, reading: Reading): Series[] {
  const { rows, start, dateColumns, labelColumns, valueColumns } = table;
  const dayAt = dayReader(table, reading);
  const headers = valueColumns.map((c) => headersOf(table, c));
  const tenor = sharedTenor(table, headers, reading);
  const titled = titlesOf(table).map(findPair).find(Boolean);
  const all = new Map<string, Series>();
  const unused = new Set<string>();
  const untimed = new Set<string>();
  const unread: string[] = [];

  const seriesFor = (above: string[], labels: string[], column: number): Series | undefined => {
    const title = [...labels, ...above.toReversed()].join(' ') || reading.place(0, column).replace(/.*, /, '');
    const own = nameOf(above, labels);
    const name = own ?? (tenor === undefined ? undefined : nameOf(above, labels, tenor));
    if (!name || !KEPT.includes(name.key) || name.side === 'spread') {
      const lacksTenor = !name && KEPT.includes(nameOf(above, labels, '1Y')?.key ?? '');
      (lacksTenor ? untimed : unused).add(quoted(title));
      return undefined;
    }
    if (!own) reading.doubt(`${quoted(title)} has no tenor, and is taken at ${tenor}.`);
    name.pair ??= titled;
    const oriented = name.meaning && reading.orient(name.key, name.meaning, name.pair);
    const key = [column, name.pair, name.when, oriented?.key ?? name.key, name.side].join();
    const series = all.get(key) ?? { ...name, ...oriented, title, column, byDate: new Map() };
    all.set(key, series);
    return series;
  };

  const labelsByLine = rows.map((row) => labelColumns.map((c) => row[c] ?? '').join('\n'));
  valueColumns.forEach((column, index) => {
    const dates = dateColumns.findLast((c) => c < column) ?? dateColumns[0];
    const byLabels = new Map<string, Series | undefined>();
    for (let row = start; row < rows.length; row++) {
      const cell = rows[row][column] ?? '';
      if (isGap(cell)) continue;
      const labels = labelsByLine[row];
      const date = dayAt(row, dates);
      const figure = figureIn(cell, reading);
      if (!date && !figure) continue;
      if (!byLabels.has(labels))
        byLabels.set(labels, seriesFor(headers[index], labels.split('\n').filter(Boolean), column));
      const series = byLabels.get(labels);
      if (!series) continue;
      if (!date) reading.drop('figure', 'with no date');
      else if (figure) addPoint(series, date, { value: figure.value, percent: figure.percent, row }, reading);
      else unread.push(`${quoted(cell)} at ${reading.place(row, column)}`);
    }
  });
  for (const column of table.otherColumns.filter((c) => rows[start - 1]?.[c])) {
    const above = headersOf(table, column);
    if (KEPT.includes(nameOf(above, [], tenor)?.key ?? ''))
      reading.ignored.add(`${quoted(above.toReversed().join(' '))}, which holds few figures or none.`);
  }
  if (untimed.size) reading.ignored.add(`${listOf([...untimed], 6)}, for want of a tenor: write one, as in "3M ATM".`);
  if (unused.size) reading.ignored.add(`${listOf([...unused], 6)}. A history keeps spot, ATM and 25-delta quotes.`);
  if (unread.length) reading.ignored.add(`${counted(unread.length, 'cell')} with no number, the first ${unread[0]}.`);
  return [...all.values()].filter(({ byDate }) => byDate.size);
}
