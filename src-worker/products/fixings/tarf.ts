// A target redemption forward: a forward at each fixing, with losses geared, until the gains reach the target.
import * as z from 'zod';
import { counted } from '../../format/errors.ts';
import { between, positive } from '../../format/fields.ts';
import { fixings, option, optionField, roundGap, signOf, strike, tradeFields } from '../parts.ts';
import type { Product } from '../product.ts';

const schema = tradeFields('tarf', {
  option,
  strike,
  fixings,
  target: positive,
  gearing: between(0, 100).optional(),
  lastPayment: z.enum(['capped', 'full', 'none']).optional(),
});

export const tarf: Product<typeof schema> = {
  schema,
  flows: { title: 'Value by fixing' },

  terms(trade, context) {
    const level = context.strike(trade.strike);
    const { moments, passed } = context.fixings(trade.fixings);
    if (!moments.length) context.refuse('it needs at least one fixing', 'fixings');
    if (passed)
      context.warn(
        'past-fixings',
        `has ${counted(passed, 'fixing date')} before today, whose gains are not known; its target is taken as what is left of it`,
      );
    const { target, gearing = 1, lastPayment = 'capped' } = trade;
    const sign = signOf(trade);
    const finalAmount = (gain: number, room: number): number => {
      if (lastPayment === 'none') return 0;
      return lastPayment === 'full' ? gain : room;
    };
    return {
      kind: 'path',
      fixings: moments,
      cashflows(spots, pay) {
        let room = target;
        for (let i = 0; i < moments.length; i++) {
          const gain = sign * (spots[i] - level);
          if (gain >= room) return pay(i, finalAmount(gain, room));
          pay(i, gain > 0 ? gain : gearing * gain);
          room -= Math.max(0, gain);
        }
      },
    };
  },

  ticket: (_, { foreign, domestic }) => [
    optionField(`Buy ${foreign}`, `Sell ${foreign}`),
    { kind: 'strike' },
    { kind: 'fixings' },
    { kind: 'number', label: 'Target', key: 'target', unit: `${domestic} a unit` },
    { kind: 'number', label: 'Gearing on losses', key: 'gearing', placeholder: '1' },
    {
      kind: 'choice',
      label: 'Last payment',
      key: 'lastPayment',
      choices: { capped: 'Up to the target', full: 'In full', none: 'Nothing' },
    },
  ],

  templates: {
    'Target redemption forward': ({ level }) => ({
      type: 'tarf',
      option: 'call',
      strike: level(-0.3),
      target: roundGap(level(1.5) - level(0)),
      gearing: 2,
      fixings: { every: 'month' },
    }),
  },
};
