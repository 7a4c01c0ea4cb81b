// Quotes by strike as one table, a row for each strike and a column for each expiry.
import type { QuoteRow } from '../../../src-worker/workspace/market-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import { civilDate, parseIsoDate, type When, whenLabel } from '../../../src-worker/format/when.ts';
import type { Column, GridModel } from '../../parts/grid/model.ts';
import { plain } from '../../text/format.ts';
import { QUOTES } from './quote-model.ts';

interface Quote {
  vol?: number;
  spread?: number;
  /** Its place in its expiry's lists, for one that was read from them. */
  place?: number;
}

export interface StrikeRow {
  strike?: number;
  /** By expiry, with gaps where the strike is not quoted. */
  quotes: (Quote | undefined)[];
}

/** By ascending strike. A strike that one expiry has twice gets two rows, so that the slip can be seen and mended. */
export function strikeRows(expiries: QuoteRow[]): StrikeRow[] {
  const byStrike = new Map<number, StrikeRow[]>();
  expiries.forEach(({ strikes = [], vols = [], spreads }, column) => {
    strikes.forEach((strike, place) => {
      const rows = byStrike.get(strike) ?? [];
      const row = rows.find(({ quotes }) => !quotes[column]) ?? { strike, quotes: [] };
      const spread = Array.isArray(spreads) ? spreads[place] : undefined;
      row.quotes[column] = { vol: vols[place], spread: spread || undefined, place };
      if (!rows.includes(row)) byStrike.set(strike, [...rows, row]);
    });
  });
  return [...byStrike].sort(([a], [b]) => a - b).flatMap(([, rows]) => rows);
}

/** Whether one table suits the quotes: most strikes are at several expiries, and at least half of the cells are filled. */
export function sharesStrikes(expiries: QuoteRow[]): boolean {
  const isWhole = ({ strikes, vols }: QuoteRow): boolean => !!strikes && strikes.length === vols?.length;
  if (!expiries.every(isWhole)) return false;
  const counts = strikeRows(expiries).map(({ quotes }) => quotes.filter(Boolean).length);
  const shared = counts.filter((count) => count >= Math.min(2, expiries.length)).length;
  const filled = counts.reduce((total, count) => total + count, 0);
  return 2 * shared > counts.length && 2 * filled >= counts.length * expiries.length;
}

function withColumn(expiry: QuoteRow, rows: StrikeRow[], column: number): QuoteRow {
  const quoted = rows.filter(({ quotes }) => quotes[column]?.vol !== undefined);
  const spreads = quoted.map(({ quotes }) => quotes[column]?.spread ?? 0);
  return {
    ...expiry,
    // A strike that has been cleared is left for the schema to refuse.
    strikes: quoted.map(({ strike }) => strike as number),
    vols: quoted.map(({ quotes }) => quotes[column]?.vol as number),
    spreads: spreads.some(Boolean) ? spreads : undefined,
  };
}

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** A date as a heading that is no wider than a vol. */
function onTwoLines(expiry: When): string | undefined {
  const day = parseIsoDate(String(expiry));
  if (day === undefined) return undefined;
  const { year, month, date } = civilDate(day);
  return `${date}${MONTHS[month - 1]}\n${year}`;
}

function quoteColumn({ expiry }: QuoteRow, column: number, shown: 'vol' | 'spread'): Column<StrikeRow> {
  return {
    id: `${shown}${column}`,
    header: whenLabel(expiry),
    shortHeader: onTwoLines(expiry),
    kind: 'number',
    scale: 100,
    digits: 2,
    dragStep: () => 0.0001,
    get: ({ quotes }) => quotes[column]?.[shown],
    paths: ({ quotes }) => (quotes[column] ? [[...QUOTES, column, 'vols', quotes[column].place ?? -1]] : []),
    set(row, value) {
      if (shown === 'spread' && !row.quotes[column]) throw new Error('Enter this strike’s vol before its spread.');
      const quotes = [...row.quotes];
      quotes[column] = { ...quotes[column], [shown]: value };
      return { ...row, quotes };
    },
  };
}

function nextStrike(rows: StrikeRow[]): number {
  const highest = rows.at(-1)?.strike ?? 100;
  const step = highest - (rows.at(-2)?.strike ?? highest);
  return Number(plain(step > 0 ? highest + step : 1.05 * highest));
}

/** The vols, or their spreads. Strikes are added, changed and removed among the vols only. */
export function strikeTable(expiries: QuoteRow[], shown: 'vol' | 'spread'): GridModel<StrikeRow> {
  const strike: Column<StrikeRow> = {
    id: 'strike',
    header: 'Strike',
    kind: 'number',
    get: (row) => row.strike,
    set(row, value) {
      if (shown === 'spread') throw new Error('Change the strikes under Vols.');
      return { ...row, strike: value as number | undefined };
    },
  };
  const table: GridModel<StrikeRow> = {
    id: `strike-${shown}s`,
    label: shown === 'vol' ? 'Vol quotes' : 'Spreads',
    least: 1,
    columns: [strike, ...expiries.map((expiry, column) => quoteColumn(expiry, column, shown))],
    read: ({ market }) => strikeRows(market.quotes),
    write(workspace, rows) {
      const quotes = workspace.market.quotes.map((expiry, column) => withColumn(expiry, rows, column));
      return withValueAt(workspace, QUOTES, quotes);
    },
  };
  if (shown === 'spread') return table;
  return {
    ...table,
    newRow: (rows) => ({ strike: nextStrike(rows), quotes: rows.at(-1)?.quotes ?? expiries.map(() => ({ vol: 0.2 })) }),
    blankRow: (rows) => ({ strike: nextStrike(rows), quotes: [] }),
  };
}
