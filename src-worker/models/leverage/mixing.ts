// Mixing from traded exotics (Zhu, Tian, Lee, Luo, Owens and Lo, 2014, §2.2.1): one value for each of their expiries, all
// found together. The quotes may also shift the factor's correlation, as in that paper's joint objective.
import { buildContract } from '../../contracts/build.ts';
import type { Contract } from '../../contracts/contract.ts';
import { priceByPaths } from '../../engines/monte-carlo/simulate.ts';
import { priceByPde } from '../../engines/pde/price.ts';
import type { Step } from '../../engines/periods.ts';
import { figure, InputError, type Warning } from '../../format/errors.ts';
import type { When } from '../../format/when.ts';
import { atmVariance } from '../../market/market.ts';
import { groupBy, largest, last, linspace, mean, minimumBy, rootMeanSquare, smallest } from '../../numerics/arrays.ts';
import { lagrangeStencil, readStencil } from '../../numerics/interpolation.ts';
import { quietly, type Task } from '../../numerics/task.ts';
import type { Exotic } from '../../products/registry.ts';
import type { MixingKey } from '../../workspace/model-schema.ts';
import { scaledGrid } from '../../workspace/settings.ts';
import type { Context } from '../context.ts';
import { calibrateLeverage, type Unlevered } from './leverage.ts';
import { type Guess, solveMixing } from './mixing-solver.ts';

export interface MixingPeriod {
  label: string;
  until: When;
  mixing: number;
  /** The weighted root mean square error of its quotes, for a unit of notional: as fitted, and against one mixing for all times. */
  error: number;
  curve: { mixing: number; error: number }[];
  /** Each quote, a unit of notional, against the least and the most that mixing was seen to make of it. */
  quotes: { id: string; market: number; model: number; low: number; high: number }[];
}

export interface MixingFit {
  periods: MixingPeriod[];
  shift?: number;
}

export interface MixingOptions {
  key: MixingKey;
  isOneNumber: boolean;
  canShift: boolean;
  modelAt(mixing: Step[], shift?: number): Unlevered;
}

interface Quote {
  exotic: Exotic;
  contract: Contract;
  index: number;
  /** For a unit of notional. */
  price: number;
}

const SCANNED = [0, 0.25, 0.5, 0.75, 1];

function quotesOf({ market }: Context, key: MixingKey): Quote[] {
  const quotes = (market.spec.exotics ?? [])
    .map((exotic, index) => ({
      exotic,
      index,
      price: exotic.price / (exotic.notional ?? 1),
      contract: buildContract(exotic, market, ['market', 'exotics', index]),
    }))
    .filter(({ exotic, contract }) => exotic.weight !== 0 && exotic.notional !== 0 && contract.maturity.clock > 0)
    .sort((a, b) => a.contract.maturity.clock - b.contract.maturity.clock);
  if (!quotes.length)
    throw new InputError(`models.${key}.mixing is "fit", which needs a quote with some weight in market.exotics.`, [
      'models',
      key,
      'mixing',
    ]);
  return quotes;
}

function* pricesUnder(context: Context, model: Unlevered, quotes: Quote[]): Task<number[]> {
  const { pde, mc } = context.settings;
  const dynamics = {
    ...model,
    local: (yield* calibrateLeverage(context, model, last(quotes).contract.maturity.clock)).value,
  };
  const prices: number[] = [];
  for (const { contract } of quotes) {
    const valuation = yield* contract.terms.kind === 'path'
      ? priceByPaths({ dynamics, contract, settings: mc })
      : priceByPde(dynamics, contract, pde);
    prices.push(valuation.value + contract.settled);
  }
  return prices;
}

function periodWarnings({ label, quotes }: MixingPeriod, inPeriod: Quote[]): Warning[] {
  const warnings: Warning[] = [];
  if (quotes.every(({ low, high, market }) => high - low < 1e-4 * Math.abs(market)))
    warnings.push({
      code: 'mixing-undetermined',
      message: `${label}: the exotic quotes barely depend on mixing, so the value fitted there means little.`,
    });
  for (const [q, { id, market, low, high }] of quotes.entries()) {
    const slack = 1e-4 * Math.abs(market) + 0.01 * (high - low);
    if (market >= low - slack && market <= high + slack) continue;
    warnings.push({
      code: 'out-of-reach',
      paths: [['market', 'exotics', inPeriod[q].index, 'price']],
      message: `The exotic ${JSON.stringify(id)} is quoted at ${figure(market, 4)}, outside the ${figure(low, 4)} to ${figure(high, 4)} that mixing can reach.`,
    });
  }
  return warnings;
}

export function* fitMixing(
  context: Context,
  { key, isOneNumber, canShift, modelAt }: MixingOptions,
): Task<{ value: MixingFit; warnings: Warning[] }> {
  const quotes = quotesOf(context, key);
  const expiries = [...groupBy(quotes, ({ contract }) => contract.maturity.clock.toFixed(8)).values()];
  const groups = isOneNumber ? [quotes] : expiries;
  const lighter = { ...context, settings: { ...context.settings, pde: scaledGrid(context.settings.pde, 0.5) } };
  const known = new Map<string, number[]>();
  const pricesAt = function* ({ mixings, shift }: Guess, isRough: boolean): Task<number[]> {
    const steps = mixings.map((value, n) => ({
      until: n < mixings.length - 1 ? groups[n][0].contract.maturity.clock : Infinity,
      value,
    }));
    const name = String([isRough, shift, mixings]);
    const prices =
      known.get(name) ?? (yield* quietly(pricesUnder(isRough ? lighter : context, modelAt(steps, shift), quotes)));
    known.set(name, prices);
    return prices;
  };
  const weightOf = ({ exotic }: Quote): number => exotic.weight ?? 1;
  const missesOf = (prices: number[], some: Quote[]): number[] =>
    some.map(
      (quote) => (prices[quotes.indexOf(quote)] - quote.price) * Math.sqrt(weightOf(quote) / mean(some.map(weightOf))),
    );
  const scan: number[][] = [];
  for (const mixing of SCANNED) scan.push(yield* pricesAt({ mixings: [mixing] }, true));
  const scanned = linspace(0, 1, 51).map((mixing) => {
    const stencil = lagrangeStencil(SCANNED, mixing, 4);
    return {
      mixing,
      prices: quotes.map((_, q) =>
        readStencil(
          stencil,
          scan.map((prices) => prices[q]),
        ),
      ),
    };
  });
  const { mixing: bestFlat } = minimumBy(scanned, ({ prices }) => rootMeanSquare(missesOf(prices, quotes)));
  // A cash payout, or about six at-the-money premiums.
  const size = mean(
    quotes.map(
      ({ contract: { paysCash, unit, maturity } }) =>
        unit * (paysCash ? 1 : 2.5 * Math.sqrt(atmVariance(context.market, maturity.clock))),
    ),
  );
  const found = yield* solveMixing({
    // One quote an expiry cannot tell the correlation from the mixing.
    start: { mixings: groups.map(() => bestFlat), shift: canShift && quotes.length > expiries.length ? 0 : undefined },
    *errorsAt(guess, isRough) {
      return missesOf(yield* pricesAt(guess, isRough), quotes).map((miss) => miss / size);
    },
  });
  const fitted = yield* pricesAt(found, false);
  const periods = groups.map((inPeriod, n) => ({
    label: isOneNumber ? 'All expiries' : inPeriod[0].contract.maturity.label,
    until: last(inPeriod).exotic.expiry,
    mixing: found.mixings[n],
    error: rootMeanSquare(missesOf(fitted, inPeriod)),
    curve: scanned.map(({ mixing, prices }) => ({ mixing, error: rootMeanSquare(missesOf(prices, inPeriod)) })),
    quotes: inPeriod.map((quote) => {
      const seen = [...known.values()].map((prices) => prices[quotes.indexOf(quote)]);
      return {
        id: quote.exotic.id,
        market: quote.price,
        model: fitted[quotes.indexOf(quote)],
        low: smallest(seen),
        high: largest(seen),
      };
    }),
  }));
  const warnings = [
    ...quotes.flatMap(({ contract }) => contract.warnings),
    ...periods.flatMap((period, n) => periodWarnings(period, groups[n])),
  ];
  return { value: { periods, shift: found.shift }, warnings };
}
