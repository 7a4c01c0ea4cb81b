import { type ReactNode, useState } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import type { HedgeReport } from '../../../src-worker/risk/hedging.ts';
import { whyNotOf } from '../../../src-worker/workspace/history.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import type { Series } from '../../parts/charts/figure.ts';
import { amountCell, TablePanel } from '../../parts/controls/Table.tsx';
import { Select } from '../../parts/controls/controls.tsx';
import { HistoryInput } from '../../shared/history/HistoryInput.tsx';
import { modelCell, ModelSelect } from '../../shared/ModelPicker.tsx';
import { currencyNames } from '../../shared/use-expiry.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { modelsWhere } from '../../state/models.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';

const HEDGERS = modelsWhere(({ closedFormOnly, pathsOnly }) => !closedFormOnly && !pathsOnly);
const WORLDS = modelsWhere(({ closedFormOnly }) => !closedFormOnly);
const COUNTS = ['12', '52', '126', '252'].map((count) => [count, count] as const);
const BINS = 36;

type Result = HedgeReport['results'][number];

const seriesOf = ({ name }: Result, x: number[], y: number[], rest: Partial<Series> = {}): Series =>
  name === 'unhedged' ? { name: 'Unhedged', dashed: true, x, y, ...rest } : modelSeries(name, x, y, rest);

function histograms(results: Result[]): Series[] {
  const hedged = results.filter(({ name }) => name !== 'unhedged');
  const reach = Math.max(...hedged.map(({ mean, deviation }) => Math.abs(mean) + 3.5 * deviation)) || 1;
  const centres = Array.from({ length: BINS + 1 }, (_, bin) => reach * ((2 * bin) / BINS - 1));
  return hedged.map((result) =>
    seriesOf(
      result,
      centres,
      centres.map(
        (centre) =>
          (100 *
            result.profits.filter(
              (profit) => Math.abs(Math.max(-reach, Math.min(reach, profit)) - centre) < reach / BINS,
            ).length) /
          result.profits.length,
      ),
      { style: 'both' },
    ),
  );
}

export function Hedging({ trade }: { trade: Trade }): ReactNode {
  const { market, history: saved } = useWorkspace();
  const { domestic } = currencyNames(market);
  const [hedgers, setHedgers] = useState<ModelId[]>(['bs', 'lv']);
  const [world, setWorld] = useState<ModelId | 'history'>('slv');
  const [hedges, setHedges] = useState('126');
  const isPast = world === 'history';
  const isUsable = !!saved && !whyNotOf(saved, market);
  const isWaiting = isPast && !isUsable;
  const history = isPast ? { dates: saved?.dates, spot: saved?.spot } : undefined;
  const job = useJob(
    'hedge',
    isWaiting ? undefined : { trade, hedgers, world: isPast ? undefined : world, hedges: Number(hedges), history },
    'hedge',
  );
  const {
    results = [],
    times = [],
    paths = 0,
    hedges: done = 0,
    notes = [],
  } = (job.fault || isWaiting ? undefined : job.data) ?? {};
  const quiet = { ...job, fault: undefined };
  return (
    <>
      <div className="toolbar">
        {hedgers.map((id, n) => (
          <ModelSelect
            key={n}
            label={n ? 'and with' : 'Hedge with'}
            value={id}
            among={HEDGERS}
            onChange={(next) => setHedgers(hedgers.with(n, next))}
          />
        ))}
        <ModelSelect
          label="Spot follows"
          value={world}
          among={WORLDS}
          others={[['history', 'A pasted history']]}
          onChange={setWorld}
        />
        {!history && <Select label="Hedges" value={hedges} options={COUNTS} onChange={setHedges} />}
      </div>
      {isPast && <HistoryInput />}
      {isPast && notes.length > 0 && <p className="note">{notes.join(' ')}</p>}
      <div className="panels">
        <TablePanel
          id="the-sellers-profit-and-loss"
          title="The seller’s profit and loss"
          wide
          jobs={[job]}
          note={`Sold at the hedging model’s price and delta-hedged ${counted(done, 'time')} on ${counted(paths, 'path')}, in today’s ${domestic}.${history ? ' Barriers are watched only at the history’s spots.' : ''}`}
          head={[
            'Hedge',
            ...['Mean', 'Standard deviation', '5th percentile'].map((value) => ({ value, unit: domestic })),
          ]}
          rows={results.map(({ name, mean, deviation, fifthPercentile }) => [
            name === 'unhedged' ? 'None' : modelCell(name),
            ...[mean, deviation, fifthPercentile].map((value) => amountCell(value)),
          ])}
        />
        <Chart
          id="its-distribution"
          title="Its distribution"
          jobs={[quiet]}
          figure={{
            kind: 'lines',
            x: { title: `P&L (${domestic})` },
            y: { title: 'Share of paths (%)' },
            series: histograms(results),
          }}
        />
        <Chart
          id="along-the-first-path"
          title="Along the first path"
          jobs={[quiet]}
          figure={{
            kind: 'lines',
            x: { title: 'Time (years)' },
            y: { title: `P&L (${domestic})` },
            series: results.map((result) => seriesOf(result, times, result.first)),
          }}
        />
      </div>
    </>
  );
}
