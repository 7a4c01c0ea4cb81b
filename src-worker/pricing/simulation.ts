// Monte Carlo for the page: batches to spread over the pool, and sample paths.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { batchSize, simulateBatches } from '../engines/monte-carlo/simulate.ts';
import type { Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { dynamicsFor, type ModelId } from '../models/registry.ts';
import { sum } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import type { Trade } from '../products/registry.ts';
import type { MonteCarloSettings } from '../workspace/settings.ts';
import { calibrateWhole } from './calibration.ts';
import { preparePricing } from './engine-choice.ts';
import { toleranceWarnings } from './price.ts';
import { withPaths } from './shared-paths.ts';
import { planPaths } from './uncertainty.ts';

/** Runs batches of a contract under a model. */
export function* simulate(
  context: Context,
  model: ModelId,
  given: Contract,
  settings: MonteCarloSettings,
  { batches, refinement }: { batches?: number[]; refinement?: number } = {},
): Task<Float64Array[]> {
  const calibration = yield* calibrateWhole(context, model, given.maturity.clock);
  const { dynamics, contract } = dynamicsFor(context, model, calibration, given);
  return yield* simulateBatches({ dynamics, contract, settings, refinement }, batches);
}

export interface Batches {
  /** Each batch's own estimate of the trade's present value. */
  values: number[];
  pathsEach: number;
  /** For a trade with fixings: the present value paid from each, averaged over these batches. */
  flows: { label: string; time: number; value: number }[];
}

/** The steps and the paths that a trade's batches are to take, and a bound on their bias for its notional. */
export function* planBatches(
  context: Context,
  { trade, model }: { trade: Trade; model: ModelId },
): Task<{ refinement: number; paths?: number; bias: number; warnings: Warning[] }> {
  const pricing = yield* preparePricing(context, model, trade, 'mc');
  const { bias, refinement, uncertainty } = yield* planPaths(pricing);
  return {
    refinement: refinement.engine,
    paths: refinement.paths,
    bias: Math.abs(trade.notional ?? 1) * bias,
    warnings: toleranceWarnings(pricing, trade, uncertainty, refinement.paths),
  };
}

interface BatchOrder {
  trade: Trade;
  model: ModelId;
  batches: number[];
  refinement: number;
  /** Of all the batches together; by default, as the settings say. */
  paths?: number;
}

export function* runBatches(context: Context, { trade, model, batches, refinement, paths }: BatchOrder): Task<Batches> {
  const contract = buildContract(trade, context.market, ['trade']);
  const settings = withPaths(context, paths).settings.mc;
  const means = yield* simulate(context, model, contract, settings, { batches, refinement });
  const notional = trade.notional ?? 1;
  const fixings = contract.terms.kind === 'path' ? contract.terms.fixings : [];
  return {
    values: means.map((outputs) => notional * (sum(outputs) + contract.settled)),
    pathsEach: batchSize(settings),
    flows: fixings.map(({ label, clock }, k) => ({
      label,
      time: context.market.timeline.timeAt(clock),
      value: (notional * sum(means.map((outputs) => outputs[k]))) / means.length,
    })),
  };
}

/** Shows `visit` spot along `count` paths (a multiple of four), at the given model times. Its array is then reused. */
export function* visitPaths(
  context: Context,
  { model, contract, clocks, count }: { model: ModelId; contract: Contract; clocks: number[]; count: number },
  visit: (spots: Float64Array) => void,
): Task<void> {
  const terms = { kind: 'path', fixings: clocks.map((clock) => ({ clock, label: '' })), cashflows: visit } as const;
  yield* simulate(
    context,
    model,
    { ...contract, terms },
    { ...context.settings.mc, paths: 16 * count, generator: 'mersenne', antithetic: false, forwardMatching: false },
    { batches: [0] },
  );
}

/** Those paths, kept. */
export function* spotPaths(
  context: Context,
  model: ModelId,
  contract: Contract,
  clocks: number[],
  count: number,
): Task<Float64Array[]> {
  const paths: Float64Array[] = [];
  yield* visitPaths(context, { model, contract, clocks, count }, (spots) => paths.push(spots.slice()));
  return paths;
}
