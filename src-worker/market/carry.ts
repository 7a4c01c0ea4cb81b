import { INSTANT } from '../numerics/arrays.ts';
import { linear } from '../numerics/interpolation.ts';
import type { Curves } from './curves.ts';
import type { Moment } from '../format/moment.ts';
import type { Timeline } from './timeline.ts';

/** The forward and the discount factor over one trade's life, by the model's clock. */
export interface Carry {
  spot: number;
  /** The forward of the spot observed at this time, net of any dividend that goes ex then. */
  forward(clock: number): number;
  /** The discount factor of a payment that is fixed at this time. */
  discount(clock: number): number;
  /** The times at which the forward drops, with ln of the forward after over the forward before. */
  drops: { clock: number; logRatio: number }[];
  /** At each fixing before the expiry: its settlement's share of the way from spot's to the expiry's. */
  accruals?: { clock: number; share: number }[];
}

/**
 * The settlement lag runs evenly from spot's to that of each of the ascending `fixings` and then the expiry's, so that
 * all of those are exact and the drift between them is smooth.
 */
export function carryTo(expiry: Moment, curves: Curves, timeline: Timeline, fixings: Moment[] = []): Carry {
  const between = fixings.filter(({ time }, i) => time > (fixings[i - 1]?.time ?? 0) && time < expiry.time);
  const times = [0, ...between.map(({ time }) => time), expiry.time];
  const settlements = [timeline.spotTime, ...between.map(({ settlement }) => settlement), expiry.settlement];
  const settlement = (time: number): number =>
    time >= expiry.time ? expiry.settlement : linear(times, settlements, time);
  const drops = new Map<number, number>();
  for (const { exDate } of curves.dividends.filter((dividend) => dividend.exDate.time <= expiry.time + INSTANT)) {
    const paid = settlement(exDate.time);
    drops.set(
      exDate.clock,
      Math.log(curves.forward(exDate.time, paid) / curves.forward(exDate.time - 2 * INSTANT, paid)),
    );
  }
  const span = expiry.settlement - timeline.spotTime;
  return {
    spot: curves.spot,
    forward: (clock) => {
      const time = timeline.timeAt(clock);
      return curves.forward(time, settlement(time));
    },
    discount: (clock) => curves.discount(settlement(timeline.timeAt(clock))),
    drops: [...drops].map(([clock, logRatio]) => ({ clock, logRatio })),
    accruals:
      span > 0
        ? between.map(({ clock, settlement }) => ({ clock, share: (settlement - timeline.spotTime) / span }))
        : [],
  };
}

/**
 * The same two ends, joined at constant rates. Interest runs between settlement dates, so on flat curves each fixing keeps
 * its own forward and discount factor. From one fixing to the next it accrues evenly by the clock.
 */
export function flatCarry(carry: Carry, expiry: number): Carry {
  // Days of no weight can put two fixings at one reading of the clock.
  const inside = (carry.accruals ?? []).filter(
    ({ clock }, i, all) => clock > (all[i - 1]?.clock ?? 0) && clock < expiry,
  );
  const clocks = [0, ...inside.map(({ clock }) => clock), expiry];
  const shares = [0, ...inside.map(({ share }) => share), 1];
  const join =
    (start: number, end: number) =>
    (clock: number): number =>
      expiry > 0 ? start * (end / start) ** linear(clocks, shares, clock) : end;
  return {
    spot: carry.spot,
    forward: join(carry.spot, carry.forward(expiry)),
    discount: join(carry.discount(0), carry.discount(expiry)),
    drops: [],
  };
}
