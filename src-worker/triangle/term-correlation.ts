// The correlation of `lv`, which depends on time alone. It is that of three at-the-money vols, with the cross's own
// adjusted until the paths reprice the cross at the money: the direct pairs' smiles add to its variance.
import { simulatePaths } from '../engines/monte-carlo/paths.ts';
import { batchSize, samplingOf } from '../engines/monte-carlo/runs.ts';
import { atmVariance, type Expiry, indexAtOrPast } from '../market/market.ts';
import { clamp, last, minimumBy, range } from '../numerics/arrays.ts';
import { impliedDeviation } from '../numerics/black.ts';
import { BATCHES } from '../numerics/random/batches.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { centreOf } from '../smile/smile.ts';
import { resolveSettings } from '../workspace/settings.ts';
import type { JointModel } from '../workspace/triangle.ts';
import { hasSmiles, type JointDynamics, unfittedDynamics } from './dynamics.ts';
import { jointPathModel, type JointPaths } from './paths.ts';
import { crossOf, loadingsOf, type Triangle } from './triangle.ts';

/** Each round corrects the last, so only the final one needs many paths. */
const PATHS_BY_ROUND = [2048, 2048, 16_384];
/** Where the correlation is capped, no adjustment helps. */
const MOST_RATIO = 1.5;

/** Adds the out-of-the-money payoffs on the cross, on a unit forward, under the measure of its domestic currency. */
export function addCrossPayoffs(
  sums: number[],
  strikes: number[],
  triangle: Triangle,
  { count, logs }: JointPaths,
): void {
  const { foreign, domestic } = crossOf(triangle);
  const [bought, sold] = [foreign, domestic].map((name) => logs[loadingsOf(triangle.currencies, name).indexOf(1)]);
  for (let p = 0; p < count; p++) {
    const asset = Math.exp(bought[p]);
    const cash = Math.exp(sold[p]);
    for (let k = 0; k < strikes.length; k++)
      sums[k] += Math.max(0, (strikes[k] < 1 ? -1 : 1) * (asset - strikes[k] * cash));
  }
}

function withCrossVols(dynamics: JointDynamics, quoted: Expiry[], vols: number[]): JointDynamics {
  const expiries = quoted.map((expiry, n) => ({ ...expiry, atmVol: vols[n] }));
  const cross = { ...dynamics.sides[2], atmVariance: (clock: number) => atmVariance({ expiries }, clock) };
  return { ...dynamics, sides: dynamics.sides.with(2, cross) };
}

function* fitCrossVols(triangle: Triangle, expiries: Expiry[]): Task<{ value: number[] }> {
  const dynamics = yield* unfittedDynamics(triangle, 'lv', last(expiries).time);
  const { times } = dynamics;
  const ends = expiries.map(({ time }) => minimumBy(range(times.length), (n) => Math.abs(times[n] - time)));
  const centres = expiries.map(centreOf);
  let vols = expiries.map(({ atmVol }) => atmVol);
  for (const count of PATHS_BY_ROUND) {
    const settings = { ...resolveSettings().mc, paths: count };
    const sums = expiries.map(() => [0]);
    yield* simulatePaths(jointPathModel(withCrossVols(dynamics, expiries, vols)), samplingOf(settings), {
      afterStep(paths, { index }) {
        const n = ends.indexOf(index + 1);
        if (n >= 0) addCrossPayoffs(sums[n], [Math.exp(centres[n].logStrike)], triangle, paths);
      },
    });
    vols = vols.map((vol, n) => {
      const { time, atmVol } = expiries[n];
      const deviation = impliedDeviation(centres[n].logStrike, sums[n][0] / (BATCHES * batchSize(settings)));
      const miss = deviation ? deviation / Math.sqrt(time) - centres[n].vol : 0;
      return clamp(vol - miss, atmVol / MOST_RATIO, atmVol * MOST_RATIO);
    });
  }
  return { value: vols };
}

/** Without a smile on either direct pair, the three vols' own correlation is exact. */
export const needsFit = (dynamics: JointDynamics): boolean => !dynamics.isLocal && hasSmiles(dynamics);

/** A model as far as the calendar time `time`. */
export function* jointDynamics(triangle: Triangle, model: JointModel, time: number): Task<JointDynamics> {
  const dynamics = yield* unfittedDynamics(triangle, model, time);
  if (!needsFit(dynamics)) return dynamics;
  const { market, cache, settings } = crossOf(triangle).context;
  const expiries = market.expiries.slice(0, 1 + indexAtOrPast(market.expiries, market.timeline.clockAt(time)));
  const inputs = [triangle.pairs.map(({ context }) => context.marketKey), expiries.length, settings];
  const { value: vols } = yield* cache.stage('factor', inputs, () => quietly(fitCrossVols(triangle, expiries)));
  return withCrossVols(dynamics, expiries, vols);
}
