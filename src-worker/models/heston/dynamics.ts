import { type Dynamics, flatSlice, type Heston, makeSlice, periodAt } from '../../engines/dynamics.ts';
import { meanVariance } from '../../engines/factor-moments.ts';
import { tabulate } from '../../numerics/arrays.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';

/** Heston in the common shape. Its marginal is only a sketch that sizes grids: E[v | x] grows linearly in each wing. */
export function hestonDynamics(heston: Heston): Dynamics {
  const ends = Array.from({ length: 12 }, (_, k) => 2 ** (k - 6));
  const marginal = ends.map((until, k) => {
    const { kappa, xi, rho } = periodAt(heston.periods, until);
    const variance = meanVariance(heston, ends[k - 1] ?? 0, until);
    const slope = (xi * decayIntegral(kappa, until)) / until;
    const nodes = tabulate(41, (i) => Math.sqrt(variance * until) * Math.sinh((i - 20) / 4));
    return makeSlice(
      until,
      nodes,
      nodes.map((x) => Math.sqrt(variance + 0.6 * slope * Math.abs(x) * (1 + rho * Math.sign(x)))),
    );
  });
  return {
    local: [flatSlice(Infinity, 1)],
    marginal,
    factor: { kind: 'square-root', ...heston, pure: true },
    jumps: [],
  };
}
