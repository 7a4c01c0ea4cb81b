import type { ReactNode } from 'react';
import { Segmented } from '../../parts/controls/controls.tsx';
import { useView } from '../../state/view.ts';
import { Comparison } from './Comparison.tsx';
import { EngineSettings } from './EngineSettings.tsx';
import { Engines } from './Engines.tsx';
import { Ladders } from './Ladders.tsx';
import { TradeDetail } from './TradeDetail.tsx';
import { TradeList } from './list/TradeList.tsx';
import { Quote } from './quote/Quote.tsx';
import { Ticket } from './ticket/Ticket.tsx';

const PARTS = [
  ['compare', 'LV against SLV'],
  ['barriers', 'Barrier ladder'],
  ['trade', 'Payoff'],
  ['engines', 'Engines'],
] as const;

export default function PricingView(): ReactNode {
  const [part, setPart] = useView('pricing');
  const Part = { compare: Comparison, barriers: Ladders, trade: TradeDetail, engines: Engines }[part];
  return (
    <>
      <Part switcher={<Segmented label="Pricing pictures" value={part} options={PARTS} onChange={setPart} />} />
      <div className="panels">
        <TradeList />
        <Ticket />
      </div>
      <Quote />
      <EngineSettings />
    </>
  );
}
