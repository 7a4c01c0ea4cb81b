// Which trades the list shows, in what order, and which is chosen.
import {
  columnFilteringFeature,
  createColumnHelper,
  createFilteredRowModel,
  createSortedRowModel,
  functionalUpdate,
  globalFilteringFeature,
  rowSelectionFeature,
  rowSortingFeature,
  sortFn_alphanumeric,
  sortFn_basic,
  tableFeatures,
  useTable,
  type ReactTable,
  type Row,
  type SortingState,
} from '@tanstack/react-table';
import { useMemo, useState } from 'react';
import { parseIsoDate, parseTenor, tenorYears } from '../../../../src-worker/format/when.ts';
import type { ModelId } from '../../../../src-worker/models/registry.ts';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import { useSelectedTrade } from '../../../shared/selected-trade.tsx';
import { setView } from '../../../state/view.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { termsOf, tradeFilter } from './trade-filter.ts';

interface Line {
  trade: Trade;
  /** Under the model that the list is sorted by. */
  premium?: number;
}

const features = tableFeatures({
  columnFilteringFeature,
  globalFilteringFeature,
  rowSelectionFeature,
  rowSortingFeature,
  filteredRowModel: createFilteredRowModel(),
  sortedRowModel: createSortedRowModel(),
});
const helper = createColumnHelper<typeof features, Line>();

export type TradeTable = ReactTable<typeof features, Line>;
export type TradeRow = Row<typeof features, Line>;

function expiryYears({ expiry }: Trade, today = ''): number {
  if (typeof expiry === 'number') return expiry;
  const tenor = parseTenor(expiry);
  return tenor ? tenorYears(tenor) : ((parseIsoDate(expiry) ?? 0) - (parseIsoDate(today) ?? 0)) / 365;
}

/** A column's id is its header, or its model's id. */
const columnsOf = (models: ModelId[], today?: string) =>
  helper.columns([
    helper.accessor(({ trade }) => trade.id, { id: 'Trade', sortFn: sortFn_alphanumeric }),
    helper.accessor(({ trade }) => expiryYears(trade, today), { id: 'Expiry', sortFn: sortFn_basic }),
    helper.accessor(({ trade }) => termsOf(trade), { id: 'Terms', sortFn: sortFn_alphanumeric }),
    helper.accessor(({ trade }) => trade.notional ?? 1, { id: 'Notional', sortFn: sortFn_basic }),
    ...models.map((id) => helper.accessor('premium', { id, sortFn: sortFn_basic, sortUndefined: 'last' })),
  ]);

/** A row's `index` is its trade's. `premiumOf` takes that, and a model's place among `models`. */
export function useTradeTable(
  models: ModelId[],
  premiumOf: (trade: number, model: number) => number | undefined,
  filter: string,
): TradeTable {
  const { valuationDate } = useWorkspace().market;
  const { index, trades } = useSelectedTrade();
  const [wanted, setSorting] = useState<SortingState>([]);
  const columns = useMemo(() => columnsOf(models, valuationDate), [models, valuationDate]);
  const sorting = useMemo(
    () => wanted.filter(({ id }) => columns.some((column) => column.id === id)),
    [wanted, columns],
  );
  const byModel = models.findIndex((id) => id === sorting.at(0)?.id);
  // The table sorts again only when its data changes, so prices are part of that only while they set the order.
  const unpriced = useMemo(() => trades.map((trade) => ({ trade })), [trades]);
  const data = byModel < 0 ? unpriced : trades.map((trade, t) => ({ trade, premium: premiumOf(t, byModel) }));
  const rowSelection = useMemo(() => ({ [index]: true }) as const, [index]);
  const isFound = useMemo(() => tradeFilter(filter), [filter]);
  return useTable({
    features,
    columns,
    data,
    state: { sorting, rowSelection, globalFilter: filter },
    onSortingChange: setSorting,
    onRowSelectionChange: (change) =>
      setView({ trade: Number(Object.keys(functionalUpdate(change, rowSelection))[0]) }),
    enableMultiRowSelection: false,
    enableMultiSort: false,
    sortDescFirst: false,
    globalFilterFn: ({ original }: TradeRow) => isFound(original.trade),
    getColumnCanGlobalFilter: ({ id }) => id === 'Trade',
  });
}
