import { hestonPrices } from '../../src-worker/engines/analytic/heston.ts';
import type { Heston } from '../../src-worker/engines/factors/square-root.ts';
import type { Workspace } from '../../src-worker/index.ts';
import { linspace } from '../../src-worker/numerics/arrays.ts';
import { impliedDeviation } from '../../src-worker/numerics/black.ts';

export const MILD: Heston = { v0: 0.011, periods: [{ until: 10, kappa: 1.5, theta: 0.013, xi: 0.24, rho: -0.4 }] };

/** The market that a Heston model would quote, at eleven strikes an expiry. */
export function hestonMarket(heston: Heston, times: number[], spot = 1.05): Workspace {
  const domestic = 0.025;
  const foreign = 0.012;
  const quotes = times.map((time) => {
    const logStrikes = linspace(-3, 2.4, 11).map((score) => score * Math.sqrt(heston.v0 * time));
    const { prices } = hestonPrices(heston, time, logStrikes);
    return {
      expiry: time,
      strikes: logStrikes.map((x) => spot * Math.exp((domestic - foreign) * time + x)),
      vols: logStrikes.map((x, k) => (impliedDeviation(x, prices[k]) ?? NaN) / Math.sqrt(time)),
    };
  });
  return { format: 1, market: { underlying: 'EURUSD', spot, domestic, foreign, quotes } };
}
