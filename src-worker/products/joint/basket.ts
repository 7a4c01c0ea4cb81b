// An option on a weighted sum of spots: max(φ(Σ wS − K), 0).
import * as z from 'zod';
import { amount, between, name } from '../../format/fields.ts';
import { dot } from '../../numerics/arrays.ts';
import { currency, option, signOf, tradeFields } from '../keys.ts';
import type { Product } from '../product.ts';
import { levelText, paidInText, words } from '../shorthand.ts';
import { ON_SEVERAL_PAIRS } from './common.ts';

const schema = tradeFields('basket', {
  weights: z.record(name, amount).refine((weights) => Object.keys(weights).length > 0, 'must name a pair'),
  option,
  strike: between(-1e15, 1e15),
  currency,
});

export const basket: Product<typeof schema> = {
  ...ON_SEVERAL_PAIRS,
  schema,
  joint: {
    underlyings: ({ weights }) => Object.keys(weights),
    payoff(trade) {
      const weights = Float64Array.from(Object.values(trade.weights));
      const sign = signOf(trade);
      return (spots) => Math.max(0, sign * (dot(weights, spots) - trade.strike));
    },
  },
  shorthand(trade) {
    const terms = Object.entries(trade.weights).map(
      ([pair, weight]) => `${weight < 0 ? '−' : '+'} ${levelText(Math.abs(weight))} ${pair}`,
    );
    return words(
      'basket',
      trade.option,
      'struck at',
      levelText(trade.strike),
      'on',
      terms.join(' ').replace(/^\+ /, ''),
      paidInText(trade),
    );
  },
};
