// The risk of one trade under one model.
import { InputError, type Warning } from '../format/errors.ts';
import { atmVariance, indexAtOrPast } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { linspace } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { preparePricing } from '../pricing/engine-choice.ts';
import { assess } from '../pricing/uncertainty.ts';
import type { Trade } from '../products/registry.ts';
import type { Scenario } from '../workspace/schema.ts';
import { type AssessedGreeks, computeGreeks, type GreekName, type Greeks } from './greeks.ts';
import { bucketKeys, parallelMove, singleMove } from './quote-moves.ts';
import { type Revaluer, RiskRun } from './revaluer.ts';

interface Subject {
  trade: Trade;
  model: ModelId;
}

/** The levels that are watched today. */
export function liveBarriers({ contract: { terms } }: Revaluer): number[] {
  return terms.kind === 'barrier' && terms.barrier.from === 0 ? [terms.barrier.lower, terms.barrier.upper] : [];
}

export function* greeksOf(run: RiskRun, revaluer: Revaluer): Task<AssessedGreeks> {
  return (yield* computeGreeks(run, revaluer, liveBarriers(revaluer))) as AssessedGreeks;
}

export interface TradeRisk extends Greeks {
  pv: number;
  /** Of the value and of each Greek. */
  uncertainty: Greeks & { pv: number };
  /** A spot delta over this is the forward delta. */
  foreignDiscount: number;
  warnings: Warning[];
}

export function* tradeRisk(context: Context, { trade, model }: Subject): Task<TradeRisk> {
  const pricing = yield* preparePricing(context, model, trade);
  const { contract } = pricing;
  const price = yield* assess(pricing);
  const run = new RiskRun(context, model);
  const { values, uncertainty } = yield* greeksOf(run, yield* run.revaluer(trade, undefined, price.refinement));
  const notional = trade.notional ?? 1;
  return {
    ...values,
    pv: notional * price.value,
    uncertainty: { ...uncertainty, pv: Math.abs(notional) * price.uncertainty },
    foreignDiscount: context.market.curves.foreignDiscount(Math.max(0, contract.maturity.settlement)),
    warnings: [...contract.warnings, ...run.takeWarnings()],
  };
}

export interface Buckets {
  /** By expiry: ∂pv/∂quote for each of its keys ("atm", "rr25", "bf25"), per unit of vol. */
  rows: { label: string; values: Record<string, number> }[];
  /** The same for all the at-the-money vols at once. */
  parallel?: number;
  warnings?: Warning[];
}

export function* quoteBuckets(context: Context, { trade, model }: Subject): Task<Buckets> {
  const { name, ownVols, fitsAllAtOnce, pathsOnly } = MODELS[model];
  if (ownVols)
    throw new InputError(
      `${name} has no local part to carry the move of a single quote; choose a local or stochastic-local model.`,
    );
  const { expiries } = context.market;
  const run = new RiskRun(context, model);
  const revaluer = yield* run.revaluer(trade);
  // A fit to all the quotes at once stops at a tolerance, so it needs a bump that stands clear of that.
  const isGlobal = fitsAllAtOnce || pathsOnly;
  const size = (vol: number): number => (isGlobal || revaluer.engine === 'mc' ? 2e-3 : 1e-4) * vol;
  const base = yield* revaluer.value();
  // In a bootstrap, no quote after the first expiry at or past the trade's can move its price.
  const reach = indexAtOrPast(expiries, fitsAllAtOnce ? Infinity : revaluer.contract.maturity.clock);
  const result: Buckets = { rows: [] };
  for (const [n, expiry] of expiries.entries()) {
    const values: Record<string, number> = {};
    const step = size(expiry.atmVol);
    for (const key of bucketKeys(expiry))
      values[key] =
        n > reach
          ? 0
          : ((yield* revaluer.value({ quotes: { move: singleMove(key, step), row: expiry.row } })) - base) / step;
    result.rows = [...result.rows, { label: expiry.label, values }];
    yield {
      stage: 'buckets',
      fraction: Math.min(1, (n + 1) / (reach + 1)),
      partial: { ...result },
    };
  }
  const step = size(expiries[0].atmVol);
  const parallel = ((yield* revaluer.value({ vol: step })) - base) / step;
  return { ...result, parallel, warnings: run.takeWarnings() };
}

/** Spots that span the trade's own range, up to but not on its barriers. */
function spotRange({ market }: Context, revaluer: Revaluer, barriers: number[], count: number): number[] {
  const { spot } = market.curves;
  const reach = 2 * Math.sqrt(atmVariance(market, Math.max(1e-4, revaluer.contract.maturity.clock)));
  const [lower = 0, upper = Infinity] = barriers;
  const low = Math.max(lower, spot * Math.exp(-reach));
  const high = Math.min(upper, spot * Math.exp(reach));
  return linspace(low + 0.002 * (high - low), high - 0.002 * (high - low), count);
}

export function* greekProfile(
  context: Context,
  { trade, model, greek }: Subject & { greek: GreekName | 'pv' },
): Task<{ spots: number[]; values: number[] }> {
  const run = new RiskRun(context, model);
  const revaluer = yield* run.revaluer(trade);
  const barriers = liveBarriers(revaluer);
  const spots = spotRange(context, revaluer, barriers, revaluer.engine === 'mc' ? 9 : 21);
  const values: number[] = [];
  for (const spot of spots) {
    values.push(
      greek === 'pv'
        ? yield* revaluer.value({ spot })
        : ((yield* quietly(computeGreeks(run, revaluer, barriers, [greek], spot))).values[greek] ?? 0),
    );
    yield {
      stage: 'profile',
      fraction: values.length / spots.length,
      partial: { spots: spots.slice(0, values.length), values: [...values] },
    };
  }
  return { spots, values };
}

export interface ScenarioProfit {
  /** Null, with the reason, where the scenario is no market. */
  profit: number | null;
  reason?: string;
  warnings: Warning[];
}

/** The change in the trades' total value under each scenario. */
export function* scenarioProfits(
  context: Context,
  { trades, model, scenarios }: { trades: Trade[]; model: ModelId; scenarios: Omit<Scenario, 'name'>[] },
): Task<ScenarioProfit[]> {
  const run = new RiskRun(context, model);
  const priced: { revaluer: Revaluer; base: number }[] = [];
  for (const trade of trades) {
    const revaluer = yield* run.revaluer(trade);
    priced.push({ revaluer, base: yield* revaluer.value() });
  }
  const results: ScenarioProfit[] = [];
  for (const { spot = 0, atm, riskReversal, butterfly, domestic, foreign } of scenarios) {
    const quotes = riskReversal || butterfly ? { move: parallelMove(0, riskReversal, butterfly) } : undefined;
    try {
      if (quotes && MODELS[model].ownVols)
        throw new InputError(
          `${MODELS[model].name} has no local part to carry a move of the risk reversals or butterflies.`,
        );
      let profit = 0;
      for (const { revaluer, base } of priced)
        profit +=
          (yield* revaluer.value({
            spot: context.market.curves.spot * (1 + spot),
            vol: atm,
            domestic,
            foreign,
            quotes,
          })) - base;
      results.push({ profit, warnings: run.takeWarnings() });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      results.push({ profit: null, reason: error.message, warnings: run.takeWarnings() });
    }
    yield { stage: 'scenarios', fraction: results.length / scenarios.length, partial: [...results] };
  }
  return results;
}
