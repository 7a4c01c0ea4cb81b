// One segment of the local vol bootstrap: from one quoted expiry to the next.
import type { CashDividend } from '../../engines/dynamics.ts';
import { atmDeviation, type Expiry } from '../../market/market.ts';
import { INSTANT, largest, last } from '../../numerics/arrays.ts';
import type { Task } from '../../numerics/task.ts';
import { bridgeRows, type Row } from './bridge.ts';
import { fitSlice, type SliceFit } from './slice-fit.ts';
import type { Spacing } from './slice-pricer.ts';

/** One quoted expiry and the rows that lead to it. */
export interface Segment {
  fits: SliceFit[];
  /** The surface holds an arbitrage on the way, so the rows were left out. */
  isOffSurface: boolean;
}

interface SegmentInputs {
  early?: Expiry;
  row: Row;
  dividends: CashDividend[];
  spacing: Spacing;
  exact: boolean;
}

/** Its worst error as a share of the vol; a knot on its bound counts as a miss. */
const missOf = ({ errors, bounded }: SliceFit): number => largest(errors.map(Math.abs)) + 1e-3 * bounded.length;
/** A miss below this is no reason to leave the surface. */
const SMALL_MISS = { exact: 1e-4, smooth: 3e-3 };

export function* fitSegment(
  { early, row, dividends, spacing, exact }: SegmentInputs,
  before?: SliceFit,
): Task<Segment> {
  const start = { clock: early?.clock ?? 0, deviation: early ? atmDeviation(early) : 0 };
  const through = function* (rows: Row[]): Task<SliceFit[]> {
    const fits: SliceFit[] = [];
    for (const [k, { clock, quotes, deviation }] of rows.entries()) {
      const from = rows[k - 1] ?? start;
      const interval = { from: from.clock, to: clock, dividends, quotes, deviation, previousDeviation: from.deviation };
      fits.push(fitSlice(interval, { spacing, exact, previous: fits.at(-1) ?? before, like: fits.at(-1)?.logVols }));
      yield;
    }
    return fits;
  };
  // The surface takes no account of a cash dividend's date, so it is no guide across one.
  const meetsDividend = dividends.some(({ time }) => time > start.clock + INSTANT);
  const bridge = meetsDividend ? [] : bridgeRows(early, row);
  const fits = yield* through([...bridge, row]);
  const miss = missOf(last(fits));
  if (!bridge.length || miss < SMALL_MISS[exact ? 'exact' : 'smooth']) return { fits, isOffSurface: false };
  const direct = yield* through([row]);
  const isOffSurface = missOf(direct[0]) < miss / 3;
  return { fits: isOffSurface ? direct : fits, isOffSurface };
}
