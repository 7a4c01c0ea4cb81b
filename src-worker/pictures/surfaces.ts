// A surface sampled for drawing.
import { type Dynamics, localVolDynamics, sliceValue } from '../engines/dynamics.ts';
import { localVolPrices } from '../engines/pde/forward-prices.ts';
import { periodAt } from '../engines/periods.ts';
import type { Warning } from '../format/errors.ts';
import { type Market, momentAt } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { referenceVol } from '../models/leverage/leverage.ts';
import { calibrateByParticles } from '../models/leverage/particles.ts';
import type { ModelId } from '../models/registry.ts';
import { distinctTimes, INSTANT, largest, last, linspace, smallest, thin } from '../numerics/arrays.ts';
import { linearFlat } from '../numerics/interpolation.ts';
import { normalCdf } from '../numerics/normal.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole, stageWarnings } from '../pricing/calibration.ts';
import { splineSurfaceOf, surfaceOf, type VolSurface } from '../smile/surface.ts';
import { densityTimes, evenTimes, stepTimes } from './surface-times.ts';

export type SurfaceAxis = 'delta' | 'strike' | 'moneyness';

export interface SurfaceRequest {
  /** The market's implied vol; a model's L as a vol; that over its reference vol; or spot's density. */
  kind: 'implied' | 'local' | 'leverage' | 'density';
  model: ModelId;
  axis: SurfaceAxis;
  /** The same leverage found again by the particle method, as a check on the forward solve's. */
  byParticles?: boolean;
}

export interface SurfacePicture {
  /** Calendar years. */
  times: number[];
  /** The rows that are quoted expiries. */
  expiries: { row: number; label: string }[];
  /** The rows that a sheet is drawn through. */
  sheetRows: number[];
  /** How many expiries the market quotes, and how many of them have a part in the sheet. */
  expiryCount: { quoted: number; drawn: number };
  /** The put delta, in percent, of each column of `x` and `values`. */
  deltas: number[];
  /** Each row spans the same deltas, so on a strike axis the surface is a fan. */
  x: number[][];
  values: number[][];
  /** The same on one axis for all rows, null outside the fan. */
  flat: { x: number[]; values: (number | null)[][] };
  /** Where the quotes lie. On the implied surface each is at its own vol, and elsewhere on the surface. */
  quotes: { time: number; x: number; value: number; label: string }[];
  /** Where something was floored, capped or missed. */
  marks: { time: number; x: number; value: number; message: string }[];
  warnings: Warning[];
}

/** The fan spans these standard normal scores: from the 2-delta put to the 2-delta call. */
export const FAN_SCORES = linspace(-2.05, 2.05, 41);

/** At one expiry. */
const MOST_DOTS = 21;

/** ln(K/F) at each of the fan's scores. */
export function fanAt(surface: VolSurface, clock: number): number[] {
  const { x, variance } = surface.section(clock);
  const scores = x.map((at, i) => (at - variance[i] / 2) / Math.sqrt(variance[i]));
  return FAN_SCORES.map((score) => linearFlat(scores, x, score));
}

const TIMES = { implied: evenTimes, density: densityTimes, local: stepTimes, leverage: stepTimes };

/** Samples `valueAt(clock)(x)` over the market's fan. */
function samplePicture(
  { market, quoted }: Context,
  { kind, axis }: SurfaceRequest,
  valueAt: (clock: number) => (x: number) => number,
  warnings: Warning[],
): SurfacePicture {
  const surface = splineSurfaceOf(market);
  const { sheet, quoted: quotedClocks } = TIMES[kind](market);
  const clocks = distinctTimes([...sheet, ...quotedClocks]);
  const rowAt = (clock: number): number => clocks.findIndex((other) => other >= clock - INSTANT);
  const sheetRows = sheet.map(rowAt);
  const deltas = FAN_SCORES.map((score) => 100 * normalCdf(score));
  const rows = clocks.map((clock) => {
    const { forward, time } = market.maturity(momentAt(market, clock));
    const fan = fanAt(surface, clock);
    const x = { delta: deltas, strike: fan.map((at) => forward * Math.exp(at)), moneyness: fan }[axis];
    const logStrike = (at: number): number => {
      if (axis === 'delta') return linearFlat(deltas, fan, at);
      return axis === 'strike' ? Math.log(at / forward) : at;
    };
    return { time, fan, x, logStrike, value: valueAt(clock) };
  });
  const flatX = linspace(
    smallest(rows.map(({ x }) => x[0])),
    largest(rows.map(({ x }) => last(x))),
    axis === 'delta' ? 49 : 161,
  );
  const marks = warnings.flatMap(({ region, message }) => {
    if (!region) return [];
    const { time, fan, x, value } =
      rows[sheetRows.findLast((row) => clocks[row] <= region.time + INSTANT) ?? sheetRows[0]];
    const inside = linspace(Math.max(region.from, fan[0]), Math.min(region.to, last(fan)), 5);
    return inside[0] > last(inside)
      ? []
      : inside.map((at) => ({ time, x: linearFlat(fan, x, at), value: value(at), message }));
  });
  const quotes = quoted.expiries.flatMap(({ clock, label, points }) => {
    if (!clocks.includes(clock)) return [];
    const { time, fan, x, value } = rows[clocks.indexOf(clock)];
    const inFan = points.filter(({ logStrike }) => logStrike >= fan[0] && logStrike <= last(fan));
    return thin(inFan, MOST_DOTS).map((point) => ({
      time,
      x: linearFlat(fan, x, point.logStrike),
      value: kind === 'implied' ? point.vol : value(point.logStrike),
      label: `${label} ${point.label}`,
    }));
  });
  const hasPart = (clock: number, before = 0): boolean =>
    sheet.some((time) => time <= clock && (kind === 'implied' || kind === 'density' ? time === clock : time > before));
  const drawn = market.expiries.filter(({ clock }, n) => hasPart(clock, market.expiries[n - 1]?.clock));
  return {
    sheetRows,
    expiryCount: { quoted: market.expiries.length, drawn: drawn.length },
    quotes,
    times: rows.map((row) => row.time),
    expiries: market.expiries.flatMap(({ clock, label }) =>
      clocks.includes(clock) ? [{ row: clocks.indexOf(clock), label }] : [],
    ),
    deltas,
    x: rows.map((row) => row.x),
    values: rows.map(({ fan, value }) => fan.map(value)),
    flat: {
      x: flatX,
      values: rows.map(({ x, logStrike, value }) =>
        flatX.map((at) => (at < x[0] - 1e-9 || at > last(x) + 1e-9 ? null : value(logStrike(at)))),
      ),
    },
    marks,
    warnings,
  };
}

/** Per unit of spot: the second difference of call prices in the strike. */
function densityAt(market: Market, dynamics: Dynamics): (clock: number) => (x: number) => number {
  const surface = splineSurfaceOf(market);
  const requests = densityTimes(market).sheet.map((clock) => {
    const fan = fanAt(surface, clock);
    const margin = (last(fan) - fan[0]) / 20;
    return { clock, logStrikes: linspace(fan[0] - margin, last(fan) + margin, 67) };
  });
  const prices = localVolPrices(localVolDynamics(dynamics.marginal, dynamics.dividends), requests);
  return (clock) => {
    const n = requests.findIndex((request) => request.clock === clock);
    const { forward } = market.maturity(momentAt(market, clock));
    const strikes = requests[n].logStrikes.map(Math.exp);
    const calls = prices[n].map((price, k) => price + Math.max(0, 1 - strikes[k]));
    const slope = (k: number): number => (calls[k + 1] - calls[k]) / (strikes[k + 1] - strikes[k]);
    const inner = requests[n].logStrikes.slice(1, -1);
    const densities = inner.map((_, k) => (2 * (slope(k + 1) - slope(k))) / (strikes[k + 2] - strikes[k]) / forward);
    return (x) => Math.max(0, linearFlat(inner, densities, x));
  };
}

export function* pictureSurface(context: Context, request: SurfaceRequest): Task<SurfacePicture> {
  const { kind, model, byParticles } = request;
  const { market } = context;
  if (kind === 'implied') {
    const surface = surfaceOf(market);
    const impliedAt = (clock: number): ((x: number) => number) => {
      const variance = surface.varianceAt(clock);
      return (x) => Math.sqrt(variance(x) / market.timeline.timeAt(clock));
    };
    return samplePicture(context, request, impliedAt, []);
  }
  const calibration = yield* calibrateWhole(context, model);
  if (kind === 'density') return samplePicture(context, request, densityAt(market, calibration.dynamics), []);
  const { factor } = calibration.dynamics;
  const local = byParticles
    ? (yield* calibrateByParticles(context, calibration.dynamics, last(market.expiries).clock)).value
    : calibration.dynamics.local;
  const localAt = (clock: number): ((x: number) => number) => {
    const scale = kind === 'leverage' ? referenceVol(market, factor, clock) : 1;
    return (x) => sliceValue(periodAt(local, clock), x) / scale;
  };
  return samplePicture(context, request, localAt, stageWarnings(calibration));
}
