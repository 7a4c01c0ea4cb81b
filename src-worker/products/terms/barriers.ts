import type { TradeContext } from '../../contracts/trade-context.ts';
import type { When } from '../../format/when.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import type { Barrier } from './terms.ts';

interface Watched {
  lower?: number;
  upper?: number;
  window?: { from?: When; to?: When };
}

export function readBarrier({ lower, upper, window }: Watched, context: TradeContext): Barrier {
  if (lower === undefined && upper === undefined) context.refuse('it needs a lower or an upper barrier', 'lower');
  if ((lower ?? 0) >= (upper ?? Infinity))
    context.refuse(`the lower barrier (${lower}) must be below the upper (${upper})`, 'lower');
  const from = window?.from === undefined ? 0 : context.moment(window.from, 'window', 'from').clock;
  const to = window?.to === undefined ? context.maturity.clock : context.moment(window.to, 'window', 'to').clock;
  if (window && to <= from + INSTANT && Math.max(from, to) > 0)
    context.refuse('the window must end after it starts', 'window', 'to');
  return { lower: lower ?? 0, upper: upper ?? Infinity, from: Math.max(0, from), to };
}
