import { useState, type ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { groupBy, sum } from '../../../src-worker/numerics/arrays.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import type { Series } from '../../parts/charts/figure.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { amountCell, shade, TablePanel } from '../../parts/controls/Table.tsx';
import { Select } from '../../parts/controls/controls.tsx';
import { currencyNames } from '../../shared/use-expiry.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useWorkspace } from '../../state/workspace.ts';

const headerOf = (key: string): string =>
  key === 'atm'
    ? 'Vega, ATM'
    : `${key.startsWith('rr') ? 'Rega' : 'Sega'}, ${key.slice(2)} ${key.slice(0, 2).toUpperCase()}`;

const PARTS = [
  ['sum', 'With refit'],
  ['held', 'Factor held'],
  ['refit', 'Refit alone'],
] as const;
type Part = (typeof PARTS)[number][0];

const NOTES: Record<Part, string> = {
  sum: 'The vol factor is fitted again, as after an edit.',
  held: 'The vol factor keeps its parameters, as in the Greeks.',
  refit: 'Only what a new fit of the vol factor adds.',
};

export function Buckets({ model, trades }: { model: ModelId; trades: Trade[] }): ReactNode {
  const { domestic } = currencyNames(useWorkspace().market);
  const job = useJob('buckets', { trades, model }, `${model} ${trades.length} ${trades[0].id}`);
  const jobs = [job];
  const { quotes = [], total = [], totalRefit = [], warnings = [] } = job.data ?? {};
  const [wanted, setPart] = useState<Part>('sum');
  const hasRefit = totalRefit.some((refit) => refit !== 0);
  const part = hasRefit ? wanted : 'sum';
  const shown = (held: number, refit: number): number => ({ sum: held + refit, held, refit })[part];
  const figures = quotes.map((quote, q) => ({ ...quote, value: shown(total[q], totalRefit[q]) }));
  const rows = [...groupBy(figures, ({ expiry }) => expiry)].map(([label, some]) => ({
    label,
    values: Object.fromEntries(some.map(({ key, value }) => [key, value])),
  }));
  const sums = Object.fromEntries(
    [...groupBy(figures, ({ key }) => key)].map(([key, some]) => [key, sum(some.map(({ value }) => value))]),
  );
  const keys = Object.keys(sums).sort(
    (a, b) => (Number(b.slice(2)) || 99) - (Number(a.slice(2)) || 99) || b.localeCompare(a),
  );
  const perPoint = (value?: number): number | null => (value === undefined ? null : value / 100);
  const table = rows.map(({ values }) => keys.map((key) => perPoint(values[key])));
  const full = Math.max(0, ...table.flat().map((value) => Math.abs(value ?? 0)));
  const totals = keys.map((key) => perPoint(sums[key]));
  const parallel = perPoint(job.data && shown(sum(job.data.parallel), sum(job.data.parallelRefits)));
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
        id="by-quote"
        title="By quote"
        term="buckets"
        wide
        jobs={jobs}
        note={`For one vol point on each quote. The ATM column adds up to the parallel shift.${hasRefit ? ` ${NOTES[part]}` : ''}`}
        tools={hasRefit && <Select label="Show" value={part} options={PARTS} onChange={(chosen) => setPart(chosen)} />}
        head={['Expiry', ...keys.map((key) => ({ value: headerOf(key), unit: domestic }))]}
        rows={[
          ...rows.map(({ label }, r) => [
            label,
            ...table[r].map((value) => ({ ...amountCell(value), style: shade(value ?? 0, full) })),
          ]),
          ...(rows.length
            ? [
                ['Sum', ...totals.map((total) => amountCell(total))],
                ['All ATM at once', amountCell(parallel), ...keys.slice(1).map(() => '')],
              ]
            : []),
        ]}
        selected={rows.length}
      >
        <Warnings warnings={warnings} />
      </TablePanel>
      <Chart
        id="by-expiry"
        title="By expiry"
        wide
        jobs={[{ ...job, fault: undefined }]}
        height={240}
        figure={{
          kind: 'lines',
          x: { title: 'Expiry' },
          y: { title: `${domestic} per vol point` },
          series,
          model: MODEL_INFO[model].name,
        }}
      />
    </div>
  );
}
