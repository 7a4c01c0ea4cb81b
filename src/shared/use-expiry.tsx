import type { ReactNode } from 'react';
import type { When } from '../../src-worker/format/when.ts';
import type { ExpirySummary } from '../../src-worker/reports/market-summary.ts';
import { currenciesOf } from '../../src-worker/workspace/conventions.ts';
import type { MarketSpec } from '../../src-worker/workspace/market-schema.ts';
import { Select } from '../parts/controls/controls.tsx';
import { useMarket } from '../state/jobs/use-job.ts';
import { useView } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';

/** The expiry in focus, which every view shares. */
export function useExpiry(): { index: number; expiry?: ExpirySummary; when?: When; all: ExpirySummary[] } {
  const all = useMarket().data?.expiries ?? [];
  const { quotes } = useWorkspace().market;
  const [chosen] = useView('expiry');
  const distances = all.map(({ time }) => Math.abs(Math.log(time)));
  const index = Math.max(0, Math.min(all.length - 1, chosen ?? distances.indexOf(Math.min(...distances))));
  const expiry = all.at(index);
  return { index, expiry, when: expiry && quotes.at(expiry.row)?.expiry, all };
}

export function ExpirySelect({ label = 'Expiry' }: { label?: string }): ReactNode {
  const { index, all } = useExpiry();
  const [, choose] = useView('expiry');
  return (
    <Select
      label={label}
      value={String(index)}
      options={all.map((expiry, n) => [String(n), expiry.label] as const)}
      onChange={(value) => choose(Number(value))}
    />
  );
}

/** Decimals that show a level to a fraction of a pip. */
export const levelDigits = (spot: number): number => Math.max(0, 4 - Math.floor(Math.log10(spot)));

export const currencyNames = (market: MarketSpec): { foreign: string; domestic: string } =>
  currenciesOf(market) ?? { foreign: 'shares', domestic: 'cash' };
