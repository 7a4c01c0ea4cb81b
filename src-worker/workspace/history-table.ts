// A history as a table that reads back the same, and in a sentence.
import type { Cell } from '../format/delimited.ts';
import { counted } from '../format/errors.ts';
import { whenLabel } from '../format/when.ts';
import { currenciesOf } from './conventions.ts';
import { columnsOf, dayCountOf, HISTORY_QUOTES, type HistoryColumn, spacingOf } from './history.ts';
import type { History } from './history-schema.ts';

const NAMES = { spot: 'Spot', atm: 'ATM', rr25: '25RR', bf25: '25BF' };
/** Each spacing's name, by the most calendar days from one date to the next. */
const SPACINGS = [
  [3, 'day'],
  [8, 'week'],
  [Infinity, 'date'],
] as const;

export function historyTable(history: History): Cell[][] {
  const { underlying = '', dates } = history;
  const pair = Object.values(currenciesOf({ underlying }) ?? {}).join('');
  const columns = columnsOf(history);
  const headerOf = ({ key, expiry }: HistoryColumn): string => {
    const tenor = typeof expiry === 'number' ? `${expiry}Y` : expiry;
    return [pair, tenor, NAMES[key], tenor && '(%)'].filter(Boolean).join(' ');
  };
  const cellOf = ({ key, values }: HistoryColumn, day: number): Cell => {
    const value = values[day];
    return value === null ? '#N/A' : value * (key === 'spot' ? 1 : 100);
  };
  const lines = Array.from({ length: dayCountOf(history) }, (_, day) => columns.map((column) => cellOf(column, day)));
  const table = [columns.map(headerOf), ...lines];
  return dates ? table.map((line, n) => [n ? dates[n - 1] : 'Date', ...line]) : table;
}

/** "259 weeks, 2012-12-21 to 2017-12-01". */
export function spanOf(history: History): string {
  const { dates } = history;
  if (!dates) return `${counted(dayCountOf(history), 'day')} with no dates`;
  const spacing = spacingOf(dates);
  const [, noun] = SPACINGS.find(([most]) => spacing <= most) ?? SPACINGS[0];
  return `${counted(dates.length, noun)}, ${dates[0]} to ${dates[dates.length - 1]}`;
}

/** "Spot; ATM, 25RR at 3M, 1Y; 3 gaps". Tenors with the same quotes are named together. */
export function contentsOf(history: History): string {
  const groups = new Map<string, string[]>();
  for (const tenor of history.tenors ?? []) {
    const quotes = HISTORY_QUOTES.flatMap((key) => (tenor[key] ? NAMES[key] : [])).join(', ');
    if (quotes) groups.set(quotes, [...(groups.get(quotes) ?? []), whenLabel(tenor.expiry)]);
  }
  const gaps = columnsOf(history).reduce((total, { values }) => total + values.filter((v) => v === null).length, 0);
  const parts = [...groups].map(([quotes, expiries]) => `${quotes} at ${expiries.join(', ')}`);
  return [history.spot ? 'Spot' : 'No spot', ...parts, ...(gaps ? [counted(gaps, 'gap')] : [])].join('; ');
}

/** What a report says in place of the figures. */
export const historyInBrief = (history: History): string =>
  [`${history.underlying ?? 'Unnamed'}: ${spanOf(history)}. ${contentsOf(history)}.`, ...(history.notes ?? [])].join(
    ' ',
  );
