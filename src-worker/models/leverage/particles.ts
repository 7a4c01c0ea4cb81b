// Leverage by the particle method (Guyon and Henry-Labordère, 2012): the conditional means come from the paths
// themselves, each weighted by its discount factor, which puts them under the forward measure.
import { abruptTimes, makeSlice, reachOf, type Slice, sliceValue } from '../../engines/dynamics.ts';
import { Draws, sobolDraws } from '../../engines/monte-carlo/draws.ts';
import { localTable, TABLE_DOUBLES, tableLayout } from '../../engines/monte-carlo/steps/local-table.ts';
import { PathBlock, type StepPlan } from '../../engines/monte-carlo/path-block.ts';
import { periodAt } from '../../engines/periods.ts';
import type { Warning } from '../../format/errors.ts';
import { Arena } from '../../kernels/arena.ts';
import { segmentEnds } from '../../market/market.ts';
import { last, tabulate } from '../../numerics/arrays.ts';
import { pacedTimes, quadraticPace } from '../../numerics/grids.ts';
import { locate } from '../../numerics/interpolation.ts';
import type { Task } from '../../numerics/task.ts';
import type { Context } from '../context.ts';
import { LeverageRow, type RowSums } from './leverage-row.ts';
import { type BoundedRange, boundWarning, leverageFrame, type Unlevered, widenRange } from './leverage.ts';

const BINS = 41;
/** The steps to a first expiry, as a share of the settings' time steps, and the most that there may be. */
const STEP_SHARE = 0.625;
const MOST_STEPS = 120;
/** All the draws are held at once, for the sake of the bridge; this many doubles bounds the particles. */
const MOST_DRAWS = 14e6;
/** A bin with fewer particles than this leans on its inner neighbour. */
const THIN_BIN = 12;

/** Nodes that are dense at the forward, out to where the particles end. */
function binNodes({ marginal }: Unlevered, time: number): Float64Array {
  const { low, high } = reachOf(marginal, time, 3.8);
  const half = (BINS - 1) / 2;
  return tabulate(BINS, (i) => ((i < half ? -low : high) * Math.sinh((2 * (i - half)) / half)) / Math.sinh(2));
}

/** Shares each particle between its two nearest nodes, linearly in spot. */
function deposit(block: PathBlock, { from, to, rates }: StepPlan, nodes: Float64Array, sums: RowSums): void {
  const { count, x, variance, logDeflator, domestic, foreign } = block;
  const levels = nodes.map(Math.exp);
  const add = (field: Float64Array, i: number, upper: number, amount: number): void => {
    field[i] += (1 - upper) * amount;
    field[i + 1] += upper * amount;
  };
  for (let p = 0; p < count; p++) {
    const i = locate(nodes, x[p]);
    const upper = Math.min(1, Math.max(0, (Math.exp(x[p]) - levels[i]) / (levels[i + 1] - levels[i])));
    const mass = (rates ? Math.exp(logDeflator[p]) : 1) / (2 * count);
    add(sums.mass, i, upper, mass);
    add(sums.variance, i, upper, (mass * variance[p]) / (to - from));
    if (!rates || !sums.rates) continue;
    const home = rates.domestic.convexity + domestic[p];
    add(sums.rates.discount, i, upper, mass * home);
    add(sums.rates.growth, i, upper, mass * (home - rates.foreign.convexity - foreign[p]));
  }
}

export function* calibrateByParticles(
  { market, settings }: Context,
  model: Unlevered,
  horizon: number,
): Task<{ value: Slice[]; warnings: Warning[] }> {
  const ends = segmentEnds(market, horizon);
  const steps = Math.min(MOST_STEPS, STEP_SHARE * settings.pde.timeSteps);
  const times = [
    0,
    ...ends.flatMap((end, n) => pacedTimes(ends[n - 1] ?? 0, end, abruptTimes(model), quadraticPace(end, steps))),
  ];
  const needs = PathBlock.needsOf(model);
  const { drivers } = needs;
  const count = 2 ** Math.max(11, Math.min(15, Math.floor(Math.log2(MOST_DRAWS / (drivers * times.length)))));
  const arena = Arena.borrow(
    Draws.doublesFor(times, drivers, count) + PathBlock.doublesFor(count) + Arena.roomFor(TABLE_DOUBLES),
  );
  try {
    const block = new PathBlock(arena, model, count);
    const draws = new Draws(arena, times, needs, count, sobolDraws(settings.mc.seed));
    const table = arena.doubles(TABLE_DOUBLES);
    const moving = [block.x, block.domestic, block.foreign, block.logDeflator];
    const saved = moving.map((array) => array.slice());
    // A batch that no price uses, so that prices are not taken on the paths that they were fitted to.
    draws.generate(-1, 0, count);
    block.start(count, draws);
    const slices: Slice[] = [];
    const warnings: Warning[] = [];
    let previous = new LeverageRow(new Float64Array());
    let bounded: BoundedRange | undefined;
    for (let n = 1; n < times.length; n++) {
      const to = times[n];
      const plan = block.plan(times[n - 1], to);
      const normals = (driver: number): Float64Array => draws.at(driver, n);
      const row = previous.resampled(binNodes(model, to));
      // The means are smooth, and are read between the bins; the local vol keeps all its own detail.
      const localVol = periodAt(model.marginal, to);
      const leverage = (): Slice => makeSlice(to, localVol.x, row.resampled(localVol.x).leverage(localVol.values));
      const layout = tableLayout(model.marginal, plan.from, to);
      const move = (slice: Slice): void => block.moveSpot(plan, localTable(slice, 1, layout, table), normals);
      const [mass, variance, growth, discount] = Array.from({ length: 4 }, () => new Float64Array(BINS));
      const sums = { mass, weight: mass, variance, rates: model.rates && { growth, discount } };
      // A trial move on the last step's means gives the step's end, so that the new means are centred in time.
      block.moveFactor(plan, normals, draws.random);
      deposit(block, plan, row.nodes, sums);
      moving.forEach((array, k) => saved[k].set(array));
      move(leverage());
      deposit(block, plan, row.nodes, sums);
      moving.forEach((array, k) => array.set(saved[k]));
      row.update(sums, THIN_BIN / count);
      slices.push(leverage());
      move(last(slices));
      block.payDividend(plan);
      previous = row;
      bounded = widenRange(
        bounded,
        row.boundedRange(
          row.nodes.map((x) => sliceValue(localVol, x)),
          mass,
          5e-3,
        ),
      );
      if (!ends.includes(to)) yield;
      else {
        if (bounded) warnings.push(boundWarning(market, model, to, bounded));
        bounded = undefined;
        yield {
          stage: 'leverage',
          fraction: n / (times.length - 1),
          frame: leverageFrame(market, model, last(slices)),
        };
      }
    }
    return { value: slices, warnings };
  } finally {
    arena.release();
  }
}
