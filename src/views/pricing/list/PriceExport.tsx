import type { ReactNode } from 'react';
import type { Cell } from '../../../../src-worker/format/delimited.ts';
import { tradeTable } from '../../../../src-worker/products/trade-table.ts';
import { WhenCurrent } from '../../../parts/controls/Exports.tsx';
import { premiumUnit } from '../../../shared/prices/premium.ts';
import { MODEL_INFO } from '../../../state/models.ts';
import { useViewStore } from '../../../state/view.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useBookPrices } from './use-book-prices.ts';

/** Prices every trade, and gives each with its terms, and under each model its premium, error and any refusal. */
export function PriceExport({ finish }: { finish(rows?: Cell[][]): void }): ReactNode {
  const { market, trades = [] } = useWorkspace();
  const { models, premium } = useViewStore();
  const { jobs, of } = useBookPrices(trades, models);
  const contents = (): Cell[][] => {
    const terms = tradeTable(trades);
    const names = models.map((model) => MODEL_INFO[model].name);
    const rows = trades.map((trade, t) => {
      const byModel = models.map((_, m) => of(t, m));
      const { unit, scale } = premiumUnit(
        premium,
        market,
        trade,
        byModel.find(({ data }) => data?.strike)?.data?.strike,
      );
      const figures = byModel.flatMap(({ data, fault }) =>
        data?.pv === undefined || fault ? [null, null] : [scale * data.pv, scale * (data.uncertainty ?? 0)],
      );
      const errors = new Set(byModel.flatMap(({ data, fault }) => fault?.message ?? data?.error ?? []));
      return [...terms.rows[t], unit, ...figures, [...errors].join(' ')];
    });
    return [[...terms.head, 'Unit', ...names.flatMap((name) => [name, `${name} ±`]), 'Error'], ...rows];
  };
  return <WhenCurrent jobs={jobs} namesErrors contents={contents} finish={finish} />;
}
