// A list of trades from text or a workbook. A line that cannot be read is named, and the rest are kept.
import { counted, InputError, type Warning } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { PRODUCTS, tradeSchema, type Trade } from '../../products/registry.ts';
import { FIRST_KEYS } from '../../products/trade-table.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { explainIssues } from '../../workspace/parse.ts';
import { detectDateOrder, type DateOrder } from '../words/expiries.ts';
import { isGap, tidy, type DecimalMark } from '../words/numbers.ts';
import { isError, markOfCells, readCell } from '../words/quantities.ts';
import { findPair } from '../words/vocabulary.ts';
import { columnsOf } from './columns.ts';
import { isTradeHeader, type Column } from './headers.ts';
import { Line, type TradeReading } from './line.ts';
import { readMark } from './marks.ts';
import type { Fields } from './product-words.ts';
import { readRow } from './row.ts';
import { bestHeader, MOST_TITLE_LINES, rowsOf } from './table.ts';

export interface TradeImportOptions {
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  sheet?: string;
}

export interface ReadTrades {
  /** Each with its line, counted from one, and what was assumed of it. */
  trades: { line: number; trade: Trade; notes: string[] }[];
  refused: { line: number; cause: string }[];
  warnings: Warning[];
}

const TYPES: string[] = PRODUCTS.map(({ schema }) => schema.shape.type.value);
const MOST_LINES_NAMED = 8;

/** Whether a table is a list of trades, and not of quotes. */
export const holdsTrades = async (input: string | Uint8Array): Promise<boolean> =>
  isTradeHeader(bestHeader(await rowsOf(typeof input === 'string' ? input.slice(0, 20_000) : input)));

/** What to add to a list for the format's keys that no column is named after. */
const REMEDIES: Record<string, string | undefined> = {
  'fixings is missing.': 'it needs a Frequency, such as daily or monthly',
  'option is missing.': 'it does not say whether it is a call or a put',
};

function checked(fields: Fields): Trade {
  const given = JSON.parse(JSON.stringify(fields)) as Fields;
  const result = tradeSchema.safeParse(given, { jitless: true });
  if (result.success) return result.data;
  const { message } = explainIssues(result.error.issues, given);
  throw new InputError(
    REMEDIES[message] ??
      message.replace(/^The workspace has the unknown key/, `a ${given.type} takes no`).replace(/\.$/, ''),
  );
}

function checkColumns(columns: Column[]): void {
  const has = (...roles: string[]): boolean => columns.some(({ role = '' }) => roles.includes(role));
  const lacking = [...(has('expiry') ? [] : ['Expiry']), ...(has('words', 'callCurrency') ? [] : ['Product'])];
  if (lacking.length)
    throw new InputError(`A list of trades needs a header, and this has no column for ${lacking.join(' or ')}.`);
}

/** With nothing else to go by, 1,105 is whichever of its two readings lies nearer spot. */
function markOf(figures: string[], spot: number): DecimalMark {
  const { mark, open } = markOfCells(figures);
  const isNearSpot = (cell: string): boolean =>
    /^\d+,\d{3}$/.test(cell) && Math.abs(Math.log(Number(cell.replace(',', '.')) / spot)) < Math.LN2;
  return open !== undefined && figures.some(isNearSpot) ? 'comma' : mark;
}

function readingOf(
  columns: Column[],
  body: string[][],
  pairs: MarketSpec[],
  options: TradeImportOptions,
): TradeReading {
  const rows = body.map((row) => row.map(tidy));
  const figures = rows.flatMap((row) =>
    row.filter((_, c) =>
      /^(strike|lower|upper|barrier|knock[IO]|notional|rebate$|target$)/.test(columns[c]?.role ?? ''),
    ),
  );
  // A bare "Vega" may be a Greek, and a "Payout" a currency.
  const fills = ({ role, isVague }: Column, cell = ''): boolean =>
    role === 'payout' ? /\d/.test(cell) : cell !== '' && !(role === 'vega' && isVague);
  const filled = columns.filter((column, c) => rows.some((row) => fills(column, row[c])));
  const namesPair = columns.map(({ role = '' }) => /^(?:pair|(?:first|second)Currency)$/.test(role));
  const named = rows.flatMap((row) => findPair(row.filter((_, c) => namesPair[c]).join(' ')) ?? []);
  const mark = options.decimal ?? markOf(figures, pairs[0].spot);
  const marks = rows.flatMap((row) => row.filter((_, c) => columns[c]?.role === 'outsidePrice'));
  return {
    columns,
    pairs,
    mark,
    hasSignedMarks: marks.map((text) => readCell(text, mark)).some((cell) => 'value' in cell && cell.value < 0),
    dateOrder: options.dateOrder ?? detectDateOrder(rows),
    filled: new Set(filled.flatMap(({ role }) => role ?? [])),
    hasOtherPairs: named.some((pair) => pair !== findPair(pairs[0].underlying)),
    hasOwnHeader: FIRST_KEYS.every((key, c) => columns[c]?.header === key),
  };
}

function headerWarnings(columns: Column[]): Warning[] {
  const unread = columns.filter(({ header, role }) => header && !role).map(({ header }) => JSON.stringify(header));
  const remarks = columns
    .filter(({ remark }) => remark)
    .map(
      ({ header, remark }) => `In the header ${JSON.stringify(header)}, ${JSON.stringify(remark)} is no known unit.`,
    );
  const messages = [...(unread.length ? [`The columns ${unread.join(', ')} are not read.`] : []), ...remarks];
  const guesses = columns
    .filter(({ isGuessed, role }) => isGuessed && role === 'notional')
    .map(({ header }) => ({
      code: 'assumed',
      message: `The column ${JSON.stringify(header)} is taken as the notional.`,
    }));
  return [...messages.map((message) => ({ code: 'ignored', message })), ...guesses];
}

/** One warning for each thing assumed, with the lines that it was assumed of. */
export function noteWarnings(trades: ReadTrades['trades']): Warning[] {
  const noted = trades.flatMap(({ line, notes }) => [...new Set(notes)].map((note) => ({ line, note })));
  return [...groupBy(noted, ({ note }) => note)].map(([note, some]) => {
    const lines = some.slice(0, MOST_LINES_NAMED).map(({ line }) => line);
    const more = some.length > lines.length ? ` and ${some.length - lines.length} more` : '';
    return { code: 'assumed', message: `${some.length > 1 ? 'Lines' : 'Line'} ${lines.join(', ')}${more}: ${note}.` };
  });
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
  const first = rows.indexOf(header) + 1;
  const body = rows.slice(first);
  if (body.length + taken.length > LIMITS.trades + MOST_TITLE_LINES)
    throw new InputError(`That is past the limit of ${LIMITS.trades} trades.`);
  const columns = columnsOf(header, body);
  checkColumns(columns);
  const reading = readingOf(columns, body, pairs, options);
  const read: ReadTrades = { trades: [], refused: [], warnings: headerWarnings(columns) };
  const ids = new Set(taken);
  let renamed = 0;
  for (const [r, row] of body.entries()) {
    const number = first + r + 1;
    const cells = row.map(tidy);
    const isTotal =
      /^(?:book|totals?|sum)$/i.test(cells[0] ?? '') && columns.every(({ role }, c) => role !== 'expiry' || !cells[c]);
    const isBlank = cells.every((cell) => isGap(cell) && !isError(cell));
    if (isBlank || isTotal || String(row) === String(header)) continue;
    try {
      if (cells.slice(header.length).some(Boolean)) throw new InputError('it has more cells than the header');
      const line = new Line(row, reading, reading.hasOwnHeader && TYPES.includes(cells[1]));
      const fields = readRow(line);
      const name = String(fields.id ?? `Line ${number}`);
      let id = name;
      for (let copy = 2; ids.has(id); copy++) id = `${name} (${copy})`;
      const terms = checked({ ...fields, id });
      const outside = readMark(line, terms);
      const isMarked = (outside?.outsidePrice ?? outside?.outsideDate) !== undefined;
      read.trades.push({
        line: number,
        trade: isMarked ? checked({ ...terms, ...outside }) : terms,
        notes: line.notes,
      });
      ids.add(id);
      renamed += Number(id !== name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      read.refused.push({ line: number, cause: error.message });
    }
  }
  if (renamed)
    read.warnings.push({ code: 'assumed', message: `${counted(renamed, 'name')} already in use had a number added.` });
  return read;
}
