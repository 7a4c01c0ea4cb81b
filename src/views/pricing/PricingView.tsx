import type { ReactNode } from 'react';
import { report } from '../../parts/controls/Field.tsx';
import { Panel } from '../../parts/controls/Panel.tsx';
import { Segmented } from '../../parts/controls/controls.tsx';
import { useSelectedTrade } from '../../shared/selected-trade.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { useView } from '../../state/view.ts';
import { setValue } from '../../state/workspace.ts';
import { Comparison } from './Comparison.tsx';
import { EngineSettings } from './EngineSettings.tsx';
import { Engines } from './Engines.tsx';
import { Ladders } from './Ladders.tsx';
import { Ticket } from './Ticket.tsx';
import { TradeDetail } from './TradeDetail.tsx';
import { TradeList } from './TradeList.tsx';

const PARTS = [
  ['compare', 'LV against SLV'],
  ['barriers', 'Barrier ladder'],
  ['trade', 'Payoff'],
  ['engines', 'Engines'],
] as const;

function TicketPanel(): ReactNode {
  const { trade, index } = useSelectedTrade();
  const terms = useJob('payoff', trade && { trades: [trade] }, trade?.id).data;
  if (!trade) return null;
  const tools = (
    <>
      {terms?.expiryDate && (
        <span className="note">
          Expires {terms.expiryDate}, delivers {terms.deliveryDate}
        </span>
      )}
      <button type="button" className="quiet" onClick={() => report(setValue(['trades', index], undefined))}>
        Remove trade
      </button>
    </>
  );
  return (
    <Panel title="Ticket" wide tools={tools}>
      <Ticket trade={trade} index={index} strike={terms?.strike} />
    </Panel>
  );
}

export default function PricingView(): ReactNode {
  const [part, setPart] = useView('pricing');
  const Part = { compare: Comparison, barriers: Ladders, trade: TradeDetail, engines: Engines }[part];
  return (
    <>
      <Part switcher={<Segmented label="Pricing pictures" value={part} options={PARTS} onChange={setPart} />} />
      <div className="panels">
        <TradeList />
        <TicketPanel />
      </div>
      <EngineSettings />
    </>
  );
}
