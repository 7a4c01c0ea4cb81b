// What a trade pays, in one of three shapes. Times are on the model's clock, and amounts are per unit of notional.
import type { Moment } from '../../format/moment.ts';
import { groupBy, INSTANT, largest, smallest } from '../../numerics/arrays.ts';
import { oncePer } from '../../numerics/caches.ts';
import type { Payoff, Piece } from './payoff.ts';

/** A side without a barrier is 0 or Infinity. */
export interface Levels {
  lower: number;
  upper: number;
}

/** Watched continuously from `from` to `to`, or at one fixing where the two are equal. */
export interface Barrier extends Levels {
  from: number;
  to: number;
}

/** One payment at expiry that depends on spot then. With `exerciseFrom`, the holder may take it early. */
export interface Terminal {
  kind: 'terminal';
  payoff: Payoff;
  exerciseFrom?: number;
}

/** One payment if a barrier is never touched, and others if it is. */
export interface Contingent {
  kind: 'barrier';
  /** A touch of any of them counts. */
  barriers: Barrier[];
  ifClear: Piece[];
  ifTouched: Piece[];
  /** Paid when the barrier is touched. */
  atHit: Piece[];
}

/** What each fixing of a TARF or an accumulator does. */
export interface Strip {
  /** The gains that may still be made before it ends; Infinity if it has no target. */
  room: number;
  paid(spot: number, room: number): number;
  /** At or below zero, it has ended. */
  roomAfter(spot: number, room: number): number;
  /** The spots at which either has a kink or a jump whatever the room, with the strike first. Each belongs to the spots above it. */
  levels: number[];
  /** The spots at which a fixing gains just this much. */
  reaching(gain: number): number[];
  /** What each fixing's payment is multiplied by, if some are delivered late. */
  delays?: number[];
}

/** Payments that depend on spot at a list of fixings. */
export interface PathDependent {
  kind: 'path';
  /** Ascending. One that is a whole `Moment` settles on its own spot date. */
  fixings: (Pick<Moment, 'clock' | 'label'> | Moment)[];
  /** Calls `pay` for each payment, with the index of the fixing that it settles from. */
  cashflows(spots: Float64Array, pay: (fixing: number, amount: number) => void): void;
  /** The same cash flows as one rule, where they follow one. */
  strip?: Strip;
}

export type Terms = Terminal | Contingent | PathDependent;

export const terminal = (payoff: Payoff): Terminal => ({ kind: 'terminal', payoff });

export const isFixing = ({ from, to }: Barrier): boolean => from === to;

/** The barrier, if there is just one and it is watched from today to the expiry. */
export const wholeLifeBarrier = ([first, ...others]: Barrier[], expiry: number): Barrier | undefined =>
  !others.length && first?.from === 0 && first.to >= expiry ? first : undefined;

/** The narrowest range that the barriers leave, if there are any. */
export function tightest(barriers: Barrier[]): Levels | undefined {
  if (!barriers.length) return undefined;
  return { lower: largest(barriers.map(({ lower }) => lower)), upper: smallest(barriers.map(({ upper }) => upper)) };
}

/** The continuous windows, and one barrier for each fixing, by time. Forty windows on 2,000 fixings come as 80,000 barriers. */
const arranged = oncePer((barriers: Barrier[]) => {
  const byTime = groupBy(barriers.filter(isFixing), ({ to }) => String(to));
  const fixings = [...byTime.values()].map((same) => ({ ...same[0], ...tightest(same) })).sort((a, b) => a.to - b.to);
  return { windows: barriers.filter((barrier) => !isFixing(barrier)), fixings };
});

/** The same barriers, with those of each fixing joined into one. */
export function joinedFixings(barriers: Barrier[]): Barrier[] {
  const { windows, fixings } = arranged(barriers);
  return [...windows, ...fixings];
}

/** How many of the fixings come before a time, by bisection. */
function countBefore(fixings: Barrier[], time: number): number {
  let low = 0;
  let high = fixings.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (fixings[middle].to < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Every window, and the fixings that fall at a time. */
function barriersNear(barriers: Barrier[], time: number): Barrier[] {
  const { windows, fixings } = arranged(barriers);
  return [...windows, ...fixings.slice(countBefore(fixings, time - INSTANT), countBefore(fixings, time + INSTANT))];
}

/** The range that spot must keep to throughout an interval. */
export const levelsDuring = (barriers: Barrier[], from: number, to: number): Levels | undefined =>
  tightest(barriersNear(barriers, to).filter((barrier) => from > barrier.from - INSTANT && to < barrier.to + INSTANT));

/** Whether a window opens, or a fixing falls, at a time. */
export const opensAt = (barriers: Barrier[], time: number): boolean =>
  barriersNear(barriers, time).some(({ from }) => Math.abs(from - time) < INSTANT);

export const distinctLevels = (barriers: Barrier[]): number[] =>
  [...new Set(barriers.flatMap(({ lower, upper }) => [lower, upper]))]
    .filter((level) => level > 0 && level < Infinity)
    .sort((a, b) => a - b);

/** It is paid at expiry, on spot then alone. */
export const isEuropean = (terms: Terms): boolean => terms.kind === 'terminal' && terms.exerciseFrom === undefined;

export const isStrip = (terms: Terms): terms is PathDependent & { strip: Strip } =>
  terms.kind === 'path' && terms.strip !== undefined;

export const isAmerican = (terms: Terms): boolean => terms.kind === 'terminal' && terms.exerciseFrom !== undefined;

/** All that is paid on one path of fixings, undiscounted. */
export function totalPaid({ cashflows }: PathDependent, spots: Float64Array): number {
  let total = 0;
  cashflows(spots, (_, amount) => {
    total += amount;
  });
  return total;
}
