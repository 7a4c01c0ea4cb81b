import type { Contract } from '../../contracts/contract.ts';
import { clamp, sum } from '../../numerics/arrays.ts';
import type { Task } from '../../numerics/task.ts';
import { breaksOf, difference, type Payoff, payoffAt } from '../../products/terms/payoff.ts';
import { isStrip, joinedFixings } from '../../products/terms/terms.ts';
import type { PdeSettings } from '../../workspace/settings.ts';
import { type Dynamics, hasFourFactors } from '../dynamics.ts';
import { isRandom } from '../factors/registry.ts';
import { Unsupported, type Valuation } from '../valuation.ts';
import { type Solution, solveBackward } from './backward.ts';
import { carriedDeviations, type Claim, type Resolution, spotGrid, spotRange } from './claim-grid.ts';
import { checkGridSize, laneGrid } from './lane-grid.ts';
import { checkStripSize, type StripClaim } from './strip/layout.ts';
import { solveStrip } from './strip/solve.ts';

/** A free boundary spoils the regular error that extrapolation removes, so it gets a finer grid where that is cheap. */
const EXERCISE_FINENESS = { spotAlone: 4, withFactor: 2 };
/**
 * A barrier fixes the frame, so spot's way along the forward needs the settings' nodes and steps once for each this
 * many deviations. At 8, the error of the carry window of `grid-tuning.ts` goes from 16 to 61 bp.
 */
const CARRY_PER_GRID = 4;
/** A limit on the cost, which grows as its square. */
const MOST_CARRY_GRIDS = 12;

/** The settings name the finer of two grids; `subdivisions` 1 gives the coarser, and 2 that one. */
export function resolutionOf(settings: PdeSettings, subdivisions: number): Resolution {
  const half = (count: number): number => Math.max(2, Math.round(count / 2));
  return {
    ...settings,
    subdivisions,
    timeSubdivisions: subdivisions,
    spotIntervals: half(settings.spotNodes),
    timeSteps: Math.max(1, Math.round(settings.timeSteps / 2)),
    factor: { intervals: half(settings.factorNodes - 1), subdivisions },
    rates: { intervals: half(settings.rateNodes - 1), subdivisions },
  };
}

/** The claim without any barrier that lies beyond spot's reach, and with no barrier at all if both do. */
export function withinReach(dynamics: Dynamics, claim: Claim, width: number): Claim {
  if (!claim.barriers) return claim;
  const { low, high } = spotRange(dynamics, claim, width + 1);
  const { spot } = claim.carry;
  const barriers = claim.barriers
    .map((barrier) => ({
      ...barrier,
      lower: barrier.lower > spot * Math.exp(low) ? barrier.lower : 0,
      upper: barrier.upper < spot * Math.exp(high) ? barrier.upper : Infinity,
    }))
    .filter(({ lower, upper }) => lower > 0 || upper < Infinity);
  return { ...claim, barriers: barriers.length ? barriers : undefined };
}

/** A payoff that is linear in spot needs no model. */
function linearValue(payoff: Payoff, { carry, expiry }: Pick<Claim, 'carry' | 'expiry'>): number | undefined {
  return typeof payoff === 'function' || breaksOf(payoff).length
    ? undefined
    : carry.discount(expiry) * payoffAt(payoff, carry.forward(expiry));
}

function checkFactors(dynamics: Dynamics): void {
  if (hasFourFactors(dynamics)) throw new Unsupported('this model has four factors, so it needs Monte Carlo');
}

/** The contract as a strip's solve takes it, if it is a TARF or an accumulator. */
function stripOf(dynamics: Dynamics, { terms, carry }: Contract): StripClaim | undefined {
  if (!isStrip(terms)) return undefined;
  checkFactors(dynamics);
  return { rule: terms.strip, times: terms.fixings.map(({ clock }) => clock), carry };
}

/** The claims that add up to a contract. */
export function partsOf(dynamics: Dynamics, { terms, carry, maturity }: Contract, width: number): Claim[] {
  if (terms.kind === 'path') throw new Unsupported('it depends on the path of spot, so it needs Monte Carlo');
  checkFactors(dynamics);
  // By parity, a barrier contract is what it pays if touched, plus a knock-out of the difference that staying clear makes.
  const parts =
    terms.kind === 'terminal'
      ? [{ payoff: terms.payoff, exerciseFrom: terms.exerciseFrom }]
      : [
          { payoff: terms.ifTouched },
          {
            payoff: difference(terms.ifClear, terms.ifTouched),
            barriers: joinedFixings(terms.barriers),
            atHit: terms.atHit,
          },
        ];
  return parts.map((part) => withinReach(dynamics, { carry, expiry: maturity.clock, ...part }, width));
}

/** What a contract is worth without a solve, and the claims that make up the rest. */
export function claimsOf(dynamics: Dynamics, contract: Contract, width: number): { known: number; claims: Claim[] } {
  const all = partsOf(dynamics, contract, width);
  const values = all.map((claim) =>
    claim.barriers || claim.exerciseFrom !== undefined ? undefined : linearValue(claim.payoff, claim),
  );
  return { known: sum(values.map((value) => value ?? 0)), claims: all.filter((_, k) => values[k] === undefined) };
}

/** `space` and `time` are 1 on the coarser of the two grids, and 2 on the finer. */
export function claimResolution(
  dynamics: Dynamics,
  claim: Claim,
  settings: PdeSettings,
  space: number,
  time: number,
): Resolution {
  const affordable = isRandom(dynamics.factor) ? EXERCISE_FINENESS.withFactor : EXERCISE_FINENESS.spotAlone;
  const finer = claim.exerciseFrom === undefined || dynamics.rates ? 1 : affordable;
  const carried = claim.barriers
    ? clamp(Math.round(carriedDeviations(dynamics, claim) / CARRY_PER_GRID), 1, MOST_CARRY_GRIDS)
    : 1;
  const scale = finer * carried;
  const refined = { ...settings, spotNodes: scale * settings.spotNodes, timeSteps: scale * settings.timeSteps };
  return { ...resolutionOf(refined, space), timeSubdivisions: time };
}

/** Refuses a contract whose finer grid is too large, without a solve. */
export function checkPdeSize(dynamics: Dynamics, contract: Contract, settings: PdeSettings): void {
  const strip = stripOf(dynamics, contract);
  if (strip) return checkStripSize(dynamics, strip, resolutionOf(settings, 2));
  for (const claim of claimsOf(dynamics, contract, settings.width).claims) {
    const resolution = claimResolution(dynamics, claim, settings, 2, 2);
    checkGridSize(spotGrid(dynamics, claim, resolution).nodes, laneGrid(dynamics, claim.expiry, resolution));
  }
}

const solveClaim = (
  dynamics: Dynamics,
  claim: Claim,
  settings: PdeSettings,
  space: number,
  time: number,
): Task<Solution> => solveBackward(dynamics, claim, claimResolution(dynamics, claim, settings, space, time));

/** The value on one grid, with no extrapolation: 2 is the settings' own grid, and 4 one twice as fine. */
export function* priceOnGrid(
  dynamics: Dynamics,
  contract: Contract,
  settings: PdeSettings,
  { space, time }: { space: number; time: number },
): Task<number> {
  const strip = stripOf(dynamics, contract);
  if (strip) return yield* solveStrip(dynamics, strip, { ...resolutionOf(settings, space), timeSubdivisions: time });
  const { known, claims } = claimsOf(dynamics, contract, settings.width);
  let value = known;
  for (const claim of claims) value += (yield* solveClaim(dynamics, claim, settings, space, time)).value;
  return value;
}

/**
 * Both grids have the same nodes of room, so that extrapolation sees only errors of second order. What those nodes
 * miss hardly depends on the grid, so it is found on the coarser one, with twice as many.
 */
function* priceStrip(dynamics: Dynamics, strip: StripClaim, settings: PdeSettings): Task<Valuation> {
  const fine = yield* solveStrip(dynamics, strip, resolutionOf(settings, 2));
  const coarse = yield* solveStrip(dynamics, strip, resolutionOf(settings, 1));
  const hasTarget = strip.rule.room < Infinity;
  const ofRooms = hasTarget ? (yield* solveStrip(dynamics, strip, resolutionOf(settings, 1), 2)) - coarse : 0;
  const correction = settings.extrapolation ? (fine - coarse) / 3 + ofRooms : 0;
  const gridError = Math.abs(fine - coarse) / 3 + Math.abs(ofRooms);
  return { value: fine + correction, gridError, estimates: [coarse, fine] };
}

export function* priceByPde(dynamics: Dynamics, contract: Contract, settings: PdeSettings): Task<Valuation> {
  const strip = stripOf(dynamics, contract);
  if (strip) return yield* priceStrip(dynamics, strip, settings);
  const { known, claims } = claimsOf(dynamics, contract, settings.width);
  const estimates = [known, known];
  let gridError = 0;
  let boundary: Solution['boundary'] | undefined;
  for (const claim of claims) {
    const coarse = yield* solveClaim(dynamics, claim, settings, 1, 1);
    const fine = yield* solveClaim(dynamics, claim, settings, 2, 2);
    estimates[0] += coarse.value;
    estimates[1] += fine.value;
    // Both errors are of second order, so the fine grid's is a third of the gap between them.
    gridError += Math.abs(fine.value - coarse.value) / 3;
    boundary = fine.boundary;
  }
  const correction = settings.extrapolation ? (estimates[1] - estimates[0]) / 3 : 0;
  return { value: estimates[1] + correction, gridError, estimates, boundary };
}
