import { counted, InputError, type Warning } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import { minimumBy } from '../../numerics/arrays.ts';
import { tradeSchema, type Trade } from '../../products/registry.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { checkFileSize, explainIssues } from '../../workspace/parse.ts';
import { readWorkbook } from '../table/workbook.ts';
import { decodeText, isWorkbook } from '../text.ts';
import { detectDateOrder, type DateOrder } from '../words/expiries.ts';
import { detectMark, isGap, tidy, type DecimalMark } from '../words/numbers.ts';
import { isTradeHeader, roleOfHeader } from './headers.ts';
import type { Fields } from './product-words.ts';
import { readRow } from './row.ts';

// A list of trades from text or a workbook. A line that cannot be read is named, and the rest are kept.
import Papa from 'papaparse';

export interface TradeImportOptions {
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  sheet?: string;
}

export interface ReadTrades {
  /** Each with its line, counted from one. */
  trades: { line: number; trade: Trade }[];
  refused: { line: number; cause: string }[];
  warnings: Warning[];
}

const MOST_TITLE_LINES = 15;

const knownIn = (row: string[]): number => new Set(row.flatMap((cell) => roleOfHeader(cell) ?? [])).size;
const bestHeader = (rows: string[][]): string[] =>
  minimumBy([[], ...rows.slice(0, MOST_TITLE_LINES)], (row) => -knownIn(row));

/** The separator is the one that makes the most of the header. */
function splitByHeader(text: string): string[][] {
  const split = (delimiter: string, preview = 0): string[][] =>
    Papa.parse<string[]>(text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), {
      delimiter,
      preview,
      newline: '\n',
    }).data.map((row) => row.map(tidy));
  const delimiter = minimumBy([...'\t;,|'], (candidate) => -knownIn(bestHeader(split(candidate, MOST_TITLE_LINES))));
  const rows = split(delimiter);
  return knownIn(bestHeader(rows)) > 1
    ? rows
    : text.split(/\r\n?|\n/).map((line) => line.trim().split(/ {2,}/).map(tidy));
}

async function rowsOf(input: string | Uint8Array, sheet?: string): Promise<string[][]> {
  checkFileSize(input.length);
  if (typeof input === 'string') return splitByHeader(input);
  if (!isWorkbook(input)) return splitByHeader(decodeText(input).text);
  const sheets = (await readWorkbook(input)).filter(({ name, hidden }) =>
    sheet === undefined ? !hidden : name === sheet,
  );
  if (!sheets.length) throw new InputError(`The workbook has no sheet ${JSON.stringify(sheet ?? '')}.`);
  return minimumBy(
    sheets.map(({ rows }) => rows.map((row) => row.map(tidy))),
    (rows) => -knownIn(bestHeader(rows)),
  );
}

/** Whether a table is a list of trades, and not of quotes. */
export const holdsTrades = async (input: string | Uint8Array): Promise<boolean> =>
  isTradeHeader(bestHeader(await rowsOf(typeof input === 'string' ? input.slice(0, 20_000) : input)));

function checked(fields: Fields): Trade {
  const given = JSON.parse(JSON.stringify(fields)) as Fields;
  const result = tradeSchema.safeParse(given, { jitless: true });
  if (result.success) return result.data;
  const { message } = explainIssues(result.error.issues, given);
  throw new InputError(
    message.replace(/^The workspace has the unknown key/, `a ${given.type} takes no`).replace(/\.$/, ''),
  );
}

/** `taken` are the ids in use. */
export async function readTrades(
  input: string | Uint8Array,
  pairs: MarketSpec[],
  taken: string[],
  options: TradeImportOptions,
): Promise<ReadTrades> {
  const rows = await rowsOf(input, options.sheet);
  const header = bestHeader(rows);
  const columns = header.map((text) => ({ header: text, role: roleOfHeader(text) }));
  const lacking = Object.entries({ expiry: 'Expiry', words: 'Product' }).filter(
    ([role]) => !columns.some((column) => column.role === role),
  );
  if (lacking.length)
    throw new InputError(
      `A list of trades needs a header, and this has no column for ${lacking.map(([, name]) => name).join(' or ')}.`,
    );
  const first = rows.indexOf(header) + 1;
  const body = rows.slice(first);
  if (body.length + taken.length > LIMITS.trades + MOST_TITLE_LINES)
    throw new InputError(`That is past the limit of ${LIMITS.trades} trades.`);
  const figures = body.map((row) =>
    row.filter((_, c) => /^(strike|lower|upper|barrier|notional)/.test(columns[c]?.role ?? '')),
  );
  const { mark, open } = detectMark(figures);
  // With nothing else to go by, 1,105 is whichever of its two readings lies nearer spot.
  const isDecimal =
    open !== undefined &&
    figures
      .flat()
      .some(
        (cell) => /^\d+,\d{3}$/.test(cell) && Math.abs(Math.log(Number(cell.replace(',', '.')) / pairs[0].spot)) < 0.7,
      );
  const reading = {
    columns,
    pairs,
    mark: options.decimal ?? (isDecimal ? 'comma' : mark),
    dateOrder: options.dateOrder ?? detectDateOrder(body),
  };
  const unread = columns
    .filter(({ header: text, role }) => text && !role)
    .map(({ header: text }) => JSON.stringify(text));
  const read: ReadTrades = {
    trades: [],
    refused: [],
    warnings: unread.length ? [{ code: 'ignored', message: `The columns ${unread.join(', ')} are not read.` }] : [],
  };
  const ids = new Set(taken);
  let renamed = 0;
  for (const [r, row] of body.entries()) {
    const line = first + r + 1;
    const isTotal =
      /^(?:book|totals?|sum)$/i.test(row[0] ?? '') && columns.every(({ role }, c) => role !== 'expiry' || !row[c]);
    if (row.every(isGap) || isTotal || String(row) === String(header)) continue;
    try {
      if (row.slice(header.length).some(Boolean)) throw new InputError('it has more cells than the header');
      const fields = readRow(row, reading);
      const name = String(fields.id ?? `Line ${line}`);
      let id = name;
      for (let copy = 2; ids.has(id); copy++) id = `${name} (${copy})`;
      read.trades.push({ line, trade: checked({ ...fields, id }) });
      ids.add(id);
      renamed += Number(id !== name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      read.refused.push({ line, cause: error.message });
    }
  }
  if (renamed)
    read.warnings.push({ code: 'assumed', message: `${counted(renamed, 'name')} already in use had a number added.` });
  return read;
}
