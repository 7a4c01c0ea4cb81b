import type { ReactNode } from 'react';
import { tradeTable } from '../../../src-worker/products/trade-table.ts';
import { WhenCurrent } from '../../parts/controls/Exports.tsx';
import { premiumUnit } from '../../shared/premium.ts';
import { usePrices } from '../../shared/use-prices.ts';
import type { Cell } from '../../state/export.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useViewStore } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';

/** Prices every trade, and gives each with its terms, and under each model its premium, error and any refusal. */
export function PriceExport({ finish }: { finish(rows?: Cell[][]): void }): ReactNode {
  const { market, trades = [] } = useWorkspace();
  const { models, premium } = useViewStore();
  const jobs = usePrices(trades.flatMap((trade) => models.map((model) => ({ trade, model }))));
  const contents = (): Cell[][] => {
    const terms = tradeTable(trades);
    const names = models.map((model) => MODEL_INFO[model].name);
    const rows = trades.map((trade, t) => {
      const byModel = jobs.slice(t * models.length, (t + 1) * models.length);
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
