import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { Panel, Warnings } from '../../parts/controls/Panel.tsx';
import { Table } from '../../parts/controls/Table.tsx';
import { withMixingNote } from '../../shared/mixing/mixing-note.ts';
import { modelCell, useLeveredModel } from '../../shared/ModelPicker.tsx';
import { premiumUnit } from '../../shared/prices/premium.ts';
import { priceCell, withoutRefused } from '../../shared/prices/price-cell.tsx';
import { usePrices } from '../../shared/prices/use-prices.ts';
import { setView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';

const MOST_TRADES = 5;

export function TradeSummary(): ReactNode {
  const workspace = useWorkspace();
  const { market, trades: all = [] } = workspace;
  const models: ModelId[] = ['lv', useLeveredModel()];
  const trades = all.slice(0, MOST_TRADES);
  const jobs = usePrices(trades.flatMap((trade) => models.map((model) => ({ trade, model }))));
  const rows = trades.map((trade, t) => {
    const unit = premiumUnit('percent', market, trade);
    const name = (
      <button type="button" className="link" onClick={() => setView({ tab: 'pricing', pricing: 'compare', trade: t })}>
        {trade.id}
      </button>
    );
    const prices = jobs.slice(2 * t, 2 * t + 2).map((job) => priceCell(job, unit, 'sampled'));
    return [{ value: trade.id, text: name }, { value: unit.unit, style: { color: 'var(--faint)' } }, ...prices];
  });
  const more = all.length > trades.length ? `The first ${MOST_TRADES} of ${counted(all.length, 'trade')}.` : undefined;
  return (
    <Panel
      id="trades"
      title="Trades"
      jobs={withoutRefused(jobs)}
      note={all.length ? withMixingNote(workspace, models, more) : 'No trades yet. Add one under Pricing.'}
    >
      {all.length > 0 && <Table label="Trades" head={['Trade', 'Unit', ...models.map(modelCell)]} rows={rows} />}
      <Warnings warnings={jobs.flatMap(({ data }) => data?.warnings ?? [])} />
    </Panel>
  );
}
