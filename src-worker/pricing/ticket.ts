// One trade under one model, with what the ticket shows beside its price.
import { buildContract } from '../contracts/build.ts';
import { TradeContext } from '../contracts/trade-context.ts';
import type { ExercisePoint } from '../engines/pde/exercise.ts';
import { InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { quietly, type Task } from '../numerics/task.ts';
import type { Fixings } from '../products/keys.ts';
import type { Trade } from '../products/registry.ts';
import { isAmerican } from '../products/terms/terms.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import { calibrateWhole } from './calibration.ts';
import { preparePricing } from './engine-choice.ts';
import { priceContract, priceTrade, tradeWarnings, type PriceResult } from './price.ts';

export interface TicketPrice extends PriceResult {
  strike?: number;
  /** It is a Monte Carlo price, whose batches the caller is to run. */
  needsPaths?: boolean;
  /** In calendar years. */
  boundary?: ExercisePoint[];
  warnings: Warning[];
}

export function* priceTicket(
  context: Context,
  { trade, model, engine }: { trade: Trade; model: ModelId; engine?: EngineId },
): Task<TicketPrice> {
  if (trade.type === 'structure') return yield* priceTrade(context, model, trade, engine);
  const pricing = yield* preparePricing(context, model, trade, engine);
  const { contract } = pricing;
  const byPaths = pricing.engine === 'mc' && !MODELS[model].closedFormOnly && contract.maturity.clock > 0;
  if (byPaths && !isAmerican(contract.terms)) {
    const warnings = tradeWarnings(pricing, trade);
    return { trade: trade.id, model, engine: 'mc', needsPaths: true, strike: contract.strike, warnings };
  }
  const { result, valuation, warnings } = yield* priceContract(pricing, trade);
  const boundary = valuation?.boundary?.map(({ time, spot }) => ({ time: context.market.timeline.timeAt(time), spot }));
  return { ...result, strike: contract.strike, boundary, warnings };
}

/** Many trades in one job. One that is refused says why, and the rest are priced. */
export function* priceMany(
  context: Context,
  { trades, model }: { trades: Trade[]; model: ModelId },
): Task<TicketPrice[]> {
  yield* calibrateWhole(context, model);
  const prices: TicketPrice[] = [];
  for (const trade of trades) {
    try {
      const strike = trade.type === 'structure' ? undefined : buildContract(trade, context.market, ['trade']).strike;
      prices.push({ ...(yield* quietly(priceTrade(context, model, trade))), strike });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      prices.push({ trade: trade.id, model, engine: 'pde', error: error.message, warnings: [] });
    }
    yield { stage: 'prices', fraction: prices.length / trades.length };
  }
  return prices;
}

/** The dates of a series that are still to come, or their times without a calendar. */
export function fixingDates({ market }: Context, { trade, fixings }: { trade: Trade; fixings: Fixings }): string[] {
  const context = new TradeContext(trade, market, ['trade']);
  if (context.maturity.time < 0) return [];
  return context.series(fixings, 'fixings').moments.map(({ expiryDate, label }) => expiryDate ?? label);
}
