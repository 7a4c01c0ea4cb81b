// The mixing that the history implies, in a sentence and by tenor.
import type { ReactNode } from 'react';
import { whenLabel } from '../../../src-worker/format/when.ts';
import type { MixingEstimate } from '../../../src-worker/history/beta-curve.ts';
import type { HistoryFinding } from '../../../src-worker/history/mixing.ts';
import { historyMark, mixingSource } from '../../../src-worker/workspace/mixing-source.ts';
import type { MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { report as reportRefusal } from '../../parts/controls/Field.tsx';
import { Panel, Warnings } from '../../parts/controls/Panel.tsx';
import { figureCell, type TableCell, TablePanel } from '../../parts/controls/Table.tsx';
import type { Job } from '../../state/jobs/use-job.ts';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';

export interface FindingProps {
  job: Job<HistoryFinding>;
  model: MixingKey;
}

function UseMixing({ job, model }: FindingProps): ReactNode {
  const workspace = useWorkspace();
  const settings = workspace.models?.[model];
  const mixing = Number(job.data?.report?.mixing.toFixed(2));
  const isInUse = settings?.mixing === mixing && mixingSource(workspace, model) === 'history';
  const take = (): void =>
    reportRefusal(setValue(['models', model], { ...settings, mixing, fittedTo: historyMark(mixing) }));
  return (
    <button type="button" className="primary" disabled={job.stale || isInUse} onClick={take}>
      {isInUse ? 'This mixing is in use' : 'Use this mixing'}
    </button>
  );
}

export function Answer({ job, model }: FindingProps): ReactNode {
  const { report, missing } = job.data ?? {};
  return (
    <Panel id="mixing-from-history" title="Mixing from history" term="mixing" wide jobs={[job]}>
      {missing && (
        <p className="message warn" role="status">
          {missing}
        </p>
      )}
      {!job.data && job.running && <p className="note">Reading the history…</p>}
      {report && (
        <>
          <div className="history-answer">
            <p>{report.summary}</p>
            <UseMixing job={job} model={model} />
          </div>
          <Warnings warnings={report.warnings} />
        </>
      )}
    </Panel>
  );
}

const cell = (value: number, digits: number): TableCell => figureCell(value, (shown) => fixed(shown, digits));

/** Rounded as the sentence and Use this mixing round it, which at 0.845 is downwards. */
const mixingCell = (value: number): TableCell => ({ value, text: value.toFixed(2) });

const mixingCells = ({ mixing, low, high }: Partial<MixingEstimate>): (string | TableCell)[] =>
  [mixing, low, high].map((value) => (value === undefined ? 'not told' : mixingCell(value)));

export function TenorTable({ job }: FindingProps): ReactNode {
  const report = job.data?.report;
  return (
    <TablePanel
      id="mixing-by-tenor"
      title="Mixing by tenor"
      wide
      jobs={[job]}
      note="A beta is the vol points that the risk reversal moves when spot rises by 1%, on today’s smile. Low to high is the 95% interval."
      head={['Tenor', 'Quotes', 'Beta', 'Standard error', 'Local vol’s beta', 'Mixing', 'Low', 'High']}
      rows={(report?.tenors ?? []).map((tenor) => [
        whenLabel(tenor.expiry),
        cell(tenor.days, 0),
        ...[tenor.riskReversalBeta, tenor.standardError, tenor.localVolBeta].map((beta) => cell(beta, 3)),
        ...mixingCells(tenor),
      ])}
      foot={report && ['All', '', '', '', '', ...mixingCells(report)]}
    />
  );
}
