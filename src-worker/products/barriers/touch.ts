// One unit of either currency, if spot touches a barrier or if it never does.
import * as z from 'zod';
import { BARRIER_FIELDS, barriers, payout, payoutField, paysOut, tradeFields } from '../parts.ts';
import type { Product, TicketField } from '../product.ts';
import { readBarrier } from '../terms/barriers.ts';
import { paidLate } from '../terms/delivery.ts';
import { always, unitOf } from '../terms/payoff.ts';
import type { Contingent } from '../terms/terms.ts';

const schema = tradeFields('touch', {
  kind: z.enum(['one-touch', 'no-touch']),
  ...barriers,
  payout,
  paid: z.enum(['expiry', 'hit']).optional(),
});

export const touch: Product<typeof schema> = {
  schema,
  notional: paysOut,
  isAsset: () => true,

  terms(trade, context) {
    const unit = always(...unitOf(trade.payout));
    const atExpiry = paidLate(unit, context.delay);
    const barrier = readBarrier(trade, context);
    const terms: Contingent = { kind: 'barrier', barrier, ifClear: [], ifTouched: [], atHit: [] };
    if (trade.kind === 'one-touch')
      return trade.paid === 'hit' ? { ...terms, atHit: unit } : { ...terms, ifTouched: atExpiry };
    if (trade.paid === 'hit') context.refuse('a no-touch can only be paid at expiry', 'paid');
    return { ...terms, ifClear: atExpiry };
  },

  ticket({ kind }, currencies) {
    const choices = { 'one-touch': 'One-touch', 'no-touch': 'No-touch' };
    const fields: TicketField[] = [
      { kind: 'choice', label: 'Kind', key: 'kind', choices, clears: 'paid' },
      ...BARRIER_FIELDS,
      payoutField(currencies),
    ];
    if (kind === 'one-touch')
      fields.push({ kind: 'choice', label: 'Paid', key: 'paid', choices: { expiry: 'At expiry', hit: 'At hit' } });
    return fields;
  },

  templates: {
    'One-touch': ({ level }) => ({ type: 'touch', kind: 'one-touch', upper: level(1) }),
    'Double no-touch': ({ level }) => ({ type: 'touch', kind: 'no-touch', lower: level(-1.1), upper: level(1.1) }),
  },
};
