// One quote a line.
import { InputError } from '../../format/errors.ts';
import type { When } from '../../format/when.ts';
import { Question } from '../options.ts';
import type { Entry, Reading } from '../reading.ts';
import { endsBySpot, findDate, isDate, readTenor, serialDate, swapTenor, whenOf } from '../words/expiries.ts';
import { type Instrument, isCode, isForward, readCode, readInstrument } from '../words/instruments.ts';
import { isGap, parseFigure } from '../words/numbers.ts';
import { findPair, type Meaning, meaningOf, quoteKey } from '../words/vocabulary.ts';
import { type Layout, scoreOf } from './layout.ts';
import { noteMoneyness } from './matrix/levels.ts';
import { hasNumber, kindOf, sampleOf, shareOf } from './profile.ts';
import { HEADER_CELLS, HEADER_LINES } from './reach.ts';

/** A line with more cells than this is not tried as one quote. */
const MOST_FIELDS = 30;
/** With no vendor's codes, over this share of the lines must name an instrument. */
const LEAST_NAMED_SHARE = 1 / 3;
/** The most that names with no expiry score: under the 0.5 of any layout that finds its header, over a matrix's last resort. */
const WITHOUT_EXPIRIES = 0.3;

interface Header {
  line: number;
  cells: string[];
  meanings: Meaning[];
  /** The columns that may hold the expiry, and the one that holds the moneyness or −1. */
  expiries: number[];
  moneyness: number;
  /** The expiry of lines that name none. */
  given?: When;
}

interface ValueColumn {
  column: number;
  side?: Entry['side'];
  /** What the column holds, where its header overrules the line's name. */
  key?: string;
}

const isWordy = (row: string[]): boolean => row.filter(Boolean).length > 1 && !row.some((cell) => parseFigure(cell));

function findHeader(rows: string[][], reading: Reading): Header {
  const { roles = {} } = reading.options;
  const namesValues = ({ side, isVol, isPrice, isDelta, subject }: Meaning): unknown =>
    side ?? (isVol || isPrice || isDelta || subject === 'expiry' || isForward(subject));
  const line = rows
    .slice(0, HEADER_LINES)
    .findLastIndex(
      (row, r) =>
        row.length < HEADER_CELLS &&
        isWordy(row) &&
        row.map(meaningOf).some(namesValues) &&
        !rows.slice(0, r + 1).some(isQuoteLine),
    );
  const cells = rows[line] ?? [];
  const lines = sampleOf(rows.slice(line + 1));
  // A column of names may be headed "VolQuote", so a value's header must have numbers under it.
  const meanings = cells.map((cell, c) => {
    const meaning = meaningOf(roles[c] ?? cell);
    return !meaning.subject && ['text', 'date', 'tenor'].includes(kindOf(lines, c)) ? meaningOf('') : meaning;
  });
  // A plain "Date" or "Time" is when the quote was taken.
  const expiries = cells.flatMap((cell, c) =>
    meanings[c].subject === 'expiry' && !/^(?:date|time)$/i.test(cell) ? [c] : [],
  );
  const moneyness = meanings.findIndex(({ subject }) => subject === 'moneyness');
  return { line, cells, meanings, expiries, moneyness, given: reading.givenExpiry() };
}

const isQuoteLine = (row: string[]): boolean =>
  row.length < MOST_FIELDS &&
  (row.some(isCode) || !!readCode(row) || (row.filter(Boolean).length > 1 && row.some((cell) => readTenor(cell))));

/** The expiry in a column of its own: a tenor if there is one, else a date or a count of days or years. */
function statedExpiry(
  row: string[],
  { expiries, meanings }: Header,
  date: (cell: string) => string | undefined,
): When | undefined {
  const counted = (c: number): When | undefined => {
    const count = parseFigure(row[c] ?? '')?.value;
    const unit = meanings[c].timeUnit ?? (Number.isInteger(count) ? undefined : 'Y');
    if (count === undefined || count < 0) return undefined;
    return unit ? whenOf(count, unit) : serialDate(count);
  };
  return [
    ...expiries.map((c) => readTenor(row[c] ?? '')),
    ...expiries.map((c) => date(row[c] ?? '')),
    ...expiries.map(counted),
  ].find((when) => when !== undefined);
}

/** A forward's short dates count from spot, not from today. */
function fromSpot(instrument: Instrument | undefined, term = ''): Instrument | undefined {
  if (!instrument || !isForward(instrument.key)) return instrument;
  return endsBySpot(term) ? undefined : { ...instrument, when: swapTenor(term) ?? instrument.when };
}

/** A line's instrument, from its cells of text. A number under a "delta" or "moneyness" header is part of the name. */
function instrumentOn(
  row: string[],
  header: Header,
  date: (cell: string) => string | undefined,
): Instrument | undefined {
  const when = statedExpiry(row, header, date);
  const names = row.slice(0, MOST_FIELDS).flatMap((cell, c) => {
    if (isGap(cell) || isDate(cell) || /^\d\d?:\d\d/.test(cell) || (when !== undefined && header.expiries.includes(c)))
      return [];
    if (!parseFigure(cell)) return [cell];
    return header.meanings[c]?.isDelta ? [`${cell} delta`] : [];
  });
  const level = parseFigure(row[header.moneyness] ?? '');
  if (when === undefined) return readInstrument(names) ?? readInstrument(names, header.given);
  if (!level) return fromSpot(readInstrument(names, when), row[header.expiries[0]]);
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

/** A line fits if it names an instrument, and has few enough numbers to be one quote or a header to say which it is. */
function score(table: string[][], reading: Reading): number {
  const header = findHeader(table, reading);
  const rows = fillExpiries(table, header);
  const lines = sampleOf(rows).filter((row) => row.length < MOST_FIELDS);
  const hasCodes = lines.some(
    (row) => readCode(row)?.when !== undefined || row.some((cell) => cell.includes('/RATE') && isCode(cell)),
  );
  // Columns headed by quotes' names are a matrix's.
  const headsQuotes = (row: string[]): boolean =>
    isWordy(row) &&
    !row.some((cell) => isDate(cell) || readTenor(cell)) &&
    row.slice(1, MOST_FIELDS).some((cell) => quoteKey(meaningOf(cell)));
  const isHeadedAsMatrix = rows.slice(0, HEADER_LINES).some(headsQuotes);
  if (isHeadedAsMatrix && !hasCodes) return 0;
  const anyDate = (cell: string): string | undefined => findDate(cell) ?? findDate(cell, 'mdy');
  const isNamed = (row: string[]): boolean =>
    row.some(isCode) || instrumentOn(row, header, anyDate)?.when !== undefined;
  const isOneQuote = (row: string[]): boolean =>
    !isHeadedAsMatrix || row.filter((cell) => parseFigure(cell)).length < 3;
  const share = shareOf(lines, (row) => isNamed(row) && isOneQuote(row));
  if (hasCodes || share > LEAST_NAMED_SHARE) return scoreOf(share);
  // Quotes' names with no expiry anywhere: this reader can at least ask for it.
  return WITHOUT_EXPIRIES * shareOf(lines, (row) => lacksOnlyExpiry(row, header));
}

const lacksOnlyExpiry = (row: string[], header: Header): boolean =>
  row.filter((cell) => parseFigure(cell)).length < 4 &&
  instrumentOn(row, { ...header, given: '1M' }, () => undefined)?.when !== undefined;

/** The columns that hold a line's value: those whose header says so or, with no header, its only number or two. */
function valueColumns(row: string[], header: Meaning[], place: string, reading: Reading): ValueColumn[] {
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

/** A forward's line may give its points and its outright side by side, each under its own header. */
function forwardColumns(header: Meaning[]): ValueColumn[] {
  return header.flatMap(({ subject, side }, column) => (isForward(subject) ? [{ column, side, key: subject }] : []));
}

/** The day on which a line's quote was taken. ORE writes it day first. */
function dayOn(row: string[], { meanings, expiries }: Header, place: string, reading: Reading): string | undefined {
  const cell = row.find(
    (text, c) =>
      !expiries.includes(c) && meanings[c]?.subject !== 'delivery' && !/[A-Z]\/[A-Z]/.test(text) && isDate(text),
  );
  return cell && (row.some((text) => /^FX\w*\/RATE/.test(text)) ? findDate(cell, 'dmy') : reading.date(cell, place));
}

function read(table: string[][], reading: Reading): void {
  const header = findHeader(table, reading);
  const rows = fillExpiries(table, header);
  const { meanings } = header;
  const lines: { instrument: Instrument; r: number; date?: string }[] = [];
  if (header.moneyness >= 0) noteMoneyness(header.cells[header.moneyness], reading);
  rows.forEach((row, r) => {
    if (r === header.line || row.every(isGap) || row[0].startsWith('#')) return;
    const place = reading.place(r);
    const instrument = r < header.line ? undefined : instrumentOn(row, header, (cell) => reading.date(cell, place));
    if (instrument) lines.push({ instrument, r, date: dayOn(row, header, place, reading) });
    else if (row.some(isCode)) reading.drop('line', 'whose code is not an FX spot, forward or vol that is read');
    else if (lines.length) {
      reading.ignored.add(`Line ${r + 1}, which names no vol quote: ${JSON.stringify(row.join(' ').slice(0, 50))}.`);
      reading.doubtful ||= row.some((cell) => readTenor(cell));
    } else reading.scanTitle(row, r);
  });
  if (!lines.length && rows.some((row) => row.some(isCode)))
    throw new InputError(
      'Of keys and codes, only those of FX spots, forwards and vols are read, and the file has none.',
    );
  reading.found.isOre = lines.some(({ r }) => rows[r].some((cell) => cell.startsWith('FX_OPTION/')));
  const undated = lines.some(({ instrument }) => instrument.when !== undefined)
    ? -1
    : rows.findIndex((row) => hasNumber(row) && lacksOnlyExpiry(row, header));
  if (undated >= 0)
    throw new Question(
      `At ${reading.place(undated)} the quote has no tenor, nor has any other: state their expiry (--expiry).`,
      'expiry',
    );
  const day = reading.chooseDay(lines.map(({ date }) => date));
  const forwards = forwardColumns(meanings);
  const valuesOn = (r: number, key?: string): ValueColumn[] =>
    isForward(key) && forwards.length ? forwards : valueColumns(rows[r] ?? [], meanings, reading.place(r), reading);
  const spotColumn = meanings.findIndex(({ subject }) => subject === 'spot');
  for (const { instrument, r } of lines.filter(({ date }) => date === undefined || date === day)) {
    const { meaning, when = 0, ...named } = instrument;
    const role = { ...named, ...(meaning && reading.orient(named.key, meaning, named.pair)) };
    if (Math.abs(meaning?.delta ?? 0) > 50)
      reading.doubt('A delta of 75 is taken as 25 on the other side, which is exact only for a plain forward delta.');
    reading.noteSpot(parseFigure(rows[r][spotColumn] ?? '', reading.mark)?.value, named.pair);
    const before = reading.entries.length;
    for (const { column, side, key = role.key } of valuesOn(r, named.key)) {
      const place = reading.place(r, column);
      const figure = reading.figure(rows[r][column], place);
      if (figure)
        reading.add({
          ...figure,
          ...role,
          key,
          when,
          place,
          side: role.side ?? side,
          unit: meanings[column]?.unit ?? role.unit,
        });
    }
    if (reading.entries.length === before) reading.drop('line', 'with no number');
  }
  const sample = rows[lines[0]?.r] ?? [];
  const values = lines.length ? valuesOn(lines[0].r, lines[0].instrument.key) : [];
  reading.columns = [...meanings.keys()]
    .filter(
      (index) =>
        parseFigure(sample[index] ?? '') &&
        !isDate(sample[index]) &&
        !meanings[index].isDelta &&
        index !== header.moneyness &&
        !header.expiries.includes(index),
    )
    .map((index) => {
      const value = values.find(({ column }) => column === index);
      const unused = index === spotColumn ? 'spot' : 'ignore';
      return {
        index,
        header: rows[header.line][index],
        role: value ? (value.key ?? value.side ?? 'mid') : unused,
        sample: sample[index],
      };
    });
  reading.reportUnused([sample]);
}

export const RECORDS: Layout = { name: 'one quote a line', score, read };
