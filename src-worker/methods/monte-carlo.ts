// Monte Carlo's draws: two coordinates of its points, a path as the bridge fills it in, and the error that each choice leaves.
import { buildContract } from '../contracts/build.ts';
import { priceByPaths } from '../engines/monte-carlo/simulate.ts';
import type { Context } from '../models/context.ts';
import { linspace, range, sum } from '../numerics/arrays.ts';
import { inverseNormal } from '../numerics/normal.ts';
import { bridgeSteps } from '../numerics/random/brownian-bridge.ts';
import { MersenneTwister } from '../numerics/random/mersenne.ts';
import { ScrambledSobol } from '../numerics/random/sobol.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { expiryAt } from './subject.ts';

export interface PointSets {
  /** Each is its two coordinates. */
  random: number[][];
  sobol: number[][];
  /** The square is cut into as many cells as there are points: this many a side. */
  side: number;
  readings: Record<'points' | 'emptyRandom' | 'emptySobol', number>;
}

const uniform = (word: number): number => ((word >>> 0) + 0.5) / 2 ** 32;

/** `side`² points, in the coordinate `first` (counted from one) and the next. */
export function pointSets({ settings }: Context, { side, first }: { side: number; first: number }): PointSets {
  const count = side * side;
  const twister = new MersenneTwister(settings.mc.seed);
  const sobol = [first - 1, first].map((dimension) => {
    const words = new Int32Array(count);
    new ScrambledSobol(dimension, twister).fill(words, 0, count);
    return Array.from(words, uniform);
  });
  // Each pair of coordinates has random points of its own.
  for (let skipped = 0; skipped < 2 * count * (first - 1); skipped++) twister.word();
  const random = sobol.map(() => range(count).map(() => uniform(twister.word())));
  const emptyShare = ([xs, ys]: number[][]): number =>
    1 - new Set(xs.map((x, i) => side * Math.floor(side * x) + Math.floor(side * ys[i]))).size / count;
  return {
    random,
    sobol,
    side,
    readings: { points: count, emptyRandom: emptyShare(random), emptySobol: emptyShare(sobol) },
  };
}

export interface BridgedPath {
  /** As shares of the expiry. */
  times: number[];
  whole: number[];
  /** The points that the first draws have placed. */
  placed: number[];
  readings: Record<'draws' | 'steps' | 'explained', number>;
}

const PATH_STEPS = 64;

/** A Brownian path after `level` halvings. `explained` is their share of its variance, summed over time. */
export function bridgedPath({ settings }: Context, { level }: { level: number }): BridgedPath {
  const times = linspace(0, 1, PATH_STEPS + 1);
  const twister = new MersenneTwister(settings.mc.seed);
  const steps = bridgeSteps(times);
  const whole = times.map(() => 0);
  for (const { point, left, right, leftWeight, rightWeight, deviation } of steps)
    whole[point] =
      leftWeight * whole[left] + rightWeight * whole[right] + deviation * inverseNormal(uniform(twister.word()));
  const placed = [0, ...steps.slice(0, 2 ** level).map(({ point }) => point)].sort((a, b) => a - b);
  const gap = 2 ** -level;
  const left = times.map((time) => ((time % gap) * (gap - (time % gap))) / gap);
  return {
    times,
    whole,
    placed,
    readings: { draws: placed.length - 1, steps: PATH_STEPS, explained: 1 - sum(left) / sum(times) },
  };
}

const GENERATORS = {
  random: { generator: 'mersenne', brownianBridge: true },
  sobol: { generator: 'sobol', brownianBridge: false },
  bridged: { generator: 'sobol', brownianBridge: true },
} as const;
type Generator = keyof typeof GENERATORS;

export interface PathErrors {
  expiry: string;
  paths: number[];
  /** The standard error as a share of the price. */
  errors: Record<Generator, number[]>;
  /** At the most paths. */
  readings: Record<Generator | 'paths', number>;
}

const LEAST_PATHS = 256;

/** A 25-delta put under local vol, by four times as many paths each time as far as `most`. */
export function* pathErrors(
  context: Context,
  { expiry: index, most }: { expiry: number; most: number },
): Task<PathErrors> {
  const { market, settings } = context;
  const { label, row } = expiryAt(market, index);
  const { dynamics } = yield* calibrateWhole(context, 'lv');
  const put = {
    id: 'Put',
    type: 'vanilla',
    option: 'put',
    strike: '25P',
    expiry: market.spec.quotes[row].expiry,
  } as const;
  const contract = buildContract(put, market, ['trade']);
  const paths = range(1 + Math.round(Math.log2(most / LEAST_PATHS) / 2)).map((n) => LEAST_PATHS * 4 ** n);
  const errors: PathErrors['errors'] = { random: [], sobol: [], bridged: [] };
  const readings = { paths: most, random: NaN, sobol: NaN, bridged: NaN };
  for (const count of paths) {
    for (const name of Object.keys(GENERATORS) as Generator[]) {
      const drawn = { ...settings.mc, ...GENERATORS[name], paths: count, antithetic: false, forwardMatching: false };
      const { value, standardError = NaN } = yield* quietly(priceByPaths({ dynamics, contract, settings: drawn }));
      readings[name] = standardError / value;
      errors[name].push(readings[name]);
    }
  }
  return { expiry: label, paths, errors, readings };
}
