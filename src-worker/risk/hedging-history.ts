// The runs of a history that a back-test follows, each as long as the trade.
import { counted, InputError } from '../format/errors.ts';
import { parseIsoDate } from '../format/when.ts';
import { last, range, sum } from '../numerics/arrays.ts';
import { spacingOf } from '../workspace/history.ts';
import type { History } from '../workspace/history-schema.ts';

/** A bare list has a spot for each business day, oldest first. */
export type SpotSource = number[] | Pick<History, 'dates' | 'spot'>;

export interface Runs {
  spots: number[];
  /** From a run's first spot to its last. */
  steps: number;
  /** The index of each run's first spot. */
  starts: number[];
  /** Which stretch was used, and what was left out. */
  notes: string[];
}

export const MOST_PATHS = 1000;
const BUSINESS_DAYS = 252;
/** A hole is longer than a week, which spans Easter or a new year, and than one missed figure. */
const HOLE = { days: 7, spacings: 2.5 };
/** Whole steps may miss the trade's life by this share of it. The runs' vol is then out by an eighth. */
const MOST_MISMATCH = 0.25;

function spread(starts: number[]): number[] {
  const stride = Math.ceil(starts.length / MOST_PATHS);
  return starts.filter((_, n) => n % stride === 0);
}

function undatedRuns(spots: number[], years: number): Runs {
  const steps = Math.max(1, Math.round(BUSINESS_DAYS * years));
  const bad = spots.findIndex((spot) => !(spot > 0));
  if (bad >= 0) throw new InputError(`The history's value number ${bad + 1} is not a spot above zero.`);
  if (spots.length <= steps)
    throw new InputError(
      `The history has ${spots.length} spots, and this trade needs ${steps + 1}: one for each business day of its life.`,
    );
  return { spots, steps, starts: spread(range(spots.length - steps)), notes: [] };
}

/** A run has as many steps as the history usually has in the trade's life, and crosses no hole. */
function datedRuns(spots: number[], dates: string[], years: number): Runs {
  const days = dates.map((date) => parseIsoDate(date) ?? 0);
  const gaps = days.slice(1).map((day, i) => day - days[i]);
  const longest = Math.max(HOLE.days, HOLE.spacings * spacingOf(dates));
  const usual = gaps.filter((gap) => gap <= longest);
  const stepDays = sum(usual) / usual.length;
  const life = 365 * years;
  const steps = Math.max(1, Math.round(life / stepDays));
  const isDaily = spacingOf(dates) === 1;
  if (!isDaily && Math.abs((steps * stepDays) / life - 1) > MOST_MISMATCH)
    throw new InputError(
      `The history has a spot every ${Math.round(stepDays)} days, which is too seldom for a trade of ${counted(Math.round(life), 'day')}.`,
    );
  const holesBefore = [0];
  for (const gap of gaps) holesBefore.push(last(holesBefore) + Number(gap > longest));
  const possible = range(Math.max(0, spots.length - steps));
  const whole = possible.filter((start) => holesBefore[start + steps] === holesBefore[start]);
  if (!whole.length)
    throw new InputError(
      `This trade needs ${steps + 1} spots in a row, and the history, with ${spots.length} from ${dates[0]} to ${last(dates)}, has no such run.`,
    );
  const starts = spread(whole);
  const chosen = starts.length < whole.length ? `, spread evenly among ${whole.length},` : '';
  const pace = isDaily ? 'each day' : `every ${Math.round(stepDays)} days`;
  const notes = [
    `It follows ${counted(starts.length, 'run')} of ${counted(steps, 'step')}${chosen} between ${dates[starts[0]]} and ${dates[last(starts) + steps]}, scaled to today’s spot and hedged ${pace}.`,
  ];
  if (starts.length > 1 && steps > 1)
    notes.push(`The runs overlap, and hold the evidence of about ${Math.ceil(whole.length / steps)}.`);
  if (!isDaily && Math.round(steps * stepDays) !== Math.round(life))
    notes.push(`A run lasts ${Math.round(steps * stepDays)} days, and the trade ${Math.round(life)}.`);
  if (whole.length < possible.length)
    notes.push(
      `Left out: ${counted(possible.length - whole.length, 'run')} with a gap of over ${Math.floor(longest)} days.`,
    );
  return { spots, steps, starts, notes };
}

export function runsOf(source: SpotSource, years: number): Runs {
  if (Array.isArray(source)) return undatedRuns(source, years);
  const { spot = [], dates } = source;
  const spots = spot.filter((value) => value !== null);
  if (spots.length < 2) throw new InputError('The history has no run of spots, and the back-test needs one.');
  const spotDates = dates?.filter((_, day) => spot[day] !== null);
  const runs = spotDates ? datedRuns(spots, spotDates, years) : undatedRuns(spots, years);
  if (!dates) runs.notes.push('With no dates, each spot is taken as one business day.');
  if (spots.length < spot.length)
    runs.notes.push(`Skipped: ${counted(spot.length - spots.length, 'date')} with no spot.`);
  return runs;
}
