// What a forward point is worth.
import { minimumBy } from '../../numerics/arrays.ts';
import { forwardPoints } from '../../workspace/conventions.ts';
import { InputError, percent } from '../../format/errors.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { Question } from '../options.ts';
import type { Reading } from '../reading.ts';

const ALL_SIZES = [1, 0.1, 0.01, 0.001, 0.0001, 0.00001];
/** With no rates, the size whose carry is nearest this is taken. Sizes are tenfold apart, so it need only be roughly right. */
const USUAL_CARRY = 0.03;
/** How far the points' carry may lie from the rates' before the size is doubted. It leaves room for a basis. */
const CARRY_GAP = { fixed: 0.01, share: 0.3 };
/** An unusual size is taken only if its carry is within this share of the rates'. */
const CLOSE_FIT = 0.15;
/** A carry of over 150% a year is taken for a wrong size of point. */
const MOST_CARRY = 1.5;

/** The longest swap, and the rates to its date where the file or the user gave them. */
export interface Evidence {
  points: number;
  years: number;
  domestic?: number;
  foreign?: number;
}

/** Points grow about as time does, to the power 1. Rates hardly grow; a steep curve of them reaches the power 0.5. */
const LEAST_GROWTH = { named: 0.15, bareSwaps: 0.6 };
/** Tenors closer than this ratio show no growth either way. */
const LEAST_SPAN = { named: 3, bareSwaps: 2 };

/** Refuses "points" that lie like interest rates. `swaps` are in the order of their times. */
export function requirePoints(swaps: { years: number; value: number }[], reading: Reading): void {
  if (reading.options.pointSize) return;
  const { hasBareSwaps } = reading.found;
  const [first] = swaps;
  const longest = swaps[swaps.length - 1];
  const span = longest.years / first.years;
  const kind = hasBareSwaps ? 'bareSwaps' : 'named';
  const most = span ** LEAST_GROWTH[kind];
  const isLevel = swaps.every(({ value }) => value / first.value > 0 && value / first.value < most);
  if (span >= LEAST_SPAN[kind] && isLevel && (hasBareSwaps || swaps.length > 2))
    throw new Question(
      `The swaps go from ${first.value} to ${longest.value}, as interest rates do; forward points would grow with the tenor. Head rates with their currency, as in "USD rate", or say what a point is (--point-size).`,
      'pointSize',
    );
  if (hasBareSwaps) reading.doubt('The swaps are taken as forward points, not as interest rates.');
}

/** The usual size for the pair. Rates choose where vendors differ, and overrule it only if they fit another closely. */
export function pointSize(market: MarketSpec, evidence: Evidence, reading: Reading): number {
  const { points, years, domestic, foreign } = evidence;
  const given = reading.options.pointSize;
  if (given !== undefined && !(given > 0)) throw new InputError('The size of a forward point must be above zero.');
  if (given) return given;
  const usual = forwardPoints(market);
  const carryOf = (size: number): number => Math.log(Math.max(1e-9, 1 + (points * size) / market.spot)) / years;
  // With one rate, the other is taken as small: true of a metal's lease rate, and of the dollar's beside a high yield.
  const expected = domestic === undefined ? undefined : domestic - (foreign ?? 0);
  const ratio = (size: number): number => Math.abs(Math.log(Math.abs(carryOf(size) / (expected || USUAL_CARRY))));
  const size = points ? minimumBy(usual, ratio) : usual[0];
  const finding = `With a point of ${size}, the forwards imply a carry of ${percent(carryOf(size))} a year`;
  const isChecked = expected !== undefined && foreign !== undefined && !!points;
  if (isChecked && Math.abs(carryOf(size) - expected) > CARRY_GAP.fixed + CARRY_GAP.share * Math.abs(expected)) {
    const fitting = ALL_SIZES.find((other) => Math.abs(carryOf(other) / expected - 1) < CLOSE_FIT);
    const outcome = fitting ? `so a point is taken as ${fitting}` : 'so check the size of a point';
    reading.doubt(`${finding} and the rates ${percent(expected)}, ${outcome} (--point-size).`);
    return fitting ?? size;
  }
  if (Math.abs(carryOf(size)) > MOST_CARRY)
    throw new Question(`${finding}: say what a point is (--point-size).`, 'pointSize', ALL_SIZES.map(String));
  if (usual.length > 1 && !isChecked) reading.doubt(`${finding}; vendors differ for this pair (--point-size).`);
  else reading.assumed.add(`A forward point is ${size}.`);
  return size;
}
