import { Unsupported, type Valuation } from '../engines/valuation.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { MODELS } from '../models/registry.ts';
import { last } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { buildContract } from '../products/build.ts';
import type { Contract } from '../products/contract.ts';
import { distinctWarnings, figure, type Warning } from '../workspace/errors.ts';
import type { EngineId, ModelId } from '../workspace/model-schema.ts';
import type { Trade } from '../workspace/trade-schema.ts';
import { calibrateWhole, marketWarnings, stageWarnings } from './calibration.ts';
import { defaultEngine, valueContract } from './valuation.ts';
import type { Greeks } from './risk/greeks.ts';
import { greeksOf } from './risk/reports.ts';
import { RiskRun } from './risk/revaluer.ts';

export interface PriceResult {
  /** The trade's id. */
  trade: string;
  model: ModelId;
  engine: EngineId;
  /** Present value in the domestic currency, for the trade's notional. Absent when `error` says why. */
  pv?: number;
  /** Of a Monte Carlo price. */
  standardError?: number;
  /** Of a grid price, estimated from a second grid. */
  gridError?: number;
  greeks?: Greeks;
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
  valuation?: Valuation;
  warnings: Warning[];
}

const FIXED_RATE_YEARS = 5.05;

/** Where a model does not suit a trade, or the trade lies outside the market. */
export function suitability(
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
function withoutNoise(trade: Trade, { value, gridError = 0 }: Valuation, scale: number): number {
  const isOption =
    ['vanilla', 'digital', 'touch'].includes(trade.type) || (trade.type === 'barrier' && (trade.rebate ?? 0) >= 0);
  return isOption && value < 0 && -value < Math.max(gridError, 1e-9 * scale) ? 0 : value;
}

export function* priceContract(
  context: Context,
  model: ModelId,
  calibration: Calibration,
  trade: Trade,
  contract: Contract,
  engine = defaultEngine(model, contract),
): Task<Priced> {
  const base = { trade: trade.id, model, engine };
  const notional = trade.notional ?? 1;
  try {
    const valuation = yield* valueContract(context, model, calibration, contract, engine);
    const scaled = (error?: number): number | undefined =>
      error === undefined ? undefined : error * Math.abs(notional);
    const scale =
      trade.type === 'touch' || trade.type === 'digital'
        ? Math.max(1, trade.payout === 'foreign' ? contract.carry.spot : 0)
        : contract.carry.spot;
    const value = withoutNoise(trade, valuation, scale);
    const own = (valuation.warnings ?? []).map((warning) => ({
      ...warning,
      message: `Trade ${JSON.stringify(trade.id)}: ${warning.message}`,
    }));
    if ((valuation.gridError ?? 0) > 0.002 * Math.max(scale, Math.abs(value))) {
      own.push({
        code: 'grid-error',
        message: `Trade ${JSON.stringify(trade.id)}: its ${model} price is uncertain by about ${figure(valuation.gridError ?? 0, 2)} a unit; choose a finer grid.`,
      });
    }
    return {
      result: {
        ...base,
        pv: notional * value + 0,
        standardError: scaled(valuation.standardError),
        gridError: scaled(valuation.gridError),
      },
      valuation,
      warnings: [...contract.warnings, ...own, ...suitability(context, trade, model, contract)],
    };
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return {
      result: { ...base, error: `${model} on ${engine} cannot price this trade: ${error.message}.` },
      warnings: contract.warnings,
    };
  }
}

const noisyGreeks = ({ id }: Trade): Warning => ({
  code: 'greeks-sampled',
  message: `Trade ${JSON.stringify(id)}: its Greeks are differences of Monte Carlo prices, and noisy where the payoff jumps. Change settings.mc.seed to see by how much.`,
});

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
      const priced = yield* priceContract(context, model, calibrations[m], trade, contracts[index], engine);
      results.push(
        greeks && priced.result.pv !== undefined
          ? { ...priced.result, greeks: yield* greeksOf(runs[m], trade, priced.result.engine) }
          : priced.result,
      );
      warnings.push(...priced.warnings);
      if (greeks && priced.result.standardError) warnings.push(noisyGreeks(trade));
    }
  }
  return { results, warnings: distinctWarnings(warnings) };
}
