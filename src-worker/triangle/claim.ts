// A trade as a function of where the two direct pairs end.
import { TradeContext } from '../contracts/trade-context.ts';
import type { Run } from '../engines/monte-carlo/runs.ts';
import type { Warning } from '../format/errors.ts';
import { last } from '../numerics/arrays.ts';
import { productOf } from '../products/registry.ts';
import type { Single } from '../products/singles.ts';
import { indexOfPair } from '../workspace/triangle.ts';
import type { JointDynamics } from './dynamics.ts';
import { jointPathModel, type JointPaths } from './paths.ts';
import { levelOf, loadingsOf, logForwards, type Pair, settlementOn, type Triangle } from './triangle.ts';

export interface Claim {
  /** Calendar years to its expiry. */
  time: number;
  expiry: string;
  /** The present value of a payout that is all or nothing; 0 for any other. */
  digitalPayout: number;
  /** The present value of one path, in the domestic currency of the workspace's market, given each asset's y at expiry. */
  value(first: number, second: number): number;
  warnings: Warning[];
}

function observedBy({ pairs }: Triangle, trade: Single): Pair[] {
  const specs = pairs.map(({ context }) => context.market.spec);
  return (productOf(trade).joint?.underlyings(trade) ?? [undefined]).map((name) => pairs[indexOfPair(specs, name)]);
}

/** A tenor is read on the calendar of the trade's first pair. */
export const datesOf = (triangle: Triangle, trade: Single): TradeContext =>
  new TradeContext(trade, observedBy(triangle, trade)[0].context.market, ['trade']);

/** A level, or the strike that has a delta on the smile of one of the trade's pairs. */
export function strikeOn(triangle: Triangle, trade: Single, index: number, strike: number | string): number {
  const { expiryDate, time } = datesOf(triangle, trade).maturity;
  const sameDay = index ? { ...trade, expiry: expiryDate ?? time } : trade;
  if (typeof strike === 'number') return strike;
  const { context, loadings } = observedBy(triangle, trade)[index];
  const onPair = new TradeContext(sameDay, context.market, ['trade']);
  // The cross is priced on the forward that the direct pairs imply, and its smile moves there with its strikes.
  const { forward, settlement } = onPair.delivered;
  return (onPair.strike(strike) * levelOf(loadings, logForwards(triangle, settlement))) / forward;
}

/** `moves` are added to the logs of the direct pairs' currencies, for a delta. The strikes stay. */
export function claimOf(triangle: Triangle, trade: Single, moves = [0, 0]): Claim {
  const { pairs, currencies } = triangle;
  const product = productOf(trade);
  const observed = observedBy(triangle, trade);
  const context = datesOf(triangle, trade);
  const joint = product.joint ?? context.refuse('it cannot be priced on three pairs');
  const { maturity, warnings } = context;
  const { time } = maturity;
  if (time < 0) {
    context.warn('expired', `expired on ${maturity.label}, so it is worth nothing`);
    return { time, expiry: maturity.label, digitalPayout: 0, value: () => 0, warnings };
  }
  if (time === 0) context.warn('expires-today', 'expires today, so it is valued at what it pays at the present spots');
  const short = pairs.find((pair) => time > 1.001 * last(pair.context.market.expiries).time);
  if (short)
    context.warn('extrapolated', `expires after the last quote of ${short.name}, so those vols are extrapolated`);
  const payoff = joint.payoff(trade, (index, strike) => strikeOn(triangle, trade, index, strike));
  const forwardsTo = (settlement: number): number[] =>
    logForwards(triangle, settlement).map((log, asset) => log + moves[asset]);
  const { settlement } = context.delivered;
  const paidOn = forwardsTo(settlement);
  const forwards = observed.map((pair) =>
    levelOf(pair.loadings, forwardsTo(product.goesByDelivery ? settlement : settlementOn(pair, maturity))),
  );
  const [home] = pairs;
  const usual = joint.isOnOnePair ? observed[0].domestic : home.domestic;
  const paidIn = loadingsOf(currencies, ('currency' in trade ? trade.currency : undefined) ?? usual);
  // PV = discount × the forward rate into the domestic currency × E[payoff · exp(y of the currency paid)].
  const discount = home.context.market.curves.discount(settlement);
  const exchange = levelOf(paidIn, paidOn) / levelOf(loadingsOf(currencies, home.domestic), paidOn);
  const scale = (trade.notional ?? 1) * discount * exchange;
  const spots = new Float64Array(observed.length);
  const value = (first: number, second: number): number => {
    for (let n = 0; n < spots.length; n++) {
      const { loadings } = observed[n];
      spots[n] = forwards[n] * Math.exp(loadings[0] * first + loadings[1] * second);
    }
    const paid = payoff(spots);
    return paid && scale * paid * Math.exp(paidIn[0] * first + paidIn[1] * second);
  };
  const payout = 'payout' in trade && trade.payout === 'foreign' ? forwards[0] : 1;
  const digitalPayout = trade.type.endsWith('digital') ? Math.abs(scale) * payout : 0;
  return { time, expiry: maturity.label, digitalPayout, value, warnings };
}

/** Claims of one expiry on the same paths, with an output for each. */
export const claimsRun = (dynamics: JointDynamics, claims: Claim[]): Run<JointPaths> => ({
  model: jointPathModel(dynamics),
  observer: {
    outputs: claims.length,
    pay({ count, logs: [first, second] }, tally) {
      tally.addPaths(count);
      for (const [output, { value }] of claims.entries()) {
        let total = 0;
        for (let p = 0; p < count; p++) total += value(first[p], second[p]);
        tally.pay(output, total);
      }
    },
  },
});
