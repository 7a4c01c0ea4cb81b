// The implied surface at one date and strike.
import { TradeContext } from '../contracts/trade-context.ts';
import { InputError, type Warning } from '../format/errors.ts';
import { PILLAR_PATTERN } from '../format/quote-keys.ts';
import { isWhen, type When } from '../format/when.ts';
import { indexAtOrPast } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { last } from '../numerics/arrays.ts';
import { marketWarnings } from '../pricing/calibration.ts';
import { surfaceOf } from '../smile/surface.ts';

export interface VolReading {
  vol: number;
  strike: number;
  forward: number;
  /** Calendar years to the expiry. */
  time: number;
  warnings: Warning[];
}

/** `strike` is a level, or a label such as "25C". */
export function readVol(context: Context, { expiry, strike }: { expiry: When; strike: number | string }): VolReading {
  const { market } = context;
  if (!isWhen(expiry))
    throw new InputError(
      `The expiry ${JSON.stringify(expiry)} must be a tenor such as 1M, a date written YYYY-MM-DD, or a number of years.`,
    );
  if (typeof strike === 'string' ? !PILLAR_PATTERN.test(strike) : !(strike > 0 && strike < Infinity))
    throw new InputError(
      `The strike ${JSON.stringify(strike)} must be a level above zero, a delta such as 25C, or ATM.`,
    );
  const option = new TradeContext(
    { id: `${expiry} ${strike}`, type: 'vanilla', option: 'call', expiry, strike },
    market,
    [],
  );
  const { time, clock, forward, label } = option.maturity;
  if (time <= 0) throw new InputError(`The expiry ${label} is not after the valuation date.`);
  const level = option.strike(strike);
  const x = Math.log(level / forward);
  const vol = Math.sqrt(surfaceOf(market).varianceAt(clock)(x) / time);
  const near = market.expiries[indexAtOrPast(market.expiries, clock)];
  const reach = Math.sqrt(clock / near.clock);
  const isInWing =
    near.points.length > 1 &&
    (x < reach * near.points[0].logStrike - 1e-6 || x > reach * last(near.points).logStrike + 1e-6);
  const beyond = [
    ...(time > 1.001 * last(market.expiries).time ? [`after the last quoted expiry (${near.label})`] : []),
    ...(isInWing ? ['outside the quoted strikes'] : []),
  ];
  const extrapolated = beyond.map((place) => ({
    code: 'extrapolated',
    message: `The vol is extrapolated: it lies ${place}.`,
  }));
  return { vol, strike: level, forward, time, warnings: [...marketWarnings(context), ...extrapolated] };
}
