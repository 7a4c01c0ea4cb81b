// What a history says by itself: for each tenor, the slope of the risk reversal's changes on spot's.
import { clamp, dot, range, sum } from '../numerics/arrays.ts';
import { oncePer } from '../numerics/caches.ts';
import type { History } from '../workspace/history-schema.ts';
import { type Change, type Changes, changesOf, dayNumbers, type HistoryTenor } from './changes.ts';
import { robustFit } from './robust-slope.ts';

/** With fewer changes than this, the slope's own error cannot be judged. */
export const FEWEST_CHANGES = 40;
/** Errors are summed in blocks of time, which keeps what neighbouring days and tenors share. Fewer blocks widen Student's t. */
const BLOCKS = { rows: 10, fewest: 15, most: 50 };
/** Quotes at most this many days apart are read with their neighbours, whether or not those seem to matter. */
const DAILY = 3;
/** In standard errors. By chance alone, the neighbours matter this much in one history of a hundred. */
const CLEAR_LAG = 2.6;

export interface Slope {
  /** Of the risk reversal on convexity × ln S, or on ln S alone where the history has no convexity. */
  value: number;
  /** What each block of time adds to its error. The blocks are the same for every tenor. */
  errors: number[];
  /** The share of it that came with spot's move before or after, where that is beyond chance. */
  lagged?: number;
  /** The weight that each change was given, from 0 to 1. */
  weights: number[];
}

export interface TenorRegression extends Changes {
  expiry: HistoryTenor['expiry'];
  /** The usual number of days in a change. */
  step: number;
  /** None with too few changes. */
  slope?: Slope;
}

export const standardErrorOf = (errors: number[]): number =>
  Math.sqrt((dot(errors, errors) * errors.length) / (errors.length - 1));

/** Student's t at 97.5%, by Fisher's series, for the blocks that have data. */
export function criticalScore(errors: number[]): number {
  const freedom = Math.max(2, errors.filter(Boolean).length - 1);
  return 1.96 + 2.372 / freedom + 2.823 / freedom ** 2 + 2.556 / freedom ** 3;
}

/**
 * A spot that is snapped at another hour than the vols puts part of each response beside the wrong day's move, and so
 * does a quote that is slow to follow. The slopes on the move before, its own and the one after add up to the whole
 * (Dimson, 1979). Hours matter less in a week, so there the neighbours count only if they clearly matter.
 */
function slopeOf(changes: Change[], step: number, rows: number): Slope | undefined {
  const blocks = clamp(Math.round(rows / BLOCKS.rows), BLOCKS.fewest, BLOCKS.most);
  const inBlocks = (influences: number[][]): number[] => {
    const errors = range(blocks).fill(0);
    for (const column of influences)
      for (const [i, { row }] of changes.entries()) errors[Math.floor((row * blocks) / rows)] += column[i];
    return errors;
  };
  const moves = changes.map(({ spot, convexity = 1 }) => spot * convexity);
  const responses = changes.map(({ reversal }) => reversal);
  const neighbours = [-1, 1].map((offset) => moves.map((_, i) => moves[i + offset] ?? 0));
  const wide = robustFit([moves, ...neighbours], responses);
  const beside = sum(wide.slopes.slice(1));
  const isLagged = Math.abs(beside) > CLEAR_LAG * standardErrorOf(inBlocks(wide.influences.slice(1)));
  const { slopes, influences, weights } = step <= DAILY || isLagged ? wide : robustFit([moves], responses);
  const value = sum(slopes);
  const errors = inBlocks(influences);
  if (!Number.isFinite(value + sum(errors))) return undefined;
  return { value, errors, weights, lagged: isLagged ? beside / value : undefined };
}

/** Each tenor that has risk reversals. */
export const regressionsOf = oncePer((history: History): TenorRegression[] => {
  const days = dayNumbers(history);
  return (history.tenors ?? [])
    .filter(({ rr25 }) => rr25?.some((value) => value !== null))
    .map((tenor) => {
      const found = changesOf(history, tenor, days);
      const isEnough = found.changes.length >= FEWEST_CHANGES;
      const slope = isEnough ? slopeOf(found.changes, found.step, days.length) : undefined;
      return { ...found, expiry: tenor.expiry, slope };
    });
});
