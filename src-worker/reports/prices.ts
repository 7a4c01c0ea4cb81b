// Every trade of a workspace under several models, with Greeks if asked.
import { buildLegs } from '../contracts/build.ts';
import { distinctWarnings, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { isNoise } from '../numerics/random/batches.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole, marketWarnings, warningsFor } from '../pricing/calibration.ts';
import { checkGrids, defaultEngine } from '../pricing/engine-choice.ts';
import { netPrice, priceContract, type PriceResult } from '../pricing/price.ts';
import { sharingPaths } from '../pricing/shared-paths.ts';
import { comparablePrice, staleWarnings } from '../products/outside.ts';
import type { Trade } from '../products/registry.ts';
import { CleaningGap } from '../risk/cleaning-gap.ts';
import { GREEK_NAMES, type AssessedGreeks, type Greeks } from '../risk/greeks.ts';
import { greeksOf, netGreeks } from '../risk/reports.ts';
import { horizonOf, RiskRun } from '../risk/revaluer.ts';
import type { JointGreeks } from '../triangle/greeks.ts';
import { mixingSource, type MixingSource } from '../workspace/mixing-source.ts';
import type { EngineId, MixingSpec } from '../workspace/model-schema.ts';

export interface ReportedPrice<Model = ModelId> extends Omit<PriceResult, 'model'> {
  model: Model;
  /** The trade's own, unless it is of another day. */
  outsidePrice?: number;
  /** `outsidePrice` less `pv`. */
  difference?: number;
  /** For a model that has a mixing: the one in force, and where it came from. */
  mixing?: MixingSpec;
  mixingSource?: MixingSource;
  greeks?: Greeks;
  /** For each Greek, a bound on what the grid or the sampling adds to it. */
  greekUncertainty?: Greeks;
  /** In place of those two, for a trade on three pairs. */
  jointGreeks?: JointGreeks;
}

export interface PriceOptions<Model = ModelId> {
  models: Model[];
  /** By default, the best engine for each trade and model. */
  engine?: EngineId;
  greeks?: boolean;
  /** In place of the workspace's `settings.mc.tolerance`: the uncertainty at which Monte Carlo stops. 0.001 is 10 bp. */
  tolerance?: number;
  /** In place of its `settings.mc.paths`. With a tolerance, the most that may be run. */
  paths?: number;
}

export interface PriceReport<Model = ModelId> {
  results: ReportedPrice<Model>[];
  warnings: Warning[];
}

function greekWarnings(
  { id }: Trade,
  { standardError }: PriceResult,
  { values, uncertainty }: AssessedGreeks,
): Warning[] {
  const name = `Trade ${JSON.stringify(id)}`;
  const sampled = `${name}: its Greeks are differences of Monte Carlo prices, and noisy where the payoff jumps.`;
  const noisy = GREEK_NAMES.filter((greek) => isNoise(values[greek], uncertainty[greek]));
  const noise = `${name}: its ${noisy.join(', ')} cannot be told from numerical noise.`;
  return [
    ...(standardError ? [{ code: 'greeks-sampled', message: sampled }] : []),
    ...(standardError && noisy.length ? [{ code: 'greek-noise', message: noise }] : []),
  ];
}

/** A price with the trade's outside price beside it, if it has one of the market's day. */
export function withOutside<Price extends { pv?: number }>(
  price: Price,
  trade: Trade,
  market: { valuationDate?: string },
): Price & Pick<ReportedPrice, 'outsidePrice' | 'difference'> {
  const outsidePrice = comparablePrice(trade, market);
  if (outsidePrice === undefined) return price;
  return { ...price, outsidePrice, ...(price.pv !== undefined && { difference: outsidePrice - price.pv }) };
}

function mixingOf({ workspace }: Context, model: ModelId, { parameters }: Calibration): Partial<ReportedPrice> {
  const key = MODELS[model].mixing;
  return key ? { mixing: parameters[key]?.mixing, mixingSource: mixingSource(workspace, key) } : {};
}

/** The part of a book that one of several threads takes: every `count`-th trade. */
export interface Share {
  index: number;
  count: number;
}

export const WHOLE: Share = { index: 0, count: 1 };

export const shareOf = <Item>(items: Item[], { index, count }: Share): Item[] =>
  items.filter((_, n) => n % count === index);

/** Every trade of the workspace under every model, trade by trade. */
export function* priceWorkspace(
  context: Context,
  { models, engine, greeks }: PriceOptions,
  share = WHOLE,
): Task<PriceReport> {
  const trades = context.workspace.trades ?? [];
  const book = trades.map((trade, index) => ({ trade, legs: buildLegs(trade, context.market, ['trades', index]) }));
  const horizon = horizonOf(context, trades);
  const warnings = [...marketWarnings(context), ...staleWarnings(trades, context.market.spec)];
  const contracts = book.flatMap(({ legs }) => legs.map(({ contract }) => contract));
  for (const model of models) yield* quietly(checkGrids(context, model, contracts, engine));
  const calibrations: Calibration[] = [];
  for (const model of models) calibrations.push(yield* quietly(calibrateWhole(context, model, horizon)));
  warnings.push(...models.flatMap((model, m) => warningsFor(model, calibrations[m], contracts)));
  const runs = models.map((model) => new RiskRun(context, model, horizon));
  const gaps = models.map(() => new CleaningGap(context, horizon));
  const results: ReportedPrice[] = [];
  const mine = shareOf(book, share).map(({ trade, legs }) => ({
    trade,
    byModel: models.map((model, m) =>
      legs.map(({ leg, contract }) => ({
        leg,
        pricing: {
          context,
          model,
          calibration: calibrations[m],
          contract,
          engine: engine ?? defaultEngine(context, model, contract),
        },
      })),
    ),
  }));
  const assessors = models.map((_, m) =>
    sharingPaths(mine.flatMap(({ byModel }) => byModel[m].map(({ pricing }) => pricing))),
  );
  for (const { trade, byModel } of mine) {
    for (const [m, legs] of byModel.entries()) {
      const prices: PriceResult[] = [];
      const risks: AssessedGreeks[] = [];
      for (const { leg, pricing } of legs) {
        const { result, valuation, warnings: notes } = yield* quietly(priceContract(pricing, leg, assessors[m]));
        warnings.push(...notes);
        prices.push(result);
        if (!greeks || !valuation) continue;
        const revaluer = yield* runs[m].revaluer(leg, result.engine, valuation);
        risks.push(yield* quietly(greeksOf(runs[m], revaluer)));
      }
      const net = { ...netPrice(trade, prices), ...mixingOf(context, models[m], calibrations[m]) };
      const price = withOutside(net, trade, context.market.spec);
      const risk = risks.length === legs.length ? netGreeks(risks) : undefined;
      results.push(risk ? { ...price, greeks: risk.values, greekUncertainty: risk.uncertainty } : price);
      if (risk) {
        const check = yield* gaps[m].check(trade, legs, risk.values.vega, risk.uncertainty.vega);
        warnings.push(...greekWarnings(trade, price, risk), ...check.warnings);
      }
      yield { stage: 'prices', fraction: results.length / (mine.length * models.length) };
    }
  }
  warnings.push(...runs.flatMap((run) => run.takeWarnings()));
  return { results, warnings: distinctWarnings(warnings) };
}
