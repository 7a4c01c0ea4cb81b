// A market with its quotes resolved: what every model and price reads. `smile/resolve.ts` makes one.
import type { Path, Warning } from '../format/errors.ts';
import { INSTANT, last } from '../numerics/arrays.ts';
import { linear } from '../numerics/interpolation.ts';
import type { MarketSpec } from '../workspace/market-schema.ts';
import type { Basis, Maturity } from './basis.ts';
import type { Moment } from '../format/moment.ts';

export interface Strangle {
  delta: number;
  /** ln(K/F) of each side. */
  put: number;
  call: number;
  vol: number;
}

export interface Pillar {
  /** "25P", "ATM", or the strike for a quote by strike. */
  label: string;
  strike: number;
  /** ln(K/F). */
  logStrike: number;
  vol: number;
  /** Ask less bid, in vol, where the quotes give it. */
  spread?: number;
  /** The quotes that set this vol. */
  paths: Path[];
}

export interface Expiry extends Maturity {
  /** The index of its row in `market.quotes`. */
  row: number;
  /** By ascending strike. */
  points: Pillar[];
  atmVol: number;
  /** The quoted market strangles, where that is the convention. */
  strangles: Strangle[];
}

/** A market with every date, forward and strike worked out. */
export interface Market extends Basis {
  spec: MarketSpec;
  /** By time. */
  expiries: Expiry[];
  warnings: Warning[];
}

/** σ√T at the money. */
export const atmDeviation = ({ atmVol, time }: Expiry): number => atmVol * Math.sqrt(time);

/** At-the-money total variance: linear in model time between expiries, and at constant vol outside them. */
export function atmVariance({ expiries }: Pick<Market, 'expiries'>, clock: number): number {
  const end = last(expiries);
  if (clock >= end.clock) return (atmDeviation(end) ** 2 * clock) / end.clock;
  return linear(
    [0, ...expiries.map((expiry) => expiry.clock)],
    [0, ...expiries.map((expiry) => atmDeviation(expiry) ** 2)],
    clock,
  );
}

/** The moment at a reading of the model's clock, settling after the spot lag. */
export function momentAt({ timeline }: Basis, clock: number): Moment {
  const time = timeline.timeAt(clock);
  return { label: `${Number(time.toPrecision(3))}y`, time, clock, settlement: time + timeline.spotTime };
}

/** The index of the first expiry at or past a reading of the clock, or of the last if none is. */
export function indexAtOrPast(expiries: { clock: number }[], clock: number): number {
  const index = expiries.findIndex((expiry) => expiry.clock > clock - INSTANT);
  return index < 0 ? expiries.length - 1 : index;
}

/** The quoted expiries up to the first at or past `horizon`; beyond the last, times that double. */
export function segmentEnds({ expiries }: Market, horizon: number): number[] {
  const ends = expiries.slice(0, indexAtOrPast(expiries, horizon) + 1).map(({ clock }) => clock);
  while (last(ends) < horizon - INSTANT) ends.push(2 * last(ends));
  return ends;
}
