// Histories whose betas are known, with the faults of real ones.
import { isoDate } from '../../src-worker/format/when.ts';
import { range } from '../../src-worker/numerics/arrays.ts';
import { MersenneTwister } from '../../src-worker/numerics/random/mersenne.ts';
import type { History } from '../../src-worker/workspace/history-schema.ts';

export function normals(seed: number): () => number {
  const random = new MersenneTwister(seed);
  return () => Math.sqrt(-2 * Math.log(random.uniform())) * Math.cos(2 * Math.PI * random.uniform());
}

export interface Recipe {
  seed: number;
  rows: number;
  /** By tenor, at a BF25 / ATM of `CONVEXITY`. */
  betas: Record<string, number>;
  /** Days from one row to the next. */
  step?: number;
  /** The risk reversal's own moves, against those that a beta of 1 would give. */
  noise?: number;
  /** The share of each day's move that comes between spot's snap and the vols'. */
  late?: number;
  crash?: boolean;
  /** The share of the rows that stand in stale runs of ten. */
  stale?: number;
  /** What the risk reversal is rounded to. */
  tick?: number;
}

export const CONVEXITY = 0.03;

/** Spot has Student's tails and a vol that wanders. The butterfly wanders too, and the tenors share most of their noise. */
export function madeUp(recipe: Recipe): History {
  const { seed, rows, betas, step = 1, noise = 0.3, late = 0, crash, stale = 0, tick = 1e-7 } = recipe;
  const normal = normals(seed);
  const random = new MersenneTwister(seed + 1e6);
  // Student's t with four degrees of freedom, at a variance of 1.
  const fat = (): number => normal() / Math.sqrt(-Math.log(random.uniform() * random.uniform()));
  const tenors = Object.keys(betas).map((expiry) => ({
    expiry,
    atm: [] as number[],
    rr25: [] as number[],
    bf25: [] as number[],
  }));
  const reversals = tenors.map(() => 0);
  const spot: number[] = [];
  let logSpot = 0;
  let logVol = 0;
  let logConvexity = 0;
  for (let row = 0; row < rows; row++) {
    const deviation = 0.005 * Math.sqrt(step) * Math.exp(logVol);
    const isCrash = crash && row === rows >> 2;
    const early = isCrash ? -0.12 : deviation * Math.sqrt(1 - late) * fat();
    const afterSnap = deviation * Math.sqrt(late) * fat();
    spot.push(1.25 * Math.exp(logSpot + early));
    logSpot += early + afterSnap;
    const shared = fat();
    const response = Math.exp(logConvexity) * (early + afterSnap);
    logVol = 0.97 * logVol + 0.07 * normal();
    logConvexity = 0.995 * logConvexity + 0.02 * normal();
    const isStale = stale > 0 && row > 0 && row % Math.round(10 / stale) < 10;
    tenors.forEach(({ expiry, atm, rr25, bf25 }, n) => {
      reversals[n] += betas[expiry] * response + noise * deviation * (0.9 * shared + 0.44 * fat());
      if (isCrash) reversals[n] -= 0.08;
      rr25.push(isStale ? rr25[row - 1] : tick * Math.round(reversals[n] / tick));
      atm.push(0.08 * Math.exp(logVol));
      bf25.push(atm[row] * CONVEXITY * Math.exp(logConvexity + 0.1 * normal()));
    });
  }
  return { dates: range(rows).map((row) => isoDate(15_000 + step * row)), spot, tenors };
}
