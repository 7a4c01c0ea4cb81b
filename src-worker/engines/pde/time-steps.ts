// The time steps of one backward solve.
import { MOST_STIFF_CORRELATION } from '../../kernels/adi.ts';
import { distinctTimes, INSTANT } from '../../numerics/arrays.ts';
import { oncePer, Recent } from '../../numerics/caches.ts';
import { type Pace, pacedTimes, quadraticPace } from '../../numerics/grids.ts';
import { isFixing } from '../../products/terms/terms.ts';
import { abruptTimes, type Dynamics, knotsOf } from '../dynamics.ts';
import { behaviourOf } from '../factors/registry.ts';
import { periodAt } from '../periods.ts';
import type { Claim, Resolution } from './claim-grid.ts';

/**
 * No first interval is paced as if shorter than the expiry over this. At 6 or 24, no case of `grid-tuning.ts` lost 0.1
 * bp.
 */
const SHORTEST_PACE = 12;
/**
 * However short a window is, the jump at its end takes as long to smooth out, so it gets this share of the steps.
 * Halved, the error of a one-week window at mid-life goes from 0.05 to 0.09 bp.
 */
const LEAST_WINDOW_STEPS = 1 / 2;
/** The same for any other interval between sharp times. At half or twice this, no EURUSD case there was worse. */
const LEAST_INTERVAL_STEPS = 1 / 6;

/** Fixings are close if no more than this share of the expiry apart. Further apart, graded steps cost little more. */
const CLOSE_FIXINGS = 1 / 16;
/** The share of the steps that a day has in a year. A shorter interval takes as many, so that a finer grid adds some. */
const LEAST_CLOSE_STEPS = 1 / 16;
/** The first intervals keep their graded steps: spot may be near a barrier, and the leverage changes quickly. */
const GRADED_INTERVALS = 3;

export interface Span {
  from: number;
  to: number;
}

export interface TimeStep extends Span {
  damped: boolean;
  /** For one of two equal steps that share their coefficients, the span of both. It is the same object in each. */
  pair?: Span;
}

/** Steps that shrink quadratically toward `end`, where the value is sharp. */
const toward = (start: number, end: number, steps: number): Pace => ({
  to: (time) => steps * (1 - Math.sqrt(Math.max(0, end - time) / (end - start))),
  from: (count) => end - (end - start) * (1 - count / steps) ** 2,
});

/** As a share of the time steps. Stepping through every slice instead moves a EURUSD touch by under 0.1 bp of payout. */
const LEVERAGE_STEPS = 0.35;

/**
 * A leverage function jumps where its local vol does. Between those times it has a slice for each step of its
 * calibration, but changes smoothly, so longer steps on its mean square serve. Under any smile they also grow
 * from time zero, where the density is narrow.
 */
function findStepKnots(dynamics: Dynamics, { expiry, exerciseFrom }: Claim, timeSteps: number): number[] {
  const all = knotsOf(dynamics).filter((time) => time < expiry - INSTANT);
  // Second-order Greeks need the short steps at a free boundary, and where the θ of three dimensions does not damp.
  if (exerciseFrom !== undefined || dynamics.rates) return all;
  const abrupt = new Set(abruptTimes(dynamics));
  const ends = [...distinctTimes(all.filter((time) => abrupt.has(time))), expiry];
  return ends.flatMap((end, n) => {
    const start = ends[n - 1] ?? 0;
    const inner = all.filter((time) => time > start + INSTANT && time < end - INSTANT);
    const paced = pacedTimes(
      start,
      end,
      [],
      quadraticPace(Math.max(end, expiry / SHORTEST_PACE), LEVERAGE_STEPS * timeSteps),
    );
    const isFlat = periodAt(dynamics.local, end).x.length === 1;
    return isFlat || (inner.length > 0 && paced.length > inner.length) ? [...inner, end] : paced;
  });
}

/** The rungs of a ladder and the trades of a book share a few expiries and grids. */
const knownKnots = oncePer((_: Dynamics) => new Recent<number[]>(16));

function stepKnots(dynamics: Dynamics, claim: Claim, timeSteps: number): number[] {
  const key = `${claim.expiry} ${claim.exerciseFrom} ${timeSteps}`;
  return knownKnots(dynamics).obtain(key, () => findStepKnots(dynamics, claim, timeSteps));
}

/** Whether the interval before a fixing may be taken in even steps. */
function evenStepTest(dynamics: Dynamics, { barriers, expiry }: Claim): (span: Span) => boolean {
  if (dynamics.rates || !barriers?.every(isFixing)) return () => false;
  const { correlation = () => 0 } = behaviourOf(dynamics.factor);
  return ({ from, to }) =>
    to - from <= CLOSE_FIXINGS * expiry &&
    [from + 2 * INSTANT, to].every((time) => Math.abs(correlation(time)) <= MOST_STIFF_CORRELATION);
}

const evenPace = ({ from, to }: Span, steps: number): Pace => ({
  to: (time) => (steps * (time - from)) / (to - from),
  from: (count) => from + ((to - from) * count) / steps,
});

/**
 * Two equal steps between each two of these times. Fixings act as a barrier that is always watched and lies 0.5826 σ√Δt
 * further out. One such pair to an interval gets that distance as nearly right as six graded and damped steps do.
 */
function pairedSteps(times: number[]): TimeStep[] {
  const steps: TimeStep[] = [];
  for (let n = 1; n < times.length; n++) {
    const pair = { from: times[n - 1], to: times[n] };
    const middle = (pair.from + pair.to) / 2;
    steps.push({ from: pair.from, to: middle, damped: false, pair });
    steps.push({ from: middle, to: pair.to, damped: false, pair });
  }
  return steps;
}

/** From the expiry back to zero. Each time at which the value gains a kink or a jump starts with small, damped steps. */
export function backwardSteps(
  dynamics: Dynamics,
  claim: Claim,
  { timeSteps, timeSubdivisions, rannacherSteps }: Resolution,
): TimeStep[] {
  const { expiry, barriers, exerciseFrom, carry } = claim;
  const drops = carry.drops.map((drop) => drop.clock);
  const sharp = [
    ...(barriers ?? []).flatMap(({ from, to }) => [from, to]),
    exerciseFrom,
    ...(barriers || exerciseFrom !== undefined ? drops : []),
  ];
  const ends = [
    ...distinctTimes(
      sharp.filter((time) => time !== undefined).filter((time) => time > INSTANT && time < expiry - INSTANT),
    ),
    expiry,
  ];
  const closings = new Set(barriers?.filter((barrier) => !isFixing(barrier)).map(({ to }) => to));
  const knots = [...stepKnots(dynamics, claim, timeSteps), ...drops];
  const abrupt = barriers?.some(isFixing) ? abruptTimes(dynamics) : [];
  const allowsEvenSteps = evenStepTest(dynamics, claim);
  const steps = ends
    .flatMap((end, n): TimeStep[] => {
      const start = ends[n - 1] ?? 0;
      const share = Math.sqrt((end - start) / expiry);
      const span = { from: start, to: end };
      if (n >= GRADED_INTERVALS && allowsEvenSteps(span)) {
        const pairs = Math.max(1, Math.round((timeSteps * Math.max(LEAST_CLOSE_STEPS, share)) / 2));
        return pairedSteps([start, ...pacedTimes(start, end, abrupt, evenPace(span, pairs), timeSubdivisions)]);
      }
      const least = closings.has(end) ? LEAST_WINDOW_STEPS : LEAST_INTERVAL_STEPS;
      const pace = toward(start, end, timeSteps * Math.max(least, share));
      const times = [start, ...pacedTimes(start, end, knots, pace, timeSubdivisions)];
      return times.slice(1).map((to, i) => ({ from: times[i], to, damped: i >= times.length - 1 - rannacherSteps }));
    })
    .reverse();
  if (!dynamics.rates || !barriers) return steps;
  // The θ that three dimensions need does not damp the ringing at a barrier, so two short implicit steps close the solve.
  const { to } = steps.pop() as TimeStep;
  return [
    ...steps,
    { from: to / 4, to, damped: false },
    { from: to / 8, to: to / 4, damped: true },
    { from: 0, to: to / 8, damped: true },
  ];
}
