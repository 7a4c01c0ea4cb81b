// A target redemption forward: a forward at each fixing, with losses geared, until the gains reach the target.
import * as z from 'zod';
import { counted } from '../../format/errors.ts';
import { between, positive } from '../../format/fields.ts';
import { sum } from '../../numerics/arrays.ts';
import { fixings, option, pastFixings, signOf, strike, tradeFields } from '../keys.ts';
import { hasHistory, optionField, roundGap } from '../parts.ts';
import type { Product } from '../product.ts';
import { fixingsText, levelText, words } from '../shorthand.ts';
import { justAbove } from '../terms/payoff.ts';
import { terminal } from '../terms/terms.ts';

const schema = tradeFields('tarf', {
  option,
  strike,
  fixings,
  pastFixings,
  target: positive,
  gearing: between(0, 100).optional(),
  lastPayment: z.enum(['capped', 'full', 'none']).optional(),
});

export const tarf: Product<typeof schema> = {
  schema,
  notional: () => ({ kind: 'option', currency: 'foreign', isPerFixing: true }),
  whyImmovable: hasHistory,
  flows: { title: 'Value by fixing' },

  terms(trade, context) {
    const level = context.strike(trade.strike);
    const { target, gearing = 1, lastPayment = 'capped' } = trade;
    const sign = signOf(trade);
    const hasEnded = (spots: number[]): boolean =>
      sum(spots.map((spot) => Math.max(0, sign * (spot - level)))) >= target;
    const { moments, passed, past } = context.history(trade, { hasEnded });
    if (!moments.length && !past.length) context.refuse('it needs at least one fixing', 'fixings');
    if (passed !== undefined)
      context.warn(
        'past-fixings',
        `has ${counted(passed, 'fixing date')} before today, but ${counted(past.length, 'value')} in pastFixings; only those count toward its target`,
      );
    const finalAmount = (gain: number, room: number): number => {
      if (lastPayment === 'none') return 0;
      return lastPayment === 'full' ? gain : room;
    };
    let left = target;
    for (const { spot, moment } of past) {
      const gain = sign * (spot - level);
      if (gain >= left) return context.endedEarly(moment, finalAmount(gain, left), 'has reached its target');
      context.owing(moment, gain > 0 ? gain : gearing * gain);
      left -= Math.max(0, gain);
    }
    if (!moments.length) return terminal([]);
    context.turnsOn(moments[0], [level, sign > 0 ? level + left : justAbove(level - left)]);
    return {
      kind: 'path',
      fixings: moments,
      cashflows(spots, pay) {
        let room = left;
        for (let i = 0; i < moments.length; i++) {
          const gain = sign * (spots[i] - level);
          if (gain >= room) return pay(i, finalAmount(gain, room));
          pay(i, gain > 0 ? gain : gearing * gain);
          room -= Math.max(0, gain);
        }
      },
    };
  },

  shorthand: (trade) =>
    words(
      'TARF',
      trade.option === 'call' ? 'buy at' : 'sell at',
      levelText(trade.strike),
      `×${trade.gearing ?? 1}`,
      `target ${levelText(trade.target)}`,
      fixingsText(trade.fixings),
    ),

  ticket: (_, { foreign, domestic }) => [
    optionField(`Buy ${foreign}`, `Sell ${foreign}`),
    { kind: 'strike' },
    { kind: 'fixings' },
    { kind: 'past-fixings' },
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
