// An option on the average against a strike or, with no strike, on the final spot against the average.
import * as z from 'zod';
import { counted } from '../../format/errors.ts';
import { list, positive } from '../../format/fields.ts';
import { LIMITS } from '../../format/limits.ts';
import { sum } from '../../numerics/arrays.ts';
import { fixings, option, optionField, signOf, strike, tradeFields } from '../parts.ts';
import type { Product } from '../product.ts';

const schema = tradeFields('asian', {
  option,
  average: z.enum(['arithmetic', 'geometric']).optional(),
  fixings,
  pastFixings: list(positive, LIMITS.fixings, 'fixings').optional(),
  strike: strike.optional(),
});

export const asian: Product<typeof schema> = {
  schema,
  whyImmovable: ({ pastFixings }) => (pastFixings?.length ? 'it has past fixings.' : undefined),

  terms(trade, context) {
    const level = trade.strike === undefined ? undefined : context.strike(trade.strike);
    const { moments, passed } = context.fixings(trade.fixings);
    const past = trade.pastFixings ?? [];
    if (passed !== undefined && passed !== past.length)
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
    return {
      kind: 'path',
      fixings: [...moments, context.maturity],
      cashflows(spots, pay) {
        let total = known;
        for (let i = 0; i < end; i++) total += geometric ? Math.log(spots[i]) : spots[i];
        const average = geometric ? Math.exp(total / count) : total / count;
        const gain = level === undefined ? spots[end] - average : average - level;
        pay(end, Math.max(0, sign * gain));
      },
    };
  },

  ticket: () => [
    optionField(),
    { kind: 'strike', placeholder: 'the average' },
    { kind: 'choice', label: 'Average', key: 'average', choices: { arithmetic: 'Arithmetic', geometric: 'Geometric' } },
    { kind: 'fixings' },
    { kind: 'numbers', label: 'Past fixings', key: 'pastFixings', placeholder: 'none' },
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
