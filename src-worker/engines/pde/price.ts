import type { Task } from '../../numerics/task.ts';
import type { Contingent, Contract, Terminal } from '../../products/contract.ts';
import { breaksOf, difference, type Payoff, payoffAt } from '../../products/payoff.ts';
import type { PdeSettings } from '../../workspace/settings.ts';
import type { Dynamics } from '../dynamics.ts';
import { Unsupported, type Valuation } from '../valuation.ts';
import { solveBackward } from './backward.ts';
import { type Claim, type Resolution, spotRange } from './claim-grid.ts';

/** The settings name the finer of two grids; `refinement` 1 gives the coarser, and 2 that one. */
export function resolutionOf(settings: PdeSettings, refinement: number): Resolution {
  const half = (count: number): number => Math.max(2, Math.round(count / 2));
  return {
    ...settings,
    refinement,
    spotIntervals: half(settings.spotNodes),
    timeSteps: Math.max(1, Math.round(settings.timeSteps / 2)),
    factor: { intervals: half(settings.factorNodes - 1), refinement },
    rates: { intervals: half(settings.rateNodes - 1), refinement },
  };
}

function* solveTwice(dynamics: Dynamics, claim: Claim, settings: PdeSettings): Task<Valuation> {
  const coarse = yield* solveBackward(dynamics, claim, resolutionOf(settings, 1));
  const fine = yield* solveBackward(dynamics, claim, resolutionOf(settings, 2));
  // Both errors are of second order, so the fine grid's is a third of the gap between them.
  const error = (fine.value - coarse.value) / 3;
  return {
    value: fine.value + (settings.extrapolation ? error : 0),
    gridError: Math.abs(error),
    boundary: fine.boundary,
  };
}

/** The claim without any barrier that lies beyond spot's reach, and with no barrier at all if both do. */
function withinReach(dynamics: Dynamics, claim: Claim, width: number): Claim {
  if (!claim.barrier) return claim;
  const { low, high } = spotRange(dynamics, claim, width + 1);
  const { spot } = claim.carry;
  const lower = claim.barrier.lower > spot * Math.exp(low) ? claim.barrier.lower : 0;
  const upper = claim.barrier.upper < spot * Math.exp(high) ? claim.barrier.upper : Infinity;
  return { ...claim, barrier: lower === 0 && upper === Infinity ? undefined : { ...claim.barrier, lower, upper } };
}

/** A payoff that is linear in spot needs no model. */
export function linearValue(payoff: Payoff, { carry, expiry }: Pick<Claim, 'carry' | 'expiry'>): number | undefined {
  return typeof payoff === 'function' || breaksOf(payoff).length
    ? undefined
    : carry.discount(expiry) * payoffAt(payoff, carry.forward(expiry));
}

function* valueClaim(dynamics: Dynamics, given: Claim, settings: PdeSettings): Task<Valuation> {
  const claim = withinReach(dynamics, given, settings.width);
  const value = claim.barrier || claim.exerciseFrom !== undefined ? undefined : linearValue(claim.payoff, claim);
  if (value !== undefined) return { value, gridError: 0 };
  if (claim.exerciseFrom === undefined) return yield* solveTwice(dynamics, claim, settings);
  // A free boundary spoils the regular error that extrapolation removes, so it gets a finer grid where that is cheap.
  const factor = dynamics.rates ? 1 : dynamics.factor.kind === 'none' ? 4 : 2;
  return yield* solveTwice(dynamics, claim, {
    ...settings,
    spotNodes: factor * settings.spotNodes,
    timeSteps: factor * settings.timeSteps,
  });
}

function* valueBarrier(
  dynamics: Dynamics,
  base: Pick<Claim, 'carry' | 'expiry'>,
  terms: Contingent,
  settings: PdeSettings,
): Task<Valuation> {
  // By parity: what is paid if touched, plus a knock-out of the difference that staying clear makes.
  const { barrier, atHit, ifClear, ifTouched } = terms;
  const touched = yield* valueClaim(dynamics, { ...base, payoff: ifTouched }, settings);
  const clear = yield* valueClaim(
    dynamics,
    { ...base, payoff: difference(ifClear, ifTouched), barrier, atHit },
    settings,
  );
  return { value: touched.value + clear.value, gridError: (touched.gridError ?? 0) + (clear.gridError ?? 0) };
}

export function* priceByPde(
  dynamics: Dynamics,
  { terms, carry, maturity }: Contract,
  settings: PdeSettings,
): Task<Valuation> {
  if (terms.kind === 'path') throw new Unsupported('it depends on the path of spot, so it needs Monte Carlo');
  if (dynamics.rates && dynamics.factor.kind === 'square-root')
    throw new Unsupported('this model has four factors, so it needs Monte Carlo');
  const base = { carry, expiry: maturity.clock };
  if (terms.kind === 'barrier') return yield* valueBarrier(dynamics, base, terms, settings);
  const { payoff, exerciseFrom }: Terminal = terms;
  return yield* valueClaim(dynamics, { ...base, payoff, exerciseFrom }, settings);
}
