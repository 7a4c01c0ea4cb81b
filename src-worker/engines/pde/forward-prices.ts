// Prices of many vanillas from one forward pass, on grids finer than any calibration's own.
import { DupireSolver } from '../../kernels/dupire.ts';
import { dot, INSTANT, largest, last } from '../../numerics/arrays.ts';
import { sinhNodes } from '../../numerics/grids.ts';
import { readStencil, sampleCubic } from '../../numerics/interpolation.ts';
import type { Task } from '../../numerics/task.ts';
import { vanillaPayoff } from '../../products/terms/payoff.ts';
import {
  type CashDividend,
  type Dynamics,
  hasOneFactor,
  knotsOf,
  localVolDynamics,
  reachOf,
  type Slice,
} from '../dynamics.ts';
import { overlaps } from '../periods.ts';
import { type Distribution, type ForwardGrid, knownLocal, marchForward, spotMasses } from './forward.ts';
import { payoffOnGrid } from './payoff-grid.ts';

/**
 * The Dupire grid's reach and the scale of its nodes, in deviations, and its step in asinh. Halving or doubling any of
 * these four moves no vol of EURUSD 2012 by 0.002 bp.
 */
const DUPIRE_WIDTH = 8;
const DUPIRE_SCALE = 0.4;
const DUPIRE_STEP = 0.025;
/** The scale is read no later than this many times the first slice's end. */
const FIRST_SLICE_SPANS = 20;
/** The series' error is about 0.41ⁿ, or 1e-11. Half this moves a vol of EURUSD 2012 by 0.016 bp. */
const DUPIRE_DEGREE = 28;
/**
 * The checking grid. Under `slv` on EURUSD 2012, halving or doubling its scale, its spot step, its time steps or its
 * factor's intervals moves no quote's vol by 0.1 bp.
 */
const CHECK_SCALE = 0.5;
const CHECK_SPOT_STEP = 0.08;
/** Its spot step as a share of the local vol's own. Each node costs more under random rates. */
const CHECK_STEP_SHARE = { fixedRates: 0.55, randomRates: 0.8 };
const CHECK_STEPS = 8;
const CHECK_FACTOR_INTERVALS = 45;
const CHECK_RATE_INTERVALS = 14;

/** The out-of-the-money options wanted at one time, by ln(K/F). Requests ascend in time. */
export interface StrikeRequest {
  clock: number;
  logStrikes: number[];
}

/** Dupire's equation from `from` to `to` at one local variance, through any dividends between. */
export function evolveThrough(
  solver: DupireSolver,
  state: Float64Array,
  interval: { from: number; to: number; dividends: CashDividend[] },
  advance: (state: Float64Array, duration: number) => Float64Array,
): Float64Array {
  const { to, dividends } = interval;
  let { from } = interval;
  for (const { time, share } of dividends.filter(
    (dividend) => dividend.time > from + INSTANT && dividend.time < to + INSTANT,
  )) {
    state = solver.payDividend(advance(state, time - from), share, state.length / solver.nodes.length);
    from = time;
  }
  return to - from > INSTANT ? advance(state, to - from) : state;
}

/** Undiscounted prices on a unit forward under a one-factor local vol. */
export function localVolPrices({ local, dividends }: Dynamics, requests: StrikeRequest[]): number[][] {
  const first = reachOf(local, Math.min(requests[0].clock, FIRST_SLICE_SPANS * local[0].until), 3).deviation;
  const { low, high } = reachOf(local, last(requests).clock, DUPIRE_WIDTH);
  const solver = new DupireSolver(sinhNodes(DUPIRE_SCALE * first, DUPIRE_STEP, low, high));
  let state = solver.start();
  let time = 0;
  return requests.map(({ clock, logStrikes }) => {
    for (const { period, end } of overlaps(local, time, clock)) {
      const variance = sampleCubic(period, solver.nodes, 0, new Float64Array(state.length)).map((vol) => vol * vol);
      state = evolveThrough(solver, state, { from: time, to: end, dividends }, (before, duration) =>
        solver.evolve(before, variance, duration, DUPIRE_DEGREE),
      );
      time = end;
    }
    return logStrikes.map((x) => {
      const reader = solver.reader(x);
      return reader.offset + readStencil(reader, state);
    });
  });
}

/** The distribution at each of the ascending `times`. */
export function* distributionsAt(dynamics: Dynamics, times: number[], grid: ForwardGrid): Task<Distribution[]> {
  const knots = knotsOf(dynamics);
  const distributions: Distribution[] = [];
  for (const time of times)
    distributions.push(
      yield* marchForward(dynamics, distributions.at(-1), { until: time, knots }, grid, knownLocal(dynamics)),
    );
  return distributions;
}

/** The step of a slice's own sinh grid, read from its outermost cell. */
const relativeSpacing = ({ x }: Slice): number => (x.length > 2 ? Math.log(last(x) / x[x.length - 2]) : Infinity);

/** A grid to check or to draw a model on: finer in every direction than the one that calibrates it. */
export function checkingGrid({ marginal, rates }: Dynamics, firstTime: number): ForwardGrid {
  return {
    scale: CHECK_SCALE * reachOf(marginal, firstTime, 3).deviation,
    spotStep:
      (rates ? CHECK_STEP_SHARE.randomRates : CHECK_STEP_SHARE.fixedRates) *
      Math.min(CHECK_SPOT_STEP, relativeSpacing(last(marginal))),
    steps: CHECK_STEPS,
    subdivisions: 2,
    factor: { intervals: CHECK_FACTOR_INTERVALS, subdivisions: 1 },
    rates: { intervals: CHECK_RATE_INTERVALS, subdivisions: 1 },
  };
}

/** Each option's price under one distribution less its price under another on the same spot nodes. */
function priceGaps(modelled: Distribution, other: Distribution, logStrikes: number[]): number[] {
  const control = spotMasses(other);
  const gaps = spotMasses(modelled).map((mass, i) => mass - control[i]);
  return logStrikes.map((x) =>
    dot(gaps, payoffOnGrid(vanillaPayoff(x < 0 ? -1 : 1, Math.exp(x)), modelled.nodes, 1, true)),
  );
}

/**
 * Prices under a model with a factor or stochastic rates. Its marginal local vol runs on the same grid as a control:
 * the two share the grid's error in spot, so that error is taken out with the local vol's exact prices.
 */
export function* forwardPrices(dynamics: Dynamics, requests: StrikeRequest[], gridOf = checkingGrid): Task<number[][]> {
  const control = localVolDynamics(dynamics.marginal, dynamics.dividends);
  const exact = localVolPrices(control, requests);
  if (hasOneFactor(dynamics)) return exact;
  const grid = gridOf(dynamics, requests[0].clock);
  const knots = [...knotsOf(dynamics), ...knotsOf(control)];
  const prices: number[][] = [];
  let modelled: Distribution | undefined;
  let plain: Distribution | undefined;
  for (const [n, { clock, logStrikes }] of requests.entries()) {
    modelled = yield* marchForward(dynamics, modelled, { until: clock, knots }, grid, knownLocal(dynamics));
    plain = yield* marchForward(control, plain, { until: clock, knots }, grid, knownLocal(control));
    prices.push(priceGaps(modelled, plain, logStrikes).map((gap, k) => gap + exact[n][k]));
    yield { stage: 'check', fraction: clock / largest(requests.map((request) => request.clock)) };
  }
  return prices;
}
