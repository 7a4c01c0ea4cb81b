import { figure, type Path } from '../format/errors.ts';
import { carryTo } from '../market/carry.ts';
import type { Market } from '../market/market.ts';
import { INSTANT } from '../numerics/arrays.ts';
import { legPath, legsOf, notionalOf, productOf, type Trade } from '../products/registry.ts';
import type { Single } from '../products/singles.ts';
import { withLateCash } from '../products/terms/delivery.ts';
import { breaksOf, payoffAt, within, type Payoff } from '../products/terms/payoff.ts';
import { levelsDuring, terminal, tightest, type Contingent, type Levels, type Terms } from '../products/terms/terms.ts';
import { isJoint } from '../workspace/triangle.ts';
import type { Contract } from './contract.ts';
import { TradeContext } from './trade-context.ts';

function payoutOf(trade: Trade, spot: number): Pick<Contract, 'unit' | 'paysCash'> {
  const { kind, currency } = notionalOf(trade);
  return { unit: currency === 'foreign' ? spot : 1, paysCash: kind !== 'option' };
}

/** Barriers that are seen only at expiry leave a payment on spot then. */
function seenAtExpiry({ ifClear, ifTouched, atHit }: Contingent, { lower, upper }: Levels): Terms {
  const touched = [...ifTouched, ...atHit];
  return terminal([
    ...within(touched, 0, lower),
    ...within(ifClear, lower, upper),
    ...within(touched, upper, Infinity),
  ]);
}

/** A barrier that spot has reached, or that is no longer watched, leaves a plain payment. */
function settleBarrier(terms: Contingent, contract: Contract, context: TradeContext, touched: boolean): Contract {
  const { carry, maturity } = contract;
  const { spot } = carry;
  const { lower, upper } = levelsDuring(terms.barriers, 0, 0) ?? { lower: 0, upper: Infinity };
  if (touched || spot <= lower || spot >= upper) {
    context.warn(
      'touched',
      `counts as touched: spot (${figure(spot, 7)}) is at or beyond its barrier of ${spot <= lower ? lower : upper}`,
    );
    return { ...contract, terms: terminal(terms.ifTouched), settled: payoffAt(terms.atHit, spot) * carry.discount(0) };
  }
  if (terms.barriers.some(({ to }) => to < 0))
    context.warn('window-closed', 'has a window that has closed; it is taken as never touched');
  const barriers = terms.barriers.filter(({ to }) => to > 0);
  const levels = tightest(barriers);
  if (!levels) return { ...contract, terms: terminal(terms.ifClear) };
  const isEuropean = barriers.every(({ from }) => from >= maturity.clock);
  return { ...contract, terms: isEuropean ? seenAtExpiry(terms, levels) : { ...terms, barriers } };
}

/** What an expired trade pays, as a function of spot at its expiry. */
function expiredPayoff(terms: Terms, { maturity }: TradeContext, expirySpot?: number): Payoff | undefined {
  if (terms.kind !== 'barrier') return terms.kind === 'terminal' ? terms.payoff : undefined;
  const levels = tightest(terms.barriers.filter(({ to }) => to > maturity.clock - INSTANT));
  const isBeyond = levels && expirySpot !== undefined && (expirySpot <= levels.lower || expirySpot >= levels.upper);
  return isBeyond ? terms.ifTouched : terms.ifClear;
}

/** The present value of a trade that has expired and has yet to settle, if it says enough of how it ended. */
function unsettledValue(trade: Trade, context: TradeContext): number | undefined {
  const { expirySpot } = trade;
  const saysHow = expirySpot !== undefined || trade.type === 'forward' || 'touched' in trade || 'pastFixings' in trade;
  const payoff = saysHow && expiredPayoff(productOf(trade).terms(trade, context), context, expirySpot);
  if (!payoff || (expirySpot === undefined && (typeof payoff === 'function' || breaksOf(payoff).length)))
    return undefined;
  // Spot at expiry decided which amounts change hands. The foreign one is now worth its forward.
  const { forward, discount } = context.maturity;
  const amount = typeof payoff === 'function' ? payoff(expirySpot ?? forward) : payoffAt(payoff, forward, expirySpot);
  return context.owed + discount * amount;
}

function expiredValue(trade: Trade, context: TradeContext): number {
  const { label, deliveryDate, settlement } = context.delivered;
  const value = settlement > 0 ? unsettledValue(trade, context) : undefined;
  if (value !== undefined)
    context.warn('unsettled', `expired on ${label}, and is valued at what it pays on ${deliveryDate}`);
  else if (settlement > 0)
    context.warn(
      'expired',
      `expired on ${label}, so it is worth nothing; give its expirySpot to value what it pays on ${deliveryDate}`,
    );
  else context.warn('expired', `expired on ${label}, so it is worth nothing`);
  return value ?? 0;
}

/**
 * `path` is the trade's place in the workspace. `age` brings its dates that many years nearer, for theta. `touched`
 * says that its barrier was reached before this market was shocked.
 */
export function buildContract(trade: Trade, market: Market, path: Path, age = 0, touched = false): Contract {
  const context = new TradeContext(trade, market, path, age);
  if (isJoint(trade, market.spec)) context.refuse(`this takes a trade on ${market.spec.underlying} alone`);
  const { maturity, warnings } = context;
  const carry = carryTo(maturity, market.curves, market.timeline);
  const base = { maturity, carry, ...payoutOf(trade, carry.spot), settled: 0, warnings };
  if (maturity.time < 0) return { ...base, terms: terminal([]), settled: expiredValue(trade, context) };
  const product = productOf(trade);
  const strike =
    'strike' in trade && trade.strike !== undefined && !product.strikeIsVol ? context.strike(trade.strike) : undefined;
  const terms = product.terms(trade, context);
  const contract = { ...base, terms, strike, settled: context.owed };
  if (maturity.time === 0)
    context.warn(
      'expires-today',
      'expires today. Time runs in whole days, so it is valued at what it pays at the present spot, with no time value, gamma or vega',
    );
  if (terms.kind === 'path') {
    const dated = terms.fixings.filter((fixing) => 'settlement' in fixing);
    const throughFixings = carryTo(maturity, market.curves, market.timeline, dated);
    return { ...contract, carry: throughFixings, terms: withLateCash(terms, maturity.clock, context.delay) };
  }
  return terms.kind === 'barrier' ? settleBarrier(terms, contract, context, touched) : contract;
}

/** One contract for each of a structure's legs, or the trade's own. */
export const buildLegs = (trade: Trade, market: Market, path: Path): { leg: Single; contract: Contract }[] =>
  legsOf(trade).map((leg, index) => ({
    leg,
    contract: buildContract(leg, market, [...path, ...legPath(trade, index)]),
  }));
