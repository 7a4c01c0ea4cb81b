// Days that pass in a scenario. The market moves at once, and then stands still. On a calendar the valuation date moves,
// as it does in an explanation. Without one, every time of the trade comes nearer, as it does for theta.
import { bookTrade } from '../contracts/booking.ts';
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { InputError } from '../format/errors.ts';
import { isoDate } from '../format/when.ts';
import { resolveBasis } from '../market/basis.ts';
import type { Market } from '../market/market.ts';
import { Timeline } from '../market/timeline.ts';
import { type CleanedSpec, exactRowsAmong } from '../models/context.ts';
import { DAY, INSTANT } from '../numerics/arrays.ts';
import type { Trade } from '../products/registry.ts';
import type { Single } from '../products/singles.ts';
import { resolveMarket } from '../smile/resolve.ts';
import { liveThrough } from './explain/events.ts';
import { onLaterDay } from './explain/market-steps.ts';

export interface Passage {
  days: number;
  /** Where spot goes at once, if it moves. */
  spot?: number;
}

/** On the model's clock. */
export const clockAfter = ({ timeline }: Market, days: number): number =>
  timeline.calendar ? timeline.clockAt(days / timeline.daysPerYear) : days * DAY;

/** The market on the later day, with spot less its dividends. With no calendar it is the same market, to be aged. */
export function marketAfterDays(
  market: Market,
  { days, spot }: Passage,
): { market: Market; spot?: number; age?: number } {
  const { today, daysPerYear } = market.timeline;
  if (today === undefined) {
    const age = days * DAY;
    const crossed = market.curves.dividends.find(({ exDate }) => exDate.time < age + INSTANT);
    if (!crossed) return { market, spot, age };
    throw new InputError(`The days pass the dividend at ${crossed.exDate.label}, which needs market.valuationDate.`, [
      'market',
      'valuationDate',
    ]);
  }
  const spec: CleanedSpec = market.spec;
  const dated = { ...spec, valuationDate: isoDate(today + days) };
  const later = onLaterDay(spec, { spec: dated, timeline: new Timeline(dated, market.conventions) });
  const exactRows = exactRowsAmong(spec, later.quotes);
  return {
    market: resolveMarket({ ...later, ...(exactRows && { exactRows }) }),
    spot: spot && resolveBasis(spec, { spot }).curves.stillSpot(days / daysPerYear),
  };
}

/**
 * The trade as it is struck on `now`, after those days. What it has paid meanwhile counts as `settled`, at its face
 * value. `touched` says that it had been touched before the move.
 */
export function contractAfterDays(
  trade: Trade,
  [now, then]: [Market, Market],
  { days, spot }: Passage,
  touched: boolean,
): Contract {
  const from = now.spec.valuationDate;
  const to = then.spec.valuationDate;
  if (!from || !to) return buildContract(trade, then, ['trade'], { age: days * DAY, standsStill: true, touched });
  const booked = { ...bookTrade(trade, now), ...(touched && { touched, touchedOn: from }) } as Single;
  const earlier = resolveMarket(now.spec, { spot });
  const { quiet } = liveThrough(booked, undefined, { earlier, later: then, from, to });
  const contract = buildContract(quiet, then, ['trade'], {
    since: -days / now.timeline.daysPerYear,
    standsStill: true,
  });
  return { ...contract, settled: contract.settled + (contract.paid ?? 0) };
}
