// Paths of Schöbel-Zhu with Hull-White rates. Its vol ν has a sign and is correlated with a rate, and `PathBlock`'s
// factors are neither, so it is a path model of its own.
import { InputError } from '../../format/errors.ts';
import { linspace, range } from '../../numerics/arrays.ts';
import { cholesky } from '../../numerics/linear-algebra.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import type { Task } from '../../numerics/task.ts';
import type { DEFAULT_SCHOBEL_ZHU } from '../../workspace/model-schema.ts';
import type { Rates } from '../dynamics.ts';
import { sobolDraws } from './draws.ts';
import { BLOCK, type Normals, type Paths, type PathStep, simulatePaths } from './paths.ts';
import { rateStep } from './steps/rate-steps.ts';

export type SchobelZhu = typeof DEFAULT_SCHOBEL_ZHU;

/** Every path at one time. */
export interface PathStates {
  /** ln(S/F). */
  x: Float64Array;
  vol: Float64Array;
  /** ln of the stochastic discount factor over the curve's own. */
  logDeflator: Float64Array;
}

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

class SchobelZhuPaths implements Paths, PathStates {
  count = 0;
  readonly x = new Float64Array(BLOCK);
  readonly logs = [this.x];
  readonly vol = new Float64Array(BLOCK);
  readonly logDeflator = new Float64Array(BLOCK);
  private readonly domestic = new Float64Array(BLOCK);
  private readonly foreign = new Float64Array(BLOCK);
  private readonly model: SchobelZhu;
  private readonly rates: Rates;
  private readonly loadings: Float64Array;

  constructor(model: SchobelZhu, rates: Rates) {
    this.model = model;
    this.rates = rates;
    this.loadings = loadingsOf(model, rates);
  }

  start(count: number): void {
    this.count = count;
    for (const row of [this.x, this.logDeflator, this.domestic, this.foreign]) row.fill(0);
    this.vol.fill(this.model.vol);
  }

  diffuse({ from, to }: PathStep, normalsOf: Normals): void {
    const { count, x, vol, logDeflator, domestic, foreign, model, rates, loadings } = this;
    const normals = range(DRIVERS).map(normalsOf);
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
    for (let p = 0; p < count; p++) {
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
  }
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
  const snapshots = range(count).map(() => emptyStates(PATHS));
  let first = 0;
  yield* simulatePaths(
    { times, drivers: DRIVERS, doubles: 0, open: () => new SchobelZhuPaths(model, rates) },
    { settings: sobolDraws(seed), batches: [0], size: PATHS },
    {
      start(_, block) {
        first = block.first;
      },
      afterStep(paths, { index }) {
        const passed = ((index + 1) * count) / STEPS;
        if (!Number.isInteger(passed)) return;
        for (const key of ['x', 'vol', 'logDeflator'] as const) snapshots[passed - 1][key].set(paths[key], first);
      },
    },
  );
  return snapshots;
}
