import { lazy, Suspense, useMemo, useState, type ReactNode } from 'react';
import type { Warning } from '../../../src-worker/format/errors.ts';
import type { ExpirySummary, MarketSummary } from '../../../src-worker/reports/market-summary.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { Segmented, Toggle } from '../../parts/controls/controls.tsx';
import { Grid, type Mark } from '../../parts/grid/Grid.tsx';
import { ExpirySelect, levelDigits, useExpiry } from '../../shared/use-expiry.tsx';
import { useDrag } from '../../state/drag/drag.ts';
import { useMarket } from '../../state/jobs/use-job.ts';
import { setView, useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { beginImport } from '../import/importing.ts';
import { Smoothing } from './Smoothing.tsx';
import { StrikeTable } from './StrikeTable.tsx';
import { quoteModel } from './quote-model.ts';
import { strikeModel } from './strike-model.ts';
import { sharesStrikes } from './strike-table.ts';

const RepairDialog = lazy(() => import('./RepairDialog.tsx'));
const SmileEditor = lazy(() => import('./SmileEditor.tsx'));

const FORMS = [
  ['strategies', 'ATM, RR, BF'],
  ['pillars', 'Pillars'],
  ['strikes', 'Strikes'],
] as const;

const PARTS = [
  ['vol', 'Vols'],
  ['spread', 'Spreads'],
  ['expiries', 'Expiries'],
] as const;
type Part = (typeof PARTS)[number][0];

const VOLS_NOTE = 'Vols in %. Edit a cell, or paste or drop your own anywhere.';
const PART_NOTES: Record<Part, string> = {
  vol: VOLS_NOTE,
  spread: 'Ask less bid, in % of vol, around each quote.',
  expiries: 'At-the-money vols in %, read from each expiry’s smile.',
};

const isArbitrage = (code: string): boolean => /arbitrage|condition/.test(code);

const SLIP = 'quote-slip';
/** Up to this many warnings are few enough to stand above the smile and to mark their cells, whatever the smoothing. */
const FEW_WARNINGS = 6;

const isNoisy = ({ smoothing, warnings }: MarketSummary): boolean => smoothing > 0 && warnings.length > FEW_WARNINGS;

/** The market's warnings and its error, for marking the cells that cause them. */
export function useMarks(): Mark[] {
  const { data: settled, fault } = useMarket();
  const data = useDrag(({ draft, market }) => draft && market) ?? settled;
  if (fault) return [{ message: fault.message, paths: fault.path && [fault.path], isError: true }];
  if (!data) return [];
  const slips = new Set(data.warnings.flatMap(({ code, paths = [] }) => (code === SLIP ? paths.map(String) : [])));
  // An arbitrage marks no cell where a slip explains it, nor among noisy strikes, half of which are in some arbitrage.
  const isDealtWith = ({ code, paths = [] }: Warning): boolean =>
    isArbitrage(code) && paths.some((path) => slips.has(String(path)) || (isNoisy(data) && path.includes('vols')));
  return data.warnings.map((warning) => (isDealtWith(warning) ? { ...warning, paths: [] } : warning));
}

function smileNote({ points }: ExpirySummary): string {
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
  const [part, setPart] = useState<Part>('vol');
  const [repairing, setRepairing] = useState(false);
  // The messages stand still while a point of the smile is held: a new one would push it from under the hand.
  const [heldMessages, setHeldMessages] = useState<ReactNode>();
  const byStrike = market.quotes.every((row) => row.strikes);
  const isOneTable = useMemo(() => sharesStrikes(market.quotes), [market.quotes]);
  const shownPart = isOneTable ? part : 'expiries';
  const formNote = form === 'strikes' ? 'Strikes follow from the vols and the conventions.' : VOLS_NOTE;
  const struck =
    expiry && (byStrike || form === 'strikes') && market.quotes.at(expiry.row)?.strikes ? expiry : undefined;
  const hasArbitrage = !fault && data?.warnings.some(({ code }) => isArbitrage(code));
  // Noisy quotes always have their notes, which would push the smile out of sight.
  const areBelowSmile = !fault && !!data && isNoisy(data);
  const focusRow = (row: number): void => {
    const index = all.findIndex((listed) => listed.row === row);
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
      {isOneTable && <Segmented<Part> label="Part of the quotes" value={part} options={PARTS} onChange={setPart} />}
      {!byStrike && (
        <div className="toolbar">
          <Segmented label="Form of the quotes" value={form} options={FORMS} onChange={setForm} />
          <Toggle label="Dates" checked={showDates} onChange={setShowDates} />
          <Toggle label="Bid/ask" checked={showSpreads} onChange={setShowSpreads} />
        </div>
      )}
      <p className="note">{byStrike ? PART_NOTES[shownPart] : formNote}</p>
      {shownPart === 'expiries' ? (
        <Grid
          model={quoteModel(market.quotes, data, {
            form,
            showDates: showDates || byStrike,
            showSpreads: showSpreads && !byStrike,
            digits: levelDigits(market.spot),
          })}
          marks={marks}
          onCell={focusRow}
          onForeignTable={(text) => void beginImport(text)}
        />
      ) : (
        <StrikeTable shown={shownPart} marks={marks} onExpiry={focusRow} />
      )}
      {!areBelowSmile && (heldMessages ?? messages)}
      <Suspense>{repairing && <RepairDialog onClose={() => setRepairing(false)} />}</Suspense>
      {expiry && (
        <div className="smile">
          <div className="toolbar">
            <ExpirySelect label="Smile at" />
            <span className="note">{smileNote(expiry)}</span>
          </div>
          <Suspense>
            <SmileEditor expiry={expiry} onHold={(held) => setHeldMessages(held ? messages : undefined)} />
          </Suspense>
          <Smoothing />
        </div>
      )}
      {areBelowSmile && messages}
      {struck && !isOneTable && <Grid model={strikeModel(struck.row, struck.label)} marks={marks} />}
    </section>
  );
}
