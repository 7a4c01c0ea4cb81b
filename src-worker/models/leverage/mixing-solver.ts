// The most probable mixings, and shift of the correlation, given the quotes. A step in mixing between neighbouring periods
// and the shift each have a prior, and the quotes' own scatter is estimated as the fit goes: quotes that one term structure
// meets are met, and quotes that disagree are smoothed.
import { dot, largest, rootMeanSquare, sum } from '../../numerics/arrays.ts';
import { solveLeastSquares } from '../../numerics/least-squares.ts';
import type { Task } from '../../numerics/task.ts';

export interface Guess {
  mixings: number[];
  shift?: number;
}

export interface MixingProblem {
  /** Each quote's weighted error, as a share of a typical payout. `isRough` asks only for a slope, on a lighter grid. */
  errorsAt(guess: Guess, isRough: boolean): Task<number[]>;
  start: Guess;
}

/** Standard deviations: of a step in mixing, of the shift, and the least that is credited to a quote. */
const PRIOR = { step: 0.15, shift: 0.3, scatter: 5e-4 };
const MOST_SHIFT = 0.8;
const MOST_ROUNDS = 8;
const BUMP = 0.05;
const SETTLED = 2e-3;

const flat = ({ mixings, shift }: Guess): number[] => (shift === undefined ? mixings : [...mixings, shift]);

function priorsOf({ mixings, shift = 0 }: Guess): number[] {
  return [...mixings.slice(1).map((mixing, n) => (mixing - mixings[n]) / PRIOR.step), shift / PRIOR.shift];
}

const scatterOf = (errors: number[]): number => Math.hypot(rootMeanSquare(errors), PRIOR.scatter);

/** Less twice the log of the probability. */
function costOf(guess: Guess, errors: number[]): number {
  const priors = priorsOf(guess);
  return 2 * errors.length * Math.log(scatterOf(errors)) + dot(priors, priors);
}

export function* solveMixing({ errorsAt, start }: MixingProblem): Task<Guess> {
  const count = start.mixings.length;
  const guessOf = (values: ArrayLike<number>): Guess => {
    const rounded = Array.from(values, (value) => Number(value.toFixed(4)));
    return { mixings: rounded.slice(0, count), shift: rounded.at(count) };
  };
  // Prices are nearly linear in the square of the mixing, and flat in the mixing itself at zero.
  const straightened = (value: number, k: number): number => (k < count ? value * value : value);
  let guess = start;
  let errors = yield* errorsAt(guess, false);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const here = flat(guess);
    const known = errors;
    const rough = yield* errorsAt(guess, true);
    const slopes: number[][] = [];
    for (const [k, value] of here.entries()) {
      const moved = value + (value > 0.5 ? -BUMP : BUMP);
      const after = yield* errorsAt(guessOf(here.with(k, moved)), true);
      slopes.push(after.map((error, q) => (error - rough[q]) / (straightened(moved, k) - straightened(value, k))));
    }
    const predicted = (values: Float64Array): number[] =>
      known.map(
        (error, q) =>
          error + sum(values.map((value, k) => slopes[k][q] * (straightened(value, k) - straightened(here[k], k)))),
      );
    let best = Float64Array.from(here, (value, k) => (k < count ? Math.max(value, BUMP) : value)) as Float64Array;
    for (let pass = 0; pass < 12; pass++) {
      const scatter = scatterOf(predicted(best));
      best = solveLeastSquares({
        start: best,
        lower: here.map((_, k) => (k < count ? 0 : -MOST_SHIFT)),
        upper: here.map((_, k) => (k < count ? 1 : MOST_SHIFT)),
        residuals: (values) =>
          Float64Array.from([
            ...predicted(values).map((error) => error / scatter),
            ...priorsOf({ mixings: Array.from(values.subarray(0, count)), shift: values.at(count) }),
          ]),
      }).x;
    }
    const length = largest(here.map((value, k) => Math.abs(best[k] - value)));
    let hasMoved = false;
    for (let share = 1; !hasMoved && share > 0.2 && share * length > 1e-4; share /= 2) {
      const trial = guessOf(here.map((value, k) => value + share * (best[k] - value)));
      const trialErrors = yield* errorsAt(trial, false);
      hasMoved = costOf(trial, trialErrors) < costOf(guess, errors);
      if (!hasMoved) continue;
      guess = trial;
      errors = trialErrors;
    }
    yield {
      stage: 'mixing',
      fraction: 1 - 0.5 ** (round + 1),
      frame: { label: `Round ${round + 1}`, error: rootMeanSquare(errors) },
    };
    if (!hasMoved || length < SETTLED) break;
  }
  return guess;
}
