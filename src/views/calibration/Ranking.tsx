import type { ReactNode } from 'react';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { figureCell, TablePanel } from '../../parts/controls/Table.tsx';
import { modelCell } from '../../shared/ModelPicker.tsx';
import { useJobs } from '../../state/jobs/use-job.ts';
import { useView } from '../../state/view.ts';
import { fixed } from '../../text/format.ts';

/** The compared models by their distance from the quoted exotics. */
export function Ranking(): ReactNode {
  const [models] = useView('models');
  const jobs = useJobs(
    'rank',
    models.map((model) => ({ model })),
  );
  const ranks = jobs
    .flatMap(({ data }) => data ?? [])
    .sort((a, b) => (a.rmsBp ?? Number.MAX_VALUE) - (b.rmsBp ?? Number.MAX_VALUE));
  const hasHeldOut = ranks.some(({ heldOutRmsBp }) => heldOutRmsBp !== undefined);
  return (
    <TablePanel
      title="The models against these quotes"
      note="Nearest first, in bp of the payout or of the foreign notional."
      jobs={jobs}
      head={['Model', 'Rms', ...(hasHeldOut ? ['Rms, weighted quotes', 'Rms, weight 0'] : []), 'Mean', 'Worst']}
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
