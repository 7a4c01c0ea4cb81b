// What the products on several pairs share. They have no terms on one pair, and a ticket of their own.
import type { ProductContext } from '../context.ts';
import type { Notional, TicketField } from '../product.ts';

export const ON_SEVERAL_PAIRS = {
  terms: (_: unknown, context: ProductContext): never => context.refuse('this takes a trade on one pair'),
  notional: (): Notional => ({ kind: 'payout', currency: 'domestic' }),
  ticket: (): TicketField[] => [],
  templates: {},
};
