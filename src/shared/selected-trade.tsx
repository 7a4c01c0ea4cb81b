import type { ReactNode } from 'react';
import type { Trade } from '../../src-worker/products/registry.ts';
import { Select } from '../parts/controls/controls.tsx';
import { setView, useViewStore } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';

const NONE: Trade[] = [];

export function useSelectedTrade(): { trade?: Trade; index: number; trades: Trade[] } {
  const { trades = NONE } = useWorkspace();
  const index = Math.max(
    0,
    Math.min(
      useViewStore((view) => view.trade),
      trades.length - 1,
    ),
  );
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
