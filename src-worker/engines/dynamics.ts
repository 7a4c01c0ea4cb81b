// Every diffusion model in one shape. With x = ln(S/F(t)), spot's vol is L(t, x) √u, where the factor u has mean one.
import { last, sum, thin } from '../numerics/arrays.ts';
import { oncePer, Recent } from '../numerics/caches.ts';
import { type Cubic, cubicAt, positiveCubic } from '../numerics/interpolation.ts';
import { NO_FACTOR } from './factors/constant.ts';
import { behaviourOf, type Factor, isRandom } from './factors/registry.ts';
import { endsOf, overlaps, type Period, type Step } from './periods.ts';

/** A leverage has a slice for each step. The reach only sizes grids, so it reads this many of them. */
const REACH_PERIODS = 16;
/** The walk to each side takes this many midpoint steps. */
const REACH_STRIDES = 12;
/** A bound on x that keeps e³ˣ finite. */
const FURTHEST_LOG = 200;

/** A vol against x, flat beyond its nodes. */
export interface Slice extends Cubic, Period {}

export interface HullWhite {
  meanReversion: number;
  vol: Step[];
}

export interface Rates {
  domestic: HullWhite;
  foreign: HullWhite;
  correlation: { spotDomestic: number; spotForeign: number; domesticForeign: number };
}

/** A cash dividend, as a share of the forward just before it. */
export interface CashDividend {
  time: number;
  share: number;
}

export interface Dynamics {
  /** L(t, x). */
  local: Slice[];
  /** The one-factor local vol with the same spot distribution, or near it. It sizes the grids. */
  marginal: Slice[];
  factor: Factor;
  rates?: Rates;
  dividends: CashDividend[];
}

export const makeSlice = (until: number, x: Float64Array, values: Float64Array): Slice => ({
  until,
  ...positiveCubic(x, values),
});

export const flatSlice = (until: number, vol: number): Slice =>
  makeSlice(until, Float64Array.of(0), Float64Array.of(vol));

export const localVolDynamics = (slices: Slice[], dividends: CashDividend[] = []): Dynamics => ({
  local: slices,
  marginal: slices,
  factor: NO_FACTOR,
  dividends,
});

/** Spot is all that moves. */
export const hasOneFactor = ({ factor, rates }: Pick<Dynamics, 'factor' | 'rates'>): boolean =>
  !isRandom(factor) && !rates;

/** Spot, a diffusing vol and two rates are too many for a grid. */
export const hasFourFactors = ({ factor, rates }: Pick<Dynamics, 'factor' | 'rates'>): boolean =>
  !!rates && behaviourOf(factor).nature === 'diffusion';

export const sliceValue = (slice: Slice, x: number): number => cubicAt(slice, x, () => 0);

/** The standard deviation of ln S between two times, at the local vol of the forward. */
export const deviationOver = (slices: Slice[], from: number, to: number): number =>
  Math.sqrt(sum(overlaps(slices, from, to).map(({ period, duration }) => sliceValue(period, 0) ** 2 * duration)));

/** The times at which anything but L changes abruptly. */
function factorKnots({ factor, rates, dividends }: Omit<Dynamics, 'local' | 'marginal'>): number[] {
  const rateEnds = rates ? endsOf([...rates.domestic.vol, ...rates.foreign.vol]) : [];
  return [...behaviourOf(factor).knots(), ...rateEnds, ...dividends.map(({ time }) => time)].filter(Number.isFinite);
}

/** The times at which the local vol or the factor jumps. Between them a leverage is smooth. */
export const abruptTimes = (model: Omit<Dynamics, 'local'>): number[] => [
  ...model.marginal.map(({ until }) => until),
  ...factorKnots(model),
];

export const knotsOf = (dynamics: Dynamics): number[] => [
  ...dynamics.local.slice(0, -1).map((slice) => slice.until),
  ...factorKnots(dynamics),
];

export interface Reach {
  /** Spot's standard deviation near the forward. */
  deviation: number;
  low: number;
  high: number;
}

function findReach(marginal: Slice[], time: number, width: number): Reach {
  const parts = overlaps(marginal, 0, time);
  const kept = thin(parts, REACH_PERIODS);
  const deviationAt = (x: number): number => {
    let total = 0;
    for (let i = 0; i < kept.length; i++)
      total += sliceValue(kept[i].period, x) ** 2 * (kept[i].end - (kept[i - 1]?.end ?? 0));
    return Math.sqrt(total);
  };
  const centre = deviationAt(0);
  const walk = (side: number): number[] => {
    const stops = [0];
    for (let i = 0; i < REACH_STRIDES; i++) {
      const from = last(stops);
      const midway = from + (side * width * deviationAt(from)) / (2 * REACH_STRIDES);
      stops.push(from + (side * width * Math.max(deviationAt(midway), centre / 2)) / REACH_STRIDES);
    }
    return stops;
  };
  const down = walk(-1);
  const up = walk(1);
  const deviation = (up[2] - down[2]) / ((4 * width) / REACH_STRIDES);
  // The density is centred at −σ²T/2, and a call's payoff weights it toward +σ²T/2.
  const margin = (deviation * deviation) / 2;
  return {
    deviation,
    low: Math.max(-FURTHEST_LOG, last(down) - margin),
    high: Math.min(FURTHEST_LOG, last(up) + margin),
  };
}

const knownReaches = oncePer((_: Slice[]) => new Recent<Reach>(64));

/** The range of x that holds `width` standard deviations at `time`, measured in the local vol met along the way. */
export const reachOf = (marginal: Slice[], time: number, width: number): Reach =>
  knownReaches(marginal).obtain(`${time} ${width}`, () => findReach(marginal, time, width));
