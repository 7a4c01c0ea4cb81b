import type { Trade } from '../../../../src-worker/products/registry.ts';
import type { QuoteChoices } from '../../../../src-worker/quote/choices.ts';
import { assembleQuote, type Quote } from '../../../../src-worker/quote/two-way.ts';
import { mixingSource } from '../../../../src-worker/workspace/mixing-source.ts';
import { fresh, useRange } from '../../../shared/range/use-range.ts';
import { useJob, type Job } from '../../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../../state/models.ts';
import { useView } from '../../../state/view.ts';
import { useWorkspace } from '../../../state/workspace.ts';

export function useQuoteChoices(): QuoteChoices {
  const [share] = useView('quoteShare');
  const [shift] = useView('quoteShift');
  const [payment] = useView('quotePayment');
  const [spread] = useView('quoteSpread');
  return { share, shift, payment, spread };
}

/** The quote as far as it is known. After an edit the old mid stays, alone, so that parts of two markets never add up. */
export function useQuote(trade: Trade): { quote?: Quote; jobs: Job<unknown>[] } {
  const workspace = useWorkspace();
  const [model] = useView('quoteModel');
  const choices = useQuoteChoices();
  const subject = { trade, model };
  const mid = useJob('quoteMid', subject, trade.id);
  const now = useJob('quoteDelta', subject);
  const shifted = useJob('quoteShift', choices.shift ? { ...subject, shift: choices.shift } : undefined);
  const hedges = useJob('quoteHedges', subject);
  const atBarriers = useJob('quoteUnwinds', subject);
  const ranges = useRange([trade]);
  const jobs = [mid, now, shifted, hedges, atBarriers, ...ranges.jobs];
  if (!mid.data || mid.fault) return { jobs };
  const key = MODEL_INFO[mid.data.model].mixing;
  const others = fresh(mid) && {
    mixing: key && mixingSource(workspace, key),
    now: fresh(now),
    shifted: fresh(shifted),
    hedges: fresh(hedges),
    atBarriers: fresh(atBarriers),
    range: ranges.isComplete ? ranges.trades[0] : undefined,
  };
  return { quote: assembleQuote({ mid: mid.data, ...others }, choices), jobs };
}
