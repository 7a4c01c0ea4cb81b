import type { ReactNode } from 'react';
import type { HestonPeriodSpec } from '../../../src-worker/workspace/model-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import { Grid } from '../../parts/grid/Grid.tsx';
import { type Column, type GridModel, keyColumn } from '../../parts/grid/model.ts';
import { useJob } from '../../state/jobs/use-job.ts';
import { nextWhen } from '../../shared/next-when.ts';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { Field, report, ToggleField } from '../../parts/controls/Field.tsx';
import { significant } from '../../text/format.ts';
import { Panel } from '../../parts/controls/Panel.tsx';

const PERIODS = ['models', 'heston', 'periods'];
const HEADERS = { kappa: 'κ reversion', theta: 'θ long variance', xi: 'ξ vol of vol', rho: 'ρ correlation' } as const;

export function HestonParameters(): ReactNode {
  const held = useWorkspace().models?.heston;
  const job = useJob('calibrate', { model: 'heston' });
  const fitted = job.data?.parameters.heston;
  const periods = fitted?.periods ?? [];
  const parameter = (key: keyof typeof HEADERS): Column<HestonPeriodSpec> =>
    keyColumn(PERIODS, key, HEADERS[key], {
      digits: key === 'theta' ? 5 : 3,
      placeholder: (_, p) => periods.at(p)?.[key],
    });
  const feller = (_: unknown, p: number): number | undefined => {
    const { kappa = 0, theta = 0, xi } = periods.at(p) ?? {};
    return xi ? (2 * kappa * theta) / (xi * xi) : undefined;
  };
  const model: GridModel<HestonPeriodSpec> = {
    id: PERIODS.join('.'),
    label: 'Heston periods',
    least: 1,
    columns: [
      keyColumn(PERIODS, 'until', 'Until', { kind: 'when' }),
      ...(['kappa', 'theta', 'xi', 'rho'] as const).map(parameter),
      { id: 'feller', header: 'Feller', term: 'feller', kind: 'number', digits: 2, get: feller },
    ],
    read: (workspace) =>
      workspace.models?.heston?.periods ?? periods.map(({ until }) => (until === undefined ? {} : { until })),
    write: (workspace, rows) =>
      withValueAt(
        workspace,
        PERIODS,
        rows.map((row, p) =>
          row.until === undefined && p < rows.length - 1 ? { ...row, until: nextWhen(rows[p - 1]?.until) } : row,
        ),
      ),
    newRow: (rows) => ({ until: nextWhen(rows.at(-1)?.until ?? '1Y') }),
  };
  return (
    <Panel
      id="heston"
      title="Heston"
      wide
      jobs={[job]}
      note="Grey figures are fitted. Type a number to pin it, and delete it to fit it again."
    >
      <div className="toolbar">
        <Field
          label="v₀, today’s variance"
          path={['models', 'heston', 'v0']}
          placeholder={significant(fitted?.v0, 4)}
        />
        <ToggleField
          label="A set of parameters for each period"
          path={['models', 'heston', 'termStructure']}
          fallback
        />
        <button type="button" disabled={job.stale} onClick={() => report(setValue(['models', 'heston'], fitted))}>
          Pin all
        </button>
        <button type="button" disabled={!held} onClick={() => report(setValue(['models', 'heston'], undefined))}>
          Fit all
        </button>
      </div>
      <Grid
        model={model}
        marks={job.fault?.path ? [{ message: job.fault.message, paths: [job.fault.path], isError: true }] : []}
      />
    </Panel>
  );
}
