// The binomial states that two kinds of factor live on.
import { sum, tabulate } from '../../numerics/arrays.ts';
import { normalCdf } from '../../numerics/normal.ts';
import type { FactorState } from './kind.ts';

/** Evenly spaced values with binomial weights, mean 0 and variance 1. */
export function binomialStates(count: number): { values: Float64Array; weights: Float64Array } {
  const bits = count - 1;
  const weights = new Float64Array(count).fill(2 ** -bits);
  for (let k = 1; k < count; k++) weights[k] = (weights[k - 1] * (count - k)) / k;
  return { values: tabulate(count, (k) => (2 * k - bits) / Math.sqrt(bits)), weights };
}

/** u in each binomial state, when ln √u has the given standard deviation. */
export function stateVariances(count: number, deviation: number): Float64Array {
  const { values, weights } = binomialStates(count);
  const raw = values.map((z) => Math.exp(2 * deviation * z));
  const mean = sum(raw.map((u, k) => u * weights[k]));
  return raw.map((u) => u / mean);
}

/** Starts each path in the state that its `single` normal falls in. */
export function drawStates(states: number, { count, level }: FactorState, single: Float64Array): void {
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
