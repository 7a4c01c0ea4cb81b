import { counted } from '../../format/errors.ts';
import { between, positive } from '../../format/fields.ts';
import { fixings, option, pastFixings, signOf, strike, tradeFields } from '../keys.ts';
import { hasHistory, LEVEL_FIELDS, optionField } from '../parts.ts';
import type { Product } from '../product.ts';
import { fixingsText, levelText, rangeText, words } from '../shorthand.ts';
import { justAbove } from '../terms/payoff.ts';
import { stripTerms } from '../terms/strip.ts';
import { terminal } from '../terms/terms.ts';

// A forward at each fixing, with losses geared. The first fixing at or beyond a barrier pays nothing and ends it.

const schema = tradeFields('accumulator', {
  option,
  strike,
  fixings,
  pastFixings,
  gearing: between(0, 100).optional(),
  lower: positive.optional(),
  upper: positive.optional(),
});

export const accumulator: Product<typeof schema> = {
  schema,
  notional: () => ({ kind: 'option', currency: 'foreign', isPerFixing: true }),
  whyImmovable: hasHistory,
  flows: { title: 'Value by fixing', note: 'By Monte Carlo.' },

  terms(trade, context) {
    const level = context.strike(trade.strike);
    const { gearing = 1, lower = 0, upper = Infinity } = trade;
    const ends = (spot: number): boolean => spot <= lower || spot >= upper;
    const { moments, passed, past } = context.history(trade, { hasEnded: (spots) => spots.some(ends) });
    if (lower >= upper) context.refuse(`the lower barrier (${lower}) must be below the upper (${upper})`, 'lower');
    if (!moments.length && !past.length) context.refuse('it needs at least one fixing', 'fixings');
    if (passed !== undefined)
      context.warn(
        'past-fixings',
        `has ${counted(passed, 'fixing date')} before today, but ${counted(past.length, 'value')} in pastFixings; the others are taken not to have ended it`,
      );
    const sign = signOf(trade);
    const payment = (spot: number): number => {
      const gain = sign * (spot - level);
      return gain > 0 ? gain : gearing * gain;
    };
    for (const { spot, moment } of past) {
      if (ends(spot)) return context.endedEarly(moment, 0, `was knocked out by its fixing of ${spot}`);
      context.owing(moment, payment(spot));
    }
    if (!moments.length) return terminal([]);
    const barriers = [justAbove(lower), upper].filter((barrier) => barrier > 0 && barrier < Infinity);
    context.turnsOn(moments[0], [justAbove(lower), upper, ...(gearing === 1 ? [] : [level])]);
    return stripTerms(moments, {
      room: Infinity,
      paid: (spot) => (ends(spot) ? 0 : payment(spot)),
      roomAfter: (spot, room) => (ends(spot) ? 0 : room),
      levels: [level, ...barriers],
      reaching: () => [],
    });
  },

  shorthand: (trade) =>
    words(
      'accumulator',
      trade.option === 'call' ? 'buy at' : 'sell at',
      levelText(trade.strike),
      `×${trade.gearing ?? 1}`,
      rangeText(trade) && `KO ${rangeText(trade)}`,
      fixingsText(trade.fixings),
    ),

  ticket: (_, { foreign }) => [
    optionField(`Buy ${foreign}`, `Sell ${foreign}`),
    { kind: 'strike' },
    ...LEVEL_FIELDS,
    { kind: 'number', label: 'Gearing on losses', key: 'gearing', placeholder: '1' },
    { kind: 'fixings' },
    { kind: 'past-fixings' },
  ],

  templates: {
    Accumulator: ({ level }) => ({
      type: 'accumulator',
      option: 'call',
      strike: level(-0.4),
      upper: level(0.8),
      gearing: 2,
      fixings: { every: 'week' },
    }),
  },
};
