// Every trade of a workspace under several models, with Greeks if asked.
import { buildContract } from '../contracts/build.ts';
import { distinctWarnings, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import type { ModelId } from '../models/registry.ts';
import { isNoise } from '../numerics/random/batches.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole, marketWarnings, stageWarnings } from '../pricing/calibration.ts';
import { defaultEngine } from '../pricing/engine-choice.ts';
import { priceContract, type PriceResult } from '../pricing/price.ts';
import type { Trade } from '../products/registry.ts';
import { type AssessedGreeks, GREEK_NAMES, type Greeks } from '../risk/greeks.ts';
import { greeksOf } from '../risk/reports.ts';
import { RiskRun } from '../risk/revaluer.ts';
import type { EngineId } from '../workspace/model-schema.ts';

export interface ReportedPrice extends PriceResult {
  greeks?: Greeks;
  /** For each Greek, a bound on what the grid or the sampling adds to it. */
  greekUncertainty?: Greeks;
}

export interface PriceOptions {
  models: ModelId[];
  /** By default, the best engine for each trade and model. */
  engine?: EngineId;
  greeks?: boolean;
}

export interface PriceReport {
  results: ReportedPrice[];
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

/** Every trade of the workspace under every model, trade by trade. */
export function* priceWorkspace(context: Context, { models, engine, greeks }: PriceOptions): Task<PriceReport> {
  const trades = context.workspace.trades ?? [];
  const contracts = trades.map((trade, index) => buildContract(trade, context.market, ['trades', index]));
  const horizon = contracts.reduce((latest, { maturity }) => Math.max(latest, maturity.clock), 0);
  const warnings = marketWarnings(context);
  const calibrations: Calibration[] = [];
  for (const model of models) calibrations.push(yield* calibrateWhole(context, model, horizon));
  warnings.push(...calibrations.flatMap(stageWarnings));
  const runs = models.map((model) => new RiskRun(context, model));
  const results: ReportedPrice[] = [];
  for (const [index, trade] of trades.entries()) {
    for (const [m, model] of models.entries()) {
      const contract = contracts[index];
      const pricing = {
        context,
        model,
        calibration: calibrations[m],
        contract,
        engine: engine ?? defaultEngine(model, contract),
      };
      const { result, valuation, warnings: tradeNotes } = yield* priceContract(pricing, trade);
      warnings.push(...tradeNotes);
      if (!greeks || !valuation) {
        results.push(result);
        continue;
      }
      const assessed = yield* greeksOf(runs[m], yield* runs[m].revaluer(trade, result.engine, valuation.refinement));
      results.push({ ...result, greeks: assessed.values, greekUncertainty: assessed.uncertainty });
      warnings.push(...greekWarnings(trade, result, assessed));
    }
  }
  warnings.push(...runs.flatMap((run) => run.takeWarnings()));
  return { results, warnings: distinctWarnings(warnings) };
}
