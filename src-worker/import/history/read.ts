// A history of spots and vols, from text or a workbook as a desk keeps it.
import { InputError, type Warning } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import { columnsOf, spacingOf } from '../../workspace/history.ts';
import type { History } from '../../workspace/history-schema.ts';
import { checkFileSize } from '../../workspace/parse.ts';
import { checkText } from '../import.ts';
import { compact } from '../market/identity.ts';
import { type ImportOptions, listOf, quoted } from '../options.ts';
import { Reading } from '../reading.ts';
import { readSpotHistory } from '../spot-history.ts';
import { looksLikeJson, readJson } from '../table/json.ts';
import { splitText } from '../table/split.ts';
import { readWorkbook, type Sheet } from '../table/workbook.ts';
import { decodeText, isWorkbook } from '../text.ts';
import { tidy } from '../words/numbers.ts';
import { findPair } from '../words/vocabulary.ts';
import { assemble } from './assemble.ts';
import { choosePair } from './pair.ts';
import { readSeries, type Series } from './series.ts';
import { findTable, findUndatedTable, type HistoryTable } from './table.ts';

export type HistoryOptions = Pick<
  ImportOptions,
  'underlying' | 'fileName' | 'dateOrder' | 'decimal' | 'units' | 'sheet' | 'expiry'
>;

export interface HistoryReading {
  history: History;
  warnings: Warning[];
}

const UNDATED = 'No dates were found, so each figure is taken as one business day’s, oldest first.';
/** The lines that settle the decimal mark. */
const SAMPLE_LINES = 300;
/** A table with fewer dates is a few days' quotes, unless it is said to be a history. */
const LEAST_DAYS = 5;
/** Levels further apart than a week are a curve or a strip of futures. */
const WIDEST_SPACING = 8;

/** Several sheets, such as one for spot and one for each tenor, make one history. */
function readTables(tables: HistoryTable[], options: HistoryOptions): HistoryReading {
  const reading = new Reading(
    tables.flatMap(({ rows, start }) => rows.slice(start, start + SAMPLE_LINES)),
    options,
  );
  const series: Series[] = tables.flatMap((table) => readSeries(table, reading));
  if (!series.length) {
    const left = reading.ignoredNotes.map((note) => ` Left out: ${note}`).join('');
    throw new InputError(`No column of the history is headed as a spot or a vol, such as "Spot" or "3M 25RR".${left}`);
  }
  const history = assemble(choosePair(series, reading), reading);
  if (!tables[0].dateColumns.length) {
    history.dates = undefined;
    reading.doubt(UNDATED);
  }
  const notes = [...reading.assumed, ...reading.ignoredNotes.map((note) => `Left out of the history: ${note}`)];
  return {
    history: JSON.parse(JSON.stringify(history)) as History,
    warnings: notes.map((message) => ({ code: 'assumed', message })),
  };
}

function tablesOfSheets(sheets: Sheet[], options: HistoryOptions): HistoryTable[] {
  const chosen = sheets.filter(({ name, hidden }) => (options.sheet === undefined ? !hidden : name === options.sheet));
  if (!chosen.length) {
    const names = listOf(sheets.map(({ name }) => name));
    throw new InputError(`The workbook has no sheet ${quoted(options.sheet ?? '')}; its sheets are ${names}.`);
  }
  return chosen.flatMap(({ name, rows }) => {
    const table = findTable(rows.map((row) => row.map(tidy)));
    return table ? [{ ...table, sheet: name }] : [];
  });
}

function rowsOf(text: string): string[][] {
  if (looksLikeJson(text)) return readJson(text).rows;
  checkText(text);
  return splitText(text);
}

/** The tables of days, and the text where it is not a workbook. */
async function open(
  input: string | Uint8Array,
  options: HistoryOptions,
): Promise<{ tables: HistoryTable[]; text?: string }> {
  checkFileSize(input.length);
  if (typeof input !== 'string' && isWorkbook(input))
    return { tables: tablesOfSheets(await readWorkbook(input), options) };
  const text = typeof input === 'string' ? input : decodeText(input).text;
  const rows = rowsOf(text);
  const table = findTable(rows) ?? findUndatedTable(rows);
  return { tables: table ? [table] : [], text };
}

/** With no dates and no headers of vols, it can only be a list of spots. */
function readList(text: string, { underlying }: HistoryOptions): HistoryReading {
  const named = findPair(text.slice(0, text.indexOf('\n') + 1));
  if (named && underlying && named !== compact(underlying))
    throw new InputError(`The history is of ${named}, and the market is ${underlying}.`);
  const { spots, warnings } = readSpotHistory(text);
  if (spots.length > LIMITS.historyDays)
    throw new InputError(`The history has ${spots.length} days, past the limit of ${LIMITS.historyDays}.`);
  const name = underlying ?? named;
  return {
    history: { ...(name && { underlying: name }), spot: spots },
    warnings: [{ code: 'assumed', message: UNDATED }, ...warnings],
  };
}

/** `underlying` picks one pair from several. A history of its inverse is turned over, and one of another is refused. */
export async function readHistory(input: string | Uint8Array, options: HistoryOptions = {}): Promise<HistoryReading> {
  const { tables, text } = await open(input, options);
  if (tables.length) return readTables(tables, options);
  if (text === undefined)
    throw new InputError('No sheet of the workbook has a column of dates with figures beside it.');
  return readList(text, options);
}

const hasManyDays = ({ rows, start, dateColumns }: HistoryTable): boolean =>
  new Set(rows.slice(start).map((row) => row[dateColumns[0]])).size >= LEAST_DAYS;

function isSurelyHistory(history: History): boolean {
  const { dates = [], tenors } = history;
  const moves = columnsOf(history).some(({ values }) => new Set(values.filter((value) => value !== null)).size > 1);
  return dates.length >= LEAST_DAYS && moves && (!!tenors || spacingOf(dates) <= WIDEST_SPACING);
}

/** For a table that may be anything. Nothing, unless it has a line for each of many days. */
export async function findHistory(
  input: string | Uint8Array,
  options: HistoryOptions,
): Promise<HistoryReading | { problem: string } | undefined> {
  // Whatever cannot be opened is reported by the importer of quotes.
  const { tables } = await open(input, options).catch(() => ({ tables: [] }));
  const dated = tables.filter(hasManyDays);
  if (!dated.length) return undefined;
  try {
    const reading = readTables(dated, options);
    return isSurelyHistory(reading.history) ? reading : undefined;
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}
