// Mixing from traded exotics (Zhu, Tian, Lee, Luo, Owens and Lo, 2014, §2.2.1): one value for each of their expiries,
// found in turn. Each trial restarts the leverage from the stored masses of the expiry before.
import { buildContract } from '../../contracts/build.ts';
import type { Contract } from '../../contracts/contract.ts';
import type { Dynamics, Step } from '../../engines/dynamics.ts';
import { priceByPaths } from '../../engines/monte-carlo/simulate.ts';
import { priceByPde } from '../../engines/pde/price.ts';
import { figure, InputError, type Warning } from '../../format/errors.ts';
import type { When } from '../../format/when.ts';
import { groupBy, largest, linspace, minimumBy, smallest, sum } from '../../numerics/arrays.ts';
import { lagrangeStencil, readStencil } from '../../numerics/interpolation.ts';
import { quietly, type Task } from '../../numerics/task.ts';
import type { Exotic } from '../../products/registry.ts';
import type { Context } from '../context.ts';
import type { Family } from './family.ts';
import { calibrateLeverage, type Unlevered } from './leverage.ts';

interface Trial {
  mixing: number;
  /** For each quote, a unit of notional. */
  prices: number[];
}

export interface MixingSearch {
  label: string;
  until: When;
  mixing: number;
  /** In the order tried, with the weighted root mean square error of a unit of notional. */
  trials: { mixing: number; error: number }[];
  curve: { mixing: number; error: number }[];
  /** Each quote, a unit of notional, against the least and the most that this period's mixing can make of it. */
  quotes: { id: string; market: number; model: number; low: number; high: number }[];
}

interface Quote {
  exotic: Exotic;
  contract: Contract;
  index: number;
}

const MOST_TRIALS = 8;
const CLOSE_ENOUGH = 0.002;

/** Prices are smooth in mixing, so between trials they are read from the nearest four. */
function pricesAt(trials: Trial[], mixing: number): number[] {
  const sorted = trials.toSorted((a, b) => a.mixing - b.mixing);
  const stencil = lagrangeStencil(
    sorted.map((trial) => trial.mixing),
    mixing,
    4,
  );
  return trials[0].prices.map((_, q) =>
    readStencil(
      stencil,
      sorted.map(({ prices }) => prices[q]),
    ),
  );
}

/** The least error on [0, 1]: from both ends and the middle, each trial is the best guess inside the bracket around the best so far. */
function* search(
  quotes: Quote[],
  priceAt: (mixing: number) => Task<number[]>,
): Task<Pick<MixingSearch, 'mixing' | 'trials' | 'curve' | 'quotes'>> {
  const weights = quotes.map(({ exotic }) => exotic.weight ?? 1);
  const market = quotes.map(({ exotic }) => exotic.price / (exotic.notional ?? 1));
  const errorOf = (prices: number[]): number =>
    Math.sqrt(sum(prices.map((price, q) => weights[q] * (price - market[q]) ** 2)) / sum(weights));
  const trials: Trial[] = [];
  for (const mixing of [0, 0.5, 1]) trials.push({ mixing, prices: yield* priceAt(mixing) });
  const best = (): Trial => minimumBy(trials, ({ prices }) => errorOf(prices));
  while (trials.length < MOST_TRIALS) {
    const tried = trials.map(({ mixing }) => mixing);
    const centre = best().mixing;
    const bracket = linspace(
      largest([0, ...tried.filter((value) => value < centre)]),
      smallest([1, ...tried.filter((value) => value > centre)]),
      401,
    );
    const mixing = Number(minimumBy(bracket, (value) => errorOf(pricesAt(trials, value))).toFixed(4));
    if (tried.some((value) => Math.abs(value - mixing) < CLOSE_ENOUGH)) break;
    trials.push({ mixing, prices: yield* priceAt(mixing) });
  }
  const reach = (q: number): number[] => trials.map(({ prices }) => prices[q]);
  return {
    mixing: best().mixing,
    trials: trials.map(({ mixing, prices }) => ({ mixing, error: errorOf(prices) })),
    curve: linspace(0, 1, 51).map((mixing) => ({ mixing, error: errorOf(pricesAt(trials, mixing)) })),
    quotes: quotes.map(({ exotic }, q) => ({
      id: exotic.id,
      market: market[q],
      model: best().prices[q],
      low: smallest(reach(q)),
      high: largest(reach(q)),
    })),
  };
}

function reachWarnings({ quotes }: MixingSearch, inPeriod: Quote[], isFirst: boolean): Warning[] {
  return quotes.flatMap(({ id, market, low, high }, q) => {
    const slack = 1e-4 * Math.abs(market);
    const paths = [['market', 'exotics', inPeriod[q].index, 'price']];
    if (market < low - slack || market > high + slack) {
      return [
        {
          code: 'out-of-reach',
          paths,
          message: `The exotic ${JSON.stringify(id)} is quoted at ${figure(market, 4)}, outside the ${figure(low, 4)} to ${figure(high, 4)} that mixing can reach${isFirst ? '' : ', given the earlier periods'}.`,
        },
      ];
    }
    return [];
  });
}

export function* fitMixing(
  context: Context,
  family: Family,
  modelAt: (mixing: Step[]) => Unlevered,
): Task<{ value: MixingSearch[]; warnings: Warning[] }> {
  const { market, settings } = context;
  const all = (market.spec.exotics ?? []).map((exotic, index) => ({
    exotic,
    index,
    contract: buildContract(exotic, market, ['market', 'exotics', index]),
  }));
  const quotes = all
    .filter(({ exotic, contract }) => exotic.weight !== 0 && exotic.notional !== 0 && contract.maturity.clock > 0)
    .sort((a, b) => a.contract.maturity.clock - b.contract.maturity.clock);
  if (!quotes.length)
    throw new InputError(
      `models.${family.key}.mixing is "fit", which needs a quote with some weight in market.exotics.`,
      ['models', family.key, 'mixing'],
    );
  const groups = [
    ...groupBy(quotes, ({ contract }) => (family.constantMixing ? 0 : contract.maturity.clock.toFixed(8))).values(),
  ];
  const found: Step[] = [];
  const searches: MixingSearch[] = [];
  const warnings = quotes.flatMap(({ contract }) => contract.warnings);
  for (const inPeriod of groups) {
    const { exotic, contract } = inPeriod[inPeriod.length - 1];
    const priceAt = function* (value: number): Task<number[]> {
      const model = modelAt([...found, { until: Infinity, value }]);
      const dynamics: Dynamics = {
        ...model,
        local: (yield* quietly(calibrateLeverage(context, model, contract.maturity.clock))).value,
      };
      const prices: number[] = [];
      for (const { contract: priced } of inPeriod) {
        const valuation = yield* quietly(
          priced.terms.kind === 'path'
            ? priceByPaths({ dynamics, contract: priced, settings: settings.mc })
            : priceByPde(dynamics, priced, settings.pde),
        );
        prices.push(valuation.value + priced.settled);
      }
      return prices;
    };
    const result = {
      label: family.constantMixing ? 'All expiries' : contract.maturity.label,
      until: exotic.expiry,
      ...(yield* search(inPeriod, priceAt)),
    };
    // Where no quote moves with mixing, the quotes say nothing of it.
    if (result.quotes.every(({ low, high, market: price }) => high - low < 1e-4 * Math.abs(price))) {
      warnings.push({
        code: 'mixing-undetermined',
        message: `${result.label}: the exotic quotes barely depend on mixing, so the value fitted there means little.`,
      });
    }
    found.push({ until: contract.maturity.clock, value: result.mixing });
    searches.push(result);
    warnings.push(...reachWarnings(result, inPeriod, searches.length === 1));
    yield {
      stage: 'mixing',
      fraction: searches.length / groups.length,
      frame: { label: result.label, error: smallest(result.trials.map(({ error }) => error)) },
    };
  }
  return { value: searches, warnings };
}
