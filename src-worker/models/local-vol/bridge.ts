// Rows read from the implied surface before a quoted expiry. Local vol that is constant over a long interval flattens the
// smile inside it; fitted through these rows too, it stays on the surface.
import { atmDeviation, type Expiry } from '../../market/market.ts';
import { DAY, thin } from '../../numerics/arrays.ts';
import { splineSmile } from '../../smile/smile.ts';
import { logStrikeOf, scoreOf, varianceAtScore } from '../../smile/surface.ts';
import { MOST_EXACT } from './slice-fit.ts';
import type { Target } from './slice-pricer.ts';

/** No row's time is more than this multiple of the one before. The first is a day. */
const WIDEST_RATIO = 1.5;
/** Where the earlier smile's wing passes the later one, a row takes this share of the later variance for it. */
const MOST_EARLY_SHARE = 0.95;

export interface Row {
  clock: number;
  quotes: Target[];
  /** σ√T at the money. */
  deviation: number;
}

/** The model times between two expiries at which one slice of local vol ends and the next begins. */
export function bridgeTimes(from: number, to: number): number[] {
  const start = from || DAY;
  const count = Math.ceil(Math.log(to / start) / Math.log(WIDEST_RATIO) - 0.03);
  const times = Array.from({ length: Math.max(0, count) }, (_, k) => start * (to / start) ** (k / count));
  return from ? times.slice(1) : times;
}

/** The rows between `early`, or today, and `late`: at the deltas of its quotes, with variance linear in time. */
export function bridgeRows(early: Expiry | undefined, late: Row): Row[] {
  const from = early?.clock ?? 0;
  const times = bridgeTimes(from, late.clock);
  const hasSmile = late.quotes.length > 1;
  if (!times.length || !hasSmile) return [];
  const earlySmile = early && splineSmile(early);
  const earlyDeviation = early ? atmDeviation(early) : 0;
  const pillars = thin(late.quotes, MOST_EXACT).map(({ x, s, weight }) => {
    const score = scoreOf(x, s * s);
    const scaled = ((s * earlyDeviation) / late.deviation) ** 2;
    const found = early && earlySmile && varianceAtScore(earlySmile, early.time, score, scaled);
    return { score, weight, start: Math.min(found ?? scaled, MOST_EARLY_SHARE * s * s), end: s * s };
  });
  const rows = times.map((clock) => {
    const share = (clock - from) / (late.clock - from);
    const between = (start: number, end: number): number => start + share * (end - start);
    const quotes = pillars.map(({ score, weight, start, end }) => {
      const variance = between(start, end);
      return { x: logStrikeOf(score, variance), s: Math.sqrt(variance), weight };
    });
    return { clock, quotes, deviation: Math.sqrt(between(earlyDeviation ** 2, late.deviation ** 2)) };
  });
  // Quotes that hold a spread arbitrage can come out of order on the way.
  const ascends = ({ quotes }: Row): boolean => quotes.every(({ x }, k) => k === 0 || x > quotes[k - 1].x + 1e-9);
  return rows.every(ascends) ? rows : [];
}
