import { useState, type ReactNode } from 'react';
import { parseIsoDate, parseTenor, tenorYears, whenLabel } from '../../../../src-worker/format/when.ts';
import { timeOfDayLabel } from '../../../../src-worker/format/time-of-day.ts';
import { clamp, range } from '../../../../src-worker/numerics/arrays.ts';
import type { TicketPrice } from '../../../../src-worker/pricing/ticket.ts';
import { whatFloats } from '../../../../src-worker/products/floating.ts';
import { notionalOf, productOf, type Trade } from '../../../../src-worker/products/registry.ts';
import { totalOf } from '../../../../src-worker/risk/totals.ts';
import type { MarketSpec } from '../../../../src-worker/workspace/market-schema.ts';
import { Warnings } from '../../../parts/controls/Panel.tsx';
import { Pager, TablePanel, type TableCell } from '../../../parts/controls/Table.tsx';
import { Select, Toggle } from '../../../parts/controls/controls.tsx';
import { modelCell } from '../../../shared/ModelPicker.tsx';
import { premiumStyles, premiumUnit, type PremiumUnit } from '../../../shared/prices/premium.ts';
import { priceCell } from '../../../shared/prices/price-cell.tsx';
import { usePrices } from '../../../shared/prices/use-prices.ts';
import { useSelectedTrade } from '../../../shared/selected-trade.tsx';
import { currencyNames } from '../../../shared/use-expiry.tsx';
import type { Job } from '../../../state/jobs/use-job.ts';
import { usePinnedInFocus } from '../../../state/pinned.ts';
import { setView, useViewStore } from '../../../state/view.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { amount, bound, fixed, inMillions, meaningful, plain, withThousands } from '../../../text/format.ts';
import { BookButton } from '../BookButton.tsx';
import { AddTrade } from './AddTrade.tsx';
import { PriceExport } from './PriceExport.tsx';
import { sortedBy, sortingHeader, type Order, type SortKey } from './sorting.tsx';
import { PAGE, useBookPrices } from './use-book-prices.ts';

const HEADERS = ['Trade', 'Expiry', 'Terms', 'Notional', 'Unit'];
const FAINT = { color: 'var(--faint)' };
const LEFT = { textAlign: 'left' } as const;

const termsOf = (trade: Trade): string => productOf(trade).shorthand(trade);

const expiryOf = ({ expiry, cut }: Trade): string => whenLabel(expiry) + (cut ? ` ${timeOfDayLabel(cut)}` : '');

function expiryYears({ expiry }: Trade, today = ''): number {
  if (typeof expiry === 'number') return expiry;
  const tenor = parseTenor(expiry);
  return tenor ? tenorYears(tenor) : ((parseIsoDate(expiry) ?? 0) - (parseIsoDate(today) ?? 0)) / 365;
}

/** Every word must be somewhere in the trade's name, expiry or terms. */
function matches(trade: Trade, filter: string): boolean {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const text = words.length ? `${trade.id} ${expiryOf(trade)} ${termsOf(trade)}`.toLowerCase() : '';
  return words.every((word) => text.includes(word));
}

function termCells(trade: Trade, index: number, isSelected: boolean, market: MarketSpec): TableCell[] {
  const floats = whatFloats(trade, !!market.valuationDate);
  const { isPerFixing } = notionalOf(trade);
  const name = (
    <button type="button" className="link" aria-pressed={isSelected} onClick={() => setView({ trade: index })}>
      {trade.id}
    </button>
  );
  const terms = (
    <>
      {termsOf(trade)}{' '}
      {floats.length > 0 && (
        <span
          className="badge floats"
          title={`Its ${floats.join(' and ')} are set anew from each day’s market. Book fixes them.`}
        >
          floats
        </span>
      )}
    </>
  );
  const expiry = (
    <>
      {whenLabel(trade.expiry)} {trade.cut && <small className="under">{timeOfDayLabel(trade.cut)}</small>}
    </>
  );
  const notional = `${withThousands(plain(trade.notional ?? 1)).replace('-', '−')}${isPerFixing ? ' a fixing' : ''}`;
  return [
    { value: trade.id, text: name },
    { value: expiryOf(trade), text: expiry, style: LEFT },
    { value: termsOf(trade), text: terms, style: { ...LEFT, whiteSpace: 'normal' } },
    { value: trade.notional ?? 1, text: notional, style: { whiteSpace: 'normal' } },
  ];
}

function sincePin(cell: TableCell, before: number | undefined, unit: PremiumUnit): TableCell {
  if (before === undefined || typeof cell.value !== 'number') return cell;
  const change = cell.value - before;
  const text = (
    <>
      {cell.text}
      <small className="under">
        {change > 0 && '+'}
        {unit.format(change)} since pin
      </small>
    </>
  );
  return { ...cell, text };
}

function totalCell(prices: Job<TicketPrice>[]): TableCell {
  const pending = prices.some(({ running, isLagging }) => running || isLagging);
  const total = totalOf(
    prices.map(({ data, fault }) =>
      data?.pv === undefined || (fault && fault.path?.[0] !== 'market')
        ? undefined
        : { value: data.pv, uncertainty: data.uncertainty ?? 0 },
    ),
  );
  if (!total)
    return { value: null, text: pending ? '…' : 'no total', title: 'A total needs a price for every trade.', pending };
  return {
    value: total.value,
    text: inMillions(meaningful(total.value, total.uncertainty, amount)),
    title: `± ${bound(total.uncertainty)}`,
    pending,
  };
}

export function TradeList(): ReactNode {
  const { market } = useWorkspace();
  const { models, premium, showErrors } = useViewStore();
  const { index: selected, trades } = useSelectedTrade();
  const [filter, setFilter] = useState('');
  const [order, setOrder] = useState<Order>();
  const book = useBookPrices(trades, models);
  const premiumOf = (t: number, m: number): number | undefined => {
    const { pv, strike } = book.of(t, m).data ?? {};
    return pv === undefined ? undefined : pv * premiumUnit(premium, market, trades[t], strike).scale;
  };
  const keyOf = (t: number): SortKey => {
    const column = order?.column ?? 0;
    if (column >= HEADERS.length)
      return column - HEADERS.length < models.length ? premiumOf(t, column - HEADERS.length) : undefined;
    return [trades[t].id, expiryYears(trades[t], market.valuationDate), termsOf(trades[t]), trades[t].notional ?? 1][
      column
    ];
  };
  const kept = range(trades.length).filter((t) => matches(trades[t], filter));
  const listed = order ? sortedBy(kept, keyOf, order.isDescending) : kept;
  // The page is the selected trade's, until the user turns it.
  const [turned, setTurned] = useState({ selected, page: Math.floor(selected / PAGE) });
  if (turned.selected !== selected)
    setTurned({ selected, page: Math.max(0, Math.floor(listed.indexOf(selected) / PAGE)) });
  const page = clamp(turned.page, 0, Math.max(0, Math.ceil(listed.length / PAGE) - 1));
  const shown = listed.slice(page * PAGE, (page + 1) * PAGE);
  const jobs = usePrices(shown.flatMap((t) => models.map((model) => ({ trade: trades[t], model }))));
  const pinned = usePinnedInFocus();
  const earlier = shown.flatMap((t) => pinned?.trades?.find(({ id }) => id === trades[t].id) ?? []);
  const pinnedJobs = usePrices(
    earlier.flatMap((trade) => models.map((model) => ({ trade, model }))),
    pinned,
  );
  const rows = shown.map((t, r) => {
    const trade = trades[t];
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
        ...sincePin(priceCell(job, unit, showErrors ? 'always' : 'sampled'), before, unit),
        pending: !!(job.running || job.isLagging || old?.running),
      };
    });
    return [...termCells(trade, t, t === selected, market), { value: unit.unit, style: FAINT }, ...prices];
  });
  const name = kept.length < trades.length ? `These ${fixed(kept.length, 0)}` : 'Total';
  const total = [
    name,
    '',
    '',
    '',
    { value: currencyNames(market).domestic, style: FAINT },
    ...models.map((_, m) => totalCell(kept.map((t) => book.of(t, m)))),
  ];
  const turnBack = (): void => setTurned({ selected, page: 0 });
  const sort = (next?: Order): void => {
    setOrder(next);
    turnBack();
  };
  const head = [...HEADERS.map((value) => ({ value })), ...models.map(modelCell)].map((cell, column) => ({
    ...(cell.value === 'Unit' ? cell : sortingHeader(cell, column, order, sort)),
    style: column === 1 || column === 2 ? LEFT : undefined,
  }));
  const tools = (
    <>
      <AddTrade />
      {trades.length > 1 && <BookButton trades={trades} label="Book all" />}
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
      title="Trades"
      wide
      jobs={[...jobs, ...pinnedJobs, ...(trades.length > PAGE ? book.jobs : [])]}
      tools={tools}
      gather={(finish) => <PriceExport finish={finish} />}
      note={trades.length ? undefined : 'No trades yet. Add one, or paste a list, to price it under each model.'}
      head={head}
      rows={rows}
      foot={kept.length > 1 ? total : undefined}
      selected={shown.indexOf(selected)}
    >
      <Pager page={page} size={PAGE} total={listed.length} onChange={(next) => setTurned({ selected, page: next })} />
      <Warnings warnings={notes} />
    </TablePanel>
  );
}
