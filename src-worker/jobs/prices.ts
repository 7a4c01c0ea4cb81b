// Jobs that price trades, or work on their terms.
import { bookTrade } from '../contracts/booking.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { priceLadder, priceTradeLadder, valueTrades } from '../pricing/ladder.ts';
import { priceProvisionally } from '../pricing/provisional.ts';
import { planBatches, runBatches } from '../pricing/simulation.ts';
import { solveFor } from '../pricing/solve.ts';
import { fixingDates, priceMany, priceTicket } from '../pricing/ticket.ts';
import type { Trade } from '../products/registry.ts';
import { atOnce, job, withProvisional } from './job.ts';

const book = atOnce(({ market }, { trades }: { trades: Trade[] }) => trades.map((trade) => bookTrade(trade, market)));
const values = (context: Context, { model, trades }: { model: ModelId; trades: Trade[] }) =>
  valueTrades(context, model, trades);

export const PRICE_JOBS = {
  book: job(book, { priority: 'market' }),
  price: withProvisional(
    job(priceTicket, { priority: 'prices', modelsIn: ['model'], preview: { unless: 'engine' } }),
    priceProvisionally,
  ),
  fixings: job(atOnce(fixingDates), { priority: 'pictures' }),
  ladder: job(priceLadder, { priority: 'pictures', modelsIn: ['model'], preview: {} }),
  tradeLadder: job(priceTradeLadder, { priority: 'pictures', modelsIn: ['model'], preview: {} }),
  solve: job(solveFor, { priority: 'pictures', modelsIn: ['model'] }),
  pathPlan: job(planBatches, { priority: 'risk', modelsIn: ['model'] }),
  batches: job(runBatches, { priority: 'risk', modelsIn: ['model'] }),
  values: job(values, { priority: 'risk', modelsIn: ['model'] }),
  prices: job(priceMany, { priority: 'risk', modelsIn: ['model'] }),
};
