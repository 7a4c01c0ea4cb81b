// The lognormal factor's Y as a Markov chain on binomial states, independent of spot.
import { emptyBands, setRow } from '../../numerics/bands.ts';
import type { MersenneTwister } from '../../numerics/random/mersenne.ts';
import { endsOf, periodAt, periodsBefore, type Step } from '../periods.ts';
import { binomialStates, drawStates, stateVariances } from './binomial.ts';
import {
  type FactorBehaviour,
  type FactorGrid,
  type FactorPaths,
  type FactorState,
  stillGrid,
  widestSpread,
} from './kind.ts';
import { logVolVariance } from './lognormal.ts';

/** The cap on the first step's flips. The states start in their stationary law, which flips keep. */
const FIRST_FLIPS = 0.5;

export interface ChainFactor {
  kind: 'chain';
  meanReversion: number;
  volOfVol: Step[];
  states: number;
}

/**
 * The chain is a sum of `states` − 1 signs, each flipping at the rate volOfVol² / (4 Var[Y]) (Xiong, 2024, §1.4). This
 * is that rate's integral over a step. It is infinite from Var[Y] = 0, where the states coincide, so it is capped there.
 */
function chainFlips(factor: ChainFactor, from: number, to: number): number {
  const early = logVolVariance(factor, from);
  const late = logVolVariance(factor, to);
  if (late === 0) return 0;
  return early === 0 ? FIRST_FLIPS : Math.max(0, (factor.meanReversion * (to - from)) / 2 + Math.log(late / early) / 4);
}

function chainGrid(factor: ChainFactor, horizon: number): FactorGrid<ChainFactor> {
  const { states } = factor;
  if (!(widestSpread(horizon, (time) => logVolVariance(factor, time)) > 0)) return stillGrid(0);
  const { values, weights } = binomialStates(states);
  return {
    nodes: values,
    start: weights,
    step(from, to, moved = factor) {
      const rate = chainFlips(moved, from, to) / (to - from);
      const generator = emptyBands(states);
      for (let k = 0; k < states; k++) setRow(generator, k, rate * k, rate * (states - 1 - k));
      return { variance: stateVariances(states, Math.sqrt(logVolVariance(moved, (from + to) / 2))), generator };
    },
  };
}

/**
 * Changes of state come at their exact times: an exponential wait in the integrated flip rate, turned back into time
 * (Xiong, 2024, eq. 50). A path remembers the flips still to pass before its next change.
 */
const chainPaths = (factor: ChainFactor): FactorPaths => ({
  needs: 'single',
  start(state, single, random) {
    drawStates(factor.states, state, single);
    for (let p = 0; p < state.count; p++) state.memory[p] = -Math.log(random.uniform()) / (factor.states - 1);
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
      { count, level, memory: wait, variance, expected }: FactorState,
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

export const chain = (factor: ChainFactor): FactorBehaviour<ChainFactor> => ({
  nature: 'states',
  knots: () => endsOf(factor.volOfVol),
  before: (time) => ({ ...factor, volOfVol: periodsBefore(factor.volOfVol, time) }),
  grid: (horizon) => chainGrid(factor, horizon),
  paths: () => chainPaths(factor),
});
