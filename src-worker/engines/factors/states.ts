// A mixture of vols: u ∝ exp(2 · dispersion · Z), for a binomial Z drawn once.
import { tabulate } from '../../numerics/arrays.ts';
import { binomialStates, drawStates, stateVariances } from './binomial.ts';
import { type FactorBehaviour, type FactorGrid, type FactorPaths, type FactorState, stillGrid } from './kind.ts';

export interface StatesFactor {
  kind: 'states';
  dispersion: number;
  states: number;
}

function statesGrid({ states, dispersion }: StatesFactor): FactorGrid<StatesFactor> {
  if (dispersion === 0) return stillGrid(0);
  const variance = stateVariances(states, dispersion);
  return {
    nodes: tabulate(states, (k) => k),
    start: binomialStates(states).weights,
    step: (_, __, moved) => ({ variance: moved ? stateVariances(moved.states, moved.dispersion) : variance }),
  };
}

const statesPaths = ({ states, dispersion }: StatesFactor): FactorPaths => ({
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

export const fixedStates = (factor: StatesFactor): FactorBehaviour<StatesFactor> => ({
  nature: 'states',
  knots: () => [],
  before: () => factor,
  grid: () => statesGrid(factor),
  paths: () => statesPaths(factor),
});
