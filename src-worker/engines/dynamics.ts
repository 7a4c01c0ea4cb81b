// Every diffusion model in one shape. With x = ln(S/F(t)), spot's vol is L(t, x) √u, where the factor u has mean one.
import { INSTANT, last, sum, thin } from '../numerics/arrays.ts';
import { oncePer, Recent } from '../numerics/caches.ts';
import { cubicAt, positiveCubic, type Cubic } from '../numerics/interpolation.ts';

/** Something that holds from the end of the previous one until this model time. The last of a list runs on. */
export interface Period {
  until: number;
}

export interface Step extends Period {
  value: number;
}

/** A vol against x, flat beyond its nodes. */
export interface Slice extends Cubic, Period {}

export interface HestonPeriod extends Period {
  kappa: number;
  theta: number;
  xi: number;
  rho: number;
}

export interface Heston {
  v0: number;
  periods: HestonPeriod[];
}

/** u = v / E[v] for Heston's variance v. When `pure`, L is also multiplied by √E[v]: Heston's own model. */
export interface SquareRootFactor extends Heston {
  kind: 'square-root';
  pure?: boolean;
}

/** u ∝ exp(2Y), dY = −meanReversion Y dt + volOfVol dW. */
export interface LognormalFactor {
  kind: 'lognormal';
  meanReversion: number;
  volOfVol: Step[];
  correlation: number;
}

/** The same Y as a Markov chain on binomial states, independent of spot. */
export interface ChainFactor {
  kind: 'chain';
  meanReversion: number;
  volOfVol: Step[];
  states: number;
}

/** u ∝ exp(2 · dispersion · Z), for a binomial Z drawn once. */
export interface StatesFactor {
  kind: 'states';
  dispersion: number;
  states: number;
}

export type Factor = { kind: 'none' } | SquareRootFactor | LognormalFactor | ChainFactor | StatesFactor;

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

export const NO_FACTOR: Factor = { kind: 'none' };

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

function indexAt(periods: Period[], time: number): number {
  let low = 0;
  let high = periods.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (periods[middle].until < time - INSTANT) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The period in force just before `time`. */
export const periodAt = <T extends Period>(periods: T[], time: number): T => periods[indexAt(periods, time)];

/** The periods that overlap `from` to `to`, each with the length of its overlap and its end. */
export function overlaps<T extends Period>(
  periods: T[],
  from: number,
  to: number,
): { period: T; duration: number; end: number }[] {
  const parts = [];
  for (let i = indexAt(periods, from), start = from; start < to; i++) {
    const end = i === periods.length - 1 ? to : Math.min(to, periods[i].until);
    if (end > start) parts.push({ period: periods[i], duration: end - start, end });
    start = Math.max(start, end);
  }
  return parts;
}

export const sliceValue = (slice: Slice, x: number): number => cubicAt(slice, x, () => 0);

/** The standard deviation of ln S between two times, at the local vol of the forward. */
export const deviationOver = (slices: Slice[], from: number, to: number): number =>
  Math.sqrt(sum(overlaps(slices, from, to).map(({ period, duration }) => sliceValue(period, 0) ** 2 * duration)));

/** A step may raise the log of the variance's floor by this much, over at most so many steps a period. */
const FLOOR_STEP = 0.08;
const MOST_FLOOR_STEPS = 120;

/**
 * Where θ is tiny, most paths sink to a floor: the mean of a variance that began at zero. A jump in θ can lift it a
 * hundredfold in a day, and L falls as fast. These times cut such a rise into small ones. Ordinary steps are a
 * twentieth of the time so far, and serve while ∂ ln floor / ∂ ln t < 3.
 */
function risingFloorKnots({ periods }: Heston): number[] {
  const knots: number[] = [];
  let start = 0;
  let floor = 0;
  for (const { until, kappa, theta } of periods) {
    const end = until === last(periods).until ? Infinity : until;
    const lowest = Math.max(floor, theta * Math.exp(-FLOOR_STEP * MOST_FLOOR_STEPS));
    for (let k = 1; k < MOST_FLOOR_STEPS && start > 0; k++) {
      const level = lowest * Math.exp(k * FLOOR_STEP);
      const time = start + Math.log((theta - floor) / (theta - level)) / kappa;
      if (!(level < theta && time < end && kappa * (theta / level - 1) * time > 3)) break;
      knots.push(time);
    }
    floor = theta + (floor - theta) * Math.exp(-kappa * (until - start));
    start = until;
  }
  return knots;
}

function factorPeriods(factor: Factor): Period[] {
  if ('periods' in factor) return factor.periods;
  return 'volOfVol' in factor ? factor.volOfVol : [];
}

/** The times at which anything but L changes abruptly. */
function factorKnots({ factor, rates, dividends }: Omit<Dynamics, 'local' | 'marginal'>): number[] {
  const periods = factorPeriods(factor);
  const ends = [...periods, ...(rates?.domestic.vol ?? []), ...(rates?.foreign.vol ?? [])].map(
    (period) => period.until,
  );
  const quick = factor.kind === 'square-root' ? risingFloorKnots(factor) : [];
  return [...ends, ...quick, ...dividends.map((dividend) => dividend.time)].filter(Number.isFinite);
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
  const kept = thin(parts, 16);
  const deviationAt = (x: number): number => {
    let total = 0;
    for (let i = 0; i < kept.length; i++)
      total += sliceValue(kept[i].period, x) ** 2 * (kept[i].end - (kept[i - 1]?.end ?? 0));
    return Math.sqrt(total);
  };
  const centre = deviationAt(0);
  const walk = (side: number): number[] => {
    const stops = [0];
    for (let i = 0; i < 12; i++) {
      const from = last(stops);
      const midway = from + (side * width * deviationAt(from)) / 24;
      stops.push(from + (side * width * Math.max(deviationAt(midway), centre / 2)) / 12);
    }
    return stops;
  };
  const down = walk(-1);
  const up = walk(1);
  const deviation = (up[2] - down[2]) / (width / 3);
  // The density is centred at −σ²T/2, and a call's payoff weights it toward +σ²T/2.
  const margin = (deviation * deviation) / 2;
  return { deviation, low: Math.max(-200, last(down) - margin), high: Math.min(200, last(up) + margin) };
}

const knownReaches = oncePer((_: Slice[]) => new Recent<Reach>(64));

/** The range of x that holds `width` standard deviations at `time`, measured in the local vol met along the way. */
export const reachOf = (marginal: Slice[], time: number, width: number): Reach =>
  knownReaches(marginal).obtain(`${time} ${width}`, () => findReach(marginal, time, width));
