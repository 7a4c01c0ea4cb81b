// Paths of Schöbel-Zhu with Hull-White rates. Its vol ν has a sign and is correlated with a rate, and `PathBlock`'s
// factors are neither, so it has a step of its own on the same draws and rates.
import { InputError } from '../../format/errors.ts';
import { Arena } from '../../kernels/arena.ts';
import { linspace, range } from '../../numerics/arrays.ts';
import { cholesky } from '../../numerics/linear-algebra.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import type { Task } from '../../numerics/task.ts';
import type { DEFAULT_SCHOBEL_ZHU } from '../../workspace/model-schema.ts';
import type { Rates } from '../dynamics.ts';
import { Draws, sobolDraws } from './draws.ts';
import { BLOCK } from './path-run.ts';
import { rateStep } from './rate-steps.ts';

export type SchobelZhu = typeof DEFAULT_SCHOBEL_ZHU;

/** Every path at one time. */
export interface PathStates {
  /** ln(S/F). */
  x: Float64Array;
  vol: Float64Array;
  /** ln of the stochastic discount factor over the curve's own. */
  logDeflator: Float64Array;
}

type Block = PathStates & Record<'domestic' | 'foreign', Float64Array>;

const PATHS = 32_768;
const STEPS = 100;
/** Spot, ν, the domestic rate and the foreign rate. */
const DRIVERS = 4;

/** The Cholesky factor of the drivers' correlations, row by row. */
function loadingsOf({ spotCorrelation, domesticCorrelation }: SchobelZhu, { correlation }: Rates): Float64Array {
  const one = 1 + 1e-12;
  const rows = [
    [one, 0, 0, 0],
    [spotCorrelation, one, 0, 0],
    [correlation.spotDomestic, domesticCorrelation, one, 0],
    [correlation.spotForeign, 0, correlation.domesticForeign, one],
  ];
  const matrix = Float64Array.from(rows.flat());
  if (cholesky(matrix, DRIVERS)) return matrix;
  throw new InputError(
    'models.schobel-zhu: with the rates’ own, no correlation matrix has these correlations. Bring them nearer zero.',
    ['models', 'schobel-zhu', 'spotCorrelation'],
  );
}

/** Gives the function that moves a block over one step, on a row of normals for each driver. */
function stepper(
  model: SchobelZhu,
  rates: Rates,
): (block: Block, from: number, to: number, normals: Float64Array[]) => void {
  const loadings = loadingsOf(model, rates);
  return ({ x, vol, logDeflator, domestic, foreign }, from, to, normals) => {
    const duration = to - from;
    const decay = Math.exp(-model.meanReversion * duration);
    const deviation = model.volOfVol * Math.sqrt(decayIntegral(2 * model.meanReversion, duration));
    const home = rateStep(rates.domestic, from, to);
    const away = rateStep(rates.foreign, from, to);
    const shock = (driver: number, p: number): number => {
      let total = 0;
      for (let k = 0; k <= driver; k++) total += loadings[DRIVERS * driver + k] * normals[k][p];
      return total;
    };
    for (let p = 0; p < BLOCK; p++) {
      const quanto = rates.correlation.spotForeign * away.vol * vol[p] * duration;
      const nextDomestic = domestic[p] * home.decay + home.deviation * shock(2, p);
      const nextForeign = foreign[p] * away.decay + away.deviation * shock(3, p) - quanto;
      const earned = (home.convexity + (domestic[p] + nextDomestic) / 2) * duration;
      const forgone = (away.convexity + (foreign[p] + nextForeign) / 2) * duration;
      x[p] += earned - forgone - (vol[p] * vol[p] * duration) / 2 + vol[p] * Math.sqrt(duration) * normals[0][p];
      vol[p] = model.longRunVol + (vol[p] - model.longRunVol) * decay + deviation * shock(1, p);
      domestic[p] = nextDomestic;
      foreign[p] = nextForeign;
      logDeflator[p] -= earned;
    }
  };
}

const emptyStates = (size: number): PathStates => ({
  x: new Float64Array(size),
  vol: new Float64Array(size),
  logDeflator: new Float64Array(size),
});

/** The paths at `count` even times up to `horizon`. */
export function* simulateSchobelZhu(
  model: SchobelZhu,
  rates: Rates,
  horizon: number,
  count: number,
  seed: number,
): Task<PathStates[]> {
  const times = linspace(0, horizon, STEPS + 1);
  const step = stepper(model, rates);
  const snapshots = range(count).map(() => emptyStates(PATHS));
  const arena = Arena.borrow(Draws.doublesFor(times, DRIVERS, BLOCK));
  try {
    const draws = new Draws(arena, times, { drivers: DRIVERS }, BLOCK, sobolDraws(seed));
    for (let first = 0; first < PATHS; first += BLOCK) {
      draws.generate(0, first, BLOCK);
      const block = { ...emptyStates(BLOCK), domestic: new Float64Array(BLOCK), foreign: new Float64Array(BLOCK) };
      block.vol.fill(model.vol);
      for (let n = 1; n <= STEPS; n++) {
        const normals = range(DRIVERS).map((driver) => draws.at(driver, n));
        step(block, times[n - 1], times[n], normals);
        if ((n * count) % STEPS) continue;
        const snapshot = snapshots[(n * count) / STEPS - 1];
        for (const key of ['x', 'vol', 'logDeflator'] as const) snapshot[key].set(block[key], first);
      }
      yield { stage: 'paths', fraction: first / PATHS };
    }
    return snapshots;
  } finally {
    arena.release();
  }
}
