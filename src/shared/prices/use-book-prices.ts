import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { TicketPrice } from '../../../src-worker/pricing/ticket.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { useChunks } from './use-chunks.ts';
import { usePrices } from './use-prices.ts';
import type { Job } from '../../state/jobs/use-job.ts';

/** Trades on a page of the list. */
export const PAGE = 12;

/** Every trade under every model. A book of one page takes a job for each price, which a drag can preview. */
export function useBookPrices(
  trades: Trade[],
  models: ModelId[],
): { jobs: Job<unknown>[]; of(trade: number, model: number): Job<TicketPrice> } {
  const isSmall = trades.length <= PAGE;
  const singly = usePrices(isSmall ? trades.flatMap((trade) => models.map((model) => ({ trade, model }))) : []);
  const chunks = useChunks('prices', isSmall ? [] : trades, models);
  return isSmall ? { jobs: singly, of: (trade, model) => singly[trade * models.length + model] } : chunks;
}
