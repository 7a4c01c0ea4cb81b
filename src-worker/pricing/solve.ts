// The level that gives a trade a price.
import { buildContract, buildLegs } from '../contracts/build.ts';
import { figure, InputError, type Warning } from '../format/errors.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { largest, last, smallest } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { TARF_LEVEL_KEYS } from '../products/fixings/tarf-rule.ts';
import { legsOf, productOf, tradeSchema, type Trade } from '../products/registry.ts';
import { pathOf, valueAt, withValueAt } from '../workspace/parse.ts';
import { preparePricing, valueContract } from './engine-choice.ts';
import { priceTrade } from './price.ts';
import { withPaths } from './shared-paths.ts';
import { calibrationAt, refinementFor, sizeOf, type Refinement } from './uncertainty.ts';

export interface SolveRequest {
  trade: Trade;
  model: ModelId;
  /** Each leads into the trade, as "legs.1.strike" does. All are set to the one value. */
  paths: string[];
  /** The price wanted: in `premium`, or else as a present value for the trade's notional. */
  target: number;
  /** A present value times `scale`, and over the strike if it `isOfStrike`, is the price in `unit`. */
  premium?: { unit: string; scale: number; isOfStrike?: boolean };
  /** What a refusal calls the level, in place of its paths. */
  name?: string;
}

export interface Solved {
  value: number;
  pv: number;
  uncertainty: number;
  /** The trade with that value in it. */
  trade: Trade;
  warnings: Warning[];
}

interface Trial {
  value: number;
  /** The price less the target. */
  miss: number;
}

const LEVEL_KEYS = ['strike', 'lower', 'upper', 'knockOut', 'referenceSpot', ...TARF_LEVEL_KEYS];
/** Twelve steps outward reach about twelve deviations. */
const MOST_STEPS = { outward: 12, inAll: 22 };
const MOST_TRIALS = 40;

/** Where the search starts, and the value so many steps to either side: steps of spot's deviation for a level of it. */
function scaleOf({ market }: Context, trade: Trade, path: string): (steps: number) => number {
  const keys = pathOf(path);
  const leg = legsOf(trade).at(keys[0] === 'legs' ? Number(keys[1]) : 0);
  const given = valueAt(trade, keys);
  const key = String(last(keys));
  const isNumeric = typeof given === 'number' && !['expiry', 'delivery', 'from', 'to', 'start'].includes(key);
  if (!leg || !(isNumeric || (key === 'strike' && typeof given === 'string')))
    throw new InputError(
      `Trade ${JSON.stringify(trade.id)} has no level or amount at ${JSON.stringify(path)} to solve for. Give it a value to start from.`,
    );
  const { strike = NaN, maturity } = buildContract(leg, market, ['trade']);
  if (maturity.clock <= 0)
    throw new InputError(
      `Trade ${JSON.stringify(trade.id)} has no time left to run, so there is nothing to solve for.`,
    );
  const start = isNumeric ? given : strike;
  const deviation = Math.sqrt(atmVariance(market, maturity.clock));
  if (LEVEL_KEYS.includes(key) && !productOf(leg).strikeIsVol)
    return (steps) => start * Math.exp((steps * deviation) / 8);
  return (steps) => start + (steps * Math.max(Math.abs(start), 0.01)) / 8;
}

/** Nothing, where the trade could not stand: a barrier across spot, say, or a level outside its range. */
type Evaluate = (value: number) => Task<Trial | undefined>;

const brackets = (a: Trial, b: Trial): boolean => a.miss * b.miss < 0;

/** Walks outward on both sides by turns, so that the nearest answer is found. At a wall it halves its way up to it. */
function* findBracket(
  evaluate: Evaluate,
  valueAfter: (steps: number) => number,
  tried: Trial[],
): Task<[Trial, Trial] | undefined> {
  const sides = [1, -1].map((sign) => ({ sign, good: 0, wall: Infinity, trial: tried[0] }));
  for (let round = 0; round < MOST_STEPS.inAll; round++) {
    for (const side of sides.filter(({ wall }) => wall < Infinity || round < MOST_STEPS.outward)) {
      const steps = side.wall < Infinity ? (side.good + side.wall) / 2 : 1.35 * side.good + 1;
      const trial = yield* evaluate(valueAfter(side.sign * steps));
      if (!trial) {
        side.wall = steps;
        continue;
      }
      tried.push(trial);
      if (brackets(side.trial, trial)) return [side.trial, trial];
      side.good = steps;
      side.trial = trial;
    }
  }
  return undefined;
}

/** The Illinois rule, until the price is within `tolerance` or the bracket has closed. */
function* closeIn(evaluate: Evaluate, [first, second]: Trial[], tolerance: number): Task<Trial> {
  let kept = { ...first };
  let latest = second;
  for (let n = 0; n < MOST_TRIALS && Math.abs(latest.miss) > tolerance; n++) {
    if (Math.abs(latest.value - kept.value) < 1e-10 * Math.abs(latest.value)) break;
    const trial = yield* evaluate((kept.value * latest.miss - latest.value * kept.miss) / (latest.miss - kept.miss));
    if (!trial) break;
    kept = brackets(latest, trial) ? { ...latest } : { ...kept, miss: kept.miss / 2 };
    latest = trial;
  }
  return latest;
}

/** What turns a present value of this trade into the unit of the target. A structure has no one strike, so takes spot. */
function premiumScale({ market }: Context, trade: Trade, premium: SolveRequest['premium']): number {
  if (!premium?.isOfStrike) return premium?.scale ?? 1;
  const strike = trade.type === 'structure' ? undefined : buildContract(trade, market, ['trade']).strike;
  return premium.scale / (strike ?? market.curves.spot);
}

export function* solveFor(context: Context, request: SolveRequest): Task<Solved> {
  const { trade, model, paths, target, premium, name = paths.join(' and ') } = request;
  const [valueAfter] = paths.map((path) => scaleOf(context, trade, path));
  const withValue = (value: number): Trade =>
    paths.reduce((each, path) => withValueAt(each, pathOf(path), value), trade);
  const scaleAt = (value: number): number => premiumScale(context, withValue(value), premium);
  // Each leg keeps one grid throughout, so that the price moves smoothly with the level.
  const refinements: Refinement[] = [];
  let size = 0;
  for (const leg of legsOf(trade)) {
    const pricing = yield* preparePricing(context, model, leg);
    refinements.push(yield* refinementFor(pricing));
    size += sizeOf(pricing) * Math.abs(leg.notional ?? 1);
  }
  const touchedLegs = (candidate: Trade): string =>
    String(
      buildLegs(candidate, context.market, ['trade']).map(({ contract }) =>
        contract.warnings.some(({ code }) => code === 'touched'),
      ),
    );
  const touchedAtStart = touchedLegs(trade);
  const missAt = function* (value: number): Task<Trial> {
    let pv = 0;
    for (const [n, leg] of legsOf(withValue(value)).entries()) {
      const pricing = yield* preparePricing(withPaths(context, refinements[n].paths), model, leg);
      const calibration = yield* calibrationAt(pricing, refinements[n].calibration);
      pv +=
        (leg.notional ?? 1) * (yield* quietly(valueContract({ ...pricing, calibration }, refinements[n].engine))).value;
    }
    yield { stage: 'solve', fraction: 0.5 };
    return { value, miss: scaleAt(value) * pv - target };
  };
  const evaluate: Evaluate = function* (value) {
    try {
      const candidate = withValue(value);
      const canStand =
        tradeSchema.safeParse(candidate).success &&
        (touchedAtStart.includes('true') || touchedLegs(candidate) === touchedAtStart);
      return canStand ? yield* missAt(value) : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const tolerance = 1e-8 * size * scaleAt(valueAfter(0));
  const tried = [yield* missAt(valueAfter(0))];
  const isMet = Math.abs(tried[0].miss) <= tolerance;
  const bracket = isMet ? [tried[0], tried[0]] : yield* findBracket(evaluate, valueAfter, tried);
  const unit = premium ? `${premium.unit.startsWith('%') ? '' : ' '}${premium.unit}` : '';
  const wanted = `No value of ${name} gives trade ${JSON.stringify(trade.id)} a price of ${figure(target, 7)}${unit} under ${MODELS[model].name}`;
  if (!bracket) {
    const span = (values: number[]): string => `${figure(smallest(values))} to ${figure(largest(values))}`;
    throw new InputError(
      `${wanted}: from ${span(tried.map(({ value }) => value))} its price runs from ${span(tried.map(({ miss }) => miss + target))}${unit}.`,
    );
  }
  const found = yield* closeIn(evaluate, bracket, tolerance);
  const value = Number(found.value.toPrecision(10));
  const { pv = NaN, uncertainty = 0, warnings } = yield* priceTrade(context, model, withValue(value));
  if (!(Math.abs(pv - target / scaleAt(value)) <= Math.max(2 * uncertainty, 1e-5 * size)))
    throw new InputError(`${wanted}: its price jumps past that at ${figure(value)}.`);
  return { value, pv, uncertainty, trade: withValue(value), warnings };
}
