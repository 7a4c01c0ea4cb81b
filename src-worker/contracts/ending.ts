// What a trade is worth from its expiry until it pays.
import { productOf, type Trade } from '../products/registry.ts';
import { breaksOf, payoffAt, type Payoff, type Piece } from '../products/terms/payoff.ts';
import { tightest, totalPaid, type Contingent, type Terms } from '../products/terms/terms.ts';
import type { TradeContext } from './trade-context.ts';

/** What the barriers that were watched at the expiry leave to be paid. */
function afterLastWatch(
  { barriers, atHit, ifClear, ifTouched }: Contingent,
  context: TradeContext,
  spot?: number,
): Piece[] {
  const levels = tightest(barriers);
  if (!levels || spot === undefined || (spot > levels.lower && spot < levels.upper)) return ifClear;
  context.ledger.exchange(context.ordinary, atHit, spot);
  return ifTouched;
}

/** A payoff is written as of the maturity's own delivery, and is paid on the trade's. */
function settlePayoff(payoff: Payoff, context: TradeContext, spot: number): void {
  const { maturity, ordinary, delivered } = context;
  // The holder of an option that is delivered late goes by the forward to that date.
  const deciding = (spot * maturity.forward) / ordinary.forward;
  // Foreign currency that was delivered long ago is worth spot at the expiry, if that is nearer its date than today is.
  const isLongAgo = delivered.settlement - maturity.time < -delivered.settlement;
  const moving = isLongAgo ? deciding : maturity.forward;
  const rate = context.standsStill && delivered.settlement < 0 ? spot : moving;
  const amount = typeof payoff === 'function' ? payoff(spot) : payoffAt(payoff, rate, deciding);
  context.ledger.add(delivered, (amount * maturity.discount) / delivered.discount);
}

/** Enters the last payment of a trade that is past its cut today, with spot at `spot`. */
export function settleToday(terms: Terms, context: TradeContext, spot: number): void {
  if (terms.kind !== 'path')
    return settlePayoff(terms.kind === 'terminal' ? terms.payoff : terms.ifClear, context, spot);
  context.ledger.add(context.delivered, totalPaid(terms, new Float64Array(terms.fixings.length).fill(spot)));
}

/** Enters all that an expired trade pays, and says whether the trade tells enough of how it ended. */
function settleExpired(trade: Trade, context: TradeContext): boolean {
  const { expirySpot } = trade;
  const product = productOf(trade);
  const saysHow = ['expirySpot', 'touched', 'touchedOn', 'outcome', 'pastFixings'].some((key) => key in trade);
  if (!saysHow && !product.alwaysPays) return false;
  const terms = product.terms(trade, context);
  if (terms.kind === 'path') return false;
  const payoff = terms.kind === 'barrier' ? afterLastWatch(terms, context, expirySpot) : terms.payoff;
  if (expirySpot === undefined && (typeof payoff === 'function' || breaksOf(payoff).length)) return false;
  settlePayoff(payoff, context, expirySpot ?? context.market.curves.spot);
  return true;
}

/** Enters what a trade that expired before today has yet to pay, and warns that it has expired. */
export function closeExpired(trade: Trade, context: TradeContext): void {
  const { ledger, delivered, ordinary } = context;
  const { label, deliveryDate } = delivered;
  const isOpen = ledger.counts(delivered) || ledger.counts(ordinary);
  const isKnown = isOpen && settleExpired(trade, context);
  const isAwaited = context.unaged.delivered.settlement > 0;
  if (isKnown && (isAwaited || ledger.owed)) {
    context.warn('unsettled', `expired on ${label}, and is valued at what it pays on ${deliveryDate}`);
    return;
  }
  const advice = isAwaited ? `; give its expirySpot to value what it pays on ${deliveryDate}` : '';
  context.warn('expired', `expired on ${label}, so it is worth nothing${advice}`);
}
