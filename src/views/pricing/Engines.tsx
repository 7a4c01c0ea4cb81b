// The selected trade on each engine that can take it, and its simulation at work.
import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { combineBatches } from '../../../src-worker/numerics/random/batches.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { ENGINE_IDS } from '../../../src-worker/workspace/model-schema.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import type { Series } from '../../parts/charts/figure.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { TablePanel } from '../../parts/controls/Table.tsx';
import { modelCell, ModelSelect } from '../../shared/ModelPicker.tsx';
import { premiumUnit } from '../../shared/prices/premium.ts';
import { ENGINE_NAMES, priceCell } from '../../shared/prices/price-cell.tsx';
import { useSelectedTrade } from '../../shared/selected-trade.tsx';
import { usePrices } from '../../shared/prices/use-prices.ts';
import { useJob } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.generated.ts';
import { setView, useViewStore } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';

function Fan({ trade, model }: { trade: Trade; model: ModelId }): ReactNode {
  const job = useJob('paths', { trade, model }, 'paths');
  const { times = [], paths = [], bands = [] } = job.data ?? {};
  const levels =
    'lower' in trade || 'upper' in trade ? [trade.lower, trade.upper].filter((level) => level !== undefined) : [];
  const series: Series[] = [
    ...paths.map((y, n) => modelSeries(model, times, y, { name: `Path ${n + 1}`, style: 'faint', unlisted: true })),
    ...bands.map((y, n) => ({
      name: ['5%', 'Median, 5% and 95%', '95%'][n],
      x: times,
      y,
      dashed: n !== 1,
      unlisted: n !== 1,
      data: n === 1 ? { name: 'Median' } : undefined,
    })),
    ...levels.map((level, n): Series => ({
      name: 'Barrier',
      x: times,
      y: times.map(() => level),
      colour: 'alert',
      unlisted: n > 0,
    })),
  ];
  return (
    <Chart
      id="sample-paths"
      title="Sample paths"
      note="A few of them, with the quantiles of many."
      jobs={[job]}
      figure={{
        kind: 'lines',
        x: { title: 'Time (years)' },
        y: { title: 'Spot' },
        series,
        model: MODEL_INFO[model].name,
      }}
    />
  );
}

function EnginePanels({ trade, model }: { trade: Trade; model: ModelId }): ReactNode {
  const { market } = useWorkspace();
  const { models, premium } = useViewStore();
  const jobs = usePrices(models.flatMap((id) => ENGINE_IDS.map((engine) => ({ trade, model: id, engine }))));
  const unit = premiumUnit(premium, market, trade, jobs.at(0)?.data?.strike);
  const of = (id: ModelId): typeof jobs => jobs.slice(4 * models.indexOf(id), 4 * models.indexOf(id) + 4);
  const [analytic, pde, , simulated] = of(model);
  const { values = [], pathsEach = 0 } = simulated.data?.simulation ?? {};
  const running = values
    .slice(1)
    .map((_, n) => ({ paths: (n + 2) * pathsEach, ...combineBatches(values.slice(0, n + 2)) }));
  const counts = running.map(({ paths }) => paths);
  const missed = jobs.flatMap(({ data }) => data?.warnings ?? []).filter(({ code }) => code === 'tolerance-missed');
  const exact = analytic.data?.pv ?? pde.data?.pv;
  const series: Series[] = [
    modelSeries(
      model,
      counts,
      running.map(({ value }) => unit.scale * value),
      {
        name: 'Monte Carlo, ± 2 standard errors',
        style: 'both',
        errors: running.map(({ standardError }) => 2 * unit.scale * standardError),
      },
    ),
    ...(exact === undefined
      ? []
      : [
          {
            name: analytic.data?.pv === undefined ? 'PDE' : 'Formula',
            x: counts,
            y: counts.map(() => unit.scale * exact),
            dashed: true,
          },
        ]),
  ];
  return (
    <div className="panels">
      <TablePanel
        id="on-each-engine"
        title="On each engine"
        term="engine"
        wide
        note={`${trade.id}, in ${unit.unit}, with a bound on each price’s numerical error. Point at a gap for the reason.`}
        jobs={jobs}
        head={['Model', ...ENGINE_IDS.map((engine) => ENGINE_NAMES[engine])]}
        rows={models.map((id) => [modelCell(id), ...of(id).map((job) => priceCell(job, unit, 'always', '–'))])}
      >
        <Warnings warnings={missed} />
      </TablePanel>
      <Chart
        id="the-price-converging"
        title="The price converging"
        term="standardError"
        note="Batch by batch."
        jobs={[simulated]}
        empty={simulated.data?.error}
        figure={{
          kind: 'lines',
          x: { title: 'Paths' },
          y: { title: `Price (${unit.unit})` },
          series,
          model: MODEL_INFO[model].name,
        }}
      />
      <Fan trade={trade} model={model} />
    </div>
  );
}

export function Engines({ switcher }: { switcher: ReactNode }): ReactNode {
  const { trade } = useSelectedTrade();
  const { models, pathModel } = useViewStore();
  const among: ModelId[] = models.filter((id) => !MODEL_INFO[id].closedFormOnly);
  const model = among.includes(pathModel) ? pathModel : (among.at(-1) ?? 'vv');
  return (
    <>
      <div className="toolbar">
        {switcher}
        {among.length > 0 && (
          <ModelSelect label="Paths of" value={model} among={among} onChange={(id) => setView({ pathModel: id })} />
        )}
      </div>
      {trade ? (
        <EnginePanels trade={trade} model={model} />
      ) : (
        <p className="placeholder">Add a trade to compare the engines.</p>
      )}
    </>
  );
}
