import { carryTo } from '../market/carry.ts';
import { compileFormula } from '../numerics/formula.ts';
import type { Market } from '../smile/market.ts';
import { figure, type Path } from '../workspace/errors.ts';
import type { Trade, TradeOf } from '../workspace/trade-schema.ts';
import { knockTerms, touchTerms, unitOf } from './barriers.ts';
import type { Contingent, Contract, Terminal, Terms } from './contract.ts';
import { deliveredOption, paidLate, withLateCash } from './delivery.ts';
import { asianTerms, forwardStartTerms, prdcTerms, signOf, tarfTerms } from './path-products.ts';
import { beyond, type Payoff, payoffAt, vanillaPayoff } from './payoff.ts';
import { TradeContext } from './trade-context.ts';

const terminal = (payoff: Payoff): Terminal => ({ kind: 'terminal', payoff });

function vanillaTerms(trade: TradeOf<'vanilla'>, strike: number, context: TradeContext): Terminal {
  const terms = terminal(vanillaPayoff(signOf(trade), strike));
  if (trade.exercise !== 'american') {
    return trade.exerciseFrom === undefined
      ? terms
      : context.refuse('exerciseFrom needs "exercise": "american"', 'exerciseFrom');
  }
  return {
    ...terms,
    exerciseFrom: Math.max(
      0,
      trade.exerciseFrom === undefined ? 0 : context.moment(trade.exerciseFrom, 'exerciseFrom').clock,
    ),
  };
}

function customTerms({ payoff }: TradeOf<'custom'>, context: TradeContext): Terminal {
  let formula: (spot: number) => number;
  try {
    formula = compileFormula(payoff, 'S');
  } catch (error) {
    return context.refuse(`the payoff cannot be read: ${(error as Error).message}`, 'payoff');
  }
  const checked = (spot: number): number => {
    const value = formula(spot);
    return Math.abs(value) < 1e100
      ? context.delay.domestic * value
      : context.refuse(`the payoff is not a finite number at S = ${figure(spot)}`, 'payoff');
  };
  checked(context.maturity.forward);
  return terminal(checked);
}

function termsOf(trade: Trade, strike: number | undefined, context: TradeContext): Terms {
  const level = strike ?? 0;
  switch (trade.type) {
    case 'vanilla':
      return vanillaTerms(trade, level, context);
    case 'digital':
      return terminal(paidLate(beyond(signOf(trade), level, ...unitOf(trade.payout)), context.delay));
    case 'touch':
      return touchTerms(trade, context);
    case 'barrier':
      return knockTerms(trade, deliveredOption(signOf(trade), level, context.delay), context);
    case 'asian':
      return asianTerms(trade, strike, context);
    case 'forward-start':
      return forwardStartTerms(trade, context);
    case 'custom':
      return customTerms(trade, context);
    case 'tarf':
      return tarfTerms(trade, level, context);
    case 'prdc':
      return prdcTerms(trade, context);
  }
}

function payoutOf(trade: Trade, spot: number): Pick<Contract, 'unit' | 'paysCash'> {
  if (trade.type === 'touch' || trade.type === 'digital')
    return { unit: trade.payout === 'foreign' ? spot : 1, paysCash: true };
  return trade.type === 'prdc' ? { unit: 1, paysCash: true } : { unit: spot, paysCash: false };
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
  const terms = termsOf(trade, strike, context);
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
