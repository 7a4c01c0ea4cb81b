// Dupire's formula taken apart, in the last instant before one expiry.
import { atmDeviation } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { dupireTerms } from '../models/local-vol/dupire.ts';
import { linspace, smallest } from '../numerics/arrays.ts';
import { linearFlat } from '../numerics/interpolation.ts';
import { surfaceOf } from '../smile/surface.ts';
import { expiryAt } from './subject.ts';

export interface DupireParts {
  expiry: string;
  logStrikes: number[];
  strikes: number[];
  /** Total variance at those log-strikes, at this expiry and its neighbours. */
  variances: { expiry: string; values: number[] }[];
  /** A variance for each calendar year. */
  numerator: number[];
  denominator: number[];
  implied: number[];
  /** Null where the formula fails. */
  local: (number | null)[];
  readings: Record<
    'leastNumerator' | 'leastDenominator' | 'failedShare' | 'implied' | 'local' | 'impliedSlope' | 'localSlope',
    number
  >;
}

const POINTS = 101;
const MIDDLE = 50;
/** The slopes are taken this many points either side of the forward. */
const SLOPE_REACH = 5;
const DRAWN = { deviations: 2.2, before: 2, after: 2 };

export function dupireParts({ market }: Context, { expiry: index }: { expiry: number }): DupireParts {
  const expiry = expiryAt(market, index);
  const surface = surfaceOf(market);
  const place = market.expiries.indexOf(expiry);
  const before = market.expiries[place - 1] ?? { clock: 0, time: 0 };
  const pace = (expiry.clock - before.clock) / (expiry.time - before.time);
  const section = surface.section(expiry.clock * (1 - 1e-7));
  const terms = dupireTerms(section);
  const reach = DRAWN.deviations * atmDeviation(expiry);
  const logStrikes = linspace(-reach, reach, POINTS);
  const sampled = (values: number[]): number[] => logStrikes.map((x) => linearFlat(section.x, values, x));
  const numerator = sampled(terms.map(({ inTime }) => inTime * pace));
  const denominator = sampled(terms.map(({ density }) => density));
  const local = numerator.map((top, i) => (top > 0 && denominator[i] > 0 ? Math.sqrt(top / denominator[i]) : null));
  const implied = logStrikes.map(surface.varianceAt(expiry.clock)).map((variance) => Math.sqrt(variance / expiry.time));
  const slopeOf = (vols: (number | null)[]): number =>
    ((vols[MIDDLE + SLOPE_REACH] ?? NaN) - (vols[MIDDLE - SLOPE_REACH] ?? NaN)) /
    (2 * logStrikes[MIDDLE + SLOPE_REACH]);
  const near = market.expiries.slice(Math.max(0, place - DRAWN.before), place + DRAWN.after);
  return {
    expiry: expiry.label,
    logStrikes,
    strikes: logStrikes.map((x) => expiry.forward * Math.exp(x)),
    variances: near.map(({ label, clock }) => ({ expiry: label, values: logStrikes.map(surface.varianceAt(clock)) })),
    numerator,
    denominator,
    implied,
    local,
    readings: {
      leastNumerator: smallest(numerator),
      leastDenominator: smallest(denominator),
      failedShare: local.filter((vol) => vol === null).length / POINTS,
      implied: implied[MIDDLE],
      local: local[MIDDLE] ?? NaN,
      impliedSlope: slopeOf(implied),
      localSlope: slopeOf(local),
    },
  };
}
