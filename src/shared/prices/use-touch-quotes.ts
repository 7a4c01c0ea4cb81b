import type { When } from '../../../src-worker/format/when.ts';
import type { Exotic } from '../../../src-worker/products/registry.ts';
import { useJobs, type Job } from '../../state/jobs/use-job.ts';
import { useWorkspace } from '../../state/workspace.ts';

export interface TouchQuote {
  id: string;
  level: number;
  /** As shares of the payout: the market's price, and Black-Scholes'. */
  price: number;
  theoretical: number;
}

/** A market price that lies on the one-touch ladder. */
const isPlainTouch = (quote: Exotic): quote is Extract<Exotic, { type: 'touch' }> =>
  quote.type === 'touch' &&
  quote.kind === 'one-touch' &&
  !quote.window &&
  quote.paid !== 'hit' &&
  quote.payout !== 'foreign' &&
  !(quote.lower && quote.upper);

/** The market's quoted one-touches of one expiry. */
export function useTouchQuotes(when: When | undefined): { quotes: TouchQuote[]; jobs: Job<unknown>[] } {
  const { exotics = [] } = useWorkspace().market;
  const touches = exotics.filter(isPlainTouch).filter(({ expiry }) => expiry === when);
  const jobs = useJobs(
    'price',
    touches.map((trade) => ({ trade, model: 'bs' as const })),
    ({ trade }) => trade.id,
  );
  const quotes = touches.flatMap(({ id, lower, upper, price, notional = 1 }, q) => {
    const pv = jobs[q].data?.pv;
    return pv === undefined
      ? []
      : [{ id, level: lower ?? upper ?? 0, price: price / notional, theoretical: pv / notional }];
  });
  return { quotes, jobs };
}
