import { figure, type Path } from '../format/errors.ts';
import { carryTo } from '../market/carry.ts';
import type { Market } from '../market/market.ts';
import { legPath, legsOf, notionalOf, productOf, type Trade } from '../products/registry.ts';
import type { Single } from '../products/singles.ts';
import { withLateCash } from '../products/terms/delivery.ts';
import { breaksOf, justAbove, within } from '../products/terms/payoff.ts';
import { levelsDuring, terminal, tightest, type Contingent, type Levels, type Terms } from '../products/terms/terms.ts';
import { isJoint } from '../workspace/triangle.ts';
import type { Contract } from './contract.ts';
import { closeExpired, settleToday } from './ending.ts';
import { TradeContext, type Standpoint } from './trade-context.ts';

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
function settleBarrier(terms: Contingent, context: TradeContext, spot: number, touched: boolean): Terms {
  const { lower, upper } = levelsDuring(terms.barriers, 0, 0) ?? { lower: 0, upper: Infinity };
  if (touched || spot <= lower || spot >= upper) {
    context.warn(
      'touched',
      `counts as touched: spot (${figure(spot, 7)}) is at or beyond its barrier of ${spot <= lower ? lower : upper}`,
    );
    context.ledger.exchange(context.now, terms.atHit, spot);
    return terminal(terms.ifTouched);
  }
  context.turnsOn(context.now, [justAbove(lower), upper]);
  if (terms.barriers.some(({ to }) => to < 0))
    context.warn('window-closed', 'has a window that has closed; it is taken as never touched');
  const barriers = terms.barriers.filter(({ to }) => to > 0);
  const levels = tightest(barriers);
  if (!levels) return terminal(terms.ifClear);
  const isEuropean = barriers.every(({ from }) => from >= context.maturity.clock);
  return isEuropean ? seenAtExpiry(terms, levels) : { ...terms, barriers };
}

function warnOfExpiryDay({ expirySpot }: Trade, context: TradeContext): void {
  const { valuationDate, valuationTime } = context.market.spec;
  const spot = expirySpot === undefined ? 'the present spot' : `its expirySpot of ${expirySpot}`;
  const advice = valuationDate && !valuationTime ? '. Give a valuation time to value it before its cut' : '';
  context.warn(
    'expires-today',
    `expires today and is past its cut, so ${spot} decides what it pays, and it has no time value, gamma or vega${advice}`,
  );
}

/** The terms of a trade that expires today or later. What it has already fixed goes into the context's ledger. */
function liveTerms(trade: Trade, context: TradeContext, touched: boolean): Terms {
  const { maturity, market } = context;
  const isPastCut = maturity.time === 0;
  const spot = (isPastCut ? trade.expirySpot : undefined) ?? market.curves.spot;
  const written = productOf(trade).terms(trade, context);
  if (isPastCut) warnOfExpiryDay(trade, context);
  else if (trade.expirySpot !== undefined) context.warn('too-early', 'has not expired, so its expirySpot is left out');
  const terms = written.kind === 'barrier' ? settleBarrier(written, context, spot, touched) : written;
  if (isPastCut) settleToday(terms, context, spot);
  if (terms.kind === 'terminal') context.turnsOn(maturity, breaksOf(terms.payoff).map(justAbove));
  return terms.kind === 'path' ? withLateCash(terms, maturity.clock, context.delay) : terms;
}

/** `path` is the trade's place in the workspace. `touched` says that its barrier was reached before this market was shocked. */
export function buildContract(
  trade: Trade,
  market: Market,
  path: Path,
  { touched = false, ...standpoint }: Standpoint & { touched?: boolean } = {},
): Contract {
  const context = new TradeContext(trade, market, path, standpoint);
  if (isJoint(trade, market.spec)) context.refuse(`this takes a trade on ${market.spec.underlying} alone`);
  const { maturity, warnings, ledger, edges } = context;
  const isLive = maturity.time >= 0;
  const hasStrike = isLive && 'strike' in trade && !productOf(trade).strikeIsVol;
  const strike = hasStrike && trade.strike !== undefined ? context.strike(trade.strike) : undefined;
  if (!isLive) closeExpired(trade, context);
  const terms = isLive ? liveTerms(trade, context, touched) : terminal([]);
  const fixings = terms.kind === 'path' ? terms.fixings.filter((fixing) => 'settlement' in fixing) : [];
  const carry = carryTo(maturity, market.curves, market.timeline, fixings);
  const payout = payoutOf(trade, carry.spot);
  return { maturity, carry, terms, strike, ...payout, settled: ledger.owed, paid: ledger.paid, edges, warnings };
}

/** One contract for each of a structure's legs, or the trade's own. */
export const buildLegs = (trade: Trade, market: Market, path: Path): { leg: Single; contract: Contract }[] =>
  legsOf(trade).map((leg, index) => ({
    leg,
    contract: buildContract(leg, market, [...path, ...legPath(trade, index)]),
  }));
