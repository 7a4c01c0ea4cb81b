// A trade's barriers, however they are watched.
import type { ProductContext } from '../context.ts';
import type { Path } from '../../format/errors.ts';
import type { When } from '../../format/when.ts';
import type { Moment } from '../../format/moment.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import type { Fixings } from '../keys.ts';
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
  touchedOn?: string;
}

/** A window on the model's clock. It may have opened, or closed, before today. */
type Period = Barrier;

/** `levelKeys` and `timeKeys` lead to the window's levels and times within the trade. */
function readWindow(
  { from, to, lower, upper }: Window,
  context: ProductContext,
  levelKeys: Path,
  timeKeys: Path,
): Period {
  if (lower === undefined && upper === undefined)
    context.refuse('it needs a lower or an upper barrier', ...levelKeys, 'lower');
  if ((lower ?? 0) >= (upper ?? Infinity))
    context.refuse(`the lower barrier (${lower}) must be below the upper (${upper})`, ...levelKeys, 'lower');
  const start = from === undefined ? -Infinity : context.moment(from, ...timeKeys, 'from').clock;
  const end = to === undefined ? context.maturity.clock : context.moment(to, ...timeKeys, 'to').clock;
  if (end <= start + INSTANT && Math.max(start, end) > 0)
    context.refuse('the window must end after it starts', ...timeKeys, 'to');
  return { lower: lower ?? 0, upper: upper ?? Infinity, from: start, to: end };
}

function readWindows({ lower, upper, window, windows }: Watched, context: ProductContext): Period[] {
  if (!windows) return [readWindow({ ...window, lower, upper }, context, [], ['window'])];
  if ((lower ?? upper ?? window) !== undefined)
    context.refuse('windows takes the place of lower, upper and window', 'windows');
  return windows.map((each, n) => readWindow(each, context, ['windows', n], ['windows', n]));
}

const holds = ({ from, to }: Period, { clock }: Moment): boolean => clock > from - INSTANT && clock < to + INSTANT;

/** The dates on which the barrier is watched, as far as they are known; none if it is watched all the time. */
function watchDates({ monitoring = 'continuous' }: Watched, context: ProductContext): Moment[] | undefined {
  if (monitoring === 'continuous') return undefined;
  if (monitoring === 'expiry') return [context.maturity];
  const { passed, moments } = context.series(monitoring, 'monitoring');
  // A schedule with no start keeps no past dates, but its last is always the expiry.
  const dates = [...(passed ?? []), ...moments];
  return dates.length || Array.isArray(monitoring) ? dates : [context.maturity];
}

/** On fixings, each window is watched at those that fall in it, its two ends included. */
function barriersToCome(windows: Period[], dates: Moment[] | undefined, context: ProductContext): Barrier[] {
  // Of a trade that has expired, only the expiry itself is still to be judged.
  const earliest = Math.min(0, context.maturity.clock);
  if (!dates)
    return windows
      .filter(({ to }) => !earliest || to >= earliest)
      .map((window) => ({ ...window, from: Math.max(0, window.from) }));
  const coming = dates.filter(({ clock }) => clock >= earliest);
  const fixings = windows.flatMap((window) =>
    coming.filter((date) => holds(window, date)).map(({ clock }) => ({ ...window, from: clock, to: clock })),
  );
  const hasBegun =
    coming.length < dates.length || windows.some(({ from, to }) => to < 0 || (from < 0 && from > -Infinity));
  if (!fixings.length && !hasBegun)
    context.refuse('no date of its monitoring falls where its barrier is watched', 'monitoring');
  return fixings;
}

/** The day of the touch: as given, or the only one that it can have been. */
function touchDate({ touched, touchedOn, monitoring }: Watched, context: ProductContext): Moment | undefined {
  if (touchedOn === undefined)
    return monitoring === 'expiry' && context.maturity.time <= 0 ? context.ordinary : undefined;
  if (touched === false) context.refuse(`it has a touchedOn of ${touchedOn}, but touched is false`, 'touchedOn');
  const date = context.moment(touchedOn, 'touchedOn');
  if (context.dayTime(date) > 0) context.refuse(`touchedOn (${touchedOn}) is after the valuation date`, 'touchedOn');
  return date;
}

/** What a touch paid at once is owed until its spot date. If its day is not known, that has been paid. */
export function contingent(
  trade: Watched,
  context: ProductContext,
  pays: Pick<Contingent, 'ifClear' | 'ifTouched' | 'atHit'>,
): Terms {
  const windows = readWindows(trade, context);
  const barriers = barriersToCome(windows, watchDates(trade, context), context);
  if (!trade.touched && trade.touchedOn === undefined) return { kind: 'barrier', barriers, ...pays };
  const date = touchDate(trade, context);
  if (date && !windows.some((window) => holds(window, date)))
    context.warn('past-fixings', `was touched on ${date.label}, which is in none of its windows; that is counted`);
  if (date) context.ledger.exchange(date, pays.atHit, context.spot);
  return terminal(pays.ifTouched);
}
