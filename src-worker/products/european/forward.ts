import { strike, tradeFields } from '../keys.ts';
import type { Product } from '../product.ts';
import { levelText } from '../shorthand.ts';
import { always } from '../terms/payoff.ts';
import { terminal } from '../terms/terms.ts';

// The foreign currency bought at the strike, on the delivery date.

const schema = tradeFields('forward', { strike });

export const forward: Product<typeof schema> = {
  schema,
  goesByDelivery: true,
  alwaysPays: true,
  terms: (trade, context) => terminal(always(-context.strike(trade.strike), 1)),
  shorthand: (trade) => `forward at ${levelText(trade.strike)}`,
  ticket: () => [{ kind: 'strike' }],
  templates: { Forward: ({ level }) => ({ type: 'forward', strike: level(0) }) },
};
