// A vanilla that a barrier ends or starts, with a rebate if it is not alive at expiry. A knock-out may pay that at the hit.
import * as z from 'zod';
import { amount } from '../../format/fields.ts';
import { barriers, option, paid, strike, tradeFields } from '../keys.ts';
import { barrierFields, optionField, paidField } from '../parts.ts';
import type { Product } from '../product.ts';
import { barrierText, levelText, words } from '../shorthand.ts';
import { contingent } from '../terms/barriers.ts';
import { paidLate } from '../terms/delivery.ts';
import { optionPayoff, outcome, outcomeFields } from '../terms/option.ts';
import { always } from '../terms/payoff.ts';

const schema = tradeFields('barrier', {
  option,
  strike,
  knock: z.enum(['in', 'out']),
  ...barriers,
  outcome,
  rebate: amount.optional(),
  paid,
});

export const knock: Product<typeof schema> = {
  schema,
  isAsset: ({ rebate = 0 }) => rebate >= 0,

  terms(trade, context) {
    const alive = optionPayoff(trade, context.strike(trade.strike), context);
    if (Math.abs(trade.rebate ?? 0) > context.written.spot)
      context.warn(
        'large-rebate',
        `has a rebate of ${trade.rebate} for each unit of notional, which is more than spot`,
      );
    const rebate = always(trade.rebate ?? 0);
    const atExpiry = paidLate(rebate, context.delay);
    if (trade.knock === 'in') {
      if (trade.paid === 'hit')
        context.refuse('a knock-in pays its rebate only at expiry, if it was never hit', 'paid');
      return contingent(trade, context, { ifClear: atExpiry, ifTouched: alive, atHit: [] });
    }
    const pays = trade.paid === 'hit' ? { ifTouched: [], atHit: rebate } : { ifTouched: atExpiry, atHit: [] };
    return contingent(trade, context, { ifClear: alive, ...pays });
  },

  shorthand: (trade) =>
    words(
      levelText(trade.strike),
      trade.option,
      trade.knock === 'in' ? 'KI' : 'KO',
      barrierText(trade),
      !!trade.rebate && `rebate ${levelText(trade.rebate)}`,
    ),

  ticket: (trade, { domestic }) => [
    optionField(),
    { kind: 'strike' },
    { kind: 'choice', label: 'Knock', key: 'knock', choices: { out: 'Out', in: 'In' }, clears: 'paid' },
    { kind: 'number', label: 'Rebate', key: 'rebate', unit: `${domestic} a unit`, placeholder: '0' },
    ...(trade.knock === 'out' && trade.rebate ? [paidField('Rebate paid')] : []),
    ...barrierFields(trade),
    ...outcomeFields(trade),
  ],

  templates: {
    'Knock-out': ({ level }) => ({
      type: 'barrier',
      knock: 'out',
      option: 'call',
      strike: level(0),
      upper: level(1.5),
    }),
    'Knock-in': ({ level }) => ({ type: 'barrier', knock: 'in', option: 'put', strike: level(0), lower: level(-1) }),
  },
};
