import type { Context } from '../models/context.ts';
import { blackPrice } from '../numerics/black.ts';
import type { Warning } from '../format/errors.ts';
import type { When } from '../format/when.ts';
import { marketWarnings } from '../pricing/calibration.ts';

export interface PillarTable {
  /** Null without a valuation date, as are the other dates. */
  spotDate: string | null;
  /** By time. */
  expiries: {
    expiry: When;
    expiryDate: string | null;
    deliveryDate: string | null;
    /** Years to expiry. */
    time: number;
    forward: number;
    /** The domestic discount factor from delivery. */
    discount: number;
    /** By strike. `premium` is the present value of the put for a put's label, else of the call, per unit of foreign. */
    pillars: { label: string; strike: number; vol: number; premium: number }[];
  }[];
  warnings: Warning[];
}

export function pillarTable(context: Context): PillarTable {
  const { timeline, expiries, spec } = context.quoted;
  return {
    spotDate: timeline.spotDate ?? null,
    expiries: expiries.map(({ row, expiryDate = null, deliveryDate = null, time, forward, discount, points }) => ({
      expiry: spec.quotes[row].expiry,
      expiryDate,
      deliveryDate,
      time,
      forward,
      discount,
      pillars: points.map(({ label, strike, vol, logStrike }) => ({
        label,
        strike,
        vol,
        premium: discount * forward * blackPrice(label.endsWith('P') ? -1 : 1, logStrike, vol * Math.sqrt(time)),
      })),
    })),
    warnings: marketWarnings(context),
  };
}
