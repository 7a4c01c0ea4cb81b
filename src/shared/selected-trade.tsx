import { useEffect, type ReactNode } from 'react';
import type { Trade } from '../../src-worker/products/registry.ts';
import { Select } from '../parts/controls/controls.tsx';
import { useJobs } from '../state/jobs/use-job.ts';
import { setView, useViewStore } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { useLeveredModel } from './ModelPicker.tsx';
import { premiumUnit } from './prices/premium.ts';
import { movableBarrier, widestGap } from './prices/widest-gap.ts';

const NONE: Trade[] = [];

/** As many as a page of the list prices anyway. */
const MOST_CANDIDATES = 12;

/** Of the trades that have a barrier, the one on which local vol and SLV differ most. Nothing until all are priced. */
function useWidest(trades: Trade[]): number | undefined {
  const { market } = useWorkspace();
  const models = ['lv', useLeveredModel()] as const;
  const candidates = trades.filter(movableBarrier).slice(0, MOST_CANDIDATES);
  const jobs = useJobs(
    'price',
    candidates.flatMap((trade) => models.map((model) => ({ trade, model }))),
  );
  if (!trades.length || jobs.some(({ stale, running }) => stale && running)) return undefined;
  const premiums = candidates.map((trade, t) => {
    const { scale } = premiumUnit('percent', market, trade);
    return jobs.slice(2 * t, 2 * t + 2).map(({ data, fault }) => (fault ? undefined : data?.pv && scale * data.pv));
  });
  return candidates.length ? trades.indexOf(candidates[widestGap(candidates, premiums)]) : 0;
}

export function useSelectedTrade(): { trade?: Trade; index: number; trades: Trade[] } {
  const { trades = NONE } = useWorkspace();
  const wanted = useViewStore((view) => view.trade);
  const widest = useWidest(wanted === 'widest' ? trades : NONE);
  // Once found it is the view's own, so no edit moves it, and a link shows what its sender saw.
  useEffect(() => {
    if (widest !== undefined && useViewStore.getState().trade === 'widest') setView({ trade: widest });
  }, [widest, wanted]);
  const index = Math.max(0, Math.min(wanted === 'widest' ? (widest ?? 0) : wanted, trades.length - 1));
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
