// A vanilla whose strike is set later, as a share of spot then.
import { percent } from '../../format/errors.ts';
import { positive, when } from '../../format/fields.ts';
import { whenLabel } from '../../format/when.ts';
import { option, optionField, signOf, tradeFields } from '../parts.ts';
import type { Product } from '../product.ts';

const schema = tradeFields('forward-start', { option, start: when, moneyness: positive.optional() });

export const forwardStart: Product<typeof schema> = {
  schema,
  needsForwardSmile: true,

  terms(trade, context) {
    const start = context.moment(trade.start, 'start');
    if (start.time < 0)
      context.refuse(`it started on ${start.label}, so its strike is set: enter it as a vanilla`, 'start');
    const { moneyness = 1 } = trade;
    const sign = signOf(trade);
    // It becomes a vanilla, which goes by the forward to its delivery.
    const toDelivery = context.delay.foreign / context.delay.domestic;
    return {
      kind: 'path',
      fixings: [start, context.maturity],
      cashflows: (spots, pay) => pay(1, Math.max(0, sign * (toDelivery * spots[1] - moneyness * spots[0]))),
    };
  },

  shorthand: ({ option: side, start, moneyness = 1 }) => `${percent(moneyness)} ${side} starting ${whenLabel(start)}`,

  ticket: () => [
    optionField(),
    { kind: 'when', label: 'Strike set at', key: 'start' },
    { kind: 'percent', label: 'Strike, of spot then', key: 'moneyness', placeholder: '100' },
  ],

  templates: {
    'Forward start': ({ years }) => ({
      type: 'forward-start',
      option: 'call',
      start: Number((years / 2).toPrecision(2)),
      moneyness: 1,
    }),
  },
};
