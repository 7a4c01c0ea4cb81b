import { useState, useSyncExternalStore, type ReactNode } from 'react';
import { Segmented, Toggle } from '../../parts/controls/controls.tsx';
import { ModelSelect } from '../../shared/ModelPicker.tsx';
import { TradeSelect, useSelectedTrade } from '../../shared/selected-trade.tsx';
import { isBusy, watchActivity } from '../../state/jobs/pool.ts';
import { ALL_MODELS } from '../../state/models.ts';
import { setView, useView, useViewStore } from '../../state/view.ts';
import { Buckets } from './Buckets.tsx';
import { Explain } from './Explain.tsx';
import { BumpSettings, GreekProfile, GreekTable, StickyField } from './GreekTable.tsx';
import { Hedging } from './Hedging.tsx';
import { RiskMap } from './RiskMap.tsx';
import { Scenarios } from './Scenarios.tsx';
import { VegaMaps } from './VegaMaps.tsx';

const PARTS = [
  ['greeks', 'Greeks'],
  ['buckets', 'By quote'],
  ['map', 'Vega map'],
  ['scenarios', 'Scenarios'],
  ['life', 'To expiry'],
  ['explain', 'Explain'],
  ['hedging', 'Back-test'],
] as const;

export default function RiskView(): ReactNode {
  const { risk: part, riskModel: model } = useViewStore();
  const { trade, trades } = useSelectedTrade();
  const [wantsBook, setWantsBook] = useView('wholeBook');
  const [stopped, setStopped] = useState(false);
  const busy = useSyncExternalStore(watchActivity, () => isBusy());
  if (!trade) return <p className="placeholder">There are no trades yet. Add one under Pricing to see its risk.</p>;
  const canAdd = ['buckets', 'map', 'scenarios'].includes(part) && trades.length > 1;
  const chosen = canAdd && wantsBook ? trades : [trade];
  const contents = {
    greeks: (
      <>
        <div className="panels">
          <GreekTable model={model} />
          <GreekProfile />
        </div>
        <BumpSettings />
      </>
    ),
    buckets: <Buckets model={model} trades={chosen} />,
    scenarios: <Scenarios model={model} trades={chosen} />,
    map: <VegaMaps model={model} trades={chosen} />,
    life: <RiskMap model={model} trade={trade} />,
    explain: <Explain model={model} />,
    hedging: <Hedging trade={trade} />,
  };
  return (
    <>
      <div className="toolbar">
        <Segmented label="Kind of risk" value={part} options={PARTS} onChange={(risk) => setView({ risk })} />
        <div className="toolbar">
          {part !== 'hedging' && (
            <ModelSelect value={model} among={ALL_MODELS} onChange={(riskModel) => setView({ riskModel })} />
          )}
          {part !== 'greeks' && part !== 'explain' && chosen.length === 1 && <TradeSelect />}
          {canAdd && <Toggle label="Whole book" checked={wantsBook} onChange={setWantsBook} />}
          {(part === 'greeks' || part === 'scenarios') && <StickyField />}
          <button type="button" disabled={!busy && !stopped} onClick={() => setStopped(!stopped)}>
            {stopped ? 'Resume' : 'Stop'}
          </button>
        </div>
      </div>
      {stopped ? (
        <p className="placeholder">Stopped. Whatever had finished is kept, and Resume carries on.</p>
      ) : (
        contents[part]
      )}
    </>
  );
}
