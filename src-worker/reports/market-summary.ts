import { distinctWarnings, type Warning } from '../format/errors.ts';
import type { When } from '../format/when.ts';
import type { Expiry, Pillar } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { marketWarnings } from '../pricing/calibration.ts';
import { splineSmile } from '../smile/smile.ts';
import { drawnLogStrikes } from './fit.ts';

export interface CurvePoint {
  at: When;
  /** Calendar years to the point, and to the spot date. */
  time: number;
  domestic: number;
  foreign: number;
  forward: number;
}

export interface ExpirySummary extends Expiry {
  points: (Pillar & { setAside?: boolean })[];
  /** The smile that the models stand on. */
  smile: { strikes: number[]; vols: number[] };
}

export interface MarketSummary {
  spotDate?: string;
  /** As quoted, but for the at-the-money vol, which is the cleaned smile's. */
  expiries: ExpirySummary[];
  /** The smoothing in force, given or chosen. */
  smoothing: number;
  /** Discount factors and forwards at every point of the curves; at the quoted expiries for a flat curve. */
  curves: Record<'domestic' | 'foreign', CurvePoint[]>;
  warnings: Warning[];
  milliseconds: number;
}

export function summariseMarket(context: Context): MarketSummary {
  const started = performance.now();
  const { market, quoted, cleaning } = context;
  const { expiries, timeline, curves, spec } = quoted;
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
    expiries: expiries.map((expiry, n) => {
      const cleaned = market.expiries[n];
      const setAside = new Set(cleaning?.value.setAside[n]);
      const xs = drawnLogStrikes({ ...expiry, atmVol: cleaned.atmVol }, 0.35);
      return {
        ...expiry,
        atmVol: cleaned.atmVol,
        points: expiry.points.map((point) => (setAside.has(point.strike) ? { ...point, setAside: true } : point)),
        smile: { strikes: xs.map((x) => expiry.forward * Math.exp(x)), vols: xs.map(splineSmile(cleaned)) },
      };
    }),
    smoothing: market.spec.smoothing ?? 0,
    curves: { domestic: pointsOf(spec.domestic), foreign: pointsOf(spec.forwards ?? spec.foreign) },
    warnings: distinctWarnings(marketWarnings(context)),
    milliseconds: performance.now() - started + (cleaning?.milliseconds ?? 0),
  };
}
