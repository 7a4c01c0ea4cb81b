// One contract on one model's paths: its steps, worked out once, and the loop that takes a block of paths through them.
import type { Contract } from '../../contracts/contract.ts';
import { InputError } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import type { Arena } from '../../kernels/arena.ts';
import { clamp, DAY, distinctTimes, INSTANT, last, linspace } from '../../numerics/arrays.ts';
import type { MonteCarloSettings } from '../../workspace/settings.ts';
import { type Dynamics, hasOneFactor, knotsOf, reachOf } from '../dynamics.ts';
import { localScale } from '../factors/registry.ts';
import { periodAt } from '../periods.ts';
import { Unsupported } from '../valuation.ts';
import { barrierObserver } from './barrier-observer.ts';
import type { Draws } from './draws.ts';
import { localTable, type LocalTable, TABLE_DOUBLES, tableLayout, USUAL_CHANGE } from './local-table.ts';
import { fixingObserver, type Observer, terminalObserver } from './observers.ts';
import { PathBlock, type StepPlan } from './path-block.ts';
import type { Tally } from './tally.ts';

/** Paths are made this many at a time, so memory does not grow with their number. */
export const BLOCK = 512;
/** A long trade's steps grow past a week so that they number about this many; a short one's shrink to give at least 48, or more at a barrier. */
const MOST_STEPS = 300;
const LEAST_STEPS = 48;
const LEAST_BARRIER_STEPS = 160;
/** The upper tail counts as heavy from where four deviations reach this ln(S/F). */
const HEAVY_TAIL = 1.5;

/** A contract and a model, as far as paths need them. */
export interface Simulation {
  dynamics: Dynamics;
  contract: Pick<Contract, 'terms' | 'carry'> & { maturity: { clock: number } };
  settings: MonteCarloSettings;
  /** How many times as many steps as the settings give; a whole number, and 1 by default. */
  refinement?: number;
}

/** Daily, then weekly, through every knot. The first time is zero. */
export function pathTimes(expiry: number, knots: number[], dailySteps: number, least: number): number[] {
  const turn = dailySteps * DAY;
  const ends = [...distinctTimes([...knots, turn].filter((time) => time > INSTANT && time < expiry - INSTANT)), expiry];
  return [
    0,
    ...ends.flatMap((end, n) => {
      const start = ends[n - 1] ?? 0;
      const scheduled = (end - start) / (end < turn + INSTANT ? DAY : Math.max(7 * DAY, expiry / MOST_STEPS));
      const count = Math.ceil(Math.max(1, scheduled - 0.2, (least * (end - start)) / expiry - 0.2));
      return [...linspace(start, end, count + 1).slice(1, -1), end];
    }),
  ];
}

function observerOf(simulation: Simulation): Observer {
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

export class PathRun {
  readonly block: PathBlock;
  readonly outputs: number;
  /** How far the forward is used as a control: 0 unless spot's upper tail is heavy. */
  readonly control: number;
  private readonly observer: Observer;
  private readonly steps: { plan: StepPlan; table: LocalTable }[];
  private readonly matchesForward: boolean;

  static doublesFor = (times: number[]): number => PathBlock.doublesFor(BLOCK) + times.length * (TABLE_DOUBLES + 8);

  constructor(arena: Arena, simulation: Simulation, times: number[]) {
    const { dynamics, settings, refinement = 1 } = simulation;
    this.observer = observerOf(simulation);
    this.outputs = this.observer.outputs;
    this.control = clamp(reachOf(dynamics.marginal, last(times), 4).high - HEAVY_TAIL, 0, 1);
    this.block = new PathBlock(arena, dynamics, BLOCK);
    this.matchesForward = settings.forwardMatching;
    this.steps = times.slice(1).map((to, n) => ({
      plan: this.block.plan(times[n], to),
      table: localTable(
        periodAt(dynamics.local, (times[n] + to) / 2),
        localScale(dynamics.factor, times[n], to),
        tableLayout(dynamics.marginal, times[n], to),
        arena.doubles(TABLE_DOUBLES),
        USUAL_CHANGE / Math.sqrt(refinement),
      ),
    }));
  }

  /** Adds the present values of `count` paths to the tally. */
  addBlock(draws: Pick<Draws, 'at' | 'single' | 'random'>, count: number, tally: Tally): void {
    const { block, observer } = this;
    block.start(count, draws.single, draws.random);
    observer.start?.(block);
    this.steps.forEach(({ plan, table }, n) => {
      const normals = (driver: number): Float64Array => draws.at(driver, n + 1);
      block.moveFactor(plan, normals, draws.random);
      block.moveSpot(plan, table, normals, observer.during?.(block, plan));
      if (this.matchesForward) block.matchForward();
      observer.afterMove?.(block, plan);
      block.payDividend(plan);
      observer.afterStep?.(block, plan);
    });
    observer.finish(block, tally);
  }
}
