// What can be said of a history with no market opened: whether it is sound, its spacing, and whose it is.
import { figure, InputError, type Path } from '../format/errors.ts';
import { parseIsoDate, whenLabel } from '../format/when.ts';
import { largest, median, smallest } from '../numerics/arrays.ts';
import { currenciesOf } from './conventions.ts';
import type { History } from './history-schema.ts';
import type { MarketSpec } from './market-schema.ts';

export const HISTORY_QUOTES = ['atm', 'rr25', 'bf25'] as const;

export interface HistoryColumn {
  key: 'spot' | (typeof HISTORY_QUOTES)[number];
  /** Absent for spot. */
  expiry?: string | number;
  values: (number | null)[];
  path: Path;
}

/** Today's spot may lie this factor outside a history's range. EURUSD at 1.1 is 1.21 times its own inverse. */
const SPOT_REACH = 1.2;

export function columnsOf({ spot, tenors = [] }: History): HistoryColumn[] {
  const quotes = tenors.flatMap((tenor, index) =>
    HISTORY_QUOTES.flatMap((key): HistoryColumn[] => {
      const values = tenor[key];
      return values ? [{ key, expiry: tenor.expiry, values, path: ['history', 'tenors', index, key] }] : [];
    }),
  );
  return spot ? [{ key: 'spot', values: spot, path: ['history', 'spot'] }, ...quotes] : quotes;
}

export const dayCountOf = (history: History): number =>
  (history.dates ?? columnsOf(history).at(0)?.values)?.length ?? 0;

/** The usual number of calendar days from one date to the next: 1 for daily figures, and 7 for weekly. */
export function spacingOf(dates: string[]): number {
  const days = dates.map((date) => parseIsoDate(date) ?? 0);
  return days.length < 2 ? 1 : median(days.slice(1).map((day, i) => day - days[i]));
}

/** The rules between a history's fields. */
export function checkHistory(history: History): void {
  const { dates = [], tenors = [] } = history;
  const columns = columnsOf(history);
  if (!columns.length) throw new InputError('history holds no spot and no quotes.', ['history']);
  const nameOf = ({ key, expiry }: HistoryColumn): string =>
    expiry === undefined ? 'history.spot' : `history.tenors[${whenLabel(expiry)}].${key}`;
  const days = dayCountOf(history);
  const uneven = columns.find(({ values }) => values.length !== days);
  if (uneven) {
    const other = history.dates ? 'history.dates' : nameOf(columns[0]);
    const lengths = `${nameOf(uneven)} has ${uneven.values.length} entries, and ${other} has ${days}`;
    throw new InputError(`${lengths}. Write null for a day with no figure.`, uneven.path);
  }
  if (!days) throw new InputError('history holds no days.', ['history']);
  const late = dates.findIndex((date, i) => i > 0 && date <= dates[i - 1]);
  if (late > 0) {
    const message = `history.dates[${late}] (${dates[late]}) must come after ${dates[late - 1]}: dates rise, oldest first.`;
    throw new InputError(message, ['history', 'dates', late]);
  }
  const twice = tenors.findIndex(({ expiry }, i) => tenors.findIndex((other) => other.expiry === expiry) < i);
  if (twice > 0)
    throw new InputError(`history.tenors has ${whenLabel(tenors[twice].expiry)} twice.`, ['history', 'tenors', twice]);
}

/** Why a history cannot stand for this market, if it names another underlying. */
export function whyNotOf({ underlying }: History, market: MarketSpec): string | undefined {
  const spelt = (name: string): string => Object.values(currenciesOf({ underlying: name }) ?? [name]).join('');
  const isOwn = !underlying || spelt(underlying).toUpperCase() === spelt(market.underlying).toUpperCase();
  return isOwn ? undefined : `The history is of ${underlying}, and the market is ${market.underlying}.`;
}

/** A history that never comes near today's spot may be another underlying's, whatever it is called. */
export function doubtOfLevel({ spot = [] }: History, market: MarketSpec): string | undefined {
  const spots = spot.filter((value) => value !== null);
  if (!spots.length) return undefined;
  const high = largest(spots);
  const low = smallest(spots);
  const isNear = (level: number): boolean => level > low / SPOT_REACH && level < high * SPOT_REACH;
  if (isNear(market.spot)) return undefined;
  const guess = isNear(1 / market.spot) ? 'quoted the other way up' : 'another underlying’s';
  return `The history’s spots run from ${figure(low)} to ${figure(high)}, and today’s is ${figure(market.spot)}: it may be ${guess}.`;
}

export const withoutHistory = <Holder extends { history?: History }>({
  history: _,
  ...rest
}: Holder): Omit<Holder, 'history'> => rest;
