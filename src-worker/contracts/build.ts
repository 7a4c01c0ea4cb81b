import { figure, type Path } from '../format/errors.ts';
import { carryTo } from '../market/carry.ts';
import type { Market } from '../market/market.ts';
import { notionalOf, productOf, type Trade } from '../products/registry.ts';
import { withLateCash } from '../products/terms/delivery.ts';
import { payoffAt } from '../products/terms/payoff.ts';
import { type Contingent, terminal } from '../products/terms/terms.ts';
import type { Contract } from './contract.ts';
import { TradeContext } from './trade-context.ts';

function payoutOf(trade: Trade, spot: number): Pick<Contract, 'unit' | 'paysCash'> {
  const { kind, currency } = notionalOf(trade);
  return { unit: currency === 'foreign' ? spot : 1, paysCash: kind !== 'option' };
}

/** A barrier that spot has reached, or whose window has closed, leaves a plain payment. */
function settleBarrier(terms: Contingent, contract: Contract, context: TradeContext, touched: boolean): Contract {
  const { spot } = contract.carry;
  const { lower, upper, from, to } = terms.barrier;
  if (touched || (from === 0 && to >= 0 && (spot <= lower || spot >= upper))) {
    context.warn(
      'touched',
      `counts as touched: spot (${figure(spot, 7)}) is at or beyond its barrier of ${spot <= lower ? lower : upper}`,
    );
    return {
      ...contract,
      terms: terminal(terms.ifTouched),
      settled: payoffAt(terms.atHit, spot) * contract.carry.discount(0),
    };
  }
  if (to < 0) context.warn('window-closed', 'has a window that has closed; it is taken as never touched');
  return to <= 0 ? { ...contract, terms: terminal(terms.ifClear) } : contract;
}

/**
 * `path` is the trade's place in the workspace. `age` brings its dates that many years nearer, for theta. `touched`
 * says that its barrier was reached before this market was shocked.
 */
export function buildContract(trade: Trade, market: Market, path: Path, age = 0, touched = false): Contract {
  const context = new TradeContext(trade, market, path, age);
  const { maturity, warnings } = context;
  const carry = carryTo(maturity, market.curves, market.timeline);
  const base = { maturity, carry, ...payoutOf(trade, carry.spot), settled: 0, warnings };
  if (maturity.time < 0) {
    context.warn('expired', `expired on ${maturity.label}, so it is worth nothing`);
    return { ...base, terms: terminal([]) };
  }
  const strike = 'strike' in trade && trade.strike !== undefined ? context.strike(trade.strike) : undefined;
  const terms = productOf(trade).terms(trade, context);
  const contract = { ...base, terms, strike };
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
