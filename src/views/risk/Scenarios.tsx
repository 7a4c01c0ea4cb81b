import { useState, type ReactNode } from 'react';
import { LIMITS } from '../../../src-worker/format/limits.ts';
import type { When } from '../../../src-worker/format/when.ts';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import type { ScenarioProfit } from '../../../src-worker/risk/reports.ts';
import type { Scenario } from '../../../src-worker/workspace/schema.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { percentOf, type Axis } from '../../parts/charts/figure.ts';
import { Field } from '../../parts/controls/Field.tsx';
import { Panel, Warnings } from '../../parts/controls/Panel.tsx';
import { Toggle } from '../../parts/controls/controls.tsx';
import { Grid } from '../../parts/grid/Grid.tsx';
import { keyColumn, listAt, type Column, type GridModel } from '../../parts/grid/model.ts';
import { currencyNames, useExpiry } from '../../shared/use-expiry.tsx';
import { latest, useJob, useJobs } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { plain } from '../../text/format.ts';

/** One significant figure of a share of a size, so that the map's steps are round. */
const round = (size: number): number => Number(size.toPrecision(1));

const ticksAt = (moves: number[]): Axis['ticks'] =>
  percentOf(moves).map((at) => ({ at, text: plain(at).replace('-', '−') }));

/** A few to start from, sized to the market. They become the workspace's own at the first edit. */
const examples = (deviation: number, vol: number): Scenario[] => [
  { name: 'Spot up', spot: round(deviation / 2) },
  { name: 'Sell-off', spot: -round(deviation / 2), atm: round(vol / 5), riskReversal: -round(vol / 20) },
  { name: 'Calm', atm: -round(vol / 10), butterfly: -round(vol / 200) },
  { name: 'Rates up', domestic: 0.01 },
];

/** What an edit of the market would show. */
const wholeProfit = ({ profit, refit }: ScenarioProfit): number | null =>
  profit === null ? null : profit + (refit ?? 0);

const PASSAGE =
  ' The market moves at once and then stands still, through any fixing, barrier or expiry. Cash paid counts in the profit.';

function DaysField({ days, onChange }: { days: number; onChange(days: number): void }): ReactNode {
  const most = 365 * LIMITS.years;
  const store = (typed: When = 0): string | undefined => {
    const isValid = typeof typed === 'number' && Number.isInteger(typed) && typed >= 0 && typed <= most;
    if (isValid) onChange(typed);
    return isValid ? undefined : `Type a whole number from 0 to ${most}.`;
  };
  return (
    <Field
      label="Days on"
      path={['view', 'scenarioDays']}
      placeholder="0"
      shown={days ? String(days) : ''}
      store={store}
    />
  );
}

export function Scenarios({ model, trades }: { model: ModelId; trades: Trade[] }): ReactNode {
  const workspace = useWorkspace();
  const { expiry, all } = useExpiry();
  const { domestic } = currencyNames(workspace.market);
  const vol = Math.min(...all.map(({ atmVol }) => atmVol));
  const deviation = expiry ? Math.min(0.6, expiry.atmVol * Math.sqrt(expiry.time)) : 0;
  const scenarios = workspace.scenarios ?? (expiry ? examples(deviation, vol) : []);
  const job = useJob(
    'scenarios',
    { trades, model, scenarios: scenarios.map((scenario) => ({ ...scenario, name: undefined })) },
    'named',
  );
  const profits = latest(job) ?? [];
  const [days, setDays] = useView('scenarioDays');
  const spots = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((n) => n * round(deviation / 5));
  const vols = [-2, -1, 0, 1, 2].map((n) => n * round(vol / 10));
  const rows = useJobs(
    'scenarios',
    expiry ? vols.map((atm) => ({ trades, model, scenarios: spots.map((spot) => ({ spot, atm, days })) })) : [],
    ({ scenarios: [{ atm }] }) => String(vols.indexOf(atm ?? 0)),
  );
  const zs = rows.map((row) => spots.map((_, s) => latest(row)?.map(wholeProfit).at(s) ?? null));
  const shift = (key: string, header: string, scale: number): Column<Scenario> =>
    keyColumn(['scenarios'], key, header, { scale });
  const [wantsSplit, setWantsSplit] = useState(false);
  const hasRefit = profits.some(({ refit }) => refit);
  const result = (id: string, header: string, read: (profit: ScenarioProfit) => number | null): Column<Scenario> => ({
    id,
    header,
    kind: 'number',
    digits: profits.some(({ profit }) => Math.abs(profit ?? 0) > 100) ? 0 : 5,
    get: (_, n) => profits.map(read).at(n) ?? undefined,
  });
  const split = [result('held', 'Factor held', ({ profit }) => profit), result('refit', 'Refit', ({ refit }) => refit)];
  const grid: GridModel<Scenario> = {
    ...listAt(['scenarios']),
    label: 'Scenarios',
    read: (current) => current.scenarios ?? scenarios,
    write: (current, list) => ({ ...current, scenarios: list }),
    columns: [
      keyColumn(['scenarios'], 'name', 'Name', { kind: 'text' }),
      shift('spot', 'Spot %', 100),
      shift('atm', 'ATM pts', 100),
      shift('riskReversal', '25 RR pts', 100),
      shift('butterfly', '25 BF pts', 100),
      shift('domestic', 'Domestic bp', 1e4),
      shift('foreign', 'Foreign bp', 1e4),
      shift('days', 'Days', 1),
      ...(hasRefit && wantsSplit ? split : [result('profit', `P&L, ${domestic}`, wholeProfit)]),
    ],
    newRow: (list) => ({ name: `Scenario ${list.length + 1}` }),
  };
  return (
    <>
      <Chart
        id="profit-and-loss"
        title="Profit and loss"
        note={`In ${domestic}. Every quoted vol moves by the same amount.${days ? PASSAGE : ''}`}
        tools={<DaysField days={days} onChange={setDays} />}
        jobs={rows}
        height={290}
        figure={
          zs.flat().some((z) => z !== null) && {
            kind: 'heat',
            model: MODEL_INFO[model].name,
            x: { title: 'Spot move (%)', ticks: ticksAt(spots) },
            y: { title: 'Vol move (points)', ticks: ticksAt(vols) },
            z: { title: `P&L (${domestic})` },
            xs: percentOf(spots),
            ys: percentOf(vols),
            zs,
            centre: 0,
            reversed: true,
            numbered: true,
          }
        }
      />
      <Warnings warnings={rows.flatMap((row) => latest(row)?.flatMap(({ warnings }) => warnings) ?? [])} />
      <Panel
        id="named-scenarios"
        title="Named scenarios"
        jobs={[job]}
        tools={hasRefit && <Toggle label="Split off the refit" checked={wantsSplit} onChange={setWantsSplit} />}
        note={`Moves apply at every expiry. Further out than 25 delta, skew moves in proportion and curvature as the square.${hasRefit ? ' The vol factor is fitted again, as after an edit.' : ''}${scenarios.some((scenario) => scenario.days) ? PASSAGE : ''}`}
      >
        <Grid model={grid} />
        <Warnings
          warnings={profits.flatMap(({ reason, warnings }, n) =>
            [...(reason ? [{ message: reason }] : []), ...warnings].map((note) => ({
              ...note,
              message: `${scenarios.at(n)?.name}: ${note.message}`,
            })),
          )}
        />
      </Panel>
    </>
  );
}
