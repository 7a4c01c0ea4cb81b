// A sample trade, placed by delta on any market. Unlike a user's trade, it gives way wherever that keeps it alive.
import { parseIsoDate, type When } from '../format/when.ts';
import type { Market } from '../market/market.ts';
import { INSTANT, last } from '../numerics/arrays.ts';
import { normalCdf } from '../numerics/normal.ts';
import { TARF_LEVEL_KEYS } from '../products/fixings/tarf-rule.ts';
import type { Trade } from '../products/registry.ts';
import { levelsOf } from '../workspace/trade-levels.ts';
import { BARRIER_SIDES, carriedOver, type DeltaScale, deltaScale, roundedTo } from './delta-scale.ts';

/** Levels are rounded to this share of a standard deviation, or finer. */
const PRECISION = 0.1;

/** A date belongs to its own market, so it travels as the nearest whole number of months. */
function asTenor(expiry: When, home: Market): When {
  if (typeof expiry === 'number' || parseIsoDate(expiry) === undefined) return expiry;
  const months = Math.max(1, Math.round(12 * home.timeline.resolve(expiry, 'expiry', []).time));
  return months % 12 ? `${months}M` : `${months / 12}Y`;
}

function withinQuotes(expiry: When, { expiries, spec, timeline }: Market): When {
  const { time } = timeline.resolve(expiry, 'expiry', []);
  if (time < expiries[0].time - INSTANT) return spec.quotes[expiries[0].row].expiry;
  if (time > last(expiries).time + INSTANT) return spec.quotes[last(expiries).row].expiry;
  return expiry;
}

/** The nearest of 5P, 10P, … ATM … 10C, 5C. A strike that is given so follows its market by itself. */
function deltaLabel(score: number): string {
  const delta = Math.max(5, 5 * Math.round(20 * normalCdf(-Math.abs(score))));
  if (delta >= 40) return 'ATM';
  return `${delta}${score < 0 ? 'P' : 'C'}`;
}

/**
 * Under a high carry a barrier's delta may lie at spot or beyond it. The barrier then stands off by half a deviation,
 * or by less where the drift away from it is strong: a drift of m deviations reaches a gap of d with chance exp(−2md).
 */
function clearOfSpot(level: number, side: number, { spot, forward, deviation }: DeltaScale): number {
  const driftAway = (-side * Math.log(forward / spot)) / deviation;
  const leastGap = (0.5 * deviation) / Math.max(1, driftAway);
  const gap = Math.max(leastGap, side * Math.log(level / spot));
  const barrier = spot * Math.exp(side * gap);
  return roundedTo(Math.min(PRECISION * deviation, gap / 5) * spot, barrier);
}

/** Fixings centre on the forward half-way to expiry, so a strike that they are set against goes by that forward. */
const toMidLife = ({ spot, forward }: DeltaScale): number => Math.sqrt(spot / forward);

/** `trade` is as it stands on its `home` market. Its id is left for the caller to change. */
export function placeSample(trade: Trade, home: Market, market: Market): Trade {
  const expiry = withinQuotes(asTenor(trade.expiry, home), market);
  const from = deltaScale(home, trade.expiry);
  const to = deltaScale(market, expiry);
  const levels = levelsOf(trade).map(([key, level]): [string, number | string] => {
    if (key === 'strike' && !('fixings' in trade)) return [key, deltaLabel(from.scoreAt(level))];
    const shift =
      key === 'strike' || TARF_LEVEL_KEYS.some((each) => each === key) ? toMidLife(to) / toMidLife(from) : 1;
    const moved = shift * carriedOver(key, level, from, to);
    const side = BARRIER_SIDES[key];
    return [key, side ? clearOfSpot(moved, side, to) : roundedTo(PRECISION * to.deviation * to.spot, moved)];
  });
  return { ...trade, ...Object.fromEntries(levels), expiry };
}
