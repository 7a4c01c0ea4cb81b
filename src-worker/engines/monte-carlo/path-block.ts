// A block of one pair's paths: x = ln(S/F), a volatility factor and two rates, moved a step at a time.
import { Arena } from '../../kernels/arena.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import { type MersenneTwister, mixSeeds } from '../../numerics/random/mersenne.ts';
import type { Dynamics } from '../dynamics.ts';
import type { FactorMove, FactorPaths, FactorState } from '../factors/kind.ts';
import { behaviourOf } from '../factors/registry.ts';
import { TAIL_DOUBLES } from '../factors/variance-step.ts';
import { type AssetRows, stepAsset } from './steps/asset-step.ts';
import type { BlockDraws, DrawNeeds } from './draws.ts';
import type { LocalTable } from './steps/local-table.ts';
import type { Normals } from './paths.ts';
import { rateLoadings, type RateStep, rateStep } from './steps/rate-steps.ts';
import type { Move } from './steps/short-steps.ts';

/** Of the forward. It keeps ln S finite. */
const LEAST_LEVEL = 1e-12;

/** What one step needs, worked out once for all blocks. */
export interface StepPlan {
  from: number;
  to: number;
  factor: FactorMove;
  rates?: { domestic: RateStep; foreign: RateStep; loadings: ReturnType<typeof rateLoadings>; quanto: number };
  /** A cash dividend at its end, as a share of the forward. */
  dividend: number;
}

export class PathBlock implements FactorState, AssetRows {
  count = 0;
  readonly x: Float64Array;
  /** ln of the stochastic discount factor over the curve's own. */
  readonly logDeflator: Float64Array;
  readonly vols: Float64Array;
  readonly level: Float64Array;
  readonly memory: Float64Array;
  readonly variance: Float64Array;
  readonly expected: Float64Array;
  readonly noise: Float64Array;
  /** Each short rate's Gaussian part. */
  readonly domestic: Float64Array;
  readonly foreign: Float64Array;
  readonly wasSplit: Uint8Array;
  private readonly drivers: number;
  private readonly factor: FactorPaths;
  /** Changes with each block and step, and seeds the short steps. */
  private seed = 0;
  private readonly arena: Arena;
  private readonly model: Omit<Dynamics, 'local'>;

  static doublesFor = (size: number): number => 10 * Arena.roomFor(size) + Arena.roomFor(TAIL_DOUBLES);

  static needsOf({ factor, rates }: Omit<Dynamics, 'local'>): DrawNeeds {
    const { needs } = behaviourOf(factor).paths();
    const drivers = 1 + Number(needs === 'driver') + (rates ? 2 : 0);
    return { drivers, usesSingle: needs === 'single', usesStream: true };
  }

  constructor(arena: Arena, model: Omit<Dynamics, 'local'>, size: number) {
    this.factor = behaviourOf(model.factor).paths();
    this.x = arena.doubles(size);
    this.logDeflator = arena.doubles(size);
    this.vols = arena.doubles(size);
    this.level = arena.doubles(size);
    this.memory = arena.doubles(size);
    this.variance = arena.doubles(size);
    this.expected = this.factor.needs === 'nothing' ? this.variance : arena.doubles(size);
    this.noise = arena.doubles(size);
    this.domestic = arena.doubles(size);
    this.foreign = arena.doubles(size);
    this.wasSplit = new Uint8Array(size);
    this.arena = arena;
    this.model = model;
    this.drivers = PathBlock.needsOf(model).drivers;
  }

  plan(from: number, to: number): StepPlan {
    const { rates, dividends } = this.model;
    const factor = this.factor.step(from, to, this.arena);
    const dividend = dividends.find(({ time }) => Math.abs(time - to) < INSTANT)?.share ?? 0;
    if (!rates) return { from, to, factor, dividend };
    const domestic = rateStep(rates.domestic, from, to);
    const foreign = rateStep(rates.foreign, from, to);
    return {
      from,
      to,
      factor,
      dividend,
      rates: {
        domestic,
        foreign,
        loadings: rateLoadings(rates, factor.correlation),
        quanto: rates.correlation.spotForeign * foreign.vol,
      },
    };
  }

  start(count: number, { single, random, seed }: BlockDraws): void {
    this.count = count;
    this.seed = seed;
    for (const array of [this.x, this.logDeflator, this.domestic, this.foreign]) array.fill(0);
    this.factor.start(this, single, random);
  }

  /** The first half of a step, which needs no L. `normals` gives each driver's row: spot's, the factor's, then the rates'. */
  moveFactor({ from, to, factor }: StepPlan, normals: Normals, random: MersenneTwister): void {
    const { count, noise, variance } = this;
    const spotNormals = normals(0);
    factor.advance(this, this.factor.needs === 'driver' ? normals(1) : spotNormals, random);
    if (this.factor.needs === 'nothing')
      return this.arena.kernels.blend(
        count,
        Math.sqrt(to - from),
        spotNormals.byteOffset,
        0,
        spotNormals.byteOffset,
        0,
        spotNormals.byteOffset,
        noise.byteOffset,
      );
    const rho = factor.correlation;
    const rest = 1 - factor.correlation ** 2;
    for (let p = 0; p < count; p++) noise[p] = rho * noise[p] + Math.sqrt(rest * variance[p]) * spotNormals[p];
  }

  /** The second half: spot, and the rates. `watch` sees the short steps of the paths that need them. */
  moveSpot({ from, to, rates }: StepPlan, table: LocalTable, normals: Normals, watch?: (move: Move) => void): void {
    const { count, x, variance, vols, domestic, foreign, logDeflator } = this;
    this.seed = mixSeeds(this.seed);
    stepAsset(this.arena, this, table, this.seed, watch);
    if (!rates) return;
    const [spotNormals, second, third] = [0, this.drivers - 2, this.drivers - 1].map(normals);
    const [a, b, c, d, e] = rates.loadings;
    const duration = to - from;
    for (let p = 0; p < count; p++) {
      const home = domestic[p] * rates.domestic.decay + rates.domestic.deviation * (a * spotNormals[p] + b * second[p]);
      const away =
        foreign[p] * rates.foreign.decay +
        rates.foreign.deviation * (c * spotNormals[p] + d * second[p] + e * third[p]) -
        rates.quanto * vols[p] * Math.sqrt(variance[p] * duration);
      const accrued = (rates.domestic.convexity + (domestic[p] + home) / 2) * duration;
      x[p] += accrued - (rates.foreign.convexity + (foreign[p] + away) / 2) * duration;
      logDeflator[p] -= accrued;
      domestic[p] = home;
      foreign[p] = away;
    }
  }

  /** A share price that a cash dividend would take below zero stops just above it. */
  payDividend({ dividend }: StepPlan): void {
    const { x, count } = this;
    for (let p = 0; dividend && p < count; p++)
      x[p] = Math.log(Math.max(LEAST_LEVEL, (Math.exp(x[p]) - dividend) / (1 - dividend)));
  }

  /** Wu's equation 31: shifts the block so that its own mean is the forward. */
  matchForward(): void {
    const { x, logDeflator, count } = this;
    let total = 0;
    for (let p = 0; p < count; p++) total += Math.exp(x[p] + logDeflator[p]);
    const shift = Math.log(total / count);
    for (let p = 0; p < count; p++) x[p] -= shift;
  }
}
