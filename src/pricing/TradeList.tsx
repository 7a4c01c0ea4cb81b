import type { ReactNode } from 'react';
import type { Trade } from '../../src-worker/workspace/trade-schema.ts';
import { useExpiry } from '../market/use-expiry.tsx';
import { modelCell } from '../shell/ModelPicker.tsx';
import { setView, useViewStore } from '../store/view.ts';
import { setValue, useWorkspace } from '../store/workspace.ts';
import { ActionMenu, Select, Toggle } from '../ui/controls.tsx';
import { report } from '../ui/Field.tsx';
import { Warnings } from '../ui/Panel.tsx';
import { Pager, type TableCell, TablePanel } from '../ui/Table.tsx';
import { premiumStyles, premiumUnit } from './premium.ts';
import { priceCell } from './price-cell.tsx';
import { TEMPLATES, tradesFrom } from './templates.ts';
import { usePrices } from './use-prices.ts';
import { usePinned } from '../store/pinned.ts';

const PAGE = 12;

export function useSelectedTrade(): { trade?: Trade; index: number; trades: Trade[] } {
  const { trades = [] } = useWorkspace();
  const index = Math.max(
    0,
    Math.min(
      useViewStore((view) => view.trade),
      trades.length - 1,
    ),
  );
  return { trade: trades.at(index), index, trades };
}

export function TradeSelect(): ReactNode {
  const { index, trades } = useSelectedTrade();
  const first = Math.max(0, index - 100);
  return (
    <Select
      label="Trade"
      value={String(index)}
      options={trades.slice(first, first + 200).map(({ id }, t) => [String(first + t), id.slice(0, 32)] as const)}
      onChange={(value) => setView({ trade: Number(value) })}
    />
  );
}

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
    const own = jobs.slice(t * models.length, (t + 1) * models.length);
    const unit = premiumUnit(premium, market, trade, own.find(({ data }) => data?.strike)?.data?.strike);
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
      ...own.map((job, m) => ({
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
