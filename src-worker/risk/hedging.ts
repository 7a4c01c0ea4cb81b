// A delta-hedging back-test. The hedger sells the trade at its model's price and holds that model's delta, read from one
// backward solve with the model left as it was calibrated today and any random vol at its mean.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { solveBackward, type Snapshot } from '../engines/pde/backward.ts';
import type { Claim } from '../engines/pde/claim-grid.ts';
import { resolutionOf, withinReach } from '../engines/pde/price.ts';
import { InputError } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { hasGrid } from '../models/model.ts';
import { dynamicsFor, MODELS, type ModelId } from '../models/registry.ts';
import { last, mean, rootMeanSquare } from '../numerics/arrays.ts';
import { linear, linearFlat, locate } from '../numerics/interpolation.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import type { Trade } from '../products/registry.ts';
import { difference, payoffAt } from '../products/terms/payoff.ts';
import { isAmerican, isFixing } from '../products/terms/terms.ts';
import type { SpotSource } from './hedging-history.ts';
import { historicPaths, simulatedPaths } from './hedging-paths.ts';

export interface HedgeRequest {
  trade: Trade;
  /** Whose deltas are held. */
  hedgers: ModelId[];
  /** The model that spot really follows, unless there is a `history`; by default the last of `hedgers`. */
  world?: ModelId;
  /** Hedges over the trade's life, along simulated paths. */
  hedges: number;
  /** In place of simulated paths. */
  history?: SpotSource;
}

export interface HedgeReport {
  paths: number;
  hedges: number;
  /** Profit and loss in today's money, for the trade's notional: at expiry on each path, and through time on the first. */
  results: {
    name: ModelId | 'unhedged';
    mean: number;
    deviation: number;
    fifthPercentile: number;
    profits: number[];
    first: number[];
  }[];
  times: number[];
  /** What was used of a history. */
  notes: string[];
}

/** The value and its slope in spot, at any time and spot. */
type ValueSurface = (time: number, spot: number) => [value: number, delta: number];

function* valueSurface(
  context: Context,
  model: ModelId,
  given: Contract,
  claimOf: (contract: Contract) => Claim,
): Task<ValueSurface> {
  const calibration = yield* calibrateWhole(context, model, given.maturity.clock);
  const { dynamics, contract } = dynamicsFor(context, model, calibration, given);
  const snapshots: Snapshot[] = [];
  const { pde } = context.settings;
  yield* solveBackward(
    dynamics,
    withinReach(dynamics, claimOf(contract), pde.width),
    resolutionOf(pde, 2),
    (snapshot) => snapshots.unshift(snapshot),
  );
  const times = snapshots.map(({ time }) => time);
  const read = ({ spots, values }: Snapshot, spot: number): number[] => {
    const i = locate(spots, spot);
    return [linearFlat(spots, values, spot), (values[i + 1] - values[i]) / (spots[i + 1] - spots[i])];
  };
  return (time, spot) => {
    const n = locate(times, time);
    const ends = snapshots.slice(n, n + 2).map((snapshot) => read(snapshot, spot));
    return [0, 1].map((k) =>
      linear(
        times.slice(n, n + 2),
        ends.map((end) => end[k]),
        Math.min(time, last(times)),
      ),
    ) as [number, number];
  };
}

export function* backTest(
  context: Context,
  { trade, hedgers, world = last(hedgers), hedges, history }: HedgeRequest,
): Task<HedgeReport> {
  const contract = buildContract(trade, context.market, ['trade']);
  const { terms, carry, maturity } = contract;
  if (terms.kind === 'path' || isAmerican(terms) || maturity.clock <= 0)
    throw new InputError('The back-test takes a live European, digital, touch or barrier.');
  if (terms.kind === 'barrier' && terms.barriers.some(isFixing))
    throw new InputError('The back-test takes no barrier on fixings, since they fall between its hedges.');
  if (hedgers.some((model) => !hasGrid(MODELS[model])))
    throw new InputError('The back-test hedges only with models that have a grid.');
  const expiry = maturity.clock;
  const barriers = terms.kind === 'barrier' ? terms.barriers : [];
  const {
    clocks,
    paths,
    touches,
    notes = [],
  } = history
    ? historicPaths(history, contract, barriers)
    : yield* simulatedPaths(context, { world, contract, barriers, hedges });
  const forwards = clocks.map((clock) => carry.forward(clock));
  const discounts = clocks.map((clock) => carry.discount(clock));
  const [always, ifClear] = terms.kind === 'barrier' ? [terms.ifTouched, terms.ifClear] : [terms.payoff, terms.payoff];
  const notional = trade.notional ?? 1;

  /** The seller's profit through time on one path, marked at the model's value. */
  const follow = (path: number, plain: ValueSurface, knockOut: ValueSurface | undefined, hedged: boolean): number[] => {
    const spots = paths[path];
    let cash = 0;
    let alive = true;
    let holding = 0;
    return clocks.map((clock, n) => {
      const spot = spots[n];
      // The hedge is held through forwards, so its gain in today's money is linear in S/F.
      if (n > 0) cash += holding * (spot / forwards[n] - spots[n - 1] / forwards[n - 1]);
      if (terms.kind === 'barrier' && n === touches[path]) {
        alive = false;
        cash -= discounts[n] * payoffAt(terms.atHit, spot);
      }
      const parts = [plain, ...(alive && knockOut ? [knockOut] : [])].map((surface) => surface(clock, spot));
      const [value, delta] = [0, 1].map((k) => parts.reduce((total, part) => total + part[k], 0));
      if (n === 0) cash += value;
      holding = hedged ? delta * forwards[n] : 0;
      return (
        notional * (cash - (n < clocks.length - 1 ? value : discounts[n] * payoffAt(alive ? ifClear : always, spot)))
      );
    });
  };

  const results: HedgeReport['results'] = [];
  for (const [m, model] of hedgers.entries()) {
    const plain = yield* valueSurface(context, model, contract, (specialised) => ({
      expiry,
      carry: specialised.carry,
      payoff: always,
    }));
    const knockOut =
      terms.kind === 'barrier'
        ? yield* valueSurface(context, model, contract, (specialised) => ({
            expiry,
            carry: specialised.carry,
            ...terms,
            payoff: difference(terms.ifClear, terms.ifTouched),
          }))
        : undefined;
    for (const hedged of m === 0 ? [false, true] : [true]) {
      const profits: number[] = [];
      for (const path of paths.keys()) {
        profits.push(last(follow(path, plain, knockOut, hedged)));
        yield { stage: 'hedging', fraction: (results.length + profits.length / paths.length) / (hedgers.length + 1) };
      }
      const average = mean(profits);
      results.push({
        name: hedged ? model : 'unhedged',
        mean: average,
        deviation: rootMeanSquare(profits.map((profit) => profit - average)),
        fifthPercentile: profits.toSorted((a, b) => a - b)[Math.floor(0.05 * profits.length)],
        profits,
        first: follow(0, plain, knockOut, hedged),
      });
    }
  }
  return {
    paths: paths.length,
    hedges: clocks.length - 1,
    results,
    times: clocks.map((clock) => context.market.timeline.timeAt(clock)),
    notes,
  };
}
