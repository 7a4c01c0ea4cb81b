import { lazy, type ReactNode, Suspense, useState } from 'react';
import type { Warning } from '../../src-worker/workspace/errors.ts';
import { Grid, type Mark } from '../grid/Grid.tsx';
import { beginImport } from '../import/importing.ts';
import { useMarket } from '../jobs/use-job.ts';
import { setView, useView } from '../store/view.ts';
import { useWorkspace } from '../store/workspace.ts';
import { Segmented, Toggle } from '../ui/controls.tsx';
import { Warnings } from '../ui/Panel.tsx';
import { quoteModel, type Resolved } from './quote-model.ts';
import { Smoothing } from './Smoothing.tsx';
import { strikeModel } from './strike-model.ts';
import { ExpirySelect, levelDigits, useExpiry } from './use-expiry.tsx';

const RepairDialog = lazy(() => import('./RepairDialog.tsx'));
const SmileEditor = lazy(() => import('./SmileEditor.tsx'));

const FORMS = [
  ['strategies', 'ATM, RR, BF'],
  ['pillars', 'Pillars'],
  ['strikes', 'Strikes'],
] as const;

const isArbitrage = (code: string): boolean => /arbitrage|condition/.test(code);

/** The market's warnings and its error, for marking the cells that cause them. */
export function useMarks(): Mark[] {
  const { data, fault } = useMarket();
  if (fault) return [{ message: fault.message, paths: fault.path && [fault.path], isError: true }];
  // Noise puts half a chain's quotes in some arbitrage. The smooth fit has dealt with that, so it marks no cell.
  const isDealtWith = ({ code }: Warning): boolean => !!data?.smoothing && isArbitrage(code);
  return data?.warnings.map((warning) => (isDealtWith(warning) ? { ...warning, paths: [] } : warning)) ?? [];
}

function smileNote({ points }: Resolved): string {
  const keys = [
    ...(points.some(({ spread }) => spread) ? ['Bars run from bid to ask.'] : []),
    ...(points.some(({ setAside }) => setAside) ? ['Rings are set aside.'] : []),
  ];
  return keys.join(' ') || 'Drag a point, and everything follows.';
}

export function Quotes(): ReactNode {
  const { market } = useWorkspace();
  const { data, fault } = useMarket();
  const marks = useMarks();
  const { expiry, all } = useExpiry();
  const [form, setForm] = useView('quoteForm');
  const [showDates, setShowDates] = useState(false);
  const [showSpreads, setShowSpreads] = useState(false);
  const [repairing, setRepairing] = useState(false);
  // The messages stand still while a point of the smile is held: a new one would push it from under the hand.
  const [heldMessages, setHeldMessages] = useState<ReactNode>();
  const byStrike = market.quotes.every((row) => row.strikes);
  const struck =
    expiry && (byStrike || form === 'strikes') && market.quotes.at(expiry.row)?.strikes ? expiry : undefined;
  const hasArbitrage = !fault && !data?.smoothing && data?.warnings.some(({ code }) => isArbitrage(code));
  const focusRow = (row: number): void => {
    const index = all.findIndex((own) => own.row === row);
    if (index >= 0) setView({ expiry: index });
  };
  const messages = (
    <>
      {fault && (
        <p className="message error" role="alert">
          {fault.message}
        </p>
      )}
      {!fault && <Warnings warnings={marks} />}
      {hasArbitrage && (
        <button type="button" className="primary" onClick={() => setRepairing(true)}>
          Repair…
        </button>
      )}
    </>
  );
  return (
    <section className="quotes" aria-label="Quotes">
      <div className="toolbar">
        {!byStrike && <Segmented label="Form of the quotes" value={form} options={FORMS} onChange={setForm} />}
        <Toggle label="Dates" checked={showDates} onChange={setShowDates} />
        {!byStrike && <Toggle label="Bid/ask" checked={showSpreads} onChange={setShowSpreads} />}
      </div>
      <p className="note">
        {form === 'strikes' && !byStrike
          ? 'Strikes follow from the vols and the conventions.'
          : 'Vols in %. Edit a cell, or paste or drop your own anywhere.'}
      </p>
      <Grid
        model={quoteModel(market.quotes, data, {
          form,
          showDates: showDates || byStrike,
          showSpreads,
          digits: levelDigits(market.spot),
        })}
        marks={marks}
        onRow={focusRow}
        onForeignTable={(text) => void beginImport(text)}
      />
      {heldMessages ?? messages}
      <Suspense>{repairing && <RepairDialog onClose={() => setRepairing(false)} />}</Suspense>
      {expiry && (
        <>
          <div className="toolbar">
            <ExpirySelect label="Smile at" />
            <span className="note">{smileNote(expiry)}</span>
          </div>
          <Suspense>
            <SmileEditor expiry={expiry} onHold={(held) => setHeldMessages(held ? messages : undefined)} />
          </Suspense>
          <Smoothing />
        </>
      )}
      {struck && <Grid model={strikeModel(struck.row, struck.label)} marks={marks} />}
    </section>
  );
}
