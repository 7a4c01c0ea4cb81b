// One unit of either currency, if spot touches a barrier or if it never does.
import * as z from 'zod';
import { barriers, paid, payout, tradeFields } from '../keys.ts';
import { barrierFields, paidField, payoutField, paysOut } from '../parts.ts';
import type { Product } from '../product.ts';
import { barrierText, words } from '../shorthand.ts';
import { contingent } from '../terms/barriers.ts';
import { paidLate } from '../terms/delivery.ts';
import { always, unitOf } from '../terms/payoff.ts';

const schema = tradeFields('touch', {
  kind: z.enum(['one-touch', 'no-touch']),
  ...barriers,
  payout,
  paid,
});

export const touch: Product<typeof schema> = {
  schema,
  notional: paysOut,
  isAsset: () => true,

  terms(trade, context) {
    const unit = always(...unitOf(trade.payout));
    const atExpiry = paidLate(unit, context.delay);
    const nothing = { ifClear: [], ifTouched: [], atHit: [] };
    if (trade.kind === 'one-touch')
      return contingent(trade, context, {
        ...nothing,
        ...(trade.paid === 'hit' ? { atHit: unit } : { ifTouched: atExpiry }),
      });
    if (trade.paid === 'hit') context.refuse('a no-touch can only be paid at expiry', 'paid');
    return contingent(trade, context, { ...nothing, ifClear: atExpiry });
  },

  shorthand(trade) {
    const { lower, upper } = trade.windows?.[0] ?? trade;
    const name = `${lower && upper ? 'D' : ''}${trade.kind === 'one-touch' ? 'OT' : 'NT'}`;
    return words(name, barrierText(trade), trade.paid === 'hit' && 'paid at hit');
  },

  ticket: (trade, currencies) => [
    {
      kind: 'choice',
      label: 'Kind',
      key: 'kind',
      choices: { 'one-touch': 'One-touch', 'no-touch': 'No-touch' },
      clears: 'paid',
    },
    payoutField(currencies),
    ...(trade.kind === 'one-touch' ? [paidField('Paid')] : []),
    ...barrierFields(trade),
  ],

  templates: {
    'One-touch': ({ level }) => ({ type: 'touch', kind: 'one-touch', upper: level(1) }),
    'Double no-touch': ({ level }) => ({ type: 'touch', kind: 'no-touch', lower: level(-1.1), upper: level(1.1) }),
  },
};
