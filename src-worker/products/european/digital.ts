// One unit of either currency, if spot ends beyond the strike.
import { elsewhere, option, payout, signOf, strike, tradeFields } from '../keys.ts';
import { optionField, payoutField, paysOut } from '../parts.ts';
import type { Product } from '../product.ts';
import { levelText, paidInText, words } from '../shorthand.ts';
import { paidLate } from '../terms/delivery.ts';
import { beyond, unitOf } from '../terms/payoff.ts';
import { terminal } from '../terms/terms.ts';

const schema = tradeFields('digital', { option, strike, payout, ...elsewhere });

export const digital: Product<typeof schema> = {
  schema,
  notional: paysOut,
  isAsset: () => true,

  terms(trade, context) {
    const payoff = beyond(signOf(trade), context.strike(trade.strike), ...unitOf(trade.payout));
    return terminal(paidLate(payoff, context.delay));
  },

  joint: {
    isOnOnePair: true,
    underlyings: ({ underlying }) => [underlying],
    payoff(trade, strikeOn) {
      const level = strikeOn(0, trade.strike);
      const sign = signOf(trade);
      const [cash, asset] = unitOf(trade.payout);
      return (spots) => (sign * (spots[0] - level) > 0 ? cash + asset * spots[0] : 0);
    },
  },

  shorthand: (trade) => words(trade.underlying, levelText(trade.strike), 'digital', trade.option, paidInText(trade)),

  ticket: (_, currencies) => [optionField(), { kind: 'strike' }, payoutField(currencies)],

  templates: { Digital: ({ level }) => ({ type: 'digital', option: 'call', strike: level(0.5) }) },
};
