import type { ReactNode } from 'react';
import { report } from '../../parts/controls/Field.tsx';
import { ActionMenu } from '../../parts/controls/Menu.tsx';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { Pager, TablePanel, type TableCell } from '../../parts/controls/Table.tsx';
import { Select, Toggle } from '../../parts/controls/controls.tsx';
import { modelCell } from '../../shared/ModelPicker.tsx';
import { premiumStyles, premiumUnit } from '../../shared/premium.ts';
import { priceCell } from '../../shared/price-cell.tsx';
import { useSelectedTrade } from '../../shared/selected-trade.tsx';
import { useExpiry } from '../../shared/use-expiry.tsx';
import { usePrices } from '../../shared/use-prices.ts';
import { usePinned } from '../../state/pinned.ts';
import { setView, useViewStore } from '../../state/view.ts';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { PriceExport } from './PriceExport.tsx';
import { TEMPLATES, tradesFrom } from './templates.ts';

const PAGE = 12;

function AddTrade(): ReactNode {
  const { market, trades = [] } = useWorkspace();
  const { expiry, when } = useExpiry();
  const add = (name: string): void => {
    if (!expiry || when === undefined) return report('Mend the market first: a new trade is struck around it.');
    report(
      setValue(
        ['trades'],
        [
          ...trades,
          ...tradesFrom(
            name,
            trades,
            { spot: market.spot, isEquity: market.assetClass === 'equity' },
            { ...expiry, when },
          ),
        ],
      ),
    );
    setView({ trade: trades.length });
  };
  return (
    <ActionMenu
      label="Add a trade"
      options={Object.keys(TEMPLATES).map((name) => [name, name] as const)}
      onChoose={add}
    />
  );
}

export function TradeList(): ReactNode {
  const { market } = useWorkspace();
  const { models, premium, showErrors } = useViewStore();
  const { index, trades } = useSelectedTrade();
  const first = PAGE * Math.floor(index / PAGE);
  const shown = trades.slice(first, first + PAGE);
  const jobs = usePrices(shown.flatMap((trade) => models.map((model) => ({ trade, model }))));
  const { pinned } = usePinned();
  const earlier = shown.flatMap(({ id }) => pinned?.trades?.find((trade) => trade.id === id) ?? []);
  const pinnedJobs = usePrices(
    earlier.flatMap((trade) => models.map((model) => ({ trade, model }))),
    pinned,
  );
  const rows = shown.map((trade, t) => {
    const byModel = jobs.slice(t * models.length, (t + 1) * models.length);
    const unit = premiumUnit(premium, market, trade, byModel.find(({ data }) => data?.strike)?.data?.strike);
    const name = (
      <button
        type="button"
        className="link"
        aria-pressed={first + t === index}
        onClick={() => setView({ trade: first + t })}
      >
        {trade.id}
      </button>
    );
    const was = earlier.findIndex(({ id }) => id === trade.id);
    const withChange = (cell: TableCell, m: number): TableCell => {
      const old = was < 0 ? undefined : pinnedJobs[was * models.length + m].data;
      if (!pinned || old?.pv === undefined || typeof cell.value !== 'number') return cell;
      const change = cell.value - old.pv * premiumUnit(premium, pinned.market, earlier[was], old.strike).scale;
      return {
        ...cell,
        text: (
          <>
            {cell.text}
            <small className="under">
              {change > 0 && '+'}
              {unit.format(change)} since pin
            </small>
          </>
        ),
      };
    };
    return [
      { value: trade.id, text: name },
      { value: unit.unit, style: { color: 'var(--faint)' } },
      ...byModel.map((job, m) => ({
        ...withChange(priceCell(job, unit, showErrors ? 'always' : 'sampled'), m),
        pending: job.running || (was >= 0 && pinnedJobs[was * models.length + m].running),
      })),
    ];
  });
  const tools = (
    <>
      <AddTrade />
      <Select
        label="Premium"
        value={premium}
        options={premiumStyles(market)}
        onChange={(style) => setView({ premium: style })}
      />
      <Toggle
        label="Numerical error"
        term="uncertainty"
        checked={showErrors}
        onChange={(on) => setView({ showErrors: on })}
      />
    </>
  );
  const unpriced = jobs.flatMap(({ data }) => (data?.error ? [{ message: `${data.trade}: ${data.error}` }] : []));
  return (
    <TablePanel
      title="Trades"
      wide
      jobs={[...jobs, ...pinnedJobs]}
      tools={tools}
      gather={(finish) => <PriceExport finish={finish} />}
      note={trades.length ? undefined : 'No trades yet. Add one to price it under each model.'}
      head={['Trade', 'Unit', ...models.map(modelCell)]}
      rows={rows}
      selected={index - first}
    >
      <Pager
        page={first / PAGE}
        size={PAGE}
        total={trades.length}
        onChange={(page) => setView({ trade: page * PAGE })}
      />
      <Warnings warnings={[...jobs.flatMap(({ data }) => data?.warnings ?? []), ...unpriced]} />
    </TablePanel>
  );
}
