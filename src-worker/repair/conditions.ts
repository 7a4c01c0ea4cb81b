// What both ways of repairing share. A path here leads into the quotes: the row's index, then the keys.
import type { Path } from '../format/errors.ts';
import type { Expiry } from '../market/market.ts';
import { type Condition, conditionsAt } from '../smile/arbitrage.ts';
import type { QuoteRow } from '../workspace/market-schema.ts';
import { valueAt } from '../workspace/parse.ts';

export interface Mended {
  quotes: QuoteRow[];
  moved: Path[];
  /** The conditions that still fail. */
  remaining: number;
}

/** Quotes are proposed to 0.0001 of a vol point, so each condition is met by a little more than that. */
export const TICK = 1e-6;

export function halfSpreadAt(rows: QuoteRow[], path: Path): number | undefined {
  const spread = valueAt(rows, [path[0], 'spreads', path[path.length - 1]]);
  return typeof spread === 'number' && spread > 0 ? spread / 2 : undefined;
}

export const conditionsNear = (expiries: Expiry[], indices: number[]): Map<string, Condition> =>
  new Map(
    indices.flatMap((n) =>
      n < expiries.length
        ? conditionsAt(expiries[n], expiries[n - 1]).map((condition) => [`${n} ${condition.id}`, condition] as const)
        : [],
    ),
  );
