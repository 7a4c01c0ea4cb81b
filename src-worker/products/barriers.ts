import { INSTANT } from '../numerics/arrays.ts';
import type { TradeOf } from '../workspace/trade-schema.ts';
import type { Barrier, Contingent } from './contract.ts';
import { paidLate } from './delivery.ts';
import { always, type Piece } from './payoff.ts';
import type { TradeContext } from './trade-context.ts';

function readBarrier({ lower, upper, window }: TradeOf<'touch' | 'barrier'>, context: TradeContext): Barrier {
  if (lower === undefined && upper === undefined) context.refuse('it needs a lower or an upper barrier', 'lower');
  if ((lower ?? 0) >= (upper ?? Infinity))
    context.refuse(`the lower barrier (${lower}) must be below the upper (${upper})`, 'lower');
  const from = window?.from === undefined ? 0 : context.moment(window.from, 'window', 'from').clock;
  const to = window?.to === undefined ? context.maturity.clock : context.moment(window.to, 'window', 'to').clock;
  if (window && to <= from + INSTANT && Math.max(from, to) > 0)
    context.refuse('the window must end after it starts', 'window', 'to');
  return { lower: lower ?? 0, upper: upper ?? Infinity, from: Math.max(0, from), to };
}

/** One unit of either currency. */
export const unitOf = (payout: 'domestic' | 'foreign' = 'domestic'): [cash: number, asset: number] =>
  payout === 'domestic' ? [1, 0] : [0, 1];

export function touchTerms(trade: TradeOf<'touch'>, context: TradeContext): Contingent {
  const unit = always(...unitOf(trade.payout));
  const atExpiry = paidLate(unit, context.delay);
  const terms: Contingent = {
    kind: 'barrier',
    barrier: readBarrier(trade, context),
    ifClear: [],
    ifTouched: [],
    atHit: [],
  };
  if (trade.kind === 'one-touch')
    return trade.paid === 'hit' ? { ...terms, atHit: unit } : { ...terms, ifTouched: atExpiry };
  if (trade.paid === 'hit') context.refuse('a no-touch can only be paid at expiry', 'paid');
  return { ...terms, ifClear: atExpiry };
}

export function knockTerms(trade: TradeOf<'barrier'>, option: Piece[], context: TradeContext): Contingent {
  const rebate = paidLate(always(trade.rebate ?? 0), context.delay);
  const [ifClear, ifTouched] = trade.knock === 'out' ? [option, rebate] : [rebate, option];
  return { kind: 'barrier', barrier: readBarrier(trade, context), ifClear, ifTouched, atHit: [] };
}
