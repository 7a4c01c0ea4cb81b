import { useState, type ReactNode } from 'react';
import { clamp, last } from '../../../../src-worker/numerics/arrays.ts';
import { staleWarnings } from '../../../../src-worker/products/outside.ts';
import { Warnings } from '../../../parts/controls/Panel.tsx';
import { Pager, TablePanel, type TableCell } from '../../../parts/controls/Table.tsx';
import { Select, Toggle } from '../../../parts/controls/controls.tsx';
import { withMixingNote } from '../../../shared/mixing/mixing-note.ts';
import { modelCell } from '../../../shared/ModelPicker.tsx';
import { premiumStyles, premiumUnit } from '../../../shared/prices/premium.ts';
import { priceCell, withoutRefused } from '../../../shared/prices/price-cell.tsx';
import { usePrices } from '../../../shared/prices/use-prices.ts';
import { useSelectedTrade } from '../../../shared/selected-trade.tsx';
import { currencyNames } from '../../../shared/use-expiry.tsx';
import { usePinnedInFocus } from '../../../state/pinned.ts';
import { setView, useViewStore } from '../../../state/view.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { fixed } from '../../../text/format.ts';
import { BookButton } from '../BookButton.tsx';
import { AddTrade } from './AddTrade.tsx';
import { PriceExport } from './PriceExport.tsx';
import { outsideHead, useOutsideCells } from './outside-cells.tsx';
import { LEFT, sincePin, sortingHeader, termCells, totalCell } from './trade-cells.tsx';
import { PAGE, useBookPrices } from '../../../shared/prices/use-book-prices.ts';
import { useTradeTable } from './use-trade-table.ts';

const FAINT = { color: 'var(--faint)' };

/** What a filter leaves, as a button names it. */
const partName = (count: number): string => (count === 1 ? 'this one' : `these ${fixed(count, 0)}`);

function emptyNote(count: number, filter: string): string {
  if (!count) return 'No trades yet. Add one, or paste a list, to price it under each model.';
  return `No trade matches “${filter.trim()}”. Try a name, an expiry or a product, such as touch, KO or call.`;
}

export function TradeList(): ReactNode {
  const { market } = useWorkspace();
  const { models, premium, showErrors } = useViewStore();
  const mixingNote = withMixingNote(useWorkspace(), models);
  const { index: selected, trades } = useSelectedTrade();
  const book = useBookPrices(trades, models);
  const premiumOf = (t: number, m: number): number | undefined => {
    const { pv, strike } = book.of(t, m).data ?? {};
    return pv === undefined ? undefined : pv * premiumUnit(premium, market, trades[t], strike).scale;
  };
  const [filter, setFilter] = useState('');
  const table = useTradeTable(models, premiumOf, filter);
  const listed = table.getRowModel().rows;
  const kept = table.getFilteredRowModel().rows.map(({ index }) => index);
  // The page is the selected trade's, until the user turns it.
  const [turned, setTurned] = useState({ selected, page: Math.floor(selected / PAGE) });
  if (turned.selected !== selected)
    setTurned({ selected, page: Math.max(0, Math.floor(listed.findIndex((row) => row.getIsSelected()) / PAGE)) });
  const page = clamp(turned.page, 0, Math.max(0, Math.ceil(listed.length / PAGE) - 1));
  const shown = listed.slice(page * PAGE, (page + 1) * PAGE);
  const jobs = usePrices(shown.flatMap(({ original: { trade } }) => models.map((model) => ({ trade, model }))));
  const pinned = usePinnedInFocus();
  const earlier = shown.flatMap(({ original }) => pinned?.trades?.find(({ id }) => id === original.trade.id) ?? []);
  const pinnedJobs = usePrices(
    earlier.flatMap((trade) => models.map((model) => ({ trade, model }))),
    pinned,
  );
  const outside = useOutsideCells(shown.map(({ original }) => original.trade));
  const outsideHeaders = trades.some(({ outsidePrice }) => outsidePrice !== undefined) ? outsideHead(last(models)) : [];
  const rows = shown.map((row, r) => {
    const { trade } = row.original;
    const byModel = jobs.slice(r * models.length, (r + 1) * models.length);
    const unit = premiumUnit(premium, market, trade, byModel.find(({ data }) => data?.strike)?.data?.strike);
    const was = earlier.findIndex(({ id }) => id === trade.id);
    const prices = byModel.map((job, m) => {
      const old = was < 0 ? undefined : pinnedJobs[was * models.length + m];
      const before =
        pinned && old?.data?.pv !== undefined
          ? old.data.pv * premiumUnit(premium, pinned.market, earlier[was], old.data.strike).scale
          : undefined;
      return {
        ...sincePin(priceCell(job, unit, showErrors ? 'always' : 'sampled'), before),
        pending: !!(job.running || job.isLagging || old?.running),
      };
    });
    const compared = outsideHeaders.length ? outside.of(trade, last(byModel), unit) : [];
    return [...termCells(row, market), { value: unit.unit, style: FAINT }, ...prices, ...compared];
  });
  const part = kept.length < trades.length ? partName(kept.length) : undefined;
  const { domestic, foreign } = currencyNames(market);
  const money = premium === 'foreignAmount' ? { unit: foreign, scale: 1 / market.spot } : { unit: domestic, scale: 1 };
  const total = [
    part ? `These ${fixed(kept.length, 0)}` : 'Total',
    '',
    '',
    '',
    { value: money.unit, style: FAINT },
    ...models.map((_, m) =>
      totalCell(
        kept.map((t) => book.of(t, m)),
        money.scale,
      ),
    ),
    ...outsideHeaders.map(() => ''),
  ];
  const turnBack = (): void => setTurned({ selected, page: 0 });
  const sortable = (id: string, cell: TableCell = { value: id }): TableCell => {
    const column = table.getColumn(id);
    return sortingHeader(cell, column?.getIsSorted() ?? false, () => {
      column?.toggleSorting();
      turnBack();
    });
  };
  const head = [
    sortable('Trade'),
    ...['Expiry', 'Terms'].map((id) => ({ ...sortable(id), style: LEFT })),
    sortable('Notional'),
    'Unit',
    ...models.map((id) => sortable(id, modelCell(id))),
    ...outsideHeaders,
  ];
  const tools = (
    <>
      <AddTrade />
      {trades.length > 1 && (
        <BookButton trades={kept.map((t) => trades[t])} name="Book all" label={`Book ${part ?? 'all'}`} />
      )}
      {(trades.length > 5 || filter) && (
        <input
          type="search"
          className="filter"
          aria-label="Filter the trades"
          placeholder="Filter"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
      )}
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
  const notes = kept.flatMap((t) =>
    models.flatMap((_, m) => {
      const { warnings = [], error } = book.of(t, m).data ?? {};
      return error
        ? [...warnings, { code: 'unpriced', message: error.startsWith('Trade') ? error : `${trades[t].id}: ${error}` }]
        : warnings;
    }),
  );
  return (
    <TablePanel
      id="trades"
      title="Trades"
      wide
      jobs={withoutRefused([...jobs, ...pinnedJobs, ...(trades.length > PAGE ? book.jobs : [])])}
      tools={tools}
      part={part}
      gather={(finish) => <PriceExport kept={kept} finish={finish} />}
      note={kept.length ? mixingNote : <span role="status">{emptyNote(trades.length, filter)}</span>}
      head={head}
      rows={rows}
      foot={kept.length > 1 ? total : undefined}
      selected={shown.findIndex((row) => row.getIsSelected())}
    >
      <Pager page={page} size={PAGE} total={listed.length} onChange={(next) => setTurned({ selected, page: next })} />
      <Warnings
        warnings={[
          ...notes,
          ...staleWarnings(
            kept.map((t) => trades[t]),
            market,
          ),
        ]}
      />
    </TablePanel>
  );
}
