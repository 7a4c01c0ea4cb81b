import type { ReactNode } from 'react';
import type { Cell } from '../../../src-worker/format/delimited.ts';
import { pillarRank } from '../../../src-worker/format/quote-keys.ts';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { groupBy, largest, last } from '../../../src-worker/numerics/arrays.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import type { Hedge } from '../../../src-worker/risk/buckets/hedges.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { WhenCurrent } from '../../parts/controls/Exports.tsx';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { amountCell, shade, TablePanel, type TableCell } from '../../parts/controls/Table.tsx';
import { useLeveredModel } from '../../shared/ModelPicker.tsx';
import { currencyNames, levelDigits } from '../../shared/use-expiry.tsx';
import { useJob, useJobs } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { counted, fixed } from '../../text/format.ts';

interface Subject {
  trades: Trade[];
  model: ModelId;
}

function Hedges({ trades, model }: Subject): ReactNode {
  const { market } = useWorkspace();
  const job = useJob('buckets', { trades, model }, `${model} ${trades.length} ${trades[0].id}`);
  const { netHedges: hedges = [], refitHedges = [], warnings = [] } = job.data ?? {};
  const pillarOf = ({ pillar }: Hedge): string => (Number(pillar) ? 'ATM' : pillar);
  const pillars = [...new Set(hedges.map(pillarOf))].sort((a, b) => pillarRank(a) - pillarRank(b));
  const full = largest(hedges.map(({ notional }) => Math.abs(notional)));
  const cellOf = (hedge?: Hedge): TableCell | string => {
    if (!hedge) return '';
    const under = (): string => `${fixed(hedge.strike, levelDigits(market.spot))} ${hedge.option}`;
    return { ...amountCell(hedge.notional), under, style: shade(hedge.notional, full) };
  };
  const listed = (): Cell[][] => [
    ['id', 'type', 'option', 'expiry', 'strike', 'notional'],
    ...hedges.map(({ expiry, pillar, option, strike, notional }) => [
      `Hedge ${expiry} ${pillar}`,
      'vanilla',
      option,
      expiry,
      strike,
      notional,
    ]),
  ];
  return (
    <TablePanel
      id="vanillas-that-hedge-it"
      title="Vanillas that hedge it"
      wide
      jobs={[job]}
      note={`${currencyNames(market).foreign} notional to buy, or to sell if negative, to cancel every bucket under ${MODEL_INFO[model].name}${refitHedges.length ? ', with its refit' : ''}.`}
      gather={(finish) => <WhenCurrent jobs={[job]} contents={listed} finish={finish} />}
      head={['Expiry', ...pillars]}
      rows={[...groupBy(hedges, ({ expiry }) => expiry)].map(([expiry, some]) => [
        expiry,
        ...pillars.map((pillar) => cellOf(some.find((hedge) => pillarOf(hedge) === pillar))),
      ])}
    >
      <Warnings warnings={warnings} />
    </TablePanel>
  );
}

/** The tallest cells, at a barrier or a strike near expiry, would leave all the others pale. */
const COLOURED_SHARE = 0.98;

export function VegaMaps({ trades, model }: Subject): ReactNode {
  const { domestic } = currencyNames(useWorkspace().market);
  const models: ModelId[] = ['lv', useLeveredModel()];
  const jobs = useJobs(
    'vegaMap',
    models.map((id) => ({ trades, model: id })),
    (args) => `${args.model} ${trades.length} ${trades[0].id}`,
  );
  const sizes = jobs
    .flatMap(({ data }) => data?.values.flat() ?? [])
    .map((value) => Math.abs(value) / 100)
    .sort((a, b) => a - b);
  const full = sizes[Math.floor(COLOURED_SHARE * sizes.length)] || last(sizes);
  const omitted = jobs[0].data?.omitted ?? [];
  return (
    <div className="panels">
      {jobs.map((job, m) => (
        <Chart
          key={models[m]}
          id={`vega-map-${models[m]}`}
          title={`Vega map, ${MODEL_INFO[models[m]].name}`}
          term="vegaMap"
          note={`${domestic} gained if local vol rises one point in that cell alone. The darkest are off the scale.`}
          jobs={[job]}
          height={300}
          empty="Nothing here is priced on the grid, so there is no map."
          figure={
            !!full &&
            job.data && {
              kind: 'heat',
              model: MODEL_INFO[models[m]].name,
              x: { title: 'Spot' },
              y: { title: 'Time (years)' },
              z: { title: `${domestic} per vol point`, range: [-full, full] },
              xs: job.data.spots,
              ys: job.data.times,
              zs: job.data.values.map((row) => row.map((value) => value / 100)),
              centre: 0,
              reversed: true,
            }
          }
        />
      ))}
      {omitted.length > 0 && (
        <p className="message warn wide">
          The maps leave out {counted(omitted.length, 'trade')} with fixings or early exercise, such as “{omitted[0]}”.
          The hedges include them.
        </p>
      )}
      <Hedges trades={trades} model={model} />
    </div>
  );
}
