// How each kind of result follows a drag. A price is its last exact value plus a coarse grid's change since, so the
// grid's own error cancels.
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { largest } from '../numerics/arrays.ts';
import { oncePer } from '../numerics/caches.ts';
import { finish, instant, type Task } from '../numerics/task.ts';
import { pictureSurface } from '../pictures/surfaces.ts';
import { pictureSurvivors } from '../pictures/survivors.ts';
import { defaultEngine } from '../pricing/engine-choice.ts';
import {
  ladderTrades,
  leastPrice,
  movedBarriers,
  priceLadder,
  priceTradeLadder,
  unitOfPrice,
  type Ladder,
  type Rung,
} from '../pricing/ladder.ts';
import { priceTicket, type TicketPrice } from '../pricing/ticket.ts';
import { legsOf, type Trade } from '../products/registry.ts';
import { summariseMarket } from '../reports/market-summary.ts';
import { contractOn, LEVELS, onGrid, quickPrice } from './quick-prices.ts';

/** The jobs that a drag can preview, as they run when it is over. */
export const FOLLOWED_JOBS = {
  market: (context: Context) => instant(() => summariseMarket(context)),
  surface: pictureSurface,
  survivors: pictureSurvivors,
  price: priceTicket,
  ladder: priceLadder,
  tradeLadder: priceTradeLadder,
};

export type FollowedName = keyof typeof FOLLOWED_JOBS;
type ArgsOf<Name extends FollowedName> = Parameters<(typeof FOLLOWED_JOBS)[Name]>[1];

export interface Followed {
  name: FollowedName;
  args: unknown;
}

export type Follower = (context: Context) => unknown;

/** A result as a list of prices, each a share of its trade's payout or notional. */
interface PriceList<Result> {
  model: ModelId;
  trades(context: Context): Trade[];
  read(context: Context, result: Result): number[];
  write(context: Context, prices: number[], anchor?: Result): Result;
}

function ticketList({ trade, model }: ArgsOf<'price'>): PriceList<TicketPrice> {
  const size = (context: Context): number => (trade.notional ?? 1) * unitOfPrice(context, trade);
  return {
    model,
    trades: () => [trade],
    read: (context, { pv = NaN }) => [pv / size(context) || 0],
    write(context, [price], anchor) {
      const contract = contractOn(context, legsOf(trade)[0]);
      const known = anchor ?? { trade: trade.id, model, engine: defaultEngine(context, model, contract), warnings: [] };
      return { ...known, pv: price * size(context), strike: trade.type === 'structure' ? undefined : contract.strike };
    },
  };
}

function ladderList(model: ModelId, findRungs: (context: Context) => Rung[]): PriceList<Ladder> {
  const rungs = oncePer(findRungs);
  return {
    model,
    trades: (context) => rungs(context).map(({ trade }) => trade),
    read: (_, { prices }) => prices,
    write: (context, prices) => ({ levels: rungs(context).map(({ level }) => level), prices }),
  };
}

/** Where a drag starts or last rested, and the exact result there if it is known. */
export interface Anchor {
  context: Context;
  exact?: unknown;
  /** The first of `LEVELS` to try. */
  quickest: number;
}

function followPrices<Result>(list: PriceList<Result>, { context: start, exact, quickest }: Anchor): Follower {
  const anchor = exact as Result | undefined;
  const pricesOn = (context: Context, level: number): number[] =>
    list.trades(context).map((trade) => quickPrice(context, list.model, trade, LEVELS[level]));
  const finest = LEVELS.length - 1;
  let level = anchor ? quickest : finest;
  let offsets: number[] = [];
  while (anchor) {
    const coarse = pricesOn(start, level);
    offsets = list.read(start, anchor).map((price, k) => price - coarse[k]);
    if (level === finest || largest(offsets.map(Math.abs)) < LEVELS[level].near) break;
    level++;
  }
  return (context) => {
    const trades = list.trades(context);
    // A ladder gains a rung when the trade's own level leaves its span.
    const isAnchored = trades.length === offsets.length;
    const prices = isAnchored
      ? pricesOn(context, level).map((price, k) => price + offsets[k])
      : pricesOn(context, finest);
    return list.write(
      context,
      prices.map((price, k) => Math.max(leastPrice(trades[k]), price)),
      anchor,
    );
  };
}

export const runExactly = (context: Context, { name, args }: Followed): Task<unknown> =>
  FOLLOWED_JOBS[name](context, args as never);

export function followerOf(job: Followed, anchor: Anchor): Follower {
  if (job.name === 'price') return followPrices(ticketList(job.args as ArgsOf<'price'>), anchor);
  if (job.name === 'ladder') {
    const request = job.args as ArgsOf<'ladder'>;
    return followPrices(
      ladderList(request.model, (context) => ladderTrades(context, request)),
      anchor,
    );
  }
  if (job.name === 'tradeLadder') {
    const { model, trade } = job.args as ArgsOf<'tradeLadder'>;
    return followPrices(
      ladderList(model, (context) => movedBarriers(context, trade)),
      anchor,
    );
  }
  // On the prices' own grid, so that they share a calibration.
  return (context) => finish(runExactly(onGrid(context, LEVELS[anchor.quickest].calibration), job));
}
