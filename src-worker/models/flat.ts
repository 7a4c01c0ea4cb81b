// The models with no smile: `bs` at each trade's own at-the-money vol and flat rates, and `ts` on their term structures.
import { blackScholesValue, hasClosedForm } from '../engines/analytic/black-scholes.ts';
import { flatSlice, localVolDynamics, overlaps, type Slice } from '../engines/dynamics.ts';
import { flatCarry } from '../market/carry.ts';
import { sum } from '../numerics/arrays.ts';
import { instant, type Task } from '../numerics/task.ts';
import { atmVariance, type Market } from '../smile/market.ts';
import { atmDeviation } from '../smile/pillars.ts';
import type { Warning } from '../workspace/errors.ts';
import type { Context } from './context.ts';
import type { Calibration, Model } from './model.ts';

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

export const blackScholes: Model = {
  *calibrate(context) {
    return { ...(yield* calibrateTermStructure(context)), stages: [] };
  },
  specialise({ market }, contract) {
    const { clock } = contract.maturity;
    const dynamics = localVolDynamics([flatSlice(Infinity, Math.sqrt(atmVariance(market, clock) / clock))]);
    return { dynamics, contract: { ...contract, carry: flatCarry(contract.carry, clock) } };
  },
  closedForm: {
    accuracy: 1e-12,
    covers: hasClosedForm,
    value: ({ market }, _, contract) => ({
      value: blackScholesValue(contract, atmVariance(market, contract.maturity.clock)),
    }),
  },
};
