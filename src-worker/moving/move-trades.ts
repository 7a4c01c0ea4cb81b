// A user's trades, moved to the same deltas on another market. Only their levels change, and an outside price stays behind.
import { figure, InputError } from '../format/errors.ts';
import type { Market } from '../market/market.ts';
import { withoutOutside } from '../products/outside.ts';
import { legsOf, productOf, type Trade } from '../products/registry.ts';
import { levelsOf } from '../workspace/trade-levels.ts';
import { BARRIER_SIDES, carriedOver, deltaScale, roundedTo } from './delta-scale.ts';

export interface Moves {
  moved: Trade[];
  /** The trades that cannot be moved, each with the cause. */
  refused: { id: string; cause: string }[];
}

/** Further out than this, a delta is below 1e-9: the level was not set on the market that it is read on. */
const FURTHEST_SCORE = 6;
/** Levels are rounded to this share of a standard deviation, or finer. */
const PRECISION = 1e-3;

function moveTrade(trade: Trade, oldMarket: Market, newMarket: Market): Trade {
  if (trade.type === 'structure') {
    const legs = legsOf(trade).map((leg, n) => ({ ...trade.legs[n], ...movedLevels(leg, oldMarket, newMarket) }));
    return { ...trade, legs };
  }
  return { ...trade, ...movedLevels(trade, oldMarket, newMarket) };
}

function movedLevels(trade: Trade, oldMarket: Market, newMarket: Market): object {
  const obstacle = productOf(trade).whyImmovable?.(trade);
  if (obstacle) throw new InputError(obstacle);
  const from = deltaScale(oldMarket, trade.expiry);
  const to = deltaScale(newMarket, trade.expiry);
  const levels = levelsOf(trade).map(([key, level]) => {
    const isBarrier = key in BARRIER_SIDES;
    if ((isBarrier || key === 'strike') && Math.abs(from.scoreAt(level)) > FURTHEST_SCORE)
      throw new InputError(`${figure(level)} is too far from the old spot of ${figure(from.spot)} to have a delta.`);
    const moved = roundedTo(PRECISION * to.deviation * to.spot, carriedOver(key, level, from, to));
    if (isBarrier && Math.sign(moved - to.spot) !== Math.sign(level - from.spot))
      throw new InputError(`the delta of its barrier at ${figure(level)} lies on the other side of the new spot.`);
    return [key, moved] as const;
  });
  if (!('windows' in trade) || !trade.windows) return Object.fromEntries(levels);
  const windows = trade.windows.map((window) => {
    const { lower, upper, to: expiry = trade.expiry } = window;
    const range: Trade = { id: trade.id, type: 'touch', kind: 'no-touch', expiry, lower, upper };
    return { ...window, ...movedLevels(range, oldMarket, newMarket) };
  });
  return { ...Object.fromEntries(levels), windows };
}

export function moveTrades(trades: Trade[], oldMarket: Market, newMarket: Market): Moves {
  const moves: Moves = { moved: [], refused: [] };
  for (const trade of trades) {
    try {
      moves.moved.push(moveTrade(withoutOutside(trade), oldMarket, newMarket));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      moves.refused.push({ id: trade.id, cause: error.message });
    }
  }
  return moves;
}
