// What stochastic rates add to an exchange rate's variance.
import { type HullWhite, sliceValue } from '../engines/dynamics.ts';
import { integratedCovariance, reversionOf } from '../engines/hull-white.ts';
import { overlaps, periodAt } from '../engines/periods.ts';
import { atmDeviation } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { sum } from '../numerics/arrays.ts';
import { decayIntegral } from '../numerics/quadrature.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';

export interface VarianceSplit {
  label: string;
  /** At-the-money implied variance a year, and its three parts. */
  total: number;
  spot: number;
  rates: number;
  covariance: number;
}

/** The rates' part is exact. The covariance takes spot's vol at the forward, and spot has what remains. */
export function* splitVariance(context: Context, { model }: { model: ModelId }): Task<VarianceSplit[]> {
  const { local, rates } = (yield* calibrateWhole(context, model)).dynamics;
  return context.market.expiries.map((expiry) => {
    const { clock, time, label } = expiry;
    const total = atmDeviation(expiry) ** 2 / time;
    if (!rates) return { label, total, spot: total, rates: 0, covariance: 0 };
    const { domestic, foreign, correlation } = rates;
    const ofRates =
      (integratedCovariance(domestic, domestic, clock) +
        integratedCovariance(foreign, foreign, clock) -
        2 * correlation.domesticForeign * integratedCovariance(domestic, foreign, clock)) /
      time;
    const bondVol = (rate: HullWhite, at: number): number =>
      periodAt(rate.vol, at).value * decayIntegral(reversionOf(rate), clock - at);
    const parts = overlaps(local, 0, clock).map(({ period, duration, end }) => {
      const middle = end - duration / 2;
      return (
        2 *
        duration *
        sliceValue(period, 0) *
        (correlation.spotDomestic * bondVol(domestic, middle) - correlation.spotForeign * bondVol(foreign, middle))
      );
    });
    const covariance = sum(parts) / time;
    return { label, total, spot: total - ofRates - covariance, rates: ofRates, covariance };
  });
}
