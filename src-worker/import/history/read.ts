// A history of spots and vols, from text or a workbook as a desk keeps it.
import { InputError, type Warning } from '../../format/errors.ts';
import type { History } from '../../workspace/history-schema.ts';
import { checkFileSize } from '../../workspace/parse.ts';
import { checkText } from '../import.ts';
import { type ImportOptions, listOf, quoted } from '../options.ts';
import { Reading } from '../reading.ts';
import { readSpotHistory } from '../spot-history.ts';
import { looksLikeJson, readJson } from '../table/json.ts';
import { splitText } from '../table/split.ts';
import { readWorkbook, type Sheet } from '../table/workbook.ts';
import { decodeText, isWorkbook } from '../text.ts';
import { tidy } from '../words/numbers.ts';
import { assemble } from './assemble.ts';
import { titlesOf } from './names.ts';
import { choosePair } from './pair.ts';
import { readSeries, type Series } from './series.ts';
import { findTable, type HistoryTable } from './table.ts';

export type HistoryOptions = Pick<
  ImportOptions,
  'underlying' | 'fileName' | 'dateOrder' | 'decimal' | 'units' | 'sheet' | 'expiry'
>;

export interface HistoryReading {
  history: History;
  warnings: Warning[];
}

/** The lines that settle the decimal mark. */
const SAMPLE_LINES = 300;

/** Several sheets, such as one for spot and one for each tenor, make one history. A sheet's name heads its columns. */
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
  const history = assemble(choosePair(series, tables.flatMap(titlesOf), reading), reading);
  const notes = [...reading.assumed, ...reading.ignoredNotes.map((note) => `Left out of the history: ${note}`)];
  return {
    history: JSON.parse(JSON.stringify(history)) as History,
    warnings: notes.map((message) => ({ code: 'assumed', message })),
  };
}

function readSheets(sheets: Sheet[], options: HistoryOptions): HistoryReading {
  const chosen = sheets.filter(({ name, hidden }) => (options.sheet === undefined ? !hidden : name === options.sheet));
  if (!chosen.length) {
    const names = listOf(sheets.map(({ name }) => name));
    throw new InputError(`The workbook has no sheet ${quoted(options.sheet ?? '')}; its sheets are ${names}.`);
  }
  const tables = chosen.flatMap(({ name, rows }) => {
    const table = findTable(rows.map((row) => row.map(tidy)));
    return table ? [{ ...table, sheet: name }] : [];
  });
  if (!tables.length) throw new InputError('No sheet of the workbook has a column of dates with figures beside it.');
  return readTables(tables, options);
}

/** With no dates, it can only be a list of spots. */
function readList(text: string, { underlying }: HistoryOptions): HistoryReading {
  const { spots, warnings } = readSpotHistory(text);
  const undated = 'The history has no dates, so it is taken as one spot a business day, oldest first.';
  return {
    history: { ...(underlying && { underlying }), spot: spots },
    warnings: [{ code: 'assumed', message: undated }, ...warnings],
  };
}

function rowsOf(text: string): string[][] {
  if (looksLikeJson(text)) return readJson(text).rows;
  checkText(text);
  return splitText(text);
}

/** `underlying` picks one pair from several. A history of its inverse is turned over, and one of another is refused. */
export async function readHistory(input: string | Uint8Array, options: HistoryOptions = {}): Promise<HistoryReading> {
  checkFileSize(input.length);
  if (typeof input !== 'string' && isWorkbook(input)) return readSheets(await readWorkbook(input), options);
  const text = typeof input === 'string' ? input : decodeText(input).text;
  const table = findTable(rowsOf(text));
  return table ? readTables([table], options) : readList(text, options);
}
