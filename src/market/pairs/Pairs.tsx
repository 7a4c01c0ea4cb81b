// The controls that turn one pair into three, choose among them, and go back to one.
import { lazy, Suspense, useState, type ReactNode } from 'react';
import { currenciesOf } from '../../../src-worker/workspace/conventions.ts';
import { jointTradesOf, pairsOf, withoutJointTrades } from '../../../src-worker/workspace/triangle.ts';
import { Segmented } from '../../parts/controls/controls.tsx';
import { notify } from '../../state/notices.ts';
import { showPair } from '../../state/pairs.ts';
import { setView, useViewStore } from '../../state/view.ts';
import { commitWhole, usePair, useWholeWorkspace, wholeWorkspace } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';

const AddCrossDialog = lazy(() => import('./AddCrossDialog.tsx'));

export function AddCross(): ReactNode {
  const { market, triangle } = useWholeWorkspace();
  const [isOpen, setOpen] = useState(false);
  if (triangle || !currenciesOf(market)) return null;
  return (
    <>
      <button
        type="button"
        title="A second pair and the cross that it makes, for trades on all three"
        onClick={() => setOpen(true)}
      >
        Add a cross
      </button>
      <Suspense>{isOpen && <AddCrossDialog onClose={() => setOpen(false)} />}</Suspense>
    </>
  );
}

function keepOnePair(): void {
  const whole = wholeWorkspace();
  const lost = jointTradesOf(whole).length;
  commitWhole({ ...withoutJointTrades(whole), triangle: undefined });
  setView({ pair: 0, ...(useViewStore.getState().tab === 'triangle' && { tab: 'overview' }) });
  notify(`Removed two pairs${lost ? `, and the ${counted(lost, 'trade')} on them` : ''}. Undo brings them back.`);
}

export function Pairs(): ReactNode {
  const whole = useWholeWorkspace();
  const pair = usePair();
  if (!whole.triangle) return null;
  return (
    <div className="toolbar pairs">
      <Segmented
        label="Pair to edit"
        value={String(pair)}
        options={pairsOf(whole).map(({ underlying }, n) => [String(n), underlying] as const)}
        onChange={(chosen) => showPair(Number(chosen))}
      />
      <button type="button" className="quiet" title={`Keep only ${whole.market.underlying}`} onClick={keepOnePair}>
        Remove two
      </button>
    </div>
  );
}
