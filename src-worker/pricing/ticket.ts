// One trade under one model, with what the ticket shows beside its price.
import { buildContract } from '../contracts/build.ts';
import { TradeContext } from '../contracts/trade-context.ts';
import type { ExercisePoint } from '../engines/pde/exercise.ts';
import type { Valuation } from '../engines/valuation.ts';
import { InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { quietly, type Task } from '../numerics/task.ts';
import type { Fixings } from '../products/keys.ts';
import { legsOf, type Trade } from '../products/registry.ts';
import { isAmerican } from '../products/terms/terms.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import { calibrateWhole } from './calibration.ts';
import { preparePricing } from './engine-choice.ts';
import { netPrice, priceContract, priceTrade, tradeWarnings, type Priced, type PriceResult } from './price.ts';
import type { BegunPricing } from './uncertainty.ts';

export interface TicketPrice extends PriceResult {
  strike?: number;
  /** It is a Monte Carlo price, whose batches the caller is to run. */
  needsPaths?: boolean;
  /** In calendar years. */
  boundary?: ExercisePoint[];
  warnings: Warning[];
  /** It is from the first solve alone. Its uncertainty is an estimate, and a finer grid may still move it. */
  isProvisional?: boolean;
  /** Of a provisional price: each leg's solve, from which the final price goes on. */
  firstSolves?: Valuation[];
}

export interface TicketRequest {
  trade: Trade;
  model: ModelId;
  engine?: EngineId;
}

/** A boundary on the model's clock, in calendar years. */
export const boundaryOf = ({ market }: Context, valuation?: Valuation): ExercisePoint[] | undefined =>
  valuation?.boundary?.map(({ time, spot }) => ({ time: market.timeline.timeAt(time), spot }));

/** A `provisional` price of the same request saves its solves being repeated, and changes nothing. */
export function* priceTicket(
  context: Context,
  { trade, model, engine }: TicketRequest,
  provisional?: TicketPrice,
): Task<TicketPrice> {
  function* begin(leg: Trade, n: number): Task<BegunPricing> {
    return { ...(yield* preparePricing(context, model, leg, engine)), firstSolve: provisional?.firstSolves?.[n] };
  }
  if (trade.type === 'structure') {
    if (!provisional) return yield* priceTrade(context, model, trade, engine);
    const legs: Priced[] = [];
    for (const [n, leg] of legsOf(trade).entries()) legs.push(yield* priceContract(yield* begin(leg, n), leg));
    const results = legs.map(({ result }) => result);
    return { ...netPrice(trade, results), warnings: legs.flatMap(({ warnings }) => warnings) };
  }
  const pricing = yield* begin(trade, 0);
  const { contract } = pricing;
  const byPaths = pricing.engine === 'mc' && !MODELS[model].closedFormOnly && contract.maturity.clock > 0;
  if (byPaths && !isAmerican(contract.terms)) {
    const warnings = tradeWarnings(pricing, trade);
    return { trade: trade.id, model, engine: 'mc', needsPaths: true, strike: contract.strike, warnings };
  }
  const { result, valuation, warnings } = yield* priceContract(pricing, trade);
  return { ...result, strike: contract.strike, boundary: boundaryOf(context, valuation), warnings };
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
