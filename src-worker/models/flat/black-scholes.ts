// `bs`: each trade at its own at-the-money vol and flat rates.
import { blackScholesValue, hasClosedForm } from '../../engines/analytic/black-scholes.ts';
import { flatSlice, localVolDynamics } from '../../engines/dynamics.ts';
import { flatCarry } from '../../market/carry.ts';
import { atmVariance } from '../../market/market.ts';
import type { Model } from '../model.ts';
import { termStructure } from './term-structure.ts';

export const blackScholes: Model = {
  name: 'Black-Scholes',
  about: 'One vol and flat rates to the trade’s expiry: the theoretical value, or TV.',
  colours: ['#5f6b7a', '#9aa7b6'],
  dividends: 'spread',
  *calibrate(context, horizon) {
    return { ...(yield* termStructure.calibrate(context, horizon)), stages: [] };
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
