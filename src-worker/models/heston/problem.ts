// Heston's fit as least squares. The residuals are, in order: the quotes' errors, a pull toward the start, the changes
// between neighbouring periods, and each period's excess dispersion.
import { range } from '../../numerics/arrays.ts';
import type { LeastSquares } from '../../numerics/least-squares.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import { assembleHeston, boundsOf, fromFit, indexOf, keyAt, periodOf, toFit, type Unknowns } from './parameters.ts';
import type { HestonTargets } from './targets.ts';

/** The cost of a unit change of ln κ, ln θ, ln ξ or ρ between neighbouring periods, as a relative error in one vol. */
const STIFFNESS = { v0: 0, kappa: 0.03, theta: 0.008, xi: 0.012, rho: 0.02 };
/**
 * A term structure pays for each e-fold by which a period's Var[v]/E[v]² exceeds this limit. Beyond it the variance
 * sits at zero on most paths, which fits a smile but leaves nothing for a leverage function to work with.
 */
const DISPERSION_LIMIT = 9;
const DISPERSION_COST = 0.3;
const KAPPA_BUMP = 1e-6;

export interface HestonProblem extends LeastSquares {
  /** Every parameter, held or fitted, at a point of the fit. */
  values(x: Float64Array): number[];
}

/** Each parameter that may differ from its like in the period before. */
function neighbouringPairs({ held, unknownOf }: Unknowns): { index: number; before: number }[] {
  // A period with no vol of vol says nothing of its neighbours' ξ and ρ.
  const isMute = (index: number): boolean =>
    ['xi', 'rho'].includes(keyAt(index)) && held[indexOf('xi', periodOf(index))] === 0;
  return range(held.length)
    .filter((index) => periodOf(index) > 0)
    .map((index) => ({ index, before: indexOf(keyAt(index), periodOf(index) - 1) }))
    .filter(({ index, before }) => unknownOf[index] !== unknownOf[before] && !isMute(index) && !isMute(before));
}

export function buildProblem(targets: HestonTargets, unknowns: Unknowns, start: number[], pull: number): HestonProblem {
  const { ends, held, unknownOf, leaders } = unknowns;
  const anchor = leaders.map((index) => toFit(index, start[index]));
  const pairs = neighbouringPairs(unknowns);
  const dispersed = range(pairs.length ? ends.length : 0).filter((period) => unknownOf[indexOf('xi', period)] >= 0);
  const firstPull = targets.count;
  const firstPair = firstPull + leaders.length;
  const firstExcess = firstPair + pairs.length;
  const rows = firstExcess + dispersed.length;

  const values = (x: Float64Array): number[] =>
    unknownOf.map((unknown, index) => held[index] ?? fromFit(index, x[unknown]));

  const excess = (all: number[], period: number, kappaScale = 1): number => {
    const xi = all[indexOf('xi', period)];
    const kappa = kappaScale * all[indexOf('kappa', period)];
    const { clock, variance } = targets.marketAt(ends[period]);
    const overLimit = (xi * xi * decayIntegral(2 * kappa, clock)) / (variance * DISPERSION_LIMIT);
    return DISPERSION_COST * Math.max(0, Math.log(overLimit));
  };

  const residuals = (x: Float64Array): Float64Array => {
    const all = values(x);
    const pulls = anchor.map((centre, unknown) => pull * (x[unknown] - centre));
    const changes = pairs.map(
      ({ index, before }) => STIFFNESS[keyAt(index)] * (toFit(index, all[index]) - toFit(before, all[before])),
    );
    const excesses = dispersed.map((period) => excess(all, period));
    const out = new Float64Array(rows);
    targets.errors(assembleHeston(all, ends), out);
    out.set([...pulls, ...changes, ...excesses], firstPull);
    return out;
  };

  const jacobian = (x: Float64Array): Float64Array => {
    const all = values(x);
    const out = new Float64Array(rows * leaders.length);
    const add = (row: number, index: number, slope: number): void => {
      if (unknownOf[index] >= 0) out[row * leaders.length + unknownOf[index]] += slope;
    };
    // ∂value/∂x is the value itself for a logarithm.
    const scales = all.map((value, index) => (keyAt(index) === 'rho' ? 1 : value));
    targets.differentiate(assembleHeston(all, ends), (quote, index, slope) => add(quote, index, slope * scales[index]));
    for (const [unknown, index] of leaders.entries()) add(firstPull + unknown, index, pull);
    for (const [k, { index, before }] of pairs.entries()) {
      add(firstPair + k, index, STIFFNESS[keyAt(index)]);
      add(firstPair + k, before, -STIFFNESS[keyAt(index)]);
    }
    for (const [k, period] of dispersed.entries()) {
      const here = excess(all, period);
      add(firstExcess + k, indexOf('xi', period), here > 0 ? 2 * DISPERSION_COST : 0);
      add(firstExcess + k, indexOf('kappa', period), (excess(all, period, 1 + KAPPA_BUMP) - here) / KAPPA_BUMP);
    }
    return out;
  };

  const bound = (side: 0 | 1): number[] =>
    leaders.map((index) => toFit(index, boundsOf(index, targets.typicalVol)[side]));
  return { values, residuals, jacobian, start: anchor, lower: bound(0), upper: bound(1), maxStep: 1, enough: 1e-12 };
}
