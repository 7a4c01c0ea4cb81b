// A vanilla that a barrier ends or starts, with a rebate if it is not alive at expiry.
import * as z from 'zod';
import { amount } from '../../format/fields.ts';
import { BARRIER_FIELDS, barriers, option, optionField, signOf, strike, tradeFields } from '../parts.ts';
import type { Product } from '../product.ts';
import { readBarrier } from '../terms/barriers.ts';
import { deliveredOption, paidLate } from '../terms/delivery.ts';
import { always } from '../terms/payoff.ts';

const schema = tradeFields('barrier', {
  option,
  strike,
  knock: z.enum(['in', 'out']),
  ...barriers,
  rebate: amount.optional(),
});

export const knock: Product<typeof schema> = {
  schema,
  isAsset: ({ rebate = 0 }) => rebate >= 0,

  terms(trade, context) {
    const alive = deliveredOption(signOf(trade), context.strike(trade.strike), context.delay);
    const rebate = paidLate(always(trade.rebate ?? 0), context.delay);
    const outcomes =
      trade.knock === 'out' ? { ifClear: alive, ifTouched: rebate } : { ifClear: rebate, ifTouched: alive };
    return { kind: 'barrier', barrier: readBarrier(trade, context), ...outcomes, atHit: [] };
  },

  ticket: (_, { domestic }) => [
    optionField(),
    { kind: 'strike' },
    { kind: 'choice', label: 'Knock', key: 'knock', choices: { out: 'Out', in: 'In' } },
    ...BARRIER_FIELDS,
    { kind: 'number', label: 'Rebate', key: 'rebate', unit: `${domestic} a unit`, placeholder: '0' },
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
