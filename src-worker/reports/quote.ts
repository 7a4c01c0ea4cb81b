// One trade's two-way price, as the library and the command line give it.
import { buildLegs } from '../contracts/build.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import { checkChoices, USUAL_CHOICES, type QuoteChoices } from '../quote/choices.ts';
import { deltaNow, unwindsAtBarriers } from '../quote/deltas.ts';
import { vanillaHedges } from '../quote/hedge-cost.ts';
import { quoteMid } from '../quote/mid.ts';
import { shiftBarriers } from '../quote/shift.ts';
import { assembleQuote, type Quote } from '../quote/two-way.ts';
import { quoteText } from '../quote/words.ts';
import { rangeOf } from '../range/range.ts';
import { mixingSource } from '../workspace/mixing-source.ts';
import { tradeNamed, withModelWarnings } from './desk.ts';
import { checkModels } from './publishing.ts';

export interface QuoteOptions extends Partial<QuoteChoices> {
  /** The trade's id. */
  trade: string;
  model?: ModelId;
}

export type QuoteReport = Quote & Required<Pick<Quote, 'bid' | 'offer' | 'buyNow' | 'unwinds'>> & { text: string };

export function* reportQuote(context: Context, options: QuoteOptions): Task<QuoteReport> {
  const { workspace, market } = context;
  const { share = USUAL_CHOICES.share, shift = USUAL_CHOICES.shift, payment = USUAL_CHOICES.payment } = options;
  const choices = { share, shift, payment, spread: options.spread };
  checkChoices(choices, market.curves.spot);
  const [model] = checkModels([options.model ?? 'slv']);
  const trade = tradeNamed(context, options.trade);
  buildLegs(trade, market, ['trades', workspace.trades?.indexOf(trade) ?? 0]);
  const subject = { trade, model };
  const { mixing } = MODELS[model];
  const parts = {
    mid: yield* quoteMid(context, subject),
    mixing: mixing && mixingSource(workspace, mixing),
    shifted: shift ? yield* shiftBarriers(context, { ...subject, shift }) : undefined,
    hedges: yield* vanillaHedges(context, subject),
    now: yield* deltaNow(context, subject),
    atBarriers: yield* unwindsAtBarriers(context, subject),
    range: (yield* rangeOf(context, [trade])).trades[0],
  };
  const quote = assembleQuote(parts, choices);
  const warnings = yield* withModelWarnings(context, model, quote.warnings, [trade]);
  // With every part given, nothing is absent.
  return { ...quote, text: quoteText(quote), warnings } as QuoteReport;
}
