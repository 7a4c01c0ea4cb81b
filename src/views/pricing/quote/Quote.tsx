import type { ReactNode } from 'react';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import type { Quote as MadeQuote } from '../../../../src-worker/quote/two-way.ts';
import { quoteLines, quoteText, quoteTitle, twoWayText } from '../../../../src-worker/quote/words.ts';
import { Fold, Panel, Warnings } from '../../../parts/controls/Panel.tsx';
import { ModelSelect } from '../../../shared/ModelPicker.tsx';
import { useSelectedTrade } from '../../../shared/selected-trade.tsx';
import { modelsWhere } from '../../../state/models.ts';
import { notify } from '../../../state/notices.ts';
import { useView } from '../../../state/view.ts';
import { useHasFaults } from '../../../state/workspace.ts';
import { QuoteFields } from './QuoteFields.tsx';
import { useQuote, useQuoteChoices } from './use-quote.ts';
import './quote.css';

/** The spreads are charged through the buckets, which a random vol has only with a local part. */
const QUOTING_MODELS = modelsWhere(({ local, randomVol }) => local ?? !randomVol);

async function copyQuote(quote: MadeQuote): Promise<void> {
  try {
    await navigator.clipboard.writeText(quoteText(quote));
    notify('Copied the quote.');
  } catch {
    notify('The browser would not copy to the clipboard. Select the quote and copy it instead.', 'error');
  }
}

function QuoteSheet({ quote, pending }: { quote: MadeQuote; pending: string }): ReactNode {
  const { shift } = useQuoteChoices();
  const waiting = <span className="note">{pending}</span>;
  return (
    <dl className="quote-sheet">
      <dt>Bid / offer</dt>
      <dd className="two-way">{twoWayText(quote) ?? waiting}</dd>
      {quoteLines(quote, shift > 0).flatMap(({ label, text }) => [
        <dt key={label}>{label}</dt>,
        <dd key={`${label} text`}>{text?.replaceAll('; ', '\n') ?? waiting}</dd>,
      ])}
    </dl>
  );
}

function QuotePanel({ trade }: { trade: Trade }): ReactNode {
  const [model, setModel] = useView('quoteModel');
  const hasFaults = useHasFaults();
  const { quote, jobs } = useQuote(trade);
  const isRunning = jobs.some(({ running }) => running);
  const isWhole = !hasFaults && !isRunning && quote?.bid !== undefined && quote.buyNow !== undefined && !!quote.unwinds;
  const tools = (
    <>
      <ModelSelect value={model} among={QUOTING_MODELS} onChange={setModel} />
      <button type="button" disabled={!isWhole} onClick={() => quote && void copyQuote(quote)}>
        Copy quote
      </button>
    </>
  );
  return (
    <Panel id="two-way-price" title="Two-way price" wide note={quote && quoteTitle(quote)} jobs={jobs} tools={tools}>
      <QuoteFields />
      {quote && <QuoteSheet quote={quote} pending={isRunning ? 'working…' : 'not known'} />}
      {quote && <Warnings warnings={quote.warnings} />}
    </Panel>
  );
}

/** The selected trade's bid and offer. Nothing is computed while it is folded. */
export function Quote(): ReactNode {
  const held = useView('quote');
  const { trade } = useSelectedTrade();
  if (!trade) return null;
  return (
    <Fold title="Quote" summary="A bid and an offer for this trade, with its premium and its hedge." held={held}>
      <QuotePanel trade={trade} />
    </Fold>
  );
}
