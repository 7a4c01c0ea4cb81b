// The cells of the list of trades.
import type { TicketPrice } from '../../../../src-worker/pricing/ticket.ts';
import { timeOfDayLabel } from '../../../../src-worker/format/time-of-day.ts';
import { whenLabel } from '../../../../src-worker/format/when.ts';
import { sum } from '../../../../src-worker/numerics/arrays.ts';
import { whatFloats } from '../../../../src-worker/products/floating.ts';
import { notionalOf } from '../../../../src-worker/products/registry.ts';
import type { MarketSpec } from '../../../../src-worker/workspace/market-schema.ts';
import type { TableCell } from '../../../parts/controls/Table.tsx';
import { errorTitle, isRefused } from '../../../shared/prices/price-cell.tsx';
import { asProvisional } from '../../../shared/prices/provisional-cell.ts';
import type { Job } from '../../../state/jobs/use-job.ts';
import { changeText } from '../../../text/columns.ts';
import { withThousands, plain } from '../../../text/format.ts';
import { expiryOf, termsOf } from './trade-filter.ts';
import type { TradeRow } from './use-trade-table.ts';

export const LEFT = { textAlign: 'left' } as const;

const ARROWS = { asc: ' ↑', desc: ' ↓' };

/** A header that sorts up, then down, then not at all. */
export function sortingHeader(
  { value, text }: TableCell,
  order: false | 'asc' | 'desc',
  onSort: () => void,
): TableCell {
  return {
    value,
    text: (
      <button type="button" className="sort" aria-label={`Sort by ${value}`} onClick={onSort}>
        {text ?? value}
        {order && ARROWS[order]}
      </button>
    ),
  };
}

export function termCells(row: TradeRow, market: MarketSpec): TableCell[] {
  const { trade } = row.original;
  const floats = whatFloats(trade, !!market.valuationDate);
  const { isPerFixing } = notionalOf(trade);
  const name = (
    <button type="button" className="link" aria-pressed={row.getIsSelected()} onClick={() => row.toggleSelected(true)}>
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
  const notional = (
    <>
      {withThousands(plain(trade.notional ?? 1)).replace('-', '−')}
      {isPerFixing && <small className="under"> a fixing</small>}
    </>
  );
  return [
    { value: trade.id, text: name },
    { value: expiryOf(trade), text: expiry, style: LEFT },
    { value: termsOf(trade), text: terms, style: { ...LEFT, whiteSpace: 'normal' } },
    { value: trade.notional ?? 1, text: notional },
  ];
}

export function sincePin(cell: TableCell, before: number | undefined): TableCell {
  if (before === undefined || typeof cell.value !== 'number') return cell;
  const change = cell.value - before;
  return { ...cell, under: (format) => `${changeText(change, format)} since pin` };
}

/** `scale` turns the domestic currency into the total's own. Errors from one grid do not cancel, so they add. */
export function totalCell(prices: Job<TicketPrice>[], scale: number): TableCell {
  const pending = prices.some(({ running, isLagging }) => running || isLagging);
  const values = prices.map((job) => (isRefused(job) ? undefined : job.data?.pv));
  if (!values.every((value) => value !== undefined))
    return { value: null, text: pending ? '…' : 'no total', title: 'A total needs a price for every trade.', pending };
  const errors = prices.map(({ data }) => data?.uncertainty);
  const uncertainty = errors.every((error) => error !== undefined) ? scale * sum(errors) : undefined;
  const cell = { value: scale * sum(values), figure: { uncertainty }, title: errorTitle(uncertainty), pending };
  return prices.some(({ data }) => data?.isProvisional) ? asProvisional(cell) : cell;
}
