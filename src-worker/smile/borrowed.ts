// An expiry with one quote has a level and no shape. It takes the shape that the surface would have there without it.
import type { Warning } from '../format/errors.ts';
import { atmDeviation, type Expiry } from '../market/market.ts';
import { blend } from './ramp.ts';
import { type SmilePoints, splineSmile } from './smile.ts';
import { logStrikeOf, scoreOf, varianceAtScore } from './surface.ts';

/** Where the borrowed points lie, in deviations from the quote: the 10- and 25-delta strikes, if it is at the money. */
const OFFSETS = [-1.2816, -0.6745, 0.6745, 1.2816];

type Borrowed = NonNullable<SmilePoints['borrowed']>;

/** Total variance at a delta, given as its score. */
function varianceOf(expiry: Expiry): (score: number) => number {
  const smile = splineSmile(expiry);
  const atm = atmDeviation(expiry) ** 2;
  return (score) => varianceAtScore(smile, expiry.time, score, atm) ?? NaN;
}

/** The nearest expiry with a smile on each side that has one. */
function lendersTo({ clock }: Expiry, expiries: Expiry[]): Expiry[] {
  const smiled = expiries.filter(({ points }) => points.length > 1);
  const nearest = [smiled.findLast((other) => other.clock < clock), smiled.find((other) => other.clock > clock)];
  return nearest.filter((lender) => lender !== undefined);
}

/** The lenders' variance at each delta, linear in time between them, and scaled to meet the one quote. */
function borrowedPoints({ points: [quote], time, clock }: Expiry, [early, late = early]: Expiry[]): Borrowed {
  const share = early === late ? 0 : (clock - early.clock) / (late.clock - early.clock);
  const [before, after] = [early, late].map(varianceOf);
  const lent = (score: number): number => blend(before(score), after(score), share);
  const quoted = quote.vol ** 2 * time;
  const centre = scoreOf(quote.logStrike, quoted);
  const scale = quoted / lent(centre);
  const points = OFFSETS.map((offset) => {
    const variance = scale * lent(centre + offset);
    return { label: '', logStrike: logStrikeOf(centre + offset, variance), vol: Math.sqrt(variance / time) };
  });
  // A very steep lender has no strike for some deltas.
  return points.filter(({ logStrike }, k) => OFFSETS[k] * (logStrike - quote.logStrike) > 0);
}

export function borrowShapes(given: Expiry[]): { expiries: Expiry[]; warnings: Warning[] } {
  const warnings: Warning[] = [];
  const expiries = given.map((expiry) => {
    const lenders = expiry.points.length > 1 ? [] : lendersTo(expiry, given);
    const borrowed = lenders.length ? borrowedPoints(expiry, lenders) : [];
    if (!borrowed.length) return expiry;
    const names = lenders.map(({ label }) => label).join(' and ');
    const message = `${expiry.label}: only one vol is quoted, so the smile borrows its shape from ${names}.`;
    warnings.push({ code: 'smile-borrowed', message });
    return { ...expiry, borrowed };
  });
  return { expiries, warnings };
}
