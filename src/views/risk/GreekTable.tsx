import type { ReactNode } from 'react';
import type { Cell } from '../../../src-worker/format/delimited.ts';
import type { Warning } from '../../../src-worker/format/errors.ts';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { isNoise } from '../../../src-worker/numerics/random/batches.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { tradeTable } from '../../../src-worker/products/trade-table.ts';
import type { TradeRisk } from '../../../src-worker/risk/reports.ts';
import { riskFigure, totalOf, type Figure } from '../../../src-worker/risk/totals.ts';
import { resolveSettings } from '../../../src-worker/workspace/settings.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { WhenCurrent } from '../../parts/controls/Exports.tsx';
import { ChoiceField, Field } from '../../parts/controls/Field.tsx';
import { Fold, Warnings } from '../../parts/controls/Panel.tsx';
import { amountCell, TablePanel, type TableCell } from '../../parts/controls/Table.tsx';
import { Select } from '../../parts/controls/controls.tsx';
import { withMixingNote } from '../../shared/mixing/mixing-note.ts';
import { useChunks } from '../../shared/prices/use-chunks.ts';
import { TradeSelect, useSelectedTrade } from '../../shared/selected-trade.tsx';
import { latest, useJobs, type Job } from '../../state/jobs/use-job.ts';
import { setView, useViewStore } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { inFormat } from '../../text/columns.ts';
import { bound } from '../../text/format.ts';
import { DELTA_TYPES, deskGreeks, type GreekKey } from './desk-units.ts';

type ShownFigure = Figure & { edited?: number };

/**
 * A figure that is all noise is marked, unless it is too small to matter beside `largest`. On noisy quotes, what an edit
 * shows stands under a vega that is far from it.
 */
function greekCell(figure: ShownFigure | undefined, largest: number): TableCell {
  if (!figure) return amountCell(null);
  const { value, uncertainty, edited } = figure;
  const cell = { ...amountCell(value, { uncertainty }), title: `± ${bound(uncertainty)}` };
  const isMarked = isNoise(value, uncertainty) && uncertainty >= 1e-3 * largest;
  if (!isMarked && edited === undefined) return cell;
  return {
    ...cell,
    under: (format) => (
      <span className="noise">
        {isMarked && `noise ± ${bound(uncertainty / format.divisor)} `}
        {edited !== undefined && `${inFormat(Number(edited.toPrecision(2)), format)} on an edit`}
      </span>
    ),
  };
}

interface GreekRows {
  jobs: Job<unknown>[];
  figures: ShownFigure[][];
  errors: (string | undefined)[];
  warnings: Warning[];
}

function useGreeks(trades: Trade[], model: ModelId): GreekRows {
  const { market } = useWorkspace();
  const deltaType = useViewStore((view) => view.deltaType);
  const { jobs, of } = useChunks('risks', trades, [model]);
  const greeks = Object.entries(deskGreeks(market));
  const risks = trades.map((_, t) => {
    const { data, fault } = of(t, 0);
    return fault && fault.path?.[0] !== 'market' ? fault.message : data;
  });
  const figuresOf = (risk: TradeRisk): ShownFigure[] =>
    greeks.map(([key, { scale }]) => {
      const { value, uncertainty } = riskFigure(risk, key as GreekKey, deltaType, market.spot);
      const size = scale(market.spot);
      const edited = key === 'vega' && risk.editedVega !== undefined ? risk.editedVega * size : undefined;
      return { value: value * size, uncertainty: uncertainty * size, edited };
    });
  return {
    jobs,
    figures: risks.map((risk) => (typeof risk === 'object' ? figuresOf(risk) : [])),
    errors: risks.map((risk) => (typeof risk === 'string' ? risk : undefined)),
    warnings: risks.flatMap((risk) =>
      typeof risk === 'string' ? [{ code: 'unpriced', message: risk }] : (risk?.warnings ?? []),
    ),
  };
}

/** Every trade with its terms, each Greek with its error, and the book's totals. */
function GreekExport({ model, finish }: { model: ModelId; finish(rows?: Cell[][]): void }): ReactNode {
  const { market, trades = [] } = useWorkspace();
  const { jobs, figures, errors } = useGreeks(trades, model);
  const contents = (): Cell[][] => {
    const greeks = Object.values(deskGreeks(market));
    const terms = tradeTable(trades);
    const cells = (row: (Figure | undefined)[]): Cell[] =>
      greeks.flatMap((_, g) => [row.at(g)?.value, row.at(g)?.uncertainty]);
    const totals = greeks.map((_, g) => totalOf(figures.map((row) => row.at(g))));
    return [
      [...terms.head, ...greeks.flatMap(({ name, unit }) => [`${name}, ${unit}`, `${name} ±`]), 'Error'],
      ...terms.rows.map((row, t) => [...row, ...cells(figures[t]), errors[t]]),
      ['Book', ...terms.head.slice(1).map(() => ''), ...cells(totals), ''],
    ];
  };
  return <WhenCurrent jobs={jobs} namesErrors contents={contents} finish={finish} />;
}

export function GreekTable({ model }: { model: ModelId }): ReactNode {
  const workspace = useWorkspace();
  const { market, trades = [] } = workspace;
  const deltaType = useViewStore((view) => view.deltaType);
  const { jobs, figures, warnings } = useGreeks(trades, model);
  const greeks = Object.entries(deskGreeks(market));
  const totals = greeks.map((_, g) => totalOf(figures.map((row) => row.at(g))));
  const largest = greeks.map((_, g) => Math.max(...figures.map((row) => Math.abs(row[g]?.value ?? 0))));
  const cells = (row: (ShownFigure | undefined)[]): TableCell[] =>
    greeks.map((_, g) => greekCell(row.at(g), largest[g]));
  return (
    <TablePanel
      id="greeks"
      title="Greeks"
      wide
      jobs={jobs}
      note={withMixingNote(
        workspace,
        [model],
        'Grey digits are within the numerical error. Point at a figure for that error.',
      )}
      tools={
        <Select
          label="Delta"
          term="delta"
          value={deltaType}
          options={DELTA_TYPES}
          onChange={(type) => setView({ deltaType: type })}
        />
      }
      head={['Trade', ...greeks.map(([, { name, unit }]) => ({ value: name, unit }))]}
      rows={trades.map(({ id }, t) => [id, ...cells(figures[t])])}
      foot={['Book', ...cells(totals)]}
      gather={(finish) => <GreekExport model={model} finish={finish} />}
    >
      <Warnings warnings={warnings} />
    </TablePanel>
  );
}

export function GreekProfile(): ReactNode {
  const { market } = useWorkspace();
  const { trade } = useSelectedTrade();
  const { models, greek } = useViewStore();
  const greeks = deskGreeks(market);
  const jobs = useJobs(
    'profile',
    trade ? models.map((model) => ({ trade, model, greek })) : [],
    ({ trade: { id }, model }) => `${id} ${model} ${greek}`,
  );
  const series = jobs.map(latest).flatMap((profile, m) =>
    profile
      ? [
          modelSeries(
            models[m],
            profile.spots,
            profile.values.map((value, i) => value * greeks[greek].scale(profile.spots[i])),
          ),
        ]
      : [],
  );
  const tools = (
    <>
      <TradeSelect />
      <Select
        label="Show"
        value={greek}
        options={Object.entries(greeks).map(([key, { name }]) => [key as GreekKey, name] as const)}
        onChange={(key) => setView({ greek: key })}
      />
    </>
  );
  return (
    <Chart
      id="against-spot"
      title="Against spot"
      wide
      tools={tools}
      jobs={jobs}
      height={300}
      figure={{
        kind: 'lines',
        x: { title: 'Spot' },
        y: { title: `${greeks[greek].name} (${greeks[greek].unit})` },
        rules: [{ at: market.spot, text: 'today' }],
        series,
      }}
    />
  );
}

const STICKY = [
  ['quoted', 'As quoted'],
  ['delta', 'Sticky delta'],
  ['strike', 'Sticky strike'],
] as const;

export const StickyField = (): ReactNode => (
  <ChoiceField label="Vols are" term="sticky" path={['settings', 'risk', 'sticky']} options={STICKY} />
);

export function BumpSettings(): ReactNode {
  const { risk } = resolveSettings();
  return (
    <Fold
      title="Bump sizes"
      summary="Stochastic-vol parameters are held, and the local part is calibrated again. Under Heston alone, vega moves √v₀ and √θ."
    >
      <div className="toolbar">
        <Field
          label="Spot"
          unit="% of a deviation"
          scale={100}
          path={['settings', 'risk', 'spotBump']}
          placeholder={String(100 * risk.spotBump)}
        />
        <Field
          label="Vol"
          unit="% of the lowest"
          scale={100}
          path={['settings', 'risk', 'volBump']}
          placeholder={String(100 * risk.volBump)}
        />
        <Field
          label="Rate"
          unit="bp"
          scale={1e4}
          path={['settings', 'risk', 'rateBump']}
          placeholder={String(1e4 * risk.rateBump)}
        />
      </div>
    </Fold>
  );
}
