// A target redemption forward: a forward at each fixing, with losses geared, until the gains reach the target.
import * as z from 'zod';
import { counted } from '../../format/errors.ts';
import { between, positive } from '../../format/fields.ts';
import { fixings, option, pastFixings, strike, tradeFields } from '../keys.ts';
import { hasHistory, optionField, roundGap } from '../parts.ts';
import type { Product, TicketField } from '../product.ts';
import { fixingsText, levelText, words } from '../shorthand.ts';
import { stripTerms } from '../terms/strip.ts';
import { terminal } from '../terms/terms.ts';
import { tarfRule } from './tarf-rule.ts';

const schema = tradeFields('tarf', {
  option,
  strike,
  fixings,
  pastFixings,
  target: positive,
  gearing: between(0, 100).optional(),
  lastPayment: z.enum(['capped', 'full', 'none']).optional(),
  /** A loss counts only at a fixing that is at or beyond this. */
  knockIn: positive.optional(),
  /** Past the pivot it deals the other way, at the second strike and with the second knock-in. */
  pivot: positive.optional(),
  secondStrike: positive.optional(),
  secondKnockIn: positive.optional(),
});

const knockInText = (level?: number): string | false => level !== undefined && `EKI ${levelText(level)}`;

const levelField = (label: string, key: string): TicketField => ({ kind: 'number', label, key, placeholder: 'none' });

export const tarf: Product<typeof schema> = {
  schema,
  notional: () => ({ kind: 'option', currency: 'foreign', isPerFixing: true }),
  whyImmovable: hasHistory,
  flows: { title: 'Value by fixing', note: 'By Monte Carlo.' },

  terms(trade, context) {
    const strip = tarfRule(trade, context);
    const hasEnded = (spots: number[]): boolean =>
      spots.reduce((room, spot) => strip.roomAfter(spot, room), strip.room) <= 0;
    const { moments, passed, past } = context.history(trade, { hasEnded });
    if (!moments.length && !past.length) context.refuse('it needs at least one fixing', 'fixings');
    if (passed !== undefined)
      context.warn(
        'past-fixings',
        `has ${counted(passed, 'fixing date')} before today, but ${counted(past.length, 'value')} in pastFixings; only those count toward its target`,
      );
    let { room } = strip;
    for (const { spot, moment } of past) {
      const paid = strip.paid(spot, room);
      room = strip.roomAfter(spot, room);
      if (room <= 0) return context.endedEarly(moment, paid, 'has reached its target');
      context.owing(moment, paid);
    }
    if (!moments.length) return terminal([]);
    context.turnsOn(moments[0], [...strip.levels, ...strip.reaching(room)]);
    return stripTerms(moments, { ...strip, room });
  },

  shorthand: (trade) =>
    words(
      'TARF',
      trade.option === 'call' ? 'buy at' : 'sell at',
      levelText(trade.strike),
      knockInText(trade.knockIn),
      trade.pivot !== undefined && `pivot ${levelText(trade.pivot)}`,
      trade.secondStrike !== undefined &&
        `${trade.option === 'call' ? 'sell' : 'buy'} at ${levelText(trade.secondStrike)}`,
      knockInText(trade.secondKnockIn),
      `×${trade.gearing ?? 1}`,
      `target ${levelText(trade.target)}`,
      fixingsText(trade.fixings),
    ),

  ticket: ({ pivot, secondStrike, secondKnockIn }, { foreign, domestic }) => [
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
    levelField('Knock-in of losses', 'knockIn'),
    levelField('Pivot', 'pivot'),
    ...((pivot ?? secondStrike ?? secondKnockIn) === undefined
      ? []
      : [levelField('Second strike', 'secondStrike'), levelField('Second knock-in', 'secondKnockIn')]),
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
    'Knock-in TARF': ({ level }) => ({
      type: 'tarf',
      option: 'call',
      strike: level(-0.4),
      knockIn: level(-1),
      target: roundGap(level(1.5) - level(0)),
      gearing: 2,
      fixings: { every: 'month' },
    }),
    'Pivot TARF': ({ level }) => ({
      type: 'tarf',
      option: 'call',
      strike: level(-0.6),
      pivot: level(0),
      secondStrike: level(0.6),
      target: roundGap(level(1.5) - level(0)),
      gearing: 2,
      fixings: { every: 'month' },
    }),
  },
};
