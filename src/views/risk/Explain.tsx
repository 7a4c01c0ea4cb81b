import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { Cause, Explanation } from '../../../src-worker/risk/explain/explain.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { amountCell, TablePanel, type TableCell } from '../../parts/controls/Table.tsx';
import { currencyNames } from '../../shared/use-expiry.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { usePinned, usePinnedInFocus } from '../../state/pinned.ts';
import { useWorkspace, wholeWorkspace } from '../../state/workspace.ts';
import { amount } from '../../text/format.ts';

const NAMES: Record<Cause, string> = {
  time: 'Time',
  spot: 'Spot',
  rates: 'Rates',
  atm: 'ATM',
  riskReversal: 'RR',
  butterfly: 'BF',
  refit: 'Refit',
  rest: 'The rest',
  cash: 'Cash paid',
  trades: 'Trades',
};
const CAUSES = Object.keys(NAMES) as Cause[];
/** These take room only when they are not zero. */
const OCCASIONAL: Cause[] = ['refit', 'cash'];

/** The change in the book's value since the pin, by cause. */
export function Explain({ model }: { model: ModelId }): ReactNode {
  const workspace = useWorkspace();
  const pinned = usePinnedInFocus();
  const { domestic } = currencyNames(workspace.market);
  const job = useJob('explain', pinned && { before: pinned, trades: workspace.trades ?? [], model }, model);
  if (!pinned)
    return (
      <div className="placeholder">
        <p>
          <button type="button" className="primary" onClick={() => usePinned.setState({ pinned: wholeWorkspace() })}>
            Pin this market
          </button>{' '}
          and then change it, or paste the next day’s quotes. The change in value is split here by cause.
        </p>
      </div>
    );
  const { results = [], total, warnings = [] } = job.data ?? {};
  const shown = CAUSES.filter((cause) => !OCCASIONAL.includes(cause) || results.some(({ parts }) => parts[cause]));
  const names = shown.map((cause) => NAMES[cause]);
  const cells = ({ before, after, parts }: Explanation['total']): TableCell[] =>
    [before, ...shown.map((cause) => parts[cause]), after].map((value) => amountCell(value));
  return (
    <div className="panels">
      <Chart
        id="change-since-the-pin"
        title="Change since the pin"
        wide
        note={
          total &&
          `${amount(total.after - total.before)} ${domestic} in all. The causes are applied in this order, so they add up.`
        }
        jobs={[{ ...job, fault: undefined }]}
        height={230}
        figure={
          total && {
            kind: 'lines',
            x: { title: 'Cause' },
            y: { title: domestic, heading: `Change in value (${domestic})` },
            series: [
              modelSeries(
                model,
                names,
                shown.map((cause) => total.parts[cause]),
                { style: 'bars' },
              ),
            ],
          }
        }
      />
      <TablePanel
        id="by-trade"
        title="By trade"
        wide
        note="Refit is the factor’s parameters fitted to the new quotes, and the rest any other change to the market or the model. Cash paid is value that left as payments, so money received is negative. Trades is what was added, amended or removed."
        jobs={[job]}
        head={['Trade', ...['At the pin', ...names, 'Now'].map((value) => ({ value, unit: domestic }))]}
        rows={results.map((result) => [result.trade, ...cells(result)])}
        foot={total && ['Book', ...cells(total)]}
      >
        <Warnings warnings={warnings} />
      </TablePanel>
    </div>
  );
}
