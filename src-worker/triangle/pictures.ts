// What the page draws of a triangle at one of the cross's expiries.
import { sliceValue } from '../engines/dynamics.ts';
import { simulatePaths } from '../engines/monte-carlo/paths.ts';
import { batchSize, samplingOf } from '../engines/monte-carlo/runs.ts';
import { periodAt } from '../engines/periods.ts';
import { atmDeviation, atmVariance, type Expiry } from '../market/market.ts';
import { last, linspace, range, thin } from '../numerics/arrays.ts';
import { blackVega, impliedDeviation } from '../numerics/black.ts';
import { BATCHES, combineBatches, sampledUncertainty } from '../numerics/random/batches.ts';
import type { Task } from '../numerics/task.ts';
import type { JointModel } from '../workspace/triangle.ts';
import { CapCount, type Caps } from './caps.ts';
import { impliedCorrelation, quotedSign, unfittedDynamics } from './dynamics.ts';
import { jointPathModel, type JointPaths } from './paths.ts';
import { addCrossPayoffs, jointDynamics } from './term-correlation.ts';
import { crossOf, levelOf, logForwards, type Triangle } from './triangle.ts';

/** A function of the two direct pairs' spots, as they are quoted. */
export interface SpotGrid {
  spots: number[][];
  /** By the second direct pair's spot, then the first's. */
  values: number[][];
}

const NODES = 33;
const DRAWN_DEVIATIONS = 2.6;
const MOST_STRIKES = 21;
const CURVE_POINTS = 15;

export const crossExpiries = (triangle: Triangle): Expiry[] => crossOf(triangle).context.market.expiries;

const expiryAt = (triangle: Triangle, index: number): Expiry =>
  crossExpiries(triangle).at(index) ?? last(crossExpiries(triangle));

/** Each direct pair's y at the nodes, in the order of rising spot, and those spots. */
function assetNodes(triangle: Triangle, expiry: Expiry): { logs: number[]; spots: number[] }[] {
  return logForwards(triangle, expiry.settlement).map((logForward, asset) => {
    const { context, loadings } = triangle.pairs[triangle.roles[asset]];
    const { market } = context;
    const reach =
      loadings[asset] * DRAWN_DEVIATIONS * Math.sqrt(atmVariance(market, market.timeline.clockAt(expiry.time)));
    const logs = linspace(-reach, reach, NODES);
    return { logs, spots: logs.map((log) => Math.exp(loadings[asset] * (logForward + log))) };
  });
}

/** The local correlation over the last step to an expiry, before any cap. */
export function* correlationMap(triangle: Triangle, { expiry: index }: { expiry: number }): Task<SpotGrid> {
  const expiry = expiryAt(triangle, index);
  const { sides, times } = yield* unfittedDynamics(triangle, 'lc', expiry.time);
  const deviations = sides.map(({ timeline, local }) => {
    const [from, to] = times.slice(-2).map((time) => timeline.clockAt(time));
    const slice = periodAt(local, (from + to) / 2);
    return (log: number) => sliceValue(slice, log) * Math.sqrt(to - from);
  });
  const [across, along] = assetNodes(triangle, expiry);
  const at = (first: number, second: number): number =>
    quotedSign(triangle) *
    impliedCorrelation([first, second, first - second].map((log, side) => deviations[side](log)));
  return {
    spots: [across.spots, along.spots],
    values: along.logs.map((second) => across.logs.map((first) => at(first, second))),
  };
}

/** Shares each path between the four nodes around it. */
function addToGrid(masses: number[][], nodes: { logs: number[] }[], { count, logs }: JointPaths): void {
  const placeOn = (asset: number, p: number): number =>
    (logs[asset][p] - nodes[asset].logs[0]) / (nodes[asset].logs[1] - nodes[asset].logs[0]);
  for (let p = 0; p < count; p++) {
    const across = placeOn(0, p);
    const along = placeOn(1, p);
    for (let row = Math.max(0, Math.floor(along)); row < Math.min(NODES, along + 1); row++)
      for (let column = Math.max(0, Math.floor(across)); column < Math.min(NODES, across + 1); column++)
        masses[row][column] += (1 - Math.abs(along - row)) * (1 - Math.abs(across - column));
  }
}

export interface JointLaw {
  expiry: string;
  /** Of the two direct pairs' logs, under the pivot's measure. */
  density: SpotGrid;
  /** The cross at its quotes. A vol is null where the model's price has none. */
  smile: { label: string; strike: number; marketVol: number; modelVol: number | null; uncertainty: number }[];
  /** The same at even strikes, to be drawn. */
  curve: { strike: number; modelVol: number | null }[];
  caps: Caps;
}

export function* jointLaw(triangle: Triangle, request: { model: JointModel; expiry: number }): Task<JointLaw> {
  const expiry = expiryAt(triangle, request.expiry);
  const dynamics = yield* jointDynamics(triangle, request.model, expiry.time);
  const settings = triangle.pairs[0].context.settings.mc;
  const size = batchSize(settings);
  const nodes = assetNodes(triangle, expiry);
  const points = thin(
    expiry.points.filter(({ logStrike }) => Math.abs(logStrike) < 4 * atmDeviation(expiry)),
    MOST_STRIKES,
  );
  const reach = Math.max(1.3 * atmDeviation(expiry), ...points.map(({ logStrike }) => Math.abs(logStrike)));
  const logStrikes = [...points.map(({ logStrike }) => logStrike), ...linspace(-reach, reach, CURVE_POINTS)];
  const strikes = logStrikes.map(Math.exp);
  const masses = range(NODES).map(() => range(NODES).fill(0));
  const sums = range(BATCHES).map(() => strikes.map(() => 0));
  const caps = new CapCount(dynamics);
  yield* simulatePaths(jointPathModel(dynamics), samplingOf(settings), {
    afterNoise: (paths, step) => caps.add(paths, step),
    end(paths, { batch }) {
      addToGrid(masses, nodes, paths);
      addCrossPayoffs(sums[batch], strikes, triangle, paths);
    },
  });
  const cell = Math.abs((nodes[0].logs[1] - nodes[0].logs[0]) * (nodes[1].logs[1] - nodes[1].logs[0]));
  const root = Math.sqrt(expiry.time);
  const forward = levelOf(crossOf(triangle).loadings, logForwards(triangle, expiry.settlement));
  const read = logStrikes.map((logStrike, k) => {
    const { value, standardError } = combineBatches(sums.map((batch) => batch[k] / size));
    const deviation = impliedDeviation(logStrike, value);
    return { strike: forward * strikes[k], modelVol: deviation ? deviation / root : null, standardError };
  });
  const smile = points.map(({ label, logStrike, vol }, k) => {
    const { strike, modelVol, standardError } = read[k];
    const uncertainty = sampledUncertainty(standardError, 0) / (blackVega(logStrike, vol * root) * root);
    return { label, strike, marketVol: vol, modelVol, uncertainty };
  });
  const values = masses.map((row) => row.map((mass) => mass / (BATCHES * size * cell)));
  return {
    expiry: expiry.label,
    density: { spots: nodes.map(({ spots }) => spots), values },
    smile,
    curve: read.slice(points.length),
    caps: caps.summary(triangle),
  };
}
