// Each volatility factor along paths. A step gives spot its variance V = ∫u dt, and the factor's own ∫√u dW.
import type { MersenneTwister } from '../../numerics/random/mersenne.ts';
import { normalCdf } from '../../numerics/normal.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import {
  type ChainFactor,
  type Factor,
  type LognormalFactor,
  periodAt,
  type SquareRootFactor,
  type StatesFactor,
} from '../dynamics.ts';
import { binomialStates, chainFlips, logVolVariance, meanVariance, stateVariances } from '../factor-moments.ts';

/** One number a path in each. */
export interface FactorState {
  count: number;
  level: Float64Array;
  /** For the chain: the flips still to pass before the next change of state. */
  wait: Float64Array;
  variance: Float64Array;
  /** V's mean, given the step's start. */
  expected: Float64Array;
  noise: Float64Array;
}

export interface FactorStep {
  /** With spot. */
  correlation: number;
  advance(state: FactorState, normals: Float64Array, random: MersenneTwister): void;
}

export interface FactorPaths {
  /** It needs a Brownian driver of its own, or one normal to start from. */
  needs: 'nothing' | 'driver' | 'single';
  start(state: FactorState, single: Float64Array, random: MersenneTwister): void;
  step(from: number, to: number): FactorStep;
}

/** Andersen's quadratic-exponential scheme (2008), which keeps v's first two moments and stays sound at zero. */
const squareRoot = (factor: SquareRootFactor): FactorPaths => ({
  needs: 'driver',
  start: ({ level }) => level.fill(factor.v0),
  step(from, to) {
    const { kappa, theta, xi, rho } = periodAt(factor.periods, to);
    const duration = to - from;
    const toUnits = 1 / meanVariance(factor, from, to);
    const decay = Math.exp(-kappa * duration);
    const span = decayIntegral(kappa, duration);
    const advance = ({ count, level, variance, expected, noise }: FactorState, normals: Float64Array): void => {
      for (let p = 0; p < count; p++) {
        const start = level[p];
        const mean = theta + (start - theta) * decay;
        const spread = xi * xi * span * (start * decay + (theta * kappa * span) / 2);
        const ratio = spread / (mean * mean);
        let end = mean;
        if (ratio > 1.5) {
          const atZero = (ratio - 1) / (ratio + 1);
          const above = normalCdf(-normals[p]);
          end = above < 1 - atZero ? (mean / (1 - atZero)) * Math.log((1 - atZero) / above) : 0;
        } else if (ratio > 1e-14) {
          const square = 2 / ratio - 1 + Math.sqrt((2 / ratio) * (2 / ratio - 1));
          end = (mean / (1 + square)) * (Math.sqrt(square) + normals[p]) ** 2;
        }
        level[p] = end;
        expected[p] = toUnits * (theta * duration + (start - theta) * span);
        variance[p] = Math.max(0, expected[p] + (toUnits * (end - mean) * duration) / 2);
        // The surprise in v, scaled to the variance that ∫√u dW has: no division by ξ, so little mixing does no harm.
        noise[p] = ratio > 1e-14 ? (end - mean) * Math.sqrt(expected[p] / spread) : normals[p] * Math.sqrt(expected[p]);
      }
    };
    return { correlation: rho, advance };
  },
});

const lognormal = (factor: LognormalFactor): FactorPaths => ({
  needs: 'driver',
  start({ level, wait }) {
    level.fill(0);
    wait.fill(1);
  },
  step(from, to) {
    const { meanReversion } = factor;
    const duration = to - from;
    const decay = Math.exp(-meanReversion * duration);
    const deviation = periodAt(factor.volOfVol, to).value * Math.sqrt(decayIntegral(2 * meanReversion, duration));
    const shift = logVolVariance(factor, to);
    // `wait` holds u at the step's start.
    const advance = ({ count, level, wait, variance, expected, noise }: FactorState, normals: Float64Array): void => {
      for (let p = 0; p < count; p++) {
        const z = normals[p];
        const mean = Math.exp(2 * (level[p] * decay + deviation * deviation - shift));
        level[p] = level[p] * decay + deviation * z;
        const end = Math.exp(2 * (level[p] - shift));
        expected[p] = ((wait[p] + mean) * duration) / 2;
        variance[p] = ((wait[p] + end) * duration) / 2;
        noise[p] = Math.sqrt(expected[p] / (1 + (deviation * deviation) / 2)) * (z + (deviation * (z * z - 1)) / 2);
        wait[p] = end;
      }
    };
    return { correlation: factor.correlation, advance };
  },
});

function drawStates(states: number, { count, level }: FactorState, single: Float64Array): void {
  const { weights } = binomialStates(states);
  for (let p = 0; p < count; p++) {
    let state = 0;
    let rest = normalCdf(single[p]);
    while (state < states - 1 && rest > weights[state]) {
      rest -= weights[state];
      state++;
    }
    level[p] = state;
  }
}

const fixedStates = ({ states, dispersion }: StatesFactor): FactorPaths => ({
  needs: 'single',
  start: (state, single) => drawStates(states, state, single),
  step(from, to) {
    const byState = stateVariances(states, dispersion).map((u) => u * (to - from));
    const advance = ({ count, level, variance, expected }: FactorState): void => {
      for (let p = 0; p < count; p++) {
        variance[p] = byState[level[p]];
        expected[p] = variance[p];
      }
    };
    return { correlation: 0, advance };
  },
});

/** Changes of state come at their exact times: an exponential wait in the integrated flip rate, turned back into time (Xiong, 2024, eq. 50). */
const chain = (factor: ChainFactor): FactorPaths => ({
  needs: 'single',
  start(state, single, random) {
    drawStates(factor.states, state, single);
    for (let p = 0; p < state.count; p++) state.wait[p] = -Math.log(random.uniform()) / (factor.states - 1);
  },
  step(from, to) {
    const bits = factor.states - 1;
    const early = logVolVariance(factor, from);
    const rate = 2 * factor.meanReversion;
    const flips = early > 0 ? chainFlips(factor, from, to) : 0;
    const variances = stateVariances(factor.states, Math.sqrt(logVolVariance(factor, (from + to) / 2)));
    const perFlip = early / periodAt(factor.volOfVol, to).value ** 2;
    const timeOf = (passed: number): number =>
      Math.min(
        to - from,
        rate ? Math.log1p(rate * perFlip * Math.expm1(4 * passed)) / rate : perFlip * Math.expm1(4 * passed),
      );
    const advance = (
      { count, level, wait, variance, expected }: FactorState,
      _: Float64Array,
      random: MersenneTwister,
    ): void => {
      for (let p = 0; p < count; p++) {
        let total = 0;
        let since = 0;
        while (wait[p] < flips) {
          const time = timeOf(wait[p]);
          total += variances[level[p]] * (time - since);
          since = time;
          level[p] += random.uniform() * bits < level[p] ? -1 : 1;
          wait[p] -= Math.log(random.uniform()) / bits;
        }
        wait[p] -= flips;
        variance[p] = total + variances[level[p]] * (to - from - since);
        expected[p] = variance[p];
      }
    };
    return { correlation: 0, advance };
  },
});

const none: FactorPaths = {
  needs: 'nothing',
  start: () => undefined,
  step: (from, to) => ({ correlation: 0, advance: ({ variance }) => variance.fill(to - from) }),
};

export function factorPaths(factor: Factor): FactorPaths {
  if (factor.kind === 'square-root') return squareRoot(factor);
  if (factor.kind === 'lognormal') return lognormal(factor);
  if (factor.kind === 'chain') return chain(factor);
  return factor.kind === 'states' ? fixedStates(factor) : none;
}
