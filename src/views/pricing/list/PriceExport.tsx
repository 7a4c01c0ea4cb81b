import type { ReactNode } from 'react';
import type { Cell } from '../../../../src-worker/format/delimited.ts';
import { tradeTable } from '../../../../src-worker/products/trade-table.ts';
import { WhenCurrent } from '../../../parts/controls/Exports.tsx';
import { mixingOf } from '../../../shared/mixing/mixing-note.ts';
import { premiumUnit } from '../../../shared/prices/premium.ts';
import { MODEL_INFO } from '../../../state/models.ts';
import { useViewStore } from '../../../state/view.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useBookPrices } from '../../../shared/prices/use-book-prices.ts';

interface Props {
  /** The places of the trades that the filter finds. */
  kept: number[];
  finish(rows?: Cell[][]): void;
}

/** Gives each of those trades with its terms, and under each model its premium, error and any refusal. */
export function PriceExport({ kept, finish }: Props): ReactNode {
  const workspace = useWorkspace();
  const { market, trades = [] } = workspace;
  const { models, premium } = useViewStore();
  const { of } = useBookPrices(trades, models);
  const jobsOf = (t: number) => models.map((_, m) => of(t, m));
  const contents = (): Cell[][] => {
    const terms = tradeTable(kept.map((t) => trades[t]));
    const names = models.map((model) => MODEL_INFO[model].name);
    const mixed = models.filter((model) => MODEL_INFO[model].mixing);
    const mixings = mixed.map((model) => mixingOf(workspace, model));
    const rows = kept.map((t, row) => {
      const byModel = jobsOf(t);
      const { unit, scale } = premiumUnit(
        premium,
        market,
        trades[t],
        byModel.find(({ data }) => data?.strike)?.data?.strike,
      );
      const figures = byModel.flatMap(({ data, fault }) =>
        data?.pv === undefined || fault
          ? [null, null]
          : [scale * data.pv, data.uncertainty && scale * data.uncertainty],
      );
      const errors = new Set(byModel.flatMap(({ data, fault }) => fault?.message ?? data?.error ?? []));
      return [...terms.rows[row], unit, ...figures, [...errors].join(' '), ...mixings];
    });
    const head = [...terms.head, 'Unit', ...names.flatMap((name) => [name, `${name} ±`]), 'Error'];
    return [[...head, ...mixed.map((model) => `${MODEL_INFO[model].name} mixing`)], ...rows];
  };
  return <WhenCurrent jobs={kept.flatMap(jobsOf)} namesErrors contents={contents} finish={finish} />;
}
