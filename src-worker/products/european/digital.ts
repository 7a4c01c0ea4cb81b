// One unit of either currency, if spot ends beyond the strike.
import { option, optionField, payout, payoutField, paysOut, signOf, strike, tradeFields } from '../parts.ts';
import type { Product } from '../product.ts';
import { levelText, words } from '../shorthand.ts';
import { paidLate } from '../terms/delivery.ts';
import { beyond, unitOf } from '../terms/payoff.ts';
import { terminal } from '../terms/terms.ts';

const schema = tradeFields('digital', { option, strike, payout });

export const digital: Product<typeof schema> = {
  schema,
  notional: paysOut,
  isAsset: () => true,

  terms(trade, context) {
    const payoff = beyond(signOf(trade), context.strike(trade.strike), ...unitOf(trade.payout));
    return terminal(paidLate(payoff, context.delay));
  },

  shorthand: (trade) => words(levelText(trade.strike), 'digital', trade.option),

  ticket: (_, currencies) => [optionField(), { kind: 'strike' }, payoutField(currencies)],

  templates: { Digital: ({ level }) => ({ type: 'digital', option: 'call', strike: level(0.5) }) },
};
