// Text or a workbook → cells → a recognised layout → a workspace.
import { InputError } from '../workspace/errors.ts';
import { LIMITS } from '../workspace/limits.ts';
import { checkFileSize } from '../workspace/parse.ts';
import type { Workspace } from '../workspace/schema.ts';
import { assemble } from './market/assemble.ts';
import { findChainHeader } from './layouts/chain-columns.ts';
import { readChain } from './layouts/chain.ts';
import { readMatrix } from './layouts/matrix.ts';
import { tidy } from './words/numbers.ts';
import { type Column, type ImportOptions, Reading } from './reading.ts';
import { looksLikeRecords, readRecords } from './layouts/records.ts';
import { findSeriesHeader, readSeries } from './layouts/series.ts';
import { splitText } from './table/split.ts';
import type { Units } from './market/units.ts';
import { decodeText, isWorkbook } from './text.ts';
import { readWorkbook, type Sheet } from './table/workbook.ts';

/** What was read, assumed and ignored. It has a workspace, or else the problem that stands in its way. */
export interface ImportPreview {
  workspace?: Workspace;
  problem?: string;
  /** Nothing was assumed that the user should see first. */
  certain: boolean;
  layout: string;
  units?: Units;
  columns: Column[];
  assumed: string[];
  ignored: string[];
  sheets: string[];
  sheet?: string;
}

/** A chain lists calls and puts on lines of their own, and may hold a few times the quotes that are kept. */
const MOST_LINES = 4 * LIMITS.quotes;
const [LONGEST_LINE, MOST_CELLS] = [100_000, 4_000_000];

function readSheet({ name, rows }: Sheet, options: ImportOptions): ImportPreview {
  const reading = new Reading(rows, options);
  let outcome: Pick<ImportPreview, 'workspace' | 'units' | 'problem'>;
  try {
    if (rows.every((row) => row.every((cell) => !cell))) throw new InputError('There is nothing to read: it is empty.');
    const chainHeader = findChainHeader(rows);
    const listed = chainHeader >= 0 ? readChain(rows, chainHeader, reading) : undefined;
    if (listed?.length === 0)
      throw new InputError(`The chain headed at line ${chainHeader + 1} has no line with a strike.`);
    const seriesHeader = listed ? -1 : findSeriesHeader(rows);
    if (seriesHeader >= 0) readSeries(rows, seriesHeader, reading);
    else if (!listed) (looksLikeRecords(rows) ? readRecords : readMatrix)(rows, reading);
    outcome = assemble(reading, listed);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    outcome = { problem: error.message };
  }
  const { layout, columns, assumed, ignoredNotes, doubtful } = reading;
  return {
    ...outcome,
    certain: !doubtful && !outcome.problem,
    layout,
    columns,
    assumed: [...assumed],
    ignored: ignoredNotes,
    sheets: [],
    sheet: name,
  };
}

function readText(text: string, options: ImportOptions): ImportPreview {
  const count = (letter: string): number => {
    let total = 0;
    for (let at = text.indexOf(letter); at >= 0; at = text.indexOf(letter, at + 1)) total++;
    return total;
  };
  const lines = Math.max(count('\n'), count('\r'));
  if (lines > MOST_LINES)
    throw new InputError(`The file has ${lines} lines, past the limit of ${LIMITS.quotes} quotes.`);
  if (text.split(/[\r\n]/).some((line) => line.length > LONGEST_LINE))
    throw new InputError(`A line is longer than the limit of ${LONGEST_LINE} characters.`);
  if (Math.max(...[...'\t,;|'].map(count)) > MOST_CELLS)
    throw new InputError(`The file has more than the limit of ${MOST_CELLS / 1e6} million cells.`);
  if (text.slice(0, 2000).includes('\0')) throw new InputError('This is neither text nor an .xlsx workbook.');
  return { ...readSheet({ name: '', rows: splitText(text) }, options), sheet: undefined };
}

function readSheets(sheets: Sheet[], options: ImportOptions): ImportPreview {
  const names = sheets.map(({ name }) => name);
  const chosen = options.sheet === undefined ? sheets : sheets.filter(({ name }) => name === options.sheet);
  if (!chosen.length)
    throw new InputError(
      `The workbook has no sheet ${JSON.stringify(options.sheet ?? '')}; its sheets are ${names.join(', ')}.`,
    );
  const previews = chosen.map(({ name, rows }) => readSheet({ name, rows: rows.map((row) => row.map(tidy)) }, options));
  const readable = previews.filter(({ workspace }) => workspace);
  const preview = { ...(readable[0] ?? previews.find(({ columns }) => columns.length) ?? previews[0]), sheets: names };
  if (readable.length < 2) return preview;
  const note = `The sheet ${JSON.stringify(preview.sheet)} is read; ${readable
    .slice(1)
    .map(({ sheet }) => JSON.stringify(sheet))
    .join(', ')} could be too (--sheet).`;
  return { ...preview, certain: false, assumed: [note, ...preview.assumed] };
}

export async function previewImport(input: string | Uint8Array, options: ImportOptions = {}): Promise<ImportPreview> {
  try {
    checkFileSize(input.length);
    if (typeof input === 'string') return readText(input, options);
    if (isWorkbook(input)) return readSheets(await readWorkbook(input), options);
    const { text, legacy } = decodeText(input);
    const preview = readText(text, options);
    return legacy
      ? { ...preview, assumed: ['The file is not Unicode, so it is read as Windows-1252.', ...preview.assumed] }
      : preview;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.message, certain: false, layout: '', columns: [], assumed: [], ignored: [], sheets: [] };
  }
}
