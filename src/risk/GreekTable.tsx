import type { ReactNode } from 'react';
import type { ModelId } from '../../src-worker/workspace/model-schema.ts';
import { resolveSettings } from '../../src-worker/workspace/settings.ts';
import { modelSeries } from '../charts/axes.ts';
import { Chart } from '../charts/Chart.tsx';
import { latest, useJobs } from '../jobs/use-job.ts';
import { TradeSelect, useSelectedTrade } from '../pricing/TradeList.tsx';
import { setView, useViewStore } from '../store/view.ts';
import { useWorkspace } from '../store/workspace.ts';
import { Select } from '../ui/controls.tsx';
import { ChoiceField, Field } from '../ui/Field.tsx';
import { amount, counted } from '../ui/format.ts';
import { Fold, Warnings } from '../ui/Panel.tsx';
import { figureCell, TablePanel } from '../ui/Table.tsx';
import { DELTA_TYPES, deltaOfType, deskGreeks, type GreekKey } from './desk-units.ts';

/** A larger book is for the command line. */
export const MOST_TRADES = 200;

const noisyGreeks = (trades: { id: string }[]): { message: string } => ({
  message: `The Greeks of ${trades.map(({ id }) => `“${id}”`).join(', ')} are differences of Monte Carlo prices, and noisy where the payoff jumps. To see by how much, change the seed under Pricing, Engine settings.`,
});

export function GreekTable({ model }: { model: ModelId }): ReactNode {
  const { market, trades: all = [] } = useWorkspace();
  const deltaType = useViewStore((view) => view.deltaType);
  const trades = all.slice(0, MOST_TRADES);
  const jobs = useJobs(
    'risk',
    trades.map((trade) => ({ trade, model })),
    ({ trade }) => trade.id,
  );
  const greeks = Object.entries(deskGreeks(market));
  const figures = jobs.map(({ data, fault }) =>
    greeks.map(([key, { scale }]) =>
      data && (!fault || fault.path?.[0] === 'market')
        ? (key === 'delta' ? deltaOfType(data, deltaType, market.spot) : data[key as GreekKey]) * scale(market.spot)
        : null,
    ),
  );
  // A total with a trade missing would be a wrong number.
  const totals = greeks.map((_, g) =>
    figures.every((row) => row[g] !== null) && all.length === trades.length
      ? figures.reduce((total, row) => total + (row[g] ?? 0), 0)
      : null,
  );
  const sampled = trades.filter((_, t) => jobs[t].data?.sampled);
  const cells = (row: (number | null)[]) => row.map((value) => figureCell(value, amount));
  return (
    <TablePanel
      title="Greeks"
      wide
      jobs={jobs}
      note={
        all.length > trades.length
          ? `The first ${MOST_TRADES} of ${counted(all.length, 'trade')}; smilebench price --greeks takes them all.`
          : undefined
      }
      tools={
        <Select
          label="Delta"
          term="delta"
          value={deltaType}
          options={DELTA_TYPES}
          onChange={(type) => setView({ deltaType: type })}
        />
      }
      head={[
        'Trade',
        ...greeks.map(([, { name, unit }]) => ({
          value: `${name}, ${unit}`,
          text: (
            <>
              {name}
              <small className="under">{unit}</small>
            </>
          ),
        })),
      ]}
      rows={[...trades.map(({ id }, t) => [id, ...cells(figures[t])]), ['Book', ...cells(totals)]]}
      selected={trades.length}
    >
      <Warnings warnings={sampled.length ? [noisyGreeks(sampled)] : []} />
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
