// Text or a workbook → tables → the reading of the best one.
import { InputError } from '../format/errors.ts';
import { LIMITS } from '../format/limits.ts';
import { checkFileSize } from '../workspace/parse.ts';
import { readAllSheets } from './all-sheets.ts';
import { type ImportOptions, listOf, quoted } from './options.ts';
import { type ImportPreview, readTable, refusal } from './preview.ts';
import { looksLikeJson, readJson } from './table/json.ts';
import { splitText } from './table/split.ts';
import { readWorkbook, type Sheet } from './table/workbook.ts';
import { decodeText, isWorkbook } from './text.ts';
import { tidy } from './words/numbers.ts';

/** A chain lists calls and puts on lines of their own, and may hold a few times the quotes that are kept. */
const MOST_LINES = 4 * LIMITS.quotes;
const LONGEST_LINE = 100_000;
const MOST_CELLS = 4_000_000;

export function checkText(text: string): void {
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
}

function readText(text: string, options: ImportOptions): ImportPreview {
  if (!looksLikeJson(text)) {
    checkText(text);
    return readTable(splitText(text), options);
  }
  const { rows, ignored } = readJson(text);
  const preview = readTable(rows, options);
  return { ...preview, ignored: [...preview.ignored, ...ignored] };
}

/** How much a sheet's reading is worth: vols that were read, vols that lack an answer, anything else. */
function merit({ workspace, question, holds, columns }: ImportPreview): number {
  if (holds === 'vols' && (workspace ?? question)) return workspace ? 4 : 3;
  return workspace ? 2 : Number(columns.length > 0);
}

function readSheets(sheets: Sheet[], options: ImportOptions): ImportPreview {
  const names = sheets.map(({ name }) => name);
  const chosen = options.sheet === undefined ? sheets : sheets.filter(({ name }) => name === options.sheet);
  if (!chosen.length)
    throw new InputError(
      `The workbook has no sheet ${JSON.stringify(options.sheet ?? '')}; its sheets are ${names.join(', ')}.`,
    );
  if (options.allSheets) {
    const tidied = sheets.map((sheet) => ({ ...sheet, rows: sheet.rows.map((row) => row.map(tidy)) }));
    return readAllSheets(tidied, options);
  }
  const read = chosen.map(({ name, rows, hidden }) => {
    const cells = rows.map((row) => row.map(tidy));
    const preview = readTable(cells, options);
    // A hidden sheet is often last week's, so any visible sheet of vols comes before it.
    return { name, hidden, preview, rank: Math.min(merit(preview), hidden ? 2.5 : 4), isEmpty: !cells.length };
  });
  const [best, ...others] = read.sort((a, b) => b.rank - a.rank);
  const rivals = others.filter(({ rank }) => rank === 4).map(({ name }) => quoted(name));
  const unread = others.filter(({ rank, isEmpty }) => rank < 4 && !isEmpty);
  const curves = unread
    .filter(({ hidden, preview }) => !hidden && preview.holds === 'curves')
    .map(({ name }) => quoted(name));
  const doubts = [
    ...(curves.length
      ? [`The rates or forwards in ${listOf(curves)} are used only if all sheets are read (--all-sheets).`]
      : []),
    ...(rivals.length ? [`The sheet ${quoted(best.name)} is read; ${listOf(rivals)} could be too (--sheet).`] : []),
    ...(best.hidden && others.length ? [`The sheet ${quoted(best.name)} is read, though it is hidden (--sheet).`] : []),
  ];
  const { certain, assumed, ignored } = best.preview;
  return {
    ...best.preview,
    sheets: names,
    sheet: best.name,
    certain: certain && !doubts.length,
    assumed: [...doubts, ...assumed],
    ignored: [...ignored, ...unread.map(({ name, hidden }) => `The ${hidden ? 'hidden ' : ''}sheet ${quoted(name)}.`)],
  };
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
    return {
      ...refusal(error),
      certain: false,
      layout: '',
      columns: [],
      assumed: [],
      ignored: [],
      sheets: [],
      says: {},
    };
  }
}
