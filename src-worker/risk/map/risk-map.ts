// A trade's value, delta and gamma over spot and the days to its expiry. Today's calibration is held: the local function
// stays where it is in spot and time, and the factor and the rates stand at their starting states.
import type { Contract } from '../../contracts/contract.ts';
import { partsOf } from '../../engines/pde/price.ts';
import { Unsupported } from '../../engines/valuation.ts';
import { InputError, type Warning } from '../../format/errors.ts';
import { atmVariance, type Market } from '../../market/market.ts';
import type { Context } from '../../models/context.ts';
import { hasGrid } from '../../models/model.ts';
import { dynamicsFor, MODELS, type ModelId } from '../../models/registry.ts';
import { DAY, largest, last, minimumBy, range, smallest } from '../../numerics/arrays.ts';
import { quietly, type Task } from '../../numerics/task.ts';
import { preparePricing, type Pricing } from '../../pricing/engine-choice.ts';
import { tradeWarnings } from '../../pricing/price.ts';
import { legsOf, type Trade } from '../../products/registry.ts';
import { breaksOf } from '../../products/terms/payoff.ts';
import { distinctLevels, wholeLifeBarrier, type Barrier } from '../../products/terms/terms.ts';
import { claimRows, type Reading } from './claim-rows.ts';

export interface RiskMap {
  spots: number[];
  /** Calendar days to the expiry, ascending, so the last is today. For a structure, to its first expiry. */
  days: number[];
  /** A row for each of `days`, for the trade's notional and in that day's money, if no barrier was touched before it. */
  pv: number[][];
  delta: number[][];
  gamma: number[][];
  /** Each level, with the days to expiry between which it is watched. They are equal for a fixing. */
  barriers: { level: number; from: number; to: number }[];
  warnings: Warning[];
}

/** Enough cells for a smooth picture at a panel's size. */
const CELLS = { spot: 60, time: 40 };
/** The cells beyond a barrier at the edge, which show what a touch leaves. */
const CELLS_BEYOND = 3;
/** In deviations to the expiry: how far spot is drawn, and how far it is stretched to show a barrier. */
const REACH = { usual: 2, barrier: 3.5 };
/** A shorter life is cut into this many parts, in place of whole days. */
const LEAST_ROWS = 10;

const barriersOf = ({ terms }: Contract): Barrier[] => (terms.kind === 'barrier' ? terms.barriers : []);

/** The centres of even cells. A barrier at an edge falls between two, so no spot lies on it. */
function spotsFor(market: Market, contracts: Contract[], clock: number): number[] {
  const { spot } = market.curves;
  const deviation = Math.sqrt(atmVariance(market, clock));
  const isNear = (level: number): boolean => Math.abs(Math.log(level / spot)) < REACH.barrier * deviation;
  const levels = distinctLevels(contracts.flatMap(barriersOf)).filter(isNear);
  // Beyond a barrier that ends every leg, there is nothing more to see.
  const ends = contracts.map((contract) => {
    const leavesOption = contract.terms.kind === 'barrier' && breaksOf(contract.terms.ifTouched).length > 0;
    return leavesOption ? undefined : wholeLifeBarrier(barriersOf(contract), contract.maturity.clock);
  });
  const floor = smallest(ends.map((end) => end?.lower ?? 0));
  const ceiling = largest(ends.map((end) => end?.upper ?? Infinity));
  const low = Math.max(floor, smallest([spot * Math.exp(-REACH.usual * deviation), ...levels]));
  const high = Math.min(ceiling, largest([spot * Math.exp(REACH.usual * deviation), ...levels]));
  const [below, above] = [low, high].map((edge) => (levels.includes(edge) ? CELLS_BEYOND : 0));
  const width = (high - low) / CELLS.spot;
  return range(below + CELLS.spot + above)
    .map((cell) => low + (cell - below + 0.5) * width)
    .filter((level) => level > 0);
}

/** Closer together near the expiry, where the risk changes as the root of the time left. */
function daysFor(life: number): number[] {
  if (life < LEAST_ROWS) return range(LEAST_ROWS).map((row) => (life * (row + 1)) / LEAST_ROWS);
  const whole = range(CELLS.time).map((row) => Math.round(life * (row / CELLS.time) ** 2));
  return [...new Set([1, ...whole.filter((days) => days > 1 && days < life - 0.5), life])];
}

function refuse({ id }: Trade, cause: string): never {
  throw new InputError(`Trade ${JSON.stringify(id)} has no map over spot and time: ${cause}.`);
}

/** Adds a leg's claims to `total`, in today's money. */
function* addSolved(
  total: Reading[][],
  size: number,
  pricing: Pricing,
  at: { clocks: number[]; spots: number[] },
): Task<void> {
  const { context, model, calibration } = pricing;
  const { dynamics, contract } = dynamicsFor(context, model, calibration, pricing.contract);
  // The grid must reach as far beyond the spots that are drawn as a price's does beyond today's.
  const settings = { ...context.settings.pde, width: context.settings.pde.width + REACH.usual };
  for (const claim of partsOf(dynamics, contract, settings.width)) {
    if (Array.isArray(claim.payoff) && !claim.payoff.length && !claim.atHit?.length) continue;
    const rows = yield* quietly(claimRows(dynamics, claim, settings, at));
    for (const [t, row] of rows.entries())
      for (const [s, reading] of row.entries()) for (const k of range(3)) total[t][s][k] += size * reading[k];
  }
}

export function* mapRisk(context: Context, { trade, model }: { trade: Trade; model: ModelId }): Task<RiskMap> {
  const { market } = context;
  const { timeline, curves } = market;
  if (!hasGrid(MODELS[model])) refuse(trade, `${MODELS[model].name} has no grid to read it from`);
  const legs = legsOf(trade);
  const pricings: Pricing[] = [];
  for (const leg of legs) pricings.push(yield* quietly(preparePricing(context, model, leg)));
  const contracts = pricings.map(({ contract }) => contract);
  if (contracts.some(({ terms }) => terms.kind === 'path'))
    refuse(trade, 'its value depends on the fixings on the way; a scenario with days can assume them');
  const live = contracts.filter(({ maturity }) => maturity.clock > 0);
  if (!live.length) refuse(trade, 'it has expired');
  const { maturity } = minimumBy(live, (contract) => contract.maturity.clock);
  const day = timeline.calendar ? 1 / timeline.daysPerYear : DAY;
  const daysLeft = (clock: number): number =>
    Math.max(0, Number(((maturity.time - timeline.timeAt(clock)) / day).toFixed(9)));
  const days = daysFor(daysLeft(0));
  const times = days.map((left) => Math.max(0, maturity.time - left * day));
  const spots = spotsFor(market, live, maturity.clock);
  const at = { spots, clocks: times.map((time) => timeline.clockAt(time)) };
  const total = days.map(() => spots.map((): Reading => [0, 0, 0]));
  try {
    for (const [n, pricing] of pricings.entries()) {
      const size = legs[n].notional ?? 1;
      if (live.includes(pricing.contract)) yield* addSolved(total, size, pricing, at);
      // What is owed already is soon paid, so only today has it.
      for (const reading of last(total)) reading[0] += size * pricing.contract.settled;
    }
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    refuse(trade, error.message);
  }
  const [pv, delta, gamma] = range(3).map((k) =>
    total.map((row, t) => row.map((reading) => reading[k] / curves.discount(times[t]))),
  );
  const barriers = live
    .flatMap(barriersOf)
    .filter(({ from }) => from <= maturity.clock)
    .flatMap((barrier) =>
      distinctLevels([barrier]).map((level) => ({ level, from: daysLeft(barrier.from), to: daysLeft(barrier.to) })),
    );
  const warnings = pricings.flatMap((pricing, n) => tradeWarnings(pricing, legs[n]));
  return { spots, days, pv, delta, gamma, barriers, warnings };
}
