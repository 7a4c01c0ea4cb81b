import type { Context } from '../models/context.ts';
import { distinctWarnings, type Warning } from '../workspace/errors.ts';
import type { Expiry } from '../smile/pillars.ts';
import { splineSmile } from '../smile/smile.ts';
import type { When } from '../workspace/when.ts';
import { marketWarnings } from './calibration.ts';
import { drawnLogStrikes } from './fit.ts';

export interface CurvePoint {
  at: When;
  /** Calendar years to the point, and to the spot date. */
  time: number;
  domestic: number;
  foreign: number;
  forward: number;
}

export interface MarketSummary {
  spotDate?: string;
  /** Each with the default smile, as strikes and vols. */
  expiries: (Expiry & { smile: { strikes: number[]; vols: number[] } })[];
  /** Discount factors and forwards at every point of the curves; at the quoted expiries for a flat curve. */
  curves: Record<'domestic' | 'foreign', CurvePoint[]>;
  warnings: Warning[];
  milliseconds: number;
}

export function summariseMarket(context: Context): MarketSummary {
  const started = performance.now();
  const { expiries, timeline, curves, spec } = context.market;
  const pointsOf = (curve: number | { at: When }[] = 0): CurvePoint[] =>
    (Array.isArray(curve)
      ? curve.map(({ at }) => at)
      : expiries.map(({ row }) => spec.quotes[row].delivery ?? spec.quotes[row].expiry)
    ).map((at) => {
      const time = timeline.curveTime(at, 'market', []);
      return {
        at,
        time,
        domestic: curves.discount(time),
        foreign: Math.exp(curves.foreign(time) - curves.foreign(0)),
        forward: curves.forward(time - timeline.spotTime, time),
      };
    });
  return {
    spotDate: timeline.spotDate,
    expiries: expiries.map((expiry) => {
      const xs = drawnLogStrikes(expiry, 0.35);
      return {
        ...expiry,
        smile: { strikes: xs.map((x) => expiry.forward * Math.exp(x)), vols: xs.map(splineSmile(expiry)) },
      };
    }),
    curves: { domestic: pointsOf(spec.domestic), foreign: pointsOf(spec.forwards ?? spec.foreign) },
    warnings: distinctWarnings(marketWarnings(context)),
    milliseconds: performance.now() - started,
  };
}
