// An option on the average against a strike or, with no strike, on the final spot against the average.
import * as z from 'zod';
import { counted } from '../../format/errors.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { fixings, option, pastFixings, signOf, strike, tradeFields } from '../keys.ts';
import { hasHistory, optionField } from '../parts.ts';
import type { Product } from '../product.ts';
import { fixingsText, levelText, words } from '../shorthand.ts';

const schema = tradeFields('asian', {
  option,
  average: z.enum(['arithmetic', 'geometric']).optional(),
  fixings,
  pastFixings,
  strike: strike.optional(),
});

export const asian: Product<typeof schema> = {
  schema,
  whyImmovable: hasHistory,

  terms(trade, context) {
    const level = trade.strike === undefined ? undefined : context.strike(trade.strike);
    const { moments, passed, ...history } = context.history(trade);
    const past = history.past.map(({ spot }) => spot);
    if (passed !== undefined)
      context.warn(
        'past-fixings',
        `has ${counted(passed, 'fixing date')} before today, but ${counted(past.length, 'value')} in pastFixings; its average is taken over those and the ${moments.length} to come`,
      );
    const count = moments.length + past.length;
    if (count === 0) context.refuse('it needs at least one fixing', 'fixings');
    const geometric = trade.average === 'geometric';
    const known = sum(geometric ? past.map(Math.log) : past);
    const sign = signOf(trade);
    const end = moments.length;
    const payment = (total: number, final: number): number => {
      const average = geometric ? Math.exp(total / count) : total / count;
      return Math.max(0, sign * (level === undefined ? final - average : average - level));
    };
    if (context.maturity.time < 0)
      return context.owing(context.delivered, payment(known, trade.expirySpot ?? last(past)));
    return {
      kind: 'path',
      fixings: [...moments, context.maturity],
      cashflows(spots, pay) {
        let total = known;
        for (let i = 0; i < end; i++) total += geometric ? Math.log(spots[i]) : spots[i];
        pay(end, payment(total, spots[end]));
      },
    };
  },

  shorthand: (trade) =>
    words(
      trade.strike === undefined ? 'average-strike' : levelText(trade.strike),
      trade.average === 'geometric' && 'geometric',
      'Asian',
      trade.option,
      fixingsText(trade.fixings),
    ),

  ticket: () => [
    optionField(),
    { kind: 'strike', placeholder: 'the average' },
    { kind: 'choice', label: 'Average', key: 'average', choices: { arithmetic: 'Arithmetic', geometric: 'Geometric' } },
    { kind: 'fixings' },
    { kind: 'past-fixings' },
  ],

  templates: {
    Asian: ({ level }) => ({
      type: 'asian',
      option: 'call',
      average: 'arithmetic',
      strike: level(0),
      fixings: { every: 'week' },
    }),
  },
};
