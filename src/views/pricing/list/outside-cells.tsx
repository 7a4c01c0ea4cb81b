// The columns of outside prices, which the list has only while some trade has one.
import type { ReactNode } from 'react';
import type { ModelId } from '../../../../src-worker/models/registry.ts';
import type { TicketPrice } from '../../../../src-worker/pricing/ticket.ts';
import { comparablePrice } from '../../../../src-worker/products/outside.ts';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import { liesIn, type Range } from '../../../../src-worker/range/span.ts';
import type { TableCell } from '../../../parts/controls/Table.tsx';
import type { PremiumUnit } from '../../../shared/prices/premium.ts';
import { priceCell } from '../../../shared/prices/price-cell.tsx';
import { useRange } from '../../../shared/range/use-range.ts';
import type { Job } from '../../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../../state/models.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { significant } from '../../../text/format.ts';

export const outsideHead = (model: ModelId): TableCell[] => [
  { value: 'Outside', title: 'Somebody else’s price, and where it lies against the model range' },
  { value: `Less ${MODEL_INFO[model].name}`, title: `The outside price less that of ${MODEL_INFO[model].name}` },
];

const unbroken = (text: string): ReactNode => <span style={{ whiteSpace: 'nowrap' }}>{text}</span>;

function placeIn(range: Range, price: number): string {
  const isInside = liesIn(range, price);
  if (isInside === undefined) return 'no range';
  if (isInside) return 'in range';
  return price < (range.low ?? 0) ? 'below range' : 'above range';
}

interface OutsideCells {
  /** `job` is the price that it is compared with. */
  of(trade: Trade, job: Job<TicketPrice>, unit: PremiumUnit): TableCell[];
}

/** `shown` are the trades on the page. Only those with an outside price of the market's day are given a range. */
export function useOutsideCells(shown: Trade[]): OutsideCells {
  const { market } = useWorkspace();
  const compared = shown.filter((trade) => comparablePrice(trade, market) !== undefined);
  const ranges = useRange(compared);
  const isWaiting = !ranges.isComplete && ranges.jobs.some(({ running, isLagging }) => running || isLagging);
  return {
    of(trade, job, unit) {
      const { outsidePrice, outsideDate } = trade;
      if (outsidePrice === undefined)
        return [
          { value: null, text: '' },
          { value: null, text: '' },
        ];
      const price = { value: unit.scale * outsidePrice, figure: unit.precision };
      if (!compared.includes(trade))
        return [
          { ...price, under: () => unbroken(`of ${outsideDate}`) },
          { value: null, text: 'stale' },
        ];
      const range = ranges.trades[compared.indexOf(trade)];
      const ends = [range.low, range.high].flatMap((end) =>
        end === undefined ? [] : significant(unit.scale * end, 5),
      );
      const verdict = ranges.isComplete ? placeIn(range, outsidePrice) : 'no range';
      const title = ranges.isComplete && ends.length ? `The model range is ${ends.join(' to ')}` : undefined;
      const model = priceCell(job, unit, 'never');
      const difference = typeof model.value === 'number' ? { ...model, value: price.value - model.value } : model;
      return [
        { ...price, title, under: () => unbroken(isWaiting ? 'range…' : verdict), pending: isWaiting },
        { ...difference, pending: job.running || job.isLagging },
      ];
    },
  };
}
