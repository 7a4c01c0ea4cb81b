// Market (broker) strangles (Xiong, 2024, §2.6.3): a price for two strikes, both struck and valued at one vol.
import type { Strangle } from '../market/market.ts';
import { dot } from '../numerics/arrays.ts';
import { blackPrice, blackVega } from '../numerics/black.ts';
import { solveLeastSquares } from '../numerics/least-squares.ts';
import { solveDense } from '../numerics/linear-algebra.ts';
import { type Smile, type SmilePoints, splineSmile } from './smile.ts';

/** A steep smile may have no exact solution. The nearest is taken, with a warning, while it misses by less than this share of the vol. */
const WORST_MISS = 0.01;

/** What a smile pays for the strangle above its quoted price, in vol. */
export function strangleError({ put, call, vol }: Strangle, time: number, smile: Smile): number {
  const root = Math.sqrt(time);
  const price = (volAt: Smile): number =>
    blackPrice(-1, put, volAt(put) * root) + blackPrice(1, call, volAt(call) * root);
  return (price(smile) - price(() => vol)) / (root * (blackVega(put, vol * root) + blackVega(call, vol * root)));
}

/**
 * A mix of butterflies that moves the strangles by well under this share of its own move is left as it is. A steep
 * USDJPY has 0.35, and is solved exactly. EURTRY has 0.06, and at 0.15 here its vega would depend on the bump by 3%.
 */
const LEAST_EFFECT = 0.18;
const DAMPED_STEPS = 12;

const times = (matrix: number[][], vector: number[]): number[] => matrix.map((row) => dot(row, vector));

/** Newton's step, with the part along each singular value s of the Jacobian scaled by s⁶ / (s⁶ + LEAST_EFFECT⁶). */
function filteredStep(columns: number[][], errors: number[]): number[] {
  const normal = columns.map((column) => times(columns, column));
  const square = normal.map((row) => times(normal, row));
  const cube = square.map((row, j) => times(normal, row).map((entry, k) => entry + (j === k ? LEAST_EFFECT ** 6 : 0)));
  return solveDense(cube, times(square, times(columns, errors)));
}

/**
 * On a steep smile two strangles can be nearly one equation, and the exact solution then leaps, or ceases to exist, as a
 * quote moves. A fixed number of filtered steps is smooth in the quotes, and exact wherever the solution is well
 * determined. Undefined if it comes to butterflies that have no strikes.
 */
function dampedSolve(start: number[], errorsAt: (x: number[]) => number[] | undefined): number[] | undefined {
  const bump = 1e-5;
  let x = start;
  for (let step = 0; step < DAMPED_STEPS; step++) {
    const errors = errorsAt(x);
    if (!errors || dot(errors, errors) < 1e-24) return errors && x;
    const from = x;
    const bumped = from.map((value, j) => errorsAt(from.with(j, value + bump)));
    const columns = bumped.flatMap((moved) => (moved ? [moved.map((error, i) => (error - errors[i]) / bump)] : []));
    if (columns.length < from.length) return undefined;
    const move = filteredStep(columns, errors);
    x = from.map((value, j) => value - move[j]);
  }
  return x;
}

/**
 * The smile butterflies at which the default smile prices every market strangle, or undefined if there are none.
 * `pointsFor` gives the pillars for trial butterflies, or undefined where those have no strikes.
 */
export function smileButterflies(
  strangles: Strangle[],
  time: number,
  start: number[],
  pointsFor: (butterflies: number[]) => SmilePoints['points'] | undefined,
): number[] | undefined {
  const scale = strangles[0].vol;
  const butterflies = (x: ArrayLike<number>): number[] => Array.from(x, (value) => value * scale);
  const errorsAt = (x: ArrayLike<number>): number[] | undefined => {
    const points = pointsFor(butterflies(x));
    const smile = points && splineSmile({ time, points });
    return smile && strangles.map((strangle) => strangleError(strangle, time, smile) / scale);
  };
  const isNear = (x: ArrayLike<number>): boolean => Math.hypot(...(errorsAt(x) ?? [Infinity])) < WORST_MISS;
  const scaledStart = start.map((butterfly) => butterfly / scale);
  const damped = dampedSolve(scaledStart, errorsAt);
  if (damped && isNear(damped)) return butterflies(damped);
  const { x } = solveLeastSquares({
    start: scaledStart,
    residuals: (trial) => Float64Array.from(errorsAt(trial) ?? strangles.map(() => 1e3)),
    enough: 1e-24,
    damping: 1e-9,
    maxStep: 0.2,
  });
  return isNear(x) ? butterflies(x) : undefined;
}
