// The range as tables: every trade's, and one trade's members.
import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { sumIfKnown } from '../../../src-worker/numerics/arrays.ts';
import { comparablePrice, staleWarnings } from '../../../src-worker/products/outside.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { liesIn, type Range, reserveOf } from '../../../src-worker/range/span.ts';
import { Fold, Warnings } from '../../parts/controls/Panel.tsx';
import { amountCell, Table, TablePanel, type TableCell } from '../../parts/controls/Table.tsx';
import type { PremiumUnit } from '../../shared/prices/premium.ts';
import type { Ranges } from '../../shared/range/use-range.ts';
import { currencyNames } from '../../shared/use-expiry.tsx';
import type { Job } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { setView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { statusOf } from './status.ts';

export interface BookProps {
  trades: Trade[];
  model: ModelId;
  /** Each trade's present value under that model. */
  pvs: (number | undefined)[];
  ranges: Ranges;
  jobs: Job<unknown>[];
  selected?: number;
  tools: ReactNode;
}

function outsideCells(range: Range, isComplete: boolean, pv?: number, outside?: number): (TableCell | string)[] {
  if (outside === undefined) return ['', '', ''];
  const isInside = isComplete ? liesIn(range, outside) : undefined;
  const verdict = isInside ? 'inside' : 'outside';
  const badge = { value: verdict, text: <span className={isInside ? 'badge pass' : 'badge warn'}>{verdict}</span> };
  return [
    amountCell(outside),
    amountCell(pv === undefined ? undefined : outside - pv),
    isInside === undefined ? '' : badge,
  ];
}

export function BookRanges({ trades, model, pvs, ranges, jobs, selected, tools }: BookProps): ReactNode {
  const { market } = useWorkspace();
  const { domestic } = currencyNames(market);
  const { isComplete } = ranges;
  const hasOutside = trades.some((trade) => comparablePrice(trade, market) !== undefined);
  // A reserve is small beside a price, so the amounts are not put into millions.
  const money = (name: string): string => `${name} (${domestic})`;
  const cells = (range: Range, pv?: number, outside?: number): (TableCell | string)[] => [
    amountCell(pv),
    ...[range.low, range.high, reserveOf(range, pv)].map((value) =>
      isComplete ? amountCell(value, { uncertainty: range.uncertainty }) : { value: null, text: '…' },
    ),
    ...(hasOutside ? outsideCells(range, isComplete, pv, outside) : []),
  ];
  const nameCell = ({ id }: Trade, trade: number): TableCell => ({
    value: id,
    text: (
      <button type="button" className="link" onClick={() => setView({ trade, wholeBook: false })}>
        {id}
      </button>
    ),
  });
  return (
    <TablePanel
      id="reserves"
      title="Ranges and reserves"
      note="A reserve is what is lost if the least favourable model is right. In the book’s, trades offset."
      wide
      fillsIn
      jobs={jobs}
      selected={selected}
      tools={tools}
      head={[
        'Trade',
        ...[MODEL_INFO[model].name, 'Low', 'High', 'Reserve'].map(money),
        ...(hasOutside ? [money('Outside price'), money(`Less ${MODEL_INFO[model].name}`), 'The range'] : []),
      ]}
      rows={trades.map((trade, t) => [
        nameCell(trade, t),
        ...cells(ranges.trades[t], pvs[t], comparablePrice(trade, market)),
      ])}
      foot={['Book', ...cells(ranges.book, sumIfKnown(pvs))]}
    >
      <Warnings warnings={staleWarnings(trades, market)} />
    </TablePanel>
  );
}

export function MemberList({ range: { members }, unit }: { range: Range; unit: PremiumUnit }): ReactNode {
  const isWeighed = members.some(({ exoticMissBp }) => exoticMissBp !== undefined);
  const rows = members.map((member) => {
    const { name, pv, uncertainty = 0, exoticMissBp, why } = member;
    const figure = { ...unit.precision, uncertainty: unit.scale * uncertainty, showsError: true };
    return [
      name,
      amountCell(pv && unit.scale * pv, figure),
      ...(isWeighed ? [amountCell(exoticMissBp, { decimals: 0 })] : []),
      { value: member.leftOut === 'vanillas' ? why : statusOf(member), title: why },
    ];
  });
  return (
    <Fold title="The models" summary="Each one’s price, and why any is left out.">
      <Table
        label="The models"
        head={['Model', `Price (${unit.unit})`, ...(isWeighed ? ['Miss on exotics (bp)'] : []), 'In the range']}
        rows={rows}
      />
    </Fold>
  );
}
