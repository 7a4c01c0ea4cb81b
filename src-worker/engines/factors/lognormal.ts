// A lognormal vol: u ∝ exp(2Y), dY = −meanReversion Y dt + volOfVol dW.
import { emptyBands, generatorBands, slopeBands } from '../../numerics/bands.ts';
import { focusedNodes } from '../../numerics/grids.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import { endsOf, overlaps, periodAt, periodsBefore, type Step } from '../periods.ts';
import {
  type Division,
  type FactorBehaviour,
  type FactorGrid,
  type FactorPaths,
  type FactorState,
  NO_SPREAD,
  pointMass,
  stillGrid,
  widestSpread,
} from './kind.ts';

/** The grid's reach in Y, in its standard deviations. It leaves out a probability of 3e-6 on each side. */
const GRID_SPREADS = 4.5;
/**
 * The width of its focus. On a one-year EURUSD 2012 range at a mixing of 1, half or twice this takes the unextrapolated
 * error from 0.8 to over 1.2 bp.
 */
const FOCUS_SPREADS = 2;

export interface LognormalFactor {
  kind: 'lognormal';
  meanReversion: number;
  volOfVol: Step[];
  correlation: number;
}

/** Var[Y] at `time`. */
export const logVolVariance = (
  { meanReversion, volOfVol }: Pick<LognormalFactor, 'meanReversion' | 'volOfVol'>,
  time: number,
): number =>
  overlaps(volOfVol, 0, time).reduce(
    (variance, { period, duration }) =>
      variance * Math.exp(-2 * meanReversion * duration) +
      period.value ** 2 * decayIntegral(2 * meanReversion, duration),
    0,
  );

function lognormalGrid(
  factor: LognormalFactor,
  horizon: number,
  { intervals, subdivisions }: Division,
): FactorGrid<LognormalFactor> {
  const spread = widestSpread(horizon, (time) => Math.sqrt(logVolVariance(factor, time)));
  if (!(spread > NO_SPREAD)) return stillGrid(0);
  // Weighted by u, Y is centred at 2 Var[Y].
  const pins = [-GRID_SPREADS * spread, 0, GRID_SPREADS * spread + 2 * spread * spread];
  const nodes = focusedNodes(pins, [{ at: 0, width: FOCUS_SPREADS * spread, weight: 1 }], intervals, subdivisions);
  const generator = emptyBands(nodes.length);
  const withSpot = emptyBands(nodes.length);
  return {
    nodes,
    start: pointMass(nodes, 0),
    step(from, to, moved = factor) {
      const volOfVol = periodAt(moved.volOfVol, to).value;
      const shift = logVolVariance(moved, (from + to) / 2);
      return {
        variance: nodes.map((y) => Math.exp(2 * (y - shift))),
        generator: generatorBands(
          nodes,
          (y) => -moved.meanReversion * y,
          () => volOfVol * volOfVol,
          generator,
        ),
        withSpot: slopeBands(nodes, (y) => moved.correlation * volOfVol * Math.exp(y - shift), withSpot),
      };
    },
  };
}

const lognormalPaths = (factor: LognormalFactor): FactorPaths => ({
  needs: 'driver',
  start({ level, memory }) {
    level.fill(0);
    memory.fill(1);
  },
  step(from, to) {
    const { meanReversion } = factor;
    const duration = to - from;
    const decay = Math.exp(-meanReversion * duration);
    const deviation = periodAt(factor.volOfVol, to).value * Math.sqrt(decayIntegral(2 * meanReversion, duration));
    const shift = logVolVariance(factor, to);
    const advance = (
      { count, level, memory: lastU, variance, expected, noise }: FactorState,
      normals: Float64Array,
    ): void => {
      for (let p = 0; p < count; p++) {
        const z = normals[p];
        const mean = Math.exp(2 * (level[p] * decay + deviation * deviation - shift));
        level[p] = level[p] * decay + deviation * z;
        const end = Math.exp(2 * (level[p] - shift));
        expected[p] = ((lastU[p] + mean) * duration) / 2;
        variance[p] = ((lastU[p] + end) * duration) / 2;
        noise[p] = Math.sqrt(expected[p] / (1 + (deviation * deviation) / 2)) * (z + (deviation * (z * z - 1)) / 2);
        lastU[p] = end;
      }
    };
    return { correlation: factor.correlation, advance };
  },
});

export const lognormal = (factor: LognormalFactor): FactorBehaviour<LognormalFactor> => ({
  nature: 'diffusion',
  knots: () => endsOf(factor.volOfVol),
  before: (time) => ({ ...factor, volOfVol: periodsBefore(factor.volOfVol, time) }),
  grid: (horizon, division) => lognormalGrid(factor, horizon, division),
  paths: () => lognormalPaths(factor),
  correlation: () => factor.correlation,
});
