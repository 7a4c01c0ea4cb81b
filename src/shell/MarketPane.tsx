import { useEffect, useState, type ReactNode } from 'react';
import { MarketPanel } from '../market/MarketPanel.tsx';
import { AddCross, Pairs } from '../market/pairs/Pairs.tsx';
import { IconButton } from '../parts/controls/Icon.tsx';
import { Boundary } from '../parts/controls/Panel.tsx';
import { useLasting } from '../parts/controls/use-lasting.ts';
import { useMarket } from '../state/jobs/use-job.ts';
import { useSaving } from '../state/keeping/autosave.ts';
import { listDocuments, useDocuments } from '../state/keeping/documents.ts';
import { LONGEST_NAME, namesOf } from '../state/keeping/saves.ts';
import { foldMarket, useIsMarketFolded } from '../state/market-pane.ts';
import { clearFaults, useHasFaults, usePair, useWholeWorkspace, useWorkspace } from '../state/workspace.ts';
import { usePlaying } from '../views/lessons/playing/playing.ts';

const SAVING = { idle: '', saving: 'Saving…', saved: 'Saved', failed: 'Not saved' };

function Saving(): ReactNode {
  const { status, writes } = useSaving();
  const isSlow = useLasting(status === 'saving');
  const inLesson = usePlaying(({ lesson }) => lesson !== undefined);
  const shown = status === 'saving' && writes && !isSlow ? 'saved' : status;
  return (
    <span className={status === 'failed' ? 'badge fail' : 'note'} data-saving={status}>
      {inLesson ? 'Your own work is set aside' : SAVING[shown]}
    </span>
  );
}

/** Where several saves have one name, the number that this one has under Workspaces. */
function useCopyNumber(name: string): string {
  const { open } = useDocuments();
  const isSaved = useSaving(({ status }) => status === 'saved');
  const [listed, setListed] = useState({ key: '', number: '' });
  const key = `${open.id} ${name}`;
  useEffect(() => {
    if (!isSaved || listed.key === key) return;
    void listDocuments().then((stored) => {
      const number = namesOf(stored).get(open.id)?.slice(name.slice(0, LONGEST_NAME).length) ?? '';
      setListed({ key, number });
    });
  }, [isSaved, key, listed.key, name, open]);
  return listed.key === key ? listed.number : '';
}

/** Folded, it keeps its fields, so that text which was refused is not lost. */
export function MarketPane(): ReactNode {
  const { title, market } = useWorkspace();
  const folded = useIsMarketFolded();
  const hasFaults = useHasFaults();
  const { fault } = useMarket();
  const pair = usePair();
  const whole = useWholeWorkspace();
  const copyNumber = useCopyNumber(whole.title ?? whole.market.underlying);
  const inLesson = usePlaying(({ lesson }) => lesson !== undefined);
  // Refused text belongs to the pair that it was typed for.
  useEffect(() => clearFaults(), [pair]);
  return (
    <aside className={folded ? 'market folded' : 'market'} aria-label="Market">
      <header>
        <h2 className="title" title={title}>
          {title ?? market.underlying}
          {!inLesson && !pair && copyNumber}
        </h2>
        {folded && (fault || hasFaults) && <span className="badge fail">needs mending</span>}
        {folded && <span className="note sheet-hint">Quotes and smile</span>}
        <Saving />
        <IconButton
          icon={folded ? 'unfold' : 'fold'}
          label={folded ? 'Show the market' : 'Fold the market away'}
          onClick={() => foldMarket(!folded)}
        />
      </header>
      <div className="body" hidden={folded}>
        <Boundary name="The market">
          <Pairs />
          <MarketPanel key={pair} />
          <AddCross />
        </Boundary>
      </div>
    </aside>
  );
}
