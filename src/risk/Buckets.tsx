import type { ReactNode } from 'react';
import type { ModelId } from '../../src-worker/workspace/model-schema.ts';
import type { Trade } from '../../src-worker/workspace/trade-schema.ts';
import { Chart } from '../charts/Chart.tsx';
import type { Series } from '../charts/figure.ts';
import { latest, useJobs } from '../jobs/use-job.ts';
import { currencyNames } from '../market/use-expiry.tsx';
import { useWorkspace } from '../store/workspace.ts';
import { amount } from '../ui/format.ts';
import { Warnings } from '../ui/Panel.tsx';
import { figureCell, shade, TablePanel } from '../ui/Table.tsx';

const headerOf = (key: string): string =>
  key === 'atm'
    ? 'Vega, ATM'
    : `${key.startsWith('rr') ? 'Rega' : 'Sega'}, ${key.slice(2)} ${key.slice(0, 2).toUpperCase()}`;

export function Buckets({ model, trades }: { model: ModelId; trades: Trade[] }): ReactNode {
  const { domestic } = currencyNames(useWorkspace().market);
  const jobs = useJobs(
    'buckets',
    trades.map((trade) => ({ trade, model })),
    ({ trade }) => trade.id,
  );
  const results = jobs.map(latest);
  // A row is shown once every trade has reached it.
  const count = Math.min(...results.map((result) => result?.rows.length ?? 0));
  const rows = results[0]?.rows.slice(0, count) ?? [];
  const keys = [...new Set(rows.flatMap(({ values }) => Object.keys(values)))].sort(
    (a, b) => (Number(b.slice(2)) || 99) - (Number(a.slice(2)) || 99) || b.localeCompare(a),
  );
  const at = (r: number, key: string): number | null =>
    key in rows[r].values
      ? results.reduce((total, result) => total + (result?.rows[r].values[key] ?? 0) / 100, 0)
      : null;
  const table = rows.map((_, r) => keys.map((key) => at(r, key)));
  const full = Math.max(0, ...table.flat().map((value) => Math.abs(value ?? 0)));
  const totals = keys.map((_, k) => table.reduce((total, row) => total + (row[k] ?? 0), 0));
  const parallel = results.every((result) => result?.parallel !== undefined)
    ? results.reduce((total, result) => total + (result?.parallel ?? 0) / 100, 0)
    : null;
  const series = keys.map((key, k): Series => ({
    name: headerOf(key),
    style: 'bars',
    colour: k ? { index: k - 1 } : 'lv',
    x: rows.map(({ label }) => label),
    y: table.map((row) => row[k]),
  }));
  return (
    <div className="panels">
      <TablePanel
        title="By quote"
        term="buckets"
        wide
        jobs={jobs}
        note={`In ${domestic} for one vol point on each quote. The ATM column adds up to the parallel shift.`}
        head={['Expiry', ...keys.map(headerOf)]}
        rows={[
          ...rows.map(({ label }, r) => [
            label,
            ...table[r].map((value) => ({ ...figureCell(value, amount), style: shade(value ?? 0, full) })),
          ]),
          ...(rows.length
            ? [
                ['Sum', ...totals.map((total) => figureCell(total, amount))],
                ['All ATM at once', figureCell(parallel, amount), ...keys.slice(1).map(() => '')],
              ]
            : []),
        ]}
        selected={rows.length}
      >
        <Warnings warnings={results.flatMap((result) => result?.warnings ?? [])} />
      </TablePanel>
      <Chart
        title="By expiry"
        wide
        jobs={jobs.map((job) => ({ ...job, fault: undefined }))}
        height={240}
        figure={{ kind: 'lines', x: { title: 'Expiry' }, y: { title: `${domestic} per vol point` }, series }}
      />
    </div>
  );
}
