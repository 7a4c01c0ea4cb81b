// The vanillas that cancel a trade's buckets, with the spread that the market quotes on each.
import type { Warning } from '../format/errors.ts';
import type { Expiry, Market } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { blackVega } from '../numerics/black.ts';
import { linearFlat } from '../numerics/interpolation.ts';
import type { Task } from '../numerics/task.ts';
import { quoteBuckets } from '../risk/buckets/buckets.ts';
import { hedgesAt } from '../risk/buckets/hedges.ts';
import { splineSmile } from '../smile/smile.ts';
import type { Subject } from './mid.ts';

export interface Dealt {
  /** Its size, in present value for a unit of vol. */
  vega: number;
  /** Ask less bid in vol, where the market gives it. */
  spread?: number;
}

export interface ExpiryHedge {
  expiry: string;
  /** Each list cancels the expiry's buckets alone: single options, or straddles, risk reversals and butterflies. */
  ways: Dealt[][];
}

export interface VanillaHedges {
  expiries: ExpiryHedge[];
  warnings: Warning[];
}

/** Cleaning may move a pillar, or put a strike between two that are quoted. */
function spreadAt({ points }: Expiry, label: string, logStrike: number): number | undefined {
  const same = points.find((point) => point.label === label);
  const twoWay = points.filter(({ spread }) => spread !== undefined);
  if (same || twoWay.length < 2) return (same ?? twoWay.at(0))?.spread;
  return linearFlat(
    twoWay.map((point) => point.logStrike),
    twoWay.map(({ spread = 0 }) => spread),
    logStrike,
  );
}

function byOptions(market: Market, expiry: Expiry, quoted: Expiry, buckets: Record<string, number>): Dealt[] {
  const smile = splineSmile(expiry);
  const root = Math.sqrt(expiry.time);
  return hedgesAt(market, expiry, buckets).map(({ pillar, strike, notional }) => {
    const logStrike = Math.log(strike / expiry.forward);
    const vega = expiry.discount * expiry.forward * root * blackVega(logStrike, smile(logStrike) * root);
    return { vega: Math.abs(notional) * vega, spread: spreadAt(quoted, pillar, logStrike) };
  });
}

/** None where the market's spreads are on single options, since it then makes no price in the strategies. */
function byStrategies({ spec }: Market, { row }: Expiry, buckets: Record<string, number>): Dealt[] | undefined {
  const { atm, spreads = {} } = spec.quotes[row];
  if (Array.isArray(spreads) || (atm === undefined && Object.keys(spreads).length)) return undefined;
  return Object.entries(buckets).map(([key, bucket]) => ({ vega: Math.abs(bucket), spread: spreads[key] }));
}

export function* vanillaHedges(context: Context, { trade, model }: Subject): Task<VanillaHedges> {
  const { market, quoted } = context;
  const { quotes, values, warnings } = yield* quoteBuckets(context, { trades: [trade], model });
  const expiries: ExpiryHedge[] = [];
  const byStrike: string[] = [];
  for (const [n, expiry] of market.expiries.entries()) {
    const ofExpiry = quotes.flatMap(({ expiry: label, key }, q) => (label === expiry.label ? [{ key, q }] : []));
    const buckets = Object.fromEntries(ofExpiry.map(({ key, q }) => [key, values[0][q]]));
    if (!Object.values(buckets).some(Boolean)) continue;
    const options = byOptions(market, expiry, quoted.expiries[n], buckets);
    const strategies = byStrategies(quoted, quoted.expiries[n], buckets);
    expiries.push({ expiry: expiry.label, ways: strategies ? [options, strategies] : [options] });
    if (ofExpiry.length === 1 && expiry.points.length > 1) byStrike.push(expiry.label);
  }
  const message = `The smile at ${byStrike.join(', ')} moves only as a whole, so the quote charges its vega at the spread nearest the money, and nothing for its skew.`;
  return { expiries, warnings: byStrike.length ? [...warnings, { code: 'no-spread', message }] : warnings };
}
