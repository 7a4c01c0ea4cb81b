// The cells of a list of trades, from text or a workbook, and which of its lines is the header.
import Papa from 'papaparse';
import { InputError } from '../../format/errors.ts';
import { minimumBy } from '../../numerics/arrays.ts';
import { checkFileSize } from '../../workspace/parse.ts';
import { readWorkbook, type Sheet } from '../table/workbook.ts';
import { decodeText, isWorkbook } from '../text.ts';
import { roleOfHeader } from './headers.ts';

export const MOST_TITLE_LINES = 15;

const knownIn = (row: string[]): number => new Set(row.flatMap((cell) => roleOfHeader(cell) ?? [])).size;
export const bestHeader = (rows: string[][]): string[] => {
  const candidates = [[], ...rows.slice(0, MOST_TITLE_LINES)].map((row) => ({ row, known: knownIn(row) }));
  return minimumBy(candidates, ({ known }) => -known).row;
};

/** The separator is the one that makes the most of the header. */
function splitByHeader(text: string): string[][] {
  const split = (delimiter: string, preview = 0): string[][] =>
    Papa.parse<string[]>(text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), {
      delimiter,
      preview,
      newline: '\n',
    }).data;
  const delimiter = minimumBy([...'\t;,|'], (candidate) => -knownIn(bestHeader(split(candidate, MOST_TITLE_LINES))));
  const rows = split(delimiter);
  return knownIn(bestHeader(rows)) > 1 ? rows : text.split(/\r\n?|\n/).map((line) => line.trim().split(/ {2,}/));
}

/** A merged cell holds for every line that it spans, and a header of pairs for both of its columns. */
function unmerged({ rows, merges = [] }: Sheet): string[][] {
  const headerLine = rows.indexOf(bestHeader(rows));
  const filled = rows.map((row) => [...row]);
  for (const { top, bottom, left, right } of merges) {
    const text = rows[top]?.[left] ?? '';
    if (top > headerLine) for (const row of filled.slice(top, bottom + 1)) row[left] = text;
    else if (top === headerLine && roleOfHeader(text) === 'pair') filled[top].fill(text, left, right + 1);
  }
  return filled;
}

/** Each cell as it was written. */
export async function rowsOf(input: string | Uint8Array, sheet?: string): Promise<string[][]> {
  checkFileSize(input.length);
  if (typeof input === 'string') return splitByHeader(input);
  if (!isWorkbook(input)) return splitByHeader(decodeText(input).text);
  const sheets = (await readWorkbook(input)).filter(({ name, hidden }) =>
    sheet === undefined ? !hidden : name === sheet,
  );
  if (!sheets.length) throw new InputError(`The workbook has no sheet ${JSON.stringify(sheet ?? '')}.`);
  return minimumBy(sheets.map(unmerged), (rows) => -knownIn(bestHeader(rows)));
}
