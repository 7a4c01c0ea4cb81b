// A call or a put at its expiry, with what became of it if that has passed.
import * as z from 'zod';
import { figure } from '../../format/errors.ts';
import type { ProductContext } from '../context.ts';
import { signOf } from '../keys.ts';
import type { TicketField } from '../product.ts';
import { deliveredOption, paidLate } from './delivery.ts';
import { always, type Piece } from './payoff.ts';

export const outcome = z.enum(['by-forward', 'exercised', 'lapsed']).optional();

interface Option {
  option: 'call' | 'put';
  outcome?: z.infer<typeof outcome>;
  expirySpot?: number;
  delivery?: unknown;
}

/** The holder went by the forward points of that day, and only today's are known. */
function warnIfPointsDecide({ expirySpot }: Option, strike: number, context: ProductContext): void {
  if (expirySpot === undefined || context.maturity.time >= 0) return;
  const forward = (expirySpot * context.delivered.forward) / context.ordinary.forward;
  if (Math.abs(forward - strike) >= Math.abs(forward - expirySpot)) return;
  context.warn(
    'exercise-assumed',
    `is exercised or not by a forward of ${figure(forward, 6)} on today's rates, which is near its strike; give its outcome`,
  );
}

export function optionPayoff(trade: Option, strike: number, context: ProductContext): Piece[] {
  const sign = signOf(trade);
  if (trade.outcome === undefined || trade.outcome === 'by-forward') {
    warnIfPointsDecide(trade, strike, context);
    return deliveredOption(sign, strike, context.delay);
  }
  if (context.maturity.time > 0) context.refuse('it has an outcome, but has not expired', 'outcome');
  return trade.outcome === 'exercised' ? paidLate(always(-sign * strike, sign), context.delay) : [];
}

const CHOICES = { 'by-forward': 'By the forward', exercised: 'Exercised', lapsed: 'Lapsed' };

/** Only a late delivery leaves it in doubt. */
export const outcomeFields = (trade: Option): TicketField[] =>
  trade.outcome || (trade.expirySpot && trade.delivery)
    ? [{ kind: 'choice', label: 'Outcome', key: 'outcome', choices: CHOICES }]
    : [];
