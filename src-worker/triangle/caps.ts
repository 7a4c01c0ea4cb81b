// Where and how often the correlation that three smiles imply lies beyond ±1.
import type { PathStep } from '../engines/monte-carlo/paths.ts';
import { figure, type Warning } from '../format/errors.ts';
import { minimumBy, range, sum } from '../numerics/arrays.ts';
import { expiryOf, type JointDynamics, quotedSign } from './dynamics.ts';
import type { JointPaths } from './paths.ts';
import { logForwards, type Triangle } from './triangle.ts';

export interface Caps {
  /** Of the paths' time. */
  share: number;
  /** The step with most: its calendar time, its share of paths, and the direct pairs' bound and spots as quoted. */
  worst?: { time: number; share: number; bound: number; spots: number[] };
}

/** Below this share of the paths' time, the cap lies in wings that no quote reaches. */
const WARNED_SHARE = 1e-3;

export class CapCount {
  private readonly dynamics: JointDynamics;
  /** By step, and within it by bound and by the side of the forward that each direct pair is on. */
  private readonly corners: { count: number; logs: number[] }[][];
  private paths = 0;

  constructor(dynamics: JointDynamics) {
    this.dynamics = dynamics;
    this.corners = dynamics.times.map(() => range(8).map(() => ({ count: 0, logs: [0, 0] })));
  }

  add({ count, wanted, logs: [first, second] }: JointPaths, { index }: PathStep): void {
    if (index === 0) this.paths += count;
    const corners = this.corners[index + 1];
    for (let p = 0; p < count; p++) {
      if (Math.abs(wanted[p]) <= 1) continue;
      const corner = corners[4 * Number(wanted[p] > 0) + 2 * Number(first[p] > 0) + Number(second[p] > 0)];
      corner.count++;
      corner.logs[0] += first[p];
      corner.logs[1] += second[p];
    }
  }

  summary(triangle: Triangle): Caps {
    const { times } = this.dynamics;
    const shares = this.corners.map((corners) => sum(corners.map(({ count }) => count)) / this.paths);
    const share = sum(shares.map((part, n) => n && part * (times[n] - times[n - 1]))) / expiryOf(this.dynamics);
    if (!share) return { share };
    const step = minimumBy(range(times.length), (n) => -shares[n]);
    const place = minimumBy(range(8), (n) => -this.corners[step][n].count);
    const { count, logs } = this.corners[step][place];
    const { pairs, roles } = triangle;
    const time = (times[step - 1] + times[step]) / 2;
    const spots = logForwards(triangle, time).map((log, asset) =>
      Math.exp(pairs[roles[asset]].loadings[asset] * (log + logs[asset] / count)),
    );
    return { share, worst: { time, share: shares[step], bound: quotedSign(triangle) * (place < 4 ? -1 : 1), spots } };
  }
}

/** `subject` names the model and the expiry. */
export function capWarnings({ pairs, roles }: Triangle, { share, worst }: Caps, subject: string): Warning[] {
  if (!worst || share < WARNED_SHARE) return [];
  const [first, second, cross] = roles.map((index) => pairs[index].name);
  const place = `${first} near ${figure(worst.spots[0], 4)} and ${second} near ${figure(worst.spots[1], 4)}`;
  const message = `${subject}: the three pairs' vols disagree, and the correlation is capped for ${figure(100 * share, 2)}% of the paths' time, so ${cross} is not repriced there. It is worst at ${figure(worst.time, 2)} years: ${worst.bound > 0 ? '+1' : '−1'} on ${figure(100 * worst.share, 2)}% of paths, with ${place}.`;
  return [{ code: 'correlation-capped', message }];
}
