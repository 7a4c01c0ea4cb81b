import { type ReactNode, useEffect, useState } from 'react';
import { create } from 'zustand';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { CheckResult } from '../../../src-worker/validation/check.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import type { Series } from '../../parts/charts/figure.ts';
import { type TableCell, TablePanel } from '../../parts/controls/Table.tsx';
import { modelCell } from '../../shared/ModelPicker.tsx';
import { SaveReport } from '../../shared/SaveReport.tsx';
import { watch } from '../../state/jobs/pool.ts';
import { request } from '../../state/jobs/requests.ts';
import { useRequests } from '../../state/jobs/use-job.ts';
import type { Document } from '../../state/keeping/autosave.ts';
import { useDocuments } from '../../state/keeping/documents.ts';
import { MODEL_INFO, modelsWhere } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { counted, significant } from '../../text/format.ts';

const TONES = { pass: 'pass', fail: 'fail', arbitrage: 'warn', skipped: '' };

const figureText = (value?: number): string =>
  value && Math.abs(value) < 1e-4 ? value.toExponential(0) : significant(value, 2);

function CheckChart({ result }: { result: CheckResult }): ReactNode {
  const { chart, title, model, detail, measured, tolerance, unit } = result;
  const scale = chart?.log ? 'log' : undefined;
  const series =
    chart?.series.map((line, index): Series => ({
      ...line,
      model: MODEL_INFO[model].name,
      style: typeof line.x[0] === 'string' ? 'bars' : 'both',
      colour: index ? { index } : model,
    })) ?? [];
  const verdict =
    tolerance === undefined ? '' : ` Measured ${figureText(measured)} against a tolerance of ${tolerance} (${unit}).`;
  return (
    <Chart
      id="check"
      title={`${MODEL_INFO[model].name}: ${title}`}
      note={detail + verdict}
      empty="This check has no chart."
      height={330}
      figure={chart && { kind: 'lines', x: { title: chart.x, scale }, y: { title: chart.y, scale }, series }}
    />
  );
}

/** A run is of the workspace as it was when the button was pressed. */
interface Asked {
  document: Document;
  workspace: Workspace;
  models: ModelId[];
  /** For each model whose checks have finished, what lets the pool forget them. */
  kept: Map<ModelId, () => void>;
}

/** It outlasts the tab. Finished checks are kept, and the rest begin again on return, so that they never hold up a price. */
const useRun = create<{ run?: Asked }>(() => ({}));

function setRun(run?: Asked): void {
  useRun.getState().run?.kept.forEach((forget) => forget());
  useRun.setState({ run });
}

function verdictOf(checks: number, failures: number, done: boolean, fault?: string): { tone: string; text: string } {
  if (fault) return { tone: 'fail', text: `It could not run. ${fault}` };
  if (failures) return { tone: 'fail', text: `${counted(failures, 'check')} failed${done ? '' : ' so far'}.` };
  return done
    ? { tone: 'pass', text: 'No check failed.' }
    : {
        tone: '',
        text: `Running: ${counted(checks, 'check')} done. A model that is unfinished starts again if you leave this tab.`,
      };
}

function Run({ workspace, models, kept }: Asked): ReactNode {
  const isCurrent = useWorkspace() === workspace;
  const jobs = useRequests(
    models.map((model) => ({
      slot: model,
      request: request(workspace, 'validate', { models: [model], trades: workspace.trades ?? [] }),
    })),
  );
  useEffect(() => {
    for (const [m, { data, request: asked }] of jobs.entries())
      if (data && asked && !kept.has(models[m]))
        kept.set(
          models[m],
          watch(asked, () => undefined),
        );
  });
  const columns = jobs.map(
    ({ data, progress }) => data?.results ?? (progress?.partial as CheckResult[] | undefined) ?? [],
  );
  const results = columns.flat();
  const done = jobs.every(({ data }) => data);
  const failures = results.filter(({ status }) => status === 'fail');
  const report = {
    passed: !failures.length,
    results,
    warnings: [
      ...new Map(
        jobs.flatMap(({ data }) => data?.warnings ?? []).map((warning) => [warning.message, warning]),
      ).values(),
    ],
  };
  const [chosen, choose] = useState<{ model: ModelId; check: string }>();
  const shown =
    results.find(({ model, check }) => model === chosen?.model && check === chosen.check) ??
    failures.at(0) ??
    results.at(1);
  const longest = columns.reduce((a, b) => (b.length > a.length ? b : a), []);
  const cell = (result?: CheckResult): TableCell | string => {
    if (!result) return '…';
    const text = (
      <button
        type="button"
        className={`badge ${TONES[result.status]}`}
        aria-pressed={result === shown}
        title={result.detail}
        onClick={() => choose(result)}
      >
        {result.status}
        {result.measured !== undefined && ` ${figureText(result.measured)}`}
      </button>
    );
    return { value: `${result.status} ${result.measured ?? ''} ${result.unit ?? ''}`.trim(), text };
  };
  const fault = jobs.find((job) => job.fault)?.fault;
  const verdict = verdictOf(results.length, failures.length, done, fault?.message);
  return (
    <>
      <div className="toolbar">
        <p className={`message ${verdict.tone}`} role="status">
          {verdict.text}
        </p>
        {!isCurrent && <p className="message warn">The workspace has changed since this run.</p>}
        {done ? (
          <SaveReport workspace={workspace} model={models[models.length - 1]} checks={report} />
        ) : (
          <button type="button" onClick={() => setRun()}>
            Cancel
          </button>
        )}
      </div>
      <div className="panels sticky-side">
        <TablePanel
          id="checks"
          title="Checks"
          note="Choose a result to see its chart. “Arbitrage” is a shock that left no sound market."
          jobs={jobs.map((job) => ({ ...job, fault: undefined }))}
          head={['Check', ...models.map(modelCell)]}
          rows={longest.map(({ title }, r) => [title, ...columns.map((column) => cell(column.at(r)))])}
        />
        {shown && <CheckChart result={shown} />}
      </div>
    </>
  );
}

export default function ValidationView(): ReactNode {
  const workspace = useWorkspace();
  const [compared] = useView('models');
  const exact = modelsWhere(({ local }) => local, compared);
  const models = exact.length ? exact : compared;
  const { open: document } = useDocuments();
  const { run } = useRun();
  return (
    <>
      <div className="toolbar">
        <button
          type="button"
          className="primary"
          onClick={() => setRun({ document, workspace, models, kept: new Map() })}
        >
          Validate {models.map((id) => MODEL_INFO[id].name).join(' and ')}
        </button>
        <span className="note">On this market and these trades. Choose the models under Models.</span>
      </div>
      {run?.document === document ? (
        <Run {...run} />
      ) : (
        <div className="panel prose">
          <h2>What is checked</h2>
          <ul>
            <li>
              The quotes hold no arbitrage, and every one reprices: as quoted, with spot moved 10%, and with the ATM
              vols, risk reversals and butterflies each moved 30% either way.
            </li>
            <li>Prices converge in space steps, time steps and paths, with the observed order.</li>
            <li>The PDE agrees with Monte Carlo and the lattice, and Greeks with their closed forms.</li>
            <li>
              The limits hold: no smile gives the term structure, a flat market Black-Scholes, and no mixing local vol.
            </li>
            <li>Delta is right on a fixing day beside a barrier, and a trade keeps its value until it pays.</li>
            <li>The forward solve keeps its mass and the forward, with little negative probability.</li>
          </ul>
          <p>
            Each is marked against a stated tolerance and has its chart. The whole saves as one printable page, with
            your trades’ ranges and reserves, the inputs, the settings and the version.
          </p>
        </div>
      )}
    </>
  );
}
