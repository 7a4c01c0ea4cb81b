// The parts of a quote, each a job of its own, so that the quick ones show first and a choice repeats none of the others.
import { deltaNow, unwindsAtBarriers } from '../quote/deltas.ts';
import { vanillaHedges } from '../quote/hedge-cost.ts';
import { quoteMid } from '../quote/mid.ts';
import { shiftBarriers } from '../quote/shift.ts';
import { job } from './job.ts';

export const QUOTE_JOBS = {
  quoteMid: job(quoteMid, { priority: 'pictures', modelsIn: ['model'], models: ['bs'] }),
  quoteDelta: job(deltaNow, { priority: 'checks', modelsIn: ['model'] }),
  quoteShift: job(shiftBarriers, { priority: 'checks', modelsIn: ['model'] }),
  quoteHedges: job(vanillaHedges, { priority: 'risk', modelsIn: ['model'] }),
  quoteUnwinds: job(unwindsAtBarriers, { priority: 'last', modelsIn: ['model'] }),
};
