// The vanillas at the quoted pillars that cancel a book's buckets. A vanilla of a quoted expiry depends on that expiry's
// quotes alone, so each expiry is a small system of its own.
import { centreOf } from '../../smile/smile.ts';
import type { Expiry, Market, Pillar } from '../../market/market.ts';
import { blackPrice } from '../../numerics/black.ts';
import { solveDense } from '../../numerics/linear-algebra.ts';
import { resolveRow } from '../../smile/resolve.ts';
import { splineSmile } from '../../smile/smile.ts';
import { bucketKeys, moveRow, singleMove } from '../quote-moves.ts';

export interface Hedge {
  expiry: string;
  pillar: string;
  option: 'call' | 'put';
  strike: number;
  /** To buy, in the foreign currency; negative to sell. */
  notional: number;
}

/** One for each of the row's keys: at the money, and the put and call of each delta. */
function pillarsOf(expiry: Expiry): Pillar[] {
  const deltas = bucketKeys(expiry)
    .filter((key) => key.startsWith('rr'))
    .map((key) => key.slice(2));
  const labels = deltas.flatMap((delta) => [`${delta}P`, `${delta}C`]);
  return expiry.points.filter((point) => point === centreOf(expiry) || labels.includes(point.label));
}

/** `buckets` are ∂pv/∂quote, by the expiry's own keys. */
export function hedgesAt(market: Market, expiry: Expiry, buckets: Record<string, number>): Hedge[] {
  const keys = bucketKeys(expiry);
  if (keys.every((key) => !buckets[key])) return [];
  const pillars = pillarsOf(expiry);
  const step = 1e-4 * expiry.atmVol;
  const pricesOn = (smiled: Expiry): number[] => {
    const smile = splineSmile(smiled);
    return pillars.map(
      ({ logStrike }) =>
        expiry.discount * expiry.forward * blackPrice(1, logStrike, smile(logStrike) * Math.sqrt(expiry.time)),
    );
  };
  const before = pricesOn(expiry);
  const vegas = keys.map((key) => {
    const row = moveRow(market.spec.quotes[expiry.row], expiry, singleMove(key, step));
    return pricesOn(resolveRow(market, row, expiry.row)).map((price, p) => (price - before[p]) / step);
  });
  const notionals = solveDense(
    vegas,
    keys.map((key) => -buckets[key]),
  );
  return pillars.map(({ label, strike, logStrike }, p) => ({
    expiry: expiry.label,
    pillar: label,
    option: label.endsWith('P') || (logStrike < 0 && Number(label) > 0) ? 'put' : 'call',
    strike,
    notional: notionals[p],
  }));
}
