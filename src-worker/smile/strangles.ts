// Market (broker) strangles (Xiong, 2024, §2.6.3): a price for two strikes, both struck and valued at one vol.
import { blackPrice, blackVega } from '../numerics/black.ts';
import { solveLeastSquares } from '../numerics/least-squares.ts';
import { type Smile, type SmilePoints, splineSmile } from './smile.ts';

export interface Strangle {
  delta: number;
  /** ln(K/F) of each leg. */
  put: number;
  call: number;
  vol: number;
}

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
  const butterflies = (x: Float64Array): number[] => Array.from(x, (value) => value * scale);
  const fit = solveLeastSquares({
    start: start.map((butterfly) => butterfly / scale),
    residuals: (x) => {
      const points = pointsFor(butterflies(x));
      const smile = points && splineSmile({ time, points });
      return Float64Array.from(strangles, (strangle) => (smile ? strangleError(strangle, time, smile) / scale : 1e3));
    },
    enough: 1e-24,
    damping: 1e-9,
    maxStep: 0.2,
  });
  return Math.sqrt(fit.cost) < WORST_MISS ? butterflies(fit.x) : undefined;
}
