// Trades under one member of the range, all on one calibration.
import { buildLegs } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { LIMITS } from '../format/limits.ts';
import type { Context } from '../models/context.ts';
import { largest } from '../numerics/arrays.ts';
import { oncePer, Recent } from '../numerics/caches.ts';
import { instant, quietly, type Task } from '../numerics/task.ts';
import type { Pricing } from '../pricing/engine-choice.ts';
import { priceContract } from '../pricing/price.ts';
import { sizeOf } from '../pricing/uncertainty.ts';
import type { Trade } from '../products/registry.ts';
import { isEuropean } from '../products/terms/terms.ts';
import type { Member } from './family.ts';
import { type Grid, hasFinerGrid, memberContext, orRefusal, pricingOf } from './member-context.ts';
import { bookPrice, type MemberPrice } from './span.ts';
import { missBefore } from './vanilla-check.ts';

/** A price on the light grid is solved again on the full one if it is uncertain by more than this share of the trade's size. */
const MOST_UNCERTAINTY = 0.0025;

interface Leg {
  leg: Trade;
  contract: Contract;
}

/** Every member has the same density of spot at each time, so they all give a European one price. */
const isSameForAll = ({ terms, maturity }: Contract): boolean => maturity.clock <= 0 || isEuropean(terms);

function* priceOf(pricing: Pricing, leg: Trade): Task<MemberPrice> {
  const { pv, uncertainty, error } = (yield* quietly(priceContract(pricing, leg))).result;
  return { pv, uncertainty, error };
}

const europeanPrices = oncePer((_: Context) => new Recent<MemberPrice>(LIMITS.trades));

function* europeanPrice(context: Context, { leg, contract }: Leg): Task<MemberPrice> {
  const known = europeanPrices(context);
  const key = JSON.stringify(leg);
  const horizon = Math.max(contract.maturity.clock, context.market.expiries[0].clock);
  return known.get(key) ?? known.set(key, yield* priceOf(yield* pricingOf(context, 'lv', contract, horizon), leg));
}

function* legPrice(context: Context, member: Member, { leg, contract }: Leg, horizon: number): Task<MemberPrice> {
  function* onGrid(grid: Grid): Task<{ price: MemberPrice; isRough: boolean }> {
    const pricing = yield* pricingOf(memberContext(context, member, grid), member.model, contract, horizon);
    const miss = yield* missBefore(pricing.context, pricing.calibration, horizon, contract.maturity.clock);
    const price = { ...(yield* priceOf(pricing, leg)), miss };
    const allowed = MOST_UNCERTAINTY * sizeOf(pricing) * Math.abs(leg.notional ?? 1);
    return { price, isRough: pricing.engine === 'pde' && (price.uncertainty ?? Infinity) > allowed };
  }
  const { price, isRough } = yield* onGrid('light');
  // The light grid itself may be why a member misses.
  return (isRough || price.miss) && hasFinerGrid(context) ? (yield* onGrid('full')).price : price;
}

export function* priceUnderMember(context: Context, member: Member, trades: Trade[]): Task<MemberPrice[]> {
  const book: (Leg[] | { error: string })[] = [];
  for (const trade of trades) book.push(yield* orRefusal(instant(() => buildLegs(trade, context.market, ['trade']))));
  const contracts = book.flatMap((legs) => ('error' in legs ? [] : legs.map(({ contract }) => contract)));
  const horizon = largest(contracts.map((contract) => (isSameForAll(contract) ? 0 : contract.maturity.clock)));
  function* tradePrice(legs: Leg[]): Task<MemberPrice> {
    const parts: MemberPrice[] = [];
    for (const leg of legs)
      parts.push(
        yield* isSameForAll(leg.contract) ? europeanPrice(context, leg) : legPrice(context, member, leg, horizon),
      );
    return bookPrice(parts);
  }
  const prices: MemberPrice[] = [];
  for (const legs of book) {
    prices.push('error' in legs ? legs : yield* orRefusal(tradePrice(legs)));
    yield { stage: 'range', fraction: prices.length / trades.length };
  }
  return prices;
}
