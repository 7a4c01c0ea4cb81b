// The times that paths step through.
import { DAY, distinctTimes, INSTANT, linspace } from '../../../numerics/arrays.ts';

/** An interval this much of a step over a whole number of steps takes no extra one. */
const STEP_SLACK = 0.2;

/** A long trade's steps grow past a week so that they number about this many. */
const MOST_STEPS = 300;

/** Daily, then weekly, through every knot. The first time is zero. */
export function pathTimes(expiry: number, knots: number[], dailySteps: number, least: number): number[] {
  const turn = dailySteps * DAY;
  const ends = [...distinctTimes([...knots, turn].filter((time) => time > INSTANT && time < expiry - INSTANT)), expiry];
  return [
    0,
    ...ends.flatMap((end, n) => {
      const start = ends[n - 1] ?? 0;
      const scheduled = (end - start) / (end < turn + INSTANT ? DAY : Math.max(7 * DAY, expiry / MOST_STEPS));
      const count = Math.ceil(Math.max(1, scheduled - STEP_SLACK, (least * (end - start)) / expiry - STEP_SLACK));
      return [...linspace(start, end, count + 1).slice(1, -1), end];
    }),
  ];
}

/** The same with each step cut in two. */
export const halvedTimes = (times: number[]): number[] =>
  times.flatMap((to, n) => (n ? [(times[n - 1] + to) / 2, to] : [to]));
