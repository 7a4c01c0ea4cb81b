// A vanilla whose strike is set later, as a share of spot then.
import { percent } from '../../format/errors.ts';
import { positive, when } from '../../format/fields.ts';
import { isDate, whenLabel } from '../../format/when.ts';
import { option, signOf, tradeFields } from '../keys.ts';
import { optionField } from '../parts.ts';
import type { Product } from '../product.ts';
import { optionPayoff, outcome, outcomeFields } from '../terms/option.ts';
import { terminal } from '../terms/terms.ts';

const schema = tradeFields('forward-start', {
  option,
  start: when,
  moneyness: positive.optional(),
  /** Spot at the start, once that has come. */
  startSpot: positive.optional(),
  outcome,
});

export const forwardStart: Product<typeof schema> = {
  schema,
  needsForwardSmile: true,
  whyImmovable: ({ startSpot }) => (startSpot === undefined ? undefined : 'it has started.'),

  terms(trade, context) {
    const start = context.moment(trade.start, 'start');
    const { moneyness = 1, startSpot } = trade;
    const sign = signOf(trade);
    if (startSpot !== undefined) {
      if (context.dayTime(start) > 0)
        context.refuse(`it has a startSpot, but starts only on ${start.label}`, 'startSpot');
      return terminal(optionPayoff(trade, moneyness * startSpot, context));
    }
    if (start.time < 0)
      context.refuse(
        `it started on ${start.label}, so its strike is set: give its startSpot, or enter it as a vanilla`,
        'start',
      );
    // It becomes a vanilla, which goes by the forward to its delivery.
    const toDelivery = context.delay.foreign / context.delay.domestic;
    return {
      kind: 'path',
      fixings: [start, context.maturity],
      cashflows: (spots, pay) => pay(1, Math.max(0, sign * (toDelivery * spots[1] - moneyness * spots[0]))),
    };
  },

  shorthand: ({ option: side, start, moneyness = 1 }) => `${percent(moneyness)} ${side} starting ${whenLabel(start)}`,

  ticket: (trade) => [
    optionField(),
    ...outcomeFields(trade),
    { kind: 'when', label: 'Strike set at', key: 'start' },
    { kind: 'percent', label: 'Strike, of spot then', key: 'moneyness', placeholder: '100' },
    ...(isDate(trade.start)
      ? [{ kind: 'number', label: 'Spot then', key: 'startSpot', placeholder: 'not yet' } as const]
      : []),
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
