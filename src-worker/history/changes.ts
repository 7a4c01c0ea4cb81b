// One tenor of a history as changes of spot and of the risk reversal, from each fresh quote to the next.
import { parseIsoDate } from '../format/when.ts';
import { clamp, median, range } from '../numerics/arrays.ts';
import type { History } from '../workspace/history-schema.ts';

/** A change across a longer gap, in the history's usual steps, tells more of the smile's drift than of its beta. */
const LONGEST_GAP = 10;
/** A butterfly is small against its own noise, and noise in a regressor flattens a slope. So this many rows give its median. */
const CONVEXITY_ROWS = 9;
/** A day's convexity is held within this factor of the history's median, so that a butterfly near zero does no harm. */
const CONVEXITY_SPAN = 4;

export type HistoryTenor = NonNullable<History['tenors']>[number];

export interface Change {
  /** The row on which it ends. */
  row: number;
  /** Of ln S. */
  spot: number;
  reversal: number;
  /** BF25 / ATM as it began; absent where the history does not give it. */
  convexity?: number;
}

export interface Changes {
  changes: Change[];
  /** The rows that have both a spot and a risk reversal. */
  days: number;
  /** Those of them that repeat the row before in one or the other. */
  stale: number;
}

/** Each row's day number. Rows without dates are taken to be a day apart. */
export const dayNumbers = ({ dates, spot = [] }: History): number[] =>
  spot.map((_, row) => parseIsoDate(dates?.[row] ?? '') ?? row);

/** The usual number of days from one of these days to the next. */
const usualStep = (days: number[]): number => median(days.slice(1).map((day, n) => day - days[n])) || 1;

/** BF25 / ATM by row, from that row and those before it. */
function convexities({ atm = [], bf25 = [] }: HistoryTenor, rows: number): number[] | undefined {
  const given = range(rows).map((row) => (bf25[row] ?? NaN) / (atm[row] ?? NaN));
  const usual = median(given.filter(Number.isFinite));
  if (!(usual > 0)) return undefined;
  return given.map((_, row) => {
    const recent = given.slice(Math.max(0, row + 1 - CONVEXITY_ROWS), row + 1).filter(Number.isFinite);
    return recent.length ? clamp(median(recent), usual / CONVEXITY_SPAN, usual * CONVEXITY_SPAN) : usual;
  });
}

/**
 * A quote that repeats is taken for stale, and passed over like a gap. The change then runs from the last fresh quote
 * to the next, against all that spot did meanwhile. Taken day by day, a stale run would pull the slope to zero.
 */
export function changesOf(history: History, tenor: HistoryTenor, days: number[]): Changes & { step: number } {
  const quoted = (history.spot ?? []).flatMap((spot, row) => {
    const reversal = tenor.rr25?.[row] ?? null;
    return spot === null || reversal === null ? [] : [{ row, spot, reversal }];
  });
  const fresh = quoted.filter(
    ({ spot, reversal }, n) => spot !== quoted[n - 1]?.spot && reversal !== quoted[n - 1]?.reversal,
  );
  const step = usualStep(fresh.map(({ row }) => days[row]));
  const convexity = convexities(tenor, days.length);
  const changes = fresh.slice(1).flatMap(({ row, spot, reversal }, n): Change[] => {
    const before = fresh[n];
    if (days[row] - days[before.row] > LONGEST_GAP * step) return [];
    const move = Math.log(spot / before.spot);
    return [{ row, spot: move, reversal: reversal - before.reversal, convexity: convexity?.[before.row] }];
  });
  return { changes, days: quoted.length, stale: quoted.length - fresh.length, step };
}
