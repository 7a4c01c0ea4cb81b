// Whether a member still meets the vanillas. It is held to local vol's smile, which is as near as the quotes can be met.
import { type Dynamics, hasOneFactor, localVolDynamics } from '../engines/dynamics.ts';
import { checkingGrid, forwardPrices, localVolPrices } from '../engines/pde/forward-prices.ts';
import type { ForwardGrid } from '../engines/pde/forward.ts';
import { figure } from '../format/errors.ts';
import { indexAtOrPast } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { largest, rootMeanSquare, thin } from '../numerics/arrays.ts';
import { blackVega } from '../numerics/black.ts';
import { identify } from '../numerics/caches.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { distanceOut, informativePoints } from '../smile/pillars.ts';

/** An expiry is missed once its quotes are out by this share of their vols, as a root mean square: 20 bp at a vol of 10%. */
const MOST_MISS = 0.02;
/** Quotes beyond this many deviations are worth too little to bear on a range. */
const FURTHEST = 2.5;
const MOST_STRIKES = 9;

/** A ninth of the work of the calibration report's check, and good to a few bp of vol. */
function lightGrid(dynamics: Dynamics, firstTime: number): ForwardGrid {
  const grid = checkingGrid(dynamics, firstTime);
  const factor = { ...grid.factor, intervals: grid.factor.intervals / 2 };
  return { ...grid, spotStep: 2 * grid.spotStep, subdivisions: 1, factor };
}

/** For each expiry up to the first at or past `horizon`: a sentence if the member misses it. */
function* findMisses({ market }: Context, dynamics: Dynamics, horizon: number): Task<(string | undefined)[]> {
  const expiries = market.expiries.slice(0, indexAtOrPast(market.expiries, horizon) + 1).map((expiry) => {
    const isNear = ({ logStrike, vol }: { logStrike: number; vol: number }): boolean =>
      distanceOut(logStrike, vol * Math.sqrt(expiry.time)) < FURTHEST;
    return { ...expiry, points: thin(informativePoints(expiry).filter(isNear), MOST_STRIKES) };
  });
  const requests = expiries.map(({ clock, points }) => ({
    clock,
    logStrikes: points.map(({ logStrike }) => logStrike),
  }));
  const wanted = localVolPrices(localVolDynamics(dynamics.marginal, dynamics.dividends), requests);
  const found = yield* quietly(forwardPrices(dynamics, requests, lightGrid));
  return expiries.map(({ label, time, points }, n) => {
    const misses = points.map(({ logStrike, vol }, k) => {
      const vega = blackVega(logStrike, vol * Math.sqrt(time)) * Math.sqrt(time);
      return Math.abs(found[n][k] - wanted[n][k]) / vega;
    });
    const shares = misses.map((miss, k) => miss / points[k].vol);
    if (!points.length || rootMeanSquare(shares) <= MOST_MISS) return undefined;
    return `It misses the ${label} vanillas by up to ${figure(1e4 * largest(misses), 3)} bp of vol.`;
  });
}

/** Where a member, calibrated to `horizon`, first misses the vanillas that a trade expiring at `clock` depends on. */
export function* missBefore(
  context: Context,
  { dynamics, stages }: Calibration,
  horizon: number,
  clock: number,
): Task<string | undefined> {
  if (hasOneFactor(dynamics)) return undefined;
  const { value } = yield* context.cache.stage('check', stages.map(identify), function* () {
    return { value: yield* findMisses(context, dynamics, horizon) };
  });
  return value.slice(0, indexAtOrPast(context.market.expiries, clock) + 1).find(Boolean);
}
