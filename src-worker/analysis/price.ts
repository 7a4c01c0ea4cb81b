import { Unsupported } from '../engines/valuation.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { MODELS } from '../models/registry.ts';
import { last } from '../numerics/arrays.ts';
import { isNoise } from '../numerics/batches.ts';
import type { Task } from '../numerics/task.ts';
import { buildContract } from '../products/build.ts';
import type { Contract } from '../products/contract.ts';
import { distinctWarnings, figure, type Warning } from '../workspace/errors.ts';
import type { EngineId, ModelId } from '../workspace/model-schema.ts';
import type { Trade } from '../workspace/trade-schema.ts';
import { calibrateWhole, marketWarnings, stageWarnings } from './calibration.ts';
import { assess, type Assessed, type Pricing, warnedAbove } from './uncertainty.ts';
import { defaultEngine } from './valuation.ts';
import { type AssessedGreeks, GREEK_NAMES, type Greeks } from './risk/greeks.ts';
import { greeksOf } from './risk/reports.ts';
import { RiskRun } from './risk/revaluer.ts';

export interface PriceResult {
  /** The trade's id. */
  trade: string;
  model: ModelId;
  engine: EngineId;
  /** Present value in the domestic currency, for the trade's notional. Absent when `error` says why. */
  pv?: number;
  /** A bound on the whole numerical error of `pv`, good 19 times in 20: grid, calibration, sampling and steps. */
  uncertainty?: number;
  /** Of a Monte Carlo price. */
  standardError?: number;
  /** Of a grid price, estimated from a second grid. */
  gridError?: number;
  greeks?: Greeks;
  /** For each Greek, a bound on what the grid or the sampling adds to it. */
  greekUncertainty?: Greeks;
  error?: string;
}

export interface PriceOptions {
  models: ModelId[];
  /** By default, the best engine for each trade and model. */
  engine?: EngineId;
  greeks?: boolean;
}

export interface PriceReport {
  results: PriceResult[];
  warnings: Warning[];
}

export interface Priced {
  result: PriceResult;
  valuation?: Assessed;
  warnings: Warning[];
}

const FIXED_RATE_YEARS = 5.05;

/** Where a model does not suit a trade, or the trade lies outside the market. */
function suitability(
  { market }: Context,
  trade: Trade,
  model: ModelId,
  { maturity, terms, carry }: Contract,
): Warning[] {
  const name = `Trade ${JSON.stringify(trade.id)}`;
  const end = last(market.expiries);
  const isEuropean = terms.kind === 'terminal' && terms.exerciseFrom === undefined;
  const meetsDividend = !isEuropean && carry.drops.some(({ clock }) => clock <= maturity.clock);
  const notes = [
    meetsDividend &&
      MODELS[model].dividends === 'spread' && {
        code: 'model-unsuited',
        message: `${name} depends on when dividends are paid, which ${model} spreads evenly; prefer lv.`,
      },
    meetsDividend &&
      MODELS[model].dividends === 'proportional' &&
      market.curves.dividends.some(({ cash }) => cash > 0) && {
        code: 'dividends-proportional',
        message: `${name}: ${model} takes cash dividends as proportional ones with the same forwards; lv takes them as cash.`,
      },
    maturity.time > end.time * 1.001 && {
      code: 'extrapolated',
      message: `${name} expires after the last quote (${end.label}), so its vols are extrapolated.`,
    },
    trade.type === 'forward-start' &&
      MODELS[model].local === 'vol' && {
        code: 'model-unsuited',
        message: `${name} depends on the forward smile, which local vol flattens; prefer a stochastic-local model.`,
      },
    maturity.time > FIXED_RATE_YEARS &&
      !isEuropean &&
      !MODELS[model].randomRates && {
        code: 'model-unsuited',
        message: `${name} runs beyond five years, where a model with fixed rates misprices it; compare lv-hw.`,
      },
  ];
  return notes.filter((note) => note !== false);
}

/** An option whose two parts cancel can come out below zero by rounding. */
function withoutNoise(trade: Trade, { value, uncertainty }: Assessed): number {
  const isOption =
    ['vanilla', 'digital', 'touch'].includes(trade.type) || (trade.type === 'barrier' && (trade.rebate ?? 0) >= 0);
  return isOption && value < 0 && -value < Math.max(uncertainty, 1e-9) ? 0 : value;
}

/** The warnings of a trade's own that need no price. */
export const tradeWarnings = ({ context, model, contract }: Pricing, trade: Trade): Warning[] => [
  ...contract.warnings,
  ...suitability(context, trade, model, contract),
];

export function* priceContract(pricing: Pricing, trade: Trade): Task<Priced> {
  const { model, engine, contract } = pricing;
  const base = { trade: trade.id, model, engine };
  const notional = trade.notional ?? 1;
  const name = `Trade ${JSON.stringify(trade.id)}`;
  try {
    const valuation = yield* assess(pricing);
    const { uncertainty, standardError, gridError } = valuation;
    const scaled = (error?: number): number | undefined =>
      error === undefined ? undefined : error * Math.abs(notional);
    const value = withoutNoise(trade, valuation);
    const own = (valuation.warnings ?? []).map((warning) => ({ ...warning, message: `${name}: ${warning.message}` }));
    if (gridError !== undefined && uncertainty > warnedAbove(pricing, value)) {
      const message = `${name}: its ${model} price is uncertain by about ${figure(uncertainty, 2)} a unit; choose a finer grid.`;
      own.push({ code: 'grid-error', message });
    }
    return {
      result: {
        ...base,
        pv: notional * value + 0,
        uncertainty: scaled(uncertainty),
        standardError: scaled(standardError),
        gridError: scaled(gridError),
      },
      valuation,
      warnings: [...tradeWarnings(pricing, trade), ...own],
    };
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return {
      result: { ...base, error: `${model} on ${engine} cannot price this trade: ${error.message}.` },
      warnings: contract.warnings,
    };
  }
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
  const results: PriceResult[] = [];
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
      const { result, valuation, warnings: own } = yield* priceContract(pricing, trade);
      warnings.push(...own);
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
