// A change of quotes that removes every arbitrage.
import type { Path } from '../format/errors.ts';
import type { Market } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { Task } from '../numerics/task.ts';
import { resolveMarket } from '../smile/resolve.ts';
import type { QuoteRow } from '../workspace/market-schema.ts';
import { valueAt } from '../workspace/parse.ts';
import { halfSpreadAt, type Mended, TICK } from './conditions.ts';
import { fewestQuotes } from './fewest-quotes.ts';
import { leastChange } from './least-change.ts';

/** To touch the fewest quotes, or to change them least in all. */
export type RepairMethod = 'fewest' | 'least';

export interface QuoteChange {
  expiry: string;
  quote: string;
  from: number;
  to: number;
  /** Set where the quote has a bid and an ask. */
  withinSpread?: boolean;
  /** It stood far out of line with its neighbours, and is put back between them. */
  isSlip?: boolean;
}

export interface Repair {
  quotes: QuoteRow[];
  changes: QuoteChange[];
  /** The conditions that still fail. */
  remaining: number;
}

const distinct = (paths: Path[]): Path[] => [...new Map(paths.map((path) => [String(path), path])).values()];

function describe({ spec, expiries }: Market, { quotes, moved, remaining }: Mended, slips: Path[] = []): Repair {
  const byRow = distinct(moved).sort((a, b) => (a[0] as number) - (b[0] as number));
  const changes = byRow.map((path): QuoteChange => {
    const from = valueAt(spec.quotes, path) as number;
    const to = valueAt(quotes, path) as number;
    const halfSpread = halfSpreadAt(spec.quotes, path);
    const strike = path[1] === 'vols' && valueAt(quotes, [path[0], 'strikes', path[2]]);
    return {
      expiry: expiries.find(({ row }) => row === path[0])?.label ?? '',
      quote: strike ? `strike ${strike}` : String(path[path.length - 1]).toUpperCase(),
      from,
      to,
      withinSpread: halfSpread === undefined ? undefined : Math.abs(to - from) <= halfSpread + TICK / 10,
      isSlip: slips.some((slip) => String(slip) === String(path)) || undefined,
    };
  });
  return { quotes, changes, remaining };
}

export function* proposeRepair({ quoted: market }: Context, method: RepairMethod = 'fewest'): Task<Repair> {
  if (method === 'least') return describe(market, yield* leastChange(market));
  const few = yield* fewestQuotes(market);
  if (!few.remaining) return describe(market, few, few.slips);
  const rest = yield* leastChange(resolveMarket({ ...market.spec, quotes: few.quotes }));
  const both = describe(market, { ...rest, moved: [...few.moved, ...rest.moved] }, few.slips);
  return both.remaining ? describe(market, yield* leastChange(market)) : both;
}
