// Local vol by mimicking Schöbel-Zhu with Hull-White rates (Deelstra and Rayée): spot's vol ν is Gaussian,
// dν = k(λ − ν) dt + ξ dW, and σ²(T, K) = E[ν² | S = K] under the T-forward measure. The slides' closed form is the
// plain mean E[ν²]: an approximation with no smile.
import { overlaps, periodAt, type Rates } from '../../engines/dynamics.ts';
import { convexityRate, reversionOf } from '../../engines/hull-white.ts';
import { Draws } from '../../engines/monte-carlo/draws.ts';
import { InputError, type Warning } from '../../format/errors.ts';
import { Arena } from '../../kernels/arena.ts';
import { momentAt } from '../../market/market.ts';
import { last, linspace, range, sum } from '../../numerics/arrays.ts';
import { cholesky } from '../../numerics/linear-algebra.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import type { Task } from '../../numerics/task.ts';
import { DEFAULT_SCHOBEL_ZHU } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import { calibrateRates } from './rates.ts';

type SchobelZhu = typeof DEFAULT_SCHOBEL_ZHU;

export interface MimicReport {
  parameters: SchobelZhu;
  expiries: {
    /** Years. */
    time: number;
    /** √E[ν²] by the closed form, and by simulation. */
    closedForm: number;
    simulated: number;
    /** √E[ν² | S = K] by simulation: the true mimicking local vol. */
    strikes: number[];
    conditional: number[];
  }[];
  warnings: Warning[];
}

/** E[ν²] under the forward measure, where ν's drift is lower by ρ ξ times the bond's vol. */
export function meanSquareVol(
  { vol, meanReversion: k, longRunVol, volOfVol, domesticCorrelation }: SchobelZhu,
  { domestic }: Rates,
  time: number,
): number {
  const a = reversionOf(domestic);
  const primitive = (left: number): number => (decayIntegral(k, left) - decayIntegral(a + k, left)) / a;
  const pull = sum(
    overlaps(domestic.vol, 0, time).map(
      ({ period, duration, end }) => period.value * (primitive(time - end + duration) - primitive(time - end)),
    ),
  );
  const mean = longRunVol + (vol - longRunVol) * Math.exp(-k * time) - domesticCorrelation * volOfVol * pull;
  return mean * mean + volOfVol ** 2 * decayIntegral(2 * k, time);
}

const PATHS = 32_768;
const BLOCK = 512;
const STEPS = 100;
const SNAPSHOTS = 10;
const BINS = 16;

/** Spot, ν, the domestic rate and the foreign rate. */
function loadingsOf({ spotCorrelation, domesticCorrelation }: SchobelZhu, { correlation }: Rates): Float64Array {
  const matrix = Float64Array.of(
    1,
    0,
    0,
    0,
    spotCorrelation,
    1,
    0,
    0,
    correlation.spotDomestic,
    domesticCorrelation,
    1,
    0,
    correlation.spotForeign,
    0,
    correlation.domesticForeign,
    1,
  ).map((entry, at) => entry + (at % 5 ? 0 : 1e-12));
  if (cholesky(matrix, 4)) return matrix;
  throw new InputError(
    'models.schobel-zhu: with the rates’ own, no correlation matrix has these correlations. Bring them nearer zero.',
    ['models', 'schobel-zhu', 'spotCorrelation'],
  );
}

/** For each snapshot, every path's x, ν² and discount weight. The vol is correlated with a rate, which the shared generator leaves out. */
function* simulate(own: SchobelZhu, rates: Rates, horizon: number, seed: number): Task<Float64Array[][]> {
  const times = linspace(0, horizon, STEPS + 1);
  const duration = horizon / STEPS;
  const loadings = loadingsOf(own, rates);
  const step = (reversion: number): number[] => [
    Math.exp(-reversion * duration),
    Math.sqrt(decayIntegral(2 * reversion, duration)),
  ];
  const [[keep, spread], [homeKeep, homeSpread], [awayKeep, awaySpread]] = [
    own.meanReversion,
    reversionOf(rates.domestic),
    reversionOf(rates.foreign),
  ].map(step);
  const snapshots = range(SNAPSHOTS).map(() => range(3).map(() => new Float64Array(PATHS)));
  const arena = Arena.borrow(Draws.doublesFor(times, 4, BLOCK));
  try {
    const draws = new Draws(arena, times, 4, false, BLOCK, {
      generator: 'sobol',
      seed,
      brownianBridge: true,
      antithetic: false,
    });
    for (let first = 0; first < PATHS; first += BLOCK) {
      draws.generate(0, first, BLOCK);
      const [x, nu, home, away, logWeight] = [0, own.vol, 0, 0, 0].map((start) => new Float64Array(BLOCK).fill(start));
      for (let n = 1; n <= STEPS; n++) {
        const [a, b, c, d] = range(4).map((driver) => draws.at(driver, n));
        const [homeVol, awayVol] = [rates.domestic, rates.foreign].map((rate) => periodAt(rate.vol, times[n]).value);
        const [homeConvexity, awayConvexity] = [rates.domestic, rates.foreign].map((rate) =>
          convexityRate(rate, times[n - 1], times[n]),
        );
        for (let p = 0; p < BLOCK; p++) {
          const nextHome =
            home[p] * homeKeep + homeVol * homeSpread * (loadings[8] * a[p] + loadings[9] * b[p] + loadings[10] * c[p]);
          const nextAway =
            away[p] * awayKeep +
            awayVol *
              (awaySpread * (loadings[12] * a[p] + loadings[13] * b[p] + loadings[14] * c[p] + loadings[15] * d[p]) -
                loadings[12] * nu[p] * duration);
          const accrued = (homeConvexity + (home[p] + nextHome) / 2) * duration;
          x[p] +=
            accrued -
            (awayConvexity + (away[p] + nextAway + nu[p] * nu[p]) / 2) * duration +
            nu[p] * Math.sqrt(duration) * a[p];
          nu[p] =
            own.longRunVol +
            (nu[p] - own.longRunVol) * keep +
            own.volOfVol * spread * (loadings[4] * a[p] + loadings[5] * b[p]);
          home[p] = nextHome;
          away[p] = nextAway;
          logWeight[p] -= accrued;
        }
        if (n % (STEPS / SNAPSHOTS) === 0)
          [x, nu.map((value) => value * value), logWeight.map(Math.exp)].forEach((values, k) =>
            snapshots[(n * SNAPSHOTS) / STEPS - 1][k].set(values, first),
          );
      }
      yield { stage: 'paths', fraction: first / PATHS };
    }
    return snapshots;
  } finally {
    arena.release();
  }
}

export function* mimicSchobelZhu(context: Context): Task<MimicReport> {
  const { market, workspace, settings } = context;
  const {
    value: { rates },
    warnings,
  } = yield* calibrateRates(context);
  const parameters = { ...DEFAULT_SCHOBEL_ZHU, ...workspace.models?.['schobel-zhu'] };
  const horizon = last(market.expiries).clock;
  const snapshots = yield* simulate(parameters, rates, horizon, settings.mc.seed);
  const expiries = snapshots.map(([x, squares, weights], n) => {
    const clock = (horizon * (n + 1)) / SNAPSHOTS;
    const { time, forward } = market.maturity(momentAt(market, clock));
    const average = (values: Float64Array, paths: number[]): number =>
      sum(paths.map((p) => weights[p] * values[p])) / sum(paths.map((p) => weights[p]));
    const order = range(PATHS).sort((a, b) => x[a] - x[b]);
    const bins = range(BINS).map((bin) => order.slice((bin * PATHS) / BINS, ((bin + 1) * PATHS) / BINS));
    return {
      time,
      closedForm: Math.sqrt(meanSquareVol(parameters, rates, clock)),
      simulated: Math.sqrt(average(squares, order)),
      strikes: bins.map((paths) => forward * Math.exp(average(x, paths))),
      conditional: bins.map((paths) => Math.sqrt(average(squares, paths))),
    };
  });
  return { parameters, expiries, warnings };
}
