// One trade under one model, with what the ticket shows beside its price.
import { TradeContext } from '../contracts/trade-context.ts';
import type { ExercisePoint } from '../engines/pde/exercise.ts';
import type { Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import type { Trade } from '../products/registry.ts';
import { isAmerican } from '../products/terms/terms.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import { preparePricing } from './engine-choice.ts';
import { priceContract, type PriceResult, tradeWarnings } from './price.ts';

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

/** The dates of the fixings to come, or their times without a calendar. */
export function fixingDates({ market }: Context, { trade }: { trade: Trade }): string[] {
  const context = new TradeContext(trade, market, ['trade'], 0);
  if (!('fixings' in trade) || context.maturity.time < 0) return [];
  const { moments } = context.fixings(trade.fixings);
  return moments.map(({ expiryDate, label }) => expiryDate ?? label);
}
