// A call or a put, European or American.
import * as z from 'zod';
import { when } from '../../format/fields.ts';
import { elsewhere, option, signOf, strike, tradeFields } from '../keys.ts';
import { optionField } from '../parts.ts';
import type { Product, TicketField } from '../product.ts';
import { levelText, paidInText, words } from '../shorthand.ts';
import { optionPayoff, outcome, outcomeFields } from '../terms/option.ts';
import { terminal } from '../terms/terms.ts';

const schema = tradeFields('vanilla', {
  option,
  strike,
  exercise: z.enum(['european', 'american']).optional(),
  exerciseFrom: when.optional(),
  outcome,
  ...elsewhere,
});

export const vanilla: Product<typeof schema> = {
  schema,
  goesByDelivery: true,
  isAsset: () => true,

  terms(trade, context) {
    const terms = terminal(optionPayoff(trade, context.strike(trade.strike), context));
    const { exercise, exerciseFrom } = trade;
    if (exerciseFrom === undefined) return exercise === 'american' ? { ...terms, exerciseFrom: 0 } : terms;
    if (exercise !== 'american') context.refuse('exerciseFrom needs "exercise": "american"', 'exerciseFrom');
    return { ...terms, exerciseFrom: Math.max(0, context.moment(exerciseFrom, 'exerciseFrom').clock) };
  },

  joint: {
    isOnOnePair: true,
    underlyings: ({ underlying }) => [underlying],
    payoff(trade, strikeOn) {
      const level = strikeOn(0, trade.strike);
      const sign = signOf(trade);
      return (spots) => Math.max(0, sign * (spots[0] - level));
    },
  },

  shorthand: (trade) =>
    words(
      trade.underlying,
      levelText(trade.strike),
      trade.exercise === 'american' && 'American',
      trade.option,
      paidInText(trade),
    ),

  ticket(trade) {
    const choices = { european: 'European', american: 'American' };
    const fields: TicketField[] = [
      optionField(),
      { kind: 'strike' },
      { kind: 'choice', label: 'Exercise', key: 'exercise', choices, clears: 'exerciseFrom' },
    ];
    if (trade.exercise === 'american')
      fields.push({ kind: 'when', label: 'Exercise from', key: 'exerciseFrom', placeholder: 'today' });
    return [...fields, ...outcomeFields(trade)];
  },

  templates: {
    Vanilla: () => ({ type: 'vanilla', option: 'call', strike: 'ATM' }),
    American: ({ level }) => ({ type: 'vanilla', option: 'put', strike: level(0.2), exercise: 'american' }),
  },
};
