// A payoff at expiry that the user writes as a formula in S.
import * as z from 'zod';
import { figure } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import { tradeFields } from '../keys.ts';
import { roundGap } from '../parts.ts';
import type { Product } from '../product.ts';
import { terminal } from '../terms/terms.ts';

const schema = tradeFields('custom', {
  payoff: z.string().max(LIMITS.formulaLength, `is longer than the limit of ${LIMITS.formulaLength} characters`),
});

const SYNTAX = 'S, + − * / ^, comparisons, a ? b : c, max, min, abs, sqrt, exp, log';

export const custom: Product<typeof schema> = {
  schema,
  whyImmovable: () => 'its levels are inside a formula.',

  terms(trade, context) {
    const formula = context.formula(trade.payoff, 'payoff');
    const payoff = (spot: number): number => {
      const value = formula(spot);
      if (!(Math.abs(value) < 1e100))
        context.refuse(`the payoff is not a finite number at S = ${figure(spot)}`, 'payoff');
      return context.delay.domestic * value;
    };
    // A formula that fails at the forward is refused before any engine starts.
    payoff(context.maturity.forward);
    return terminal(payoff);
  },

  shorthand: ({ payoff }) => `pays ${payoff}`,

  ticket: (_, { domestic }) => [
    { kind: 'formula', label: 'Payoff at expiry', key: 'payoff', unit: `in ${domestic}: ${SYNTAX}` },
  ],

  templates: {
    'Custom payoff': ({ level }) => ({
      type: 'custom',
      payoff: `min(max(S - ${level(0)}, 0), ${roundGap(level(1) - level(0))})`,
    }),
  },
};
