// One pair's `Dynamics` as a path model, and one contract's run on it.
import { InputError } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import { Arena } from '../../kernels/arena.ts';
import { clamp, distinctTimes, INSTANT, last, linspace } from '../../numerics/arrays.ts';
import type { MersenneTwister } from '../../numerics/random/mersenne.ts';
import { hasOneFactor, knotsOf, reachOf } from '../dynamics.ts';
import { Unsupported } from '../valuation.ts';
import { barrierObserver } from './barrier-observer.ts';
import { type LocalTable, TABLE_DOUBLES } from './steps/local-table.ts';
import { fixingObserver, type PairObserver, type PairState, type Simulation, terminalObserver } from './observers.ts';
import { PathBlock, type StepPlan } from './path-block.ts';
import { pathTimes } from './steps/path-times.ts';
import { BLOCK, type Normals, type Paths, type PathStep, stepsOf } from './paths.ts';
import type { SharedRun } from './runs.ts';
import type { Move } from './steps/short-steps.ts';
import { stepTable } from './steps/step-tables.ts';

/** A short trade's steps shrink to give at least this many, or more at a barrier. */
const LEAST_STEPS = 48;
const LEAST_BARRIER_STEPS = 160;
/** The upper tail counts as heavy from where four deviations reach this ln(S/F). */
const HEAVY_TAIL = 1.5;
const TAIL_DEVIATIONS = 4;

function observerOf(simulation: Simulation): PairObserver {
  const { dynamics, contract } = simulation;
  const { terms, carry, maturity } = contract;
  if (terms.kind === 'path') return fixingObserver(terms, carry, BLOCK, !!dynamics.rates);
  if (terms.kind === 'barrier') return barrierObserver(terms, simulation, BLOCK);
  if (terms.exerciseFrom !== undefined)
    throw new Unsupported('paths cannot value early exercise; use the pde or lattice engine');
  return terminalObserver(terms, carry, maturity.clock);
}

/** With a vol that depends on time alone, and no barrier, a step of any length is exact. */
export const hasExactSteps = ({ dynamics, contract }: Simulation): boolean =>
  contract.terms.kind !== 'barrier' && hasOneFactor(dynamics) && dynamics.local.every(({ x }) => x.length === 1);

export function stepTimes(simulation: Simulation): number[] {
  const { dynamics, contract, settings, refinement = 1 } = simulation;
  const expiry = contract.maturity.clock;
  const knots = [
    ...observerOf(simulation).knots,
    ...knotsOf(dynamics),
    ...contract.carry.drops.map(({ clock }) => clock),
  ];
  if (hasExactSteps(simulation)) return distinctTimes([0, ...knots.filter((time) => time < expiry - INSTANT), expiry]);
  const least = contract.terms.kind === 'barrier' ? LEAST_BARRIER_STEPS : LEAST_STEPS;
  const times = pathTimes(expiry, knots, settings.dailySteps, least);
  if (times.length * refinement > LIMITS.pathSteps)
    throw new InputError(
      `settings.pde.timeSteps: a path must stop at every step of the calibration, and ${times.length} are past the limit of ${LIMITS.pathSteps}. Lower it.`,
      ['settings', 'pde', 'timeSteps'],
    );
  return times.flatMap((to, n) => (n ? [...linspace(times[n - 1], to, refinement + 1).slice(1, -1), to] : [to]));
}

/** A block with every step's plan and L at hand. */
class PairPaths extends PathBlock implements Paths {
  readonly logs = [this.x];
  private readonly plans: StepPlan[];
  private readonly tables: LocalTable[];
  private readonly matchesForward: boolean;

  constructor(arena: Arena, { dynamics, settings, refinement = 1 }: Simulation, times: number[]) {
    super(arena, dynamics, BLOCK);
    this.matchesForward = settings.forwardMatching;
    this.plans = stepsOf(times).map(({ from, to }) => this.plan(from, to));
    this.tables = this.plans.map(({ from, to }) => stepTable(arena, dynamics, from, to, refinement));
  }

  makeNoise({ index }: PathStep, normals: Normals, random: MersenneTwister): void {
    this.moveFactor(this.plans[index], normals, random);
  }

  diffuse({ index }: PathStep, normals: Normals, watch?: (move: Move) => void): void {
    this.moveSpot(this.plans[index], this.tables[index], normals, watch);
    if (this.matchesForward) this.matchForward();
  }

  endStep({ index }: PathStep): void {
    this.payDividend(this.plans[index]);
  }
}

/** Simulations that differ only in their contracts, on one set of paths through `times`. */
export function pairRun(simulations: Simulation[], times: number[]): SharedRun<PairState> {
  const [first] = simulations;
  const { dynamics } = first;
  return {
    model: {
      ...PathBlock.needsOf(dynamics),
      times,
      doubles: PathBlock.doublesFor(BLOCK) + times.length * Arena.roomFor(TABLE_DOUBLES),
      open: (arena) => new PairPaths(arena, first, times),
    },
    observers: simulations.map(observerOf),
    control: clamp(reachOf(dynamics.marginal, last(times), TAIL_DEVIATIONS).high - HEAVY_TAIL, 0, 1),
  };
}
