// The states of everything but spot, laid out as lanes: the factor slowest, then the domestic rate, then the foreign.
import { InputError } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import { AdiStepper } from '../../kernels/adi.ts';
import type { LaneAxis, Lanes } from '../../kernels/lanes.ts';
import { largest, linspace, tabulate } from '../../numerics/arrays.ts';
import { type Bands, emptyBands, setCentralRow, setRow, slopeBands } from '../../numerics/bands.ts';
import type { Dynamics, HullWhite, Rates } from '../dynamics.ts';
import { type Division, pointMass } from '../factors/kind.ts';
import { behaviourOf } from '../factors/registry.ts';
import { convexityRate, rateVariance, reversionOf } from '../hull-white.ts';
import { periodAt } from '../periods.ts';

/** A rate axis's reach. On the long-dated preset's ten-year touch, 2 moves the price by 0.2 bp and 8 by 1 bp. */
const RATE_DEVIATIONS = 4;
/** A rate's variance can peak before the horizon, so it is read at this many even times. */
const RATE_SAMPLES = 8;
/** A rate with a smaller deviation, a millionth of a basis point, needs no axis. */
const STILL_RATE = 1e-10;

export interface LaneStep extends Lanes {
  /** The domestic rate above its forward, in each lane; absent under fixed rates. */
  discountRate?: Float64Array;
}

export interface LaneGrid {
  count: number;
  /** The nodes of the factor, the domestic rate and the foreign rate. */
  axes: Float64Array[];
  /** The probability of each lane at time zero. */
  start: Float64Array;
  /** `growth` is spot's deterministic growth rate in the solver's frame. */
  step(from: number, to: number, growth: number): LaneStep;
}

export interface LaneDivision {
  factor: Division;
  rates: Division;
}

function rateNodes(rate: HullWhite | undefined, horizon: number, { intervals, subdivisions }: Division): Float64Array {
  const spread = rate
    ? Math.sqrt(
        largest(linspace(horizon / RATE_SAMPLES, horizon, RATE_SAMPLES).map((time) => rateVariance(rate, time))),
      )
    : 0;
  const half = spread > STILL_RATE ? Math.ceil(intervals / 2) * subdivisions : 0;
  return tabulate(2 * half + 1, (j) => (half ? (RATE_DEVIATIONS * spread * (j - half)) / half : 0));
}

/** Central throughout, which keeps the rate's mean and variance exact. `discount` is subtracted from the centre. */
function rateGenerator(nodes: Float64Array, reversion: number, vol: number, discount: (y: number) => number): Bands {
  const bands = emptyBands(nodes.length);
  const gap = nodes[1] - nodes[0];
  nodes.forEach((y, j) => {
    const pull = -reversion * y;
    if (j > 0 && j < nodes.length - 1) setCentralRow(bands, j, { before: gap, after: gap }, pull, (vol * vol) / 2);
    else setRow(bands, j, Math.max(0, -pull / gap), Math.max(0, pull / gap));
    bands.centre[j] -= discount(y);
  });
  return bands;
}

/** An axis's bands repeated over all lanes, each scaled by `weights`. */
function spread(bands: Bands, stride: number, count: number, weights?: Float64Array): Bands {
  const size = bands.centre.length;
  if (size === count && !weights) return bands;
  const all = emptyBands(count);
  for (let m = 0; m < count; m++) {
    const j = Math.floor(m / stride) % size;
    const weight = weights?.[m] ?? 1;
    all.lower[m] = weight * bands.lower[j];
    all.centre[m] = weight * bands.centre[j];
    all.upper[m] = weight * bands.upper[j];
  }
  return all;
}

function withRates(
  lanes: Lanes,
  rates: Rates,
  [, domestic, foreign]: Float64Array[],
  from: number,
  to: number,
): LaneStep {
  const count = lanes.variance.length;
  const roots = lanes.variance.map(Math.sqrt);
  const sides = [
    {
      rate: rates.domestic,
      nodes: domestic,
      stride: foreign.length,
      correlation: rates.correlation.spotDomestic,
      quanto: false,
    },
    { rate: rates.foreign, nodes: foreign, stride: 1, correlation: rates.correlation.spotForeign, quanto: true },
  ].map((side) => ({ ...side, vol: periodAt(side.rate.vol, to).value, convexity: convexityRate(side.rate, from, to) }));
  const [discountRate, foreignRate] = sides.map(({ nodes, stride, convexity }) =>
    tabulate(count, (m) => convexity + nodes[Math.floor(m / stride) % nodes.length]),
  );
  const moving = sides.filter(({ nodes }) => nodes.length > 1);
  const axes = moving.map(({ rate, nodes, stride, vol, convexity, correlation, quanto }): LaneAxis => ({
    size: nodes.length,
    stride,
    quanto,
    bands: spread(
      rateGenerator(nodes, reversionOf(rate), vol, (y) => (quanto ? 0 : y + convexity)),
      stride,
      count,
    ),
    withSpot: spread(
      slopeBands(nodes, () => correlation * vol),
      stride,
      count,
      roots,
    ),
  }));
  const [first, second] = moving.map(({ nodes, stride, vol, quanto }) => ({
    stride,
    bands: spread(
      slopeBands(nodes, () => vol * (quanto ? rates.correlation.domesticForeign : 1)),
      stride,
      count,
    ),
  }));
  return {
    variance: lanes.variance,
    drift: lanes.drift.map((growth, m) => growth + discountRate[m] - foreignRate[m]),
    axes: [...lanes.axes, ...axes],
    between: second && rates.correlation.domesticForeign !== 0 ? [first, second] : undefined,
    discountRate,
  };
}

export function laneGrid(
  { factor, rates }: Pick<Dynamics, 'factor' | 'rates'>,
  horizon: number,
  division: LaneDivision,
): LaneGrid {
  const grid = behaviourOf(factor).grid(horizon, division.factor);
  const [domestic, foreign] = [rates?.domestic, rates?.foreign].map((rate) => rateNodes(rate, horizon, division.rates));
  const axes = [grid.nodes, domestic, foreign];
  const stride = domestic.length * foreign.length;
  const count = grid.nodes.length * stride;
  const domesticStart = pointMass(domestic, 0);
  const foreignStart = pointMass(foreign, 0);
  const start = tabulate(
    count,
    (m) =>
      grid.start[Math.floor(m / stride)] *
      domesticStart[Math.floor(m / foreign.length) % domestic.length] *
      foreignStart[m % foreign.length],
  );
  const drift = new Float64Array(count);
  const step = (from: number, to: number, growth: number): LaneStep => {
    const { variance, generator, withSpot } = grid.step(from, to);
    const lanes: Lanes = {
      variance: stride === 1 ? variance : tabulate(count, (m) => variance[Math.floor(m / stride)]),
      drift: drift.fill(growth),
      axes: generator
        ? [
            {
              size: variance.length,
              stride,
              bands: spread(generator, stride, count),
              withSpot: withSpot && spread(withSpot, stride, count),
            },
          ]
        : [],
    };
    return rates && stride > 1 ? withRates(lanes, rates, axes, from, to) : lanes;
  };
  return { count, axes, start, step };
}

/** Settings that are each within their limit can still multiply to a grid that no memory holds. */
export function checkGridSize(nodes: Float64Array, { count, axes }: LaneGrid): void {
  if (nodes.length * count <= LIMITS.gridNodes) return;
  const sizes = [nodes, ...axes].map(({ length }) => length).filter((length) => length > 1);
  throw new InputError(
    `settings.pde: a grid of ${sizes.join(' × ')} nodes is past the limit of ${LIMITS.gridNodes} in all. Lower spotNodes, factorNodes, rateNodes or the model's states.`,
    ['settings', 'pde'],
  );
}

export function stepperFor(nodes: Float64Array, lanes: LaneGrid, direction: 'backward' | 'forward'): AdiStepper {
  checkGridSize(nodes, lanes);
  return new AdiStepper(nodes, lanes.count, direction);
}
