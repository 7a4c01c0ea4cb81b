// A barrier at a run of levels, under one member: its part of the band on a chart.
import { buildContract } from '../contracts/build.ts';
import type { Context } from '../models/context.ts';
import type { Task } from '../numerics/task.ts';
import { valueContract } from '../pricing/engine-choice.ts';
import {
  type BarrierTrade,
  type Ladder,
  type LadderRequest,
  ladderTrades,
  leastPrice,
  movedBarriers,
  unitOfPrice,
} from '../pricing/ladder.ts';
import type { Member } from './family.ts';
import { memberContext, orRefusal, pricingOf } from './member-context.ts';
import { missBefore } from './vanilla-check.ts';

/** The same rungs as a `ladder` or a `tradeLadder` has. */
export type Rungs = Omit<LadderRequest, 'model'> | { trade: BarrierTrade };

function* priceRungs(context: Context, member: Member, wanted: Rungs): Task<Ladder | undefined> {
  const itsContext = memberContext(context, member);
  const ladder: Ladder = { levels: [], prices: [] };
  for (const { level, trade } of 'trade' in wanted
    ? movedBarriers(itsContext, wanted.trade)
    : ladderTrades(itsContext, wanted)) {
    const contract = buildContract(trade, itsContext.market, ['trade']);
    const { clock } = contract.maturity;
    const pricing = yield* pricingOf(itsContext, member.model, contract, clock);
    if (yield* missBefore(itsContext, pricing.calibration, clock, clock)) return undefined;
    const { value } = yield* valueContract(pricing);
    ladder.levels.push(level);
    ladder.prices.push(Math.max(leastPrice(trade), value) / unitOfPrice(itsContext, trade));
  }
  return ladder;
}

/** One ladder for each of `wanted`, or none if the member misses the vanillas or cannot price them. */
export function* laddersUnderMember(context: Context, member: Member, wanted: Rungs[]): Task<Ladder[]> {
  const ladders: Ladder[] = [];
  for (const rungs of wanted) {
    const ladder = yield* orRefusal(priceRungs(context, member, rungs));
    if (!ladder || 'error' in ladder) return [];
    ladders.push(ladder);
  }
  return ladders;
}
