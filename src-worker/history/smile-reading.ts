// A model's prices at one expiry, read as a desk quotes them.
import type { Maturity } from '../market/basis.ts';
import { linspace, sum } from '../numerics/arrays.ts';
import { impliedDeviation, outOfMoneyPrice } from '../numerics/black.ts';
import { findRootNear } from '../numerics/roots.ts';
import { logStrikeOfLabel, logStrikeOnSmile } from '../smile/pillars.ts';
import { type Smile, splineSmile } from '../smile/smile.ts';

/** The 25-delta strikes lie 0.67 deviations out on a flat smile, and within this many on a steep one. */
const REACH = 1.5;
const STRIKES = 13;
const WINGS = ['25P', '25C'];

export interface SmileQuotes {
  atm: number;
  reversal: number;
  /** By each convention for strangles. */
  butterfly: { smile: number; market: number };
}

/** The ln(K/F) at which to price, for a smile whose σ√T is `deviation`. */
export const readingStrikes = (deviation: number): number[] =>
  linspace(-REACH, REACH, STRIKES).map((score) => score * deviation);

/** The one vol that prices its own 25-delta strangle as the smile does. */
function strangleVol(maturity: Maturity, smile: Smile, near: number): number | undefined {
  const root = Math.sqrt(maturity.time);
  const miss = (vol: number): number => {
    const strikes = WINGS.map((label) => logStrikeOfLabel(maturity, label, vol) ?? NaN);
    return sum(strikes.map((x) => outOfMoneyPrice(x, vol * root) - outOfMoneyPrice(x, smile(x) * root)));
  };
  return findRootNear(miss, near, near / 100);
}

/** From out-of-the-money prices on a unit forward. Undefined where they give no vol, or no strike has 25 delta. */
export function quotesOfPrices(maturity: Maturity, logStrikes: number[], prices: number[]): SmileQuotes | undefined {
  const { time } = maturity;
  const points = logStrikes.flatMap((logStrike, k) => {
    const deviation = impliedDeviation(logStrike, prices[k]);
    return deviation ? [{ logStrike, vol: deviation / Math.sqrt(time), label: '' }] : [];
  });
  if (points.length < logStrikes.length / 2) return undefined;
  const smile = splineSmile({ time, points });
  const [atm, put, call] = ['ATM', ...WINGS].map((label) => smile(logStrikeOnSmile(maturity, label, smile) ?? NaN));
  if (!Number.isFinite(atm + put + call)) return undefined;
  const wings = (put + call) / 2;
  const strangle = strangleVol(maturity, smile, wings) ?? wings;
  return { atm, reversal: call - put, butterfly: { smile: wings - atm, market: strangle - atm } };
}
