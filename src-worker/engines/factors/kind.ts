// What a kind of volatility factor supplies. Spot's vol is L √u, and the factor u has mean one.
import type { Arena } from '../../kernels/arena.ts';
import { largest, linspace } from '../../numerics/arrays.ts';
import type { Bands } from '../../numerics/bands.ts';
import type { MersenneTwister } from '../../numerics/random/mersenne.ts';

export interface FactorStep {
  /** u at each node. */
  variance: Float64Array;
  generator?: Bands;
  /** Cov[dx, d factor] / L, as a first difference along the factor. */
  withSpot?: Bands;
}

export interface FactorGrid<Kind> {
  nodes: Float64Array;
  /** The probability of each node at time zero. */
  start: Float64Array;
  /** The next call may overwrite what this one gives. With `moved`, the coefficients are that factor's, on these nodes. */
  step(from: number, to: number, moved?: Kind): FactorStep;
}

/** How finely to cut an axis: `intervals` · `subdivisions` cells. */
export interface Division {
  intervals: number;
  subdivisions: number;
}

/** One number a path in each. */
export interface FactorState {
  count: number;
  level: Float64Array;
  /** A second number, for a kind that needs one. */
  memory: Float64Array;
  /** The last step's V = ∫u dt. */
  variance: Float64Array;
  /** V's mean, given the step's start. */
  expected: Float64Array;
  /** The factor's own ∫√u dW over that step. */
  noise: Float64Array;
}

export interface FactorMove {
  /** With spot. */
  correlation: number;
  advance(state: FactorState, normals: Float64Array, random: MersenneTwister): void;
}

export interface FactorPaths {
  /** It needs a Brownian driver of its own, or one normal to start from. */
  needs: 'nothing' | 'driver' | 'single';
  start(state: FactorState, single: Float64Array, random: MersenneTwister): void;
  /** The state's rows and the normals are to be in `arena`, which is the same for every step. */
  step(from: number, to: number, arena: Arena): FactorMove;
}

/** All that the engines know of one factor. The factor itself, of type `Kind`, is plain data. */
export interface FactorBehaviour<Kind> {
  /** A constant never moves. States are few, and chosen by the model. A diffusion needs an axis of its own nodes. */
  nature: 'constant' | 'states' | 'diffusion';
  /** The times that a step must land on, because the factor changes abruptly there. */
  knots(): number[];
  /** Its parameters as far as they act before `time`, for a cache's key. */
  before(time: number): Kind;
  grid(horizon: number, division: Division): FactorGrid<Kind>;
  paths(): FactorPaths;
  /** With spot; none by default. */
  correlation?: (time: number) => number;
  /** E[v], where u is a variance v of the factor's own over its mean. A leverage is then shown against √E[v]. */
  ownVariance?(time: number): number;
  /** What L is multiplied by over a step, where the factor and not a leverage carries the level of vol. */
  localScale?(from: number, to: number): number;
  /** How many times the settings' nodes its axis takes in the leverage's solve; 1 by default. */
  leverageFineness?: number;
}

const ONE = Float64Array.of(1);

/** The grid of a factor that does not move. */
export const stillGrid = <Kind>(node: number): FactorGrid<Kind> => ({
  nodes: Float64Array.of(node),
  start: ONE,
  step: () => ({ variance: ONE }),
});

export const pointMass = (nodes: Float64Array, at: number): Float64Array => nodes.map((node) => Number(node === at));

/** Below this spread a factor is a constant to rounding. */
export const NO_SPREAD = 1e-7;
/** A spread can peak before the horizon, so it is read at this many even times. It only sizes a grid. */
const SPREAD_SAMPLES = 16;

export const widestSpread = (horizon: number, spreadAt: (time: number) => number): number =>
  largest(linspace(horizon / SPREAD_SAMPLES, horizon, SPREAD_SAMPLES).map(spreadAt));
