// A trade's barriers, however they are watched.
import type { TradeContext } from '../../contracts/trade-context.ts';
import type { Path } from '../../format/errors.ts';
import type { When } from '../../format/when.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import type { Fixings } from '../parts.ts';
import { type Barrier, type Contingent, terminal, type Terms } from './terms.ts';

interface Window {
  from?: When;
  to?: When;
  lower?: number;
  upper?: number;
}

export interface Watched {
  lower?: number;
  upper?: number;
  window?: Pick<Window, 'from' | 'to'>;
  windows?: Window[];
  monitoring?: 'continuous' | 'expiry' | Fixings;
  touched?: boolean;
}

/** `levelKeys` and `timeKeys` lead to the window's levels and times within the trade. */
function readWindow(
  { from, to, lower, upper }: Window,
  context: TradeContext,
  levelKeys: Path,
  timeKeys: Path,
): Barrier {
  if (lower === undefined && upper === undefined)
    context.refuse('it needs a lower or an upper barrier', ...levelKeys, 'lower');
  if ((lower ?? 0) >= (upper ?? Infinity))
    context.refuse(`the lower barrier (${lower}) must be below the upper (${upper})`, ...levelKeys, 'lower');
  const start = from === undefined ? 0 : context.moment(from, ...timeKeys, 'from').clock;
  const end = to === undefined ? context.maturity.clock : context.moment(to, ...timeKeys, 'to').clock;
  if (end <= start + INSTANT && Math.max(start, end) > 0)
    context.refuse('the window must end after it starts', ...timeKeys, 'to');
  return { lower: lower ?? 0, upper: upper ?? Infinity, from: Math.max(0, start), to: end };
}

function readWindows({ lower, upper, window, windows }: Watched, context: TradeContext): Barrier[] {
  if (!windows) return [readWindow({ ...window, lower, upper }, context, [], ['window'])];
  if ((lower ?? upper ?? window) !== undefined)
    context.refuse('windows takes the place of lower, upper and window', 'windows');
  return windows.map((each, n) => readWindow(each, context, ['windows', n], ['windows', n]));
}

/** On fixings, each window is watched at those that fall in it, its two ends included. */
function readBarriers(trade: Watched, context: TradeContext): Barrier[] {
  const windows = readWindows(trade, context);
  const { monitoring = 'continuous' } = trade;
  if (monitoring === 'continuous' || context.maturity.time < 0) return windows;
  const series = monitoring === 'expiry' ? undefined : context.series(monitoring, 'monitoring');
  const clocks = (series?.moments ?? [context.maturity]).map(({ clock }) => clock);
  const fixings = windows.flatMap((window) =>
    clocks
      .filter((clock) => clock > window.from - INSTANT && clock < window.to + INSTANT)
      .map((clock) => ({ ...window, from: clock, to: clock })),
  );
  if (!fixings.length && !series?.passed?.length && windows.every(({ to }) => to >= 0))
    context.refuse('no date of its monitoring falls where its barrier is watched', 'monitoring');
  return fixings;
}

/** A trade that was touched before today has had whatever the touch paid at once. */
export function contingent(
  trade: Watched,
  context: TradeContext,
  pays: Pick<Contingent, 'ifClear' | 'ifTouched' | 'atHit'>,
): Terms {
  const barriers = readBarriers(trade, context);
  return trade.touched ? terminal(pays.ifTouched) : { kind: 'barrier', barriers, ...pays };
}
