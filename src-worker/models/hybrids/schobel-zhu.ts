// Local vol by mimicking Schöbel-Zhu with Hull-White rates (Deelstra and Rayée): spot's vol ν is Gaussian,
// dν = k(λ − ν) dt + ξ dW, and σ²(T, K) = E[ν² | S = K] under the T-forward measure. The slides' closed form is the
// plain mean E[ν²]: an approximation with no smile.
import type { Rates } from '../../engines/dynamics.ts';
import { reversionOf } from '../../engines/hull-white.ts';
import { type SchobelZhu, simulateSchobelZhu } from '../../engines/monte-carlo/schobel-zhu-paths.ts';
import { overlaps } from '../../engines/periods.ts';
import type { Warning } from '../../format/errors.ts';
import { momentAt } from '../../market/market.ts';
import { last, range, sum } from '../../numerics/arrays.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import type { Task } from '../../numerics/task.ts';
import { DEFAULT_SCHOBEL_ZHU } from '../../workspace/model-schema.ts';
import type { Context } from '../context.ts';
import { calibrateRates } from './rates.ts';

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

const SNAPSHOTS = 10;
const BINS = 16;

export function* mimicSchobelZhu(context: Context): Task<MimicReport> {
  const { market, workspace, settings } = context;
  const {
    value: { rates },
    warnings,
  } = yield* calibrateRates(context);
  const parameters = { ...DEFAULT_SCHOBEL_ZHU, ...workspace.models?.['schobel-zhu'] };
  const horizon = last(market.expiries).clock;
  const snapshots = yield* simulateSchobelZhu(parameters, rates, horizon, SNAPSHOTS, settings.mc.seed);
  const expiries = snapshots.map(({ x, vol, logDeflator }, n) => {
    const squares = vol.map((value) => value * value);
    const weights = logDeflator.map(Math.exp);
    const clock = (horizon * (n + 1)) / SNAPSHOTS;
    const { time, forward } = market.maturity(momentAt(market, clock));
    const average = (values: Float64Array, paths: number[]): number =>
      sum(paths.map((p) => weights[p] * values[p])) / sum(paths.map((p) => weights[p]));
    const order = range(x.length).sort((a, b) => x[a] - x[b]);
    const bins = range(BINS).map((bin) => order.slice((bin * x.length) / BINS, ((bin + 1) * x.length) / BINS));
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
