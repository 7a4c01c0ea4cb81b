// `ts`: the term structures of at-the-money vol and of rates, with no smile.
import { blackScholesValue, hasClosedForm } from '../../engines/analytic/black-scholes.ts';
import { flatSlice, localVolDynamics, type Slice } from '../../engines/dynamics.ts';
import { overlaps } from '../../engines/periods.ts';
import type { Warning } from '../../format/errors.ts';
import { atmDeviation, type Market } from '../../market/market.ts';
import { sum } from '../../numerics/arrays.ts';
import { instant, type Task } from '../../numerics/task.ts';
import type { Context } from '../context.ts';
import type { Calibration, Model } from '../model.ts';

/** A forward vol is at least this share of the expiry's own. */
const FLOOR = 0.02;

function forwardVols({ expiries }: Market): { value: Slice[]; warnings: Warning[] } {
  const warnings: Warning[] = [];
  let reached = 0;
  const slices = expiries.map((expiry, n) => {
    const duration = expiry.clock - (expiries[n - 1]?.clock ?? 0);
    const least = (FLOOR * atmDeviation(expiry)) ** 2 / expiry.clock;
    const variance = (atmDeviation(expiry) ** 2 - reached) / duration;
    if (variance < least) {
      warnings.push({
        code: 'forward-vol-floored',
        message: `${expiry.label}: the forward at-the-money variance is not positive, so it is floored and this expiry is overpriced.`,
      });
    }
    reached += Math.max(variance, least) * duration;
    return flatSlice(expiry.clock, Math.sqrt(Math.max(variance, least)));
  });
  const end = expiries[expiries.length - 1];
  return { value: [...slices, flatSlice(Infinity, Math.sqrt(reached / end.clock))], warnings };
}

function* calibrateTermStructure({ market, marketKey, cache }: Context): Task<Calibration> {
  const stage = yield* cache.stage('localVol', ['ts', marketKey], () => instant(() => forwardVols(market)));
  return { dynamics: localVolDynamics(stage.value), parameters: {}, stages: [stage] };
}

export const termStructure: Model = {
  name: 'Term structure',
  about: 'At-the-money vol and rates that change with time, and no smile.',
  colours: ['#8a6d3b', '#c9ab78'],
  dividends: 'proportional',
  calibrate: calibrateTermStructure,
  closedForm: {
    accuracy: 1e-12,
    covers: (contract) => contract.terms.kind === 'terminal' && hasClosedForm(contract),
    value(_, { dynamics }, contract) {
      const parts = overlaps(dynamics.local, 0, contract.maturity.clock);
      return {
        value: blackScholesValue(contract, sum(parts.map(({ period, duration }) => period.values[0] ** 2 * duration))),
      };
    },
  },
};
