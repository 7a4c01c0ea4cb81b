import type { ReactNode } from 'react';
import type { ModelRank } from '../../../src-worker/reports/ranking.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { figureCell, TablePanel } from '../../parts/controls/Table.tsx';
import { modelCell } from '../../shared/ModelPicker.tsx';
import { useJobs, type Job } from '../../state/jobs/use-job.ts';
import { useView } from '../../state/view.ts';
import { fixed } from '../../text/format.ts';

function useRanks(): Job<ModelRank>[] {
  const [models] = useView('models');
  return useJobs(
    'rank',
    models.map((model) => ({ model })),
  );
}

export function MissChart(): ReactNode {
  const jobs = useRanks();
  const series = jobs.flatMap(({ data }) => {
    if (data?.rmsBp === undefined) return [];
    const { model, rmsBp, fittedRmsBp = null, heldOutRmsBp } = data;
    return heldOutRmsBp === undefined
      ? modelSeries(model, ['All'], [rmsBp], { style: 'bars' })
      : modelSeries(model, ['Weighted', 'Held out, with weight 0'], [fittedRmsBp, heldOutRmsBp], { style: 'bars' });
  });
  return (
    <Chart
      id="how-far-each-model-misses"
      title="How far each model misses"
      jobs={jobs}
      height={220}
      empty="No model can price these quotes."
      figure={
        series.length > 0 && { kind: 'lines', x: { title: 'Exotic quotes' }, y: { title: 'Miss (bp, rms)' }, series }
      }
    />
  );
}

const HELD_OUT_NOTE = ' The rms is also split between the weighted quotes and those held out, with weight 0.';

/** The compared models by their distance from the quoted exotics. */
export function Ranking(): ReactNode {
  const jobs = useRanks();
  const ranks = jobs
    .flatMap(({ data }) => data ?? [])
    .sort((a, b) => (a.rmsBp ?? Number.MAX_VALUE) - (b.rmsBp ?? Number.MAX_VALUE));
  const hasHeldOut = ranks.some(({ heldOutRmsBp }) => heldOutRmsBp !== undefined);
  const measures = ['Rms', ...(hasHeldOut ? ['Weighted', 'Held out'] : []), 'Mean', 'Worst'];
  return (
    <TablePanel
      id="the-models-against-these-quotes"
      title="The models against these quotes"
      note={`Nearest first, in bp of the payout or of the foreign notional.${hasHeldOut ? HELD_OUT_NOTE : ''}`}
      jobs={jobs}
      head={['Model', ...measures.map((value) => ({ value, unit: 'bp' }))]}
      rows={ranks.map(({ model, rmsBp, fittedRmsBp, heldOutRmsBp, meanBp, maxBp }) => [
        modelCell(model),
        ...[rmsBp, ...(hasHeldOut ? [fittedRmsBp, heldOutRmsBp] : []), meanBp, maxBp].map((bp) =>
          figureCell(bp, (value) => fixed(value, 0)),
        ),
      ])}
    >
      <Warnings warnings={ranks.flatMap(({ error }) => (error ? [{ message: error }] : []))} />
    </TablePanel>
  );
}
