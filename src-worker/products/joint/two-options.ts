// Two options, each on its own pair. With g = φ(S/K − 1) for each, a dual digital pays 1 if both are positive, and a
// best-of or worst-of the larger or the smaller of the two max(g, 0).
import * as z from 'zod';
import { name } from '../../format/fields.ts';
import { currency, option, signOf, strike, tradeFields } from '../keys.ts';
import type { Product } from '../product.ts';
import { levelText, paidInText, words } from '../shorthand.ts';
import { ON_SEVERAL_PAIRS } from './common.ts';

const fields = {
  options: z.array(z.strictObject({ underlying: name, option, strike })).length(2, 'must hold two options'),
  currency,
};
const schemas = {
  dual: tradeFields('dual-digital', fields),
  best: tradeFields('best-of', fields),
  worst: tradeFields('worst-of', fields),
};

type Fields = Pick<z.infer<typeof schemas.dual>, 'options' | 'currency'>;

function ofTwoOptions<Schema extends z.ZodObject>(
  schema: Schema,
  title: string,
  pay: (first: number, second: number) => number,
): Product<Schema, Fields> {
  return {
    ...ON_SEVERAL_PAIRS,
    schema,
    joint: {
      underlyings: ({ options }) => options.map(({ underlying }) => underlying),
      payoff({ options }, strikeOn) {
        const strikes = options.map((each, n) => strikeOn(n, each.strike));
        const signs = options.map(signOf);
        return (spots) => pay(signs[0] * (spots[0] / strikes[0] - 1), signs[1] * (spots[1] / strikes[1] - 1));
      },
    },
    shorthand(trade) {
      const options = trade.options.map((each) => words(each.underlying, levelText(each.strike), each.option));
      return words(title, options.join(' and '), paidInText(trade));
    },
  };
}

export const dualDigital = ofTwoOptions(schemas.dual, 'dual digital', (first, second) =>
  Number(first > 0 && second > 0),
);
export const bestOf = ofTwoOptions(schemas.best, 'best of', (first, second) => Math.max(0, first, second));
export const worstOf = ofTwoOptions(schemas.worst, 'worst of', (first, second) => Math.max(0, Math.min(first, second)));
