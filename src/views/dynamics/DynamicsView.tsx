// Why models that agree on today's vanillas disagree on everything else.
import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { percentOf, type Series } from '../../parts/charts/figure.ts';
import { Segmented, Select, Slider } from '../../parts/controls/controls.tsx';
import { MixingSlider, useMixingKeys } from '../../shared/mixing/Mixing.tsx';
import { ModelSelect } from '../../shared/ModelPicker.tsx';
import { ExpirySelect, useExpiry } from '../../shared/use-expiry.tsx';
import { useJob, useJobs } from '../../state/jobs/use-job.ts';
import { MIXED_MODELS, MODEL_INFO, modelsWhere } from '../../state/models.ts';
import { setView, useView, useViewStore } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import { WING_PLACES } from '../../shared/forward-wings.ts';
import { RatePictures } from './RatePictures.tsx';
import { TradesAgainstMixing } from './TradesAgainstMixing.tsx';
import { MIXINGS, useEachMixing } from './use-each-mixing.ts';

const TENORS = [
  ['1', '1M'],
  ['3', '3M'],
  ['6', '6M'],
  ['12', '1Y'],
] as const;

function ForwardSmiles({ models }: { models: ModelId[] }): ReactNode {
  const { expiry } = useExpiry();
  const [months, setMonths] = useView('forwardMonths');
  const jobs = useJobs(
    'forwardSmile',
    expiry ? models.map((model) => ({ model, start: expiry.time, tenor: Number(months) / 12 })) : [],
    ({ model }) => model,
  );
  const today = jobs.find(({ data }) => data)?.data;
  const series: Series[] = [
    ...jobs.flatMap(({ data }, m) =>
      data ? [modelSeries(models[m], percentOf(data.moneyness), percentOf(data.vols), { style: 'smooth' })] : [],
    ),
    ...(today ? [{ name: 'Today’s', dashed: true, x: percentOf(today.moneyness), y: percentOf(today.today) }] : []),
  ];
  const tools = <Select label="Tenor" value={months} options={TENORS} onChange={setMonths} />;
  return (
    <Chart
      id="the-forward-smile"
      title="The forward smile"
      term="forwardSmile"
      note={`Options that start in ${expiry?.label ?? 'the future'}. Local vol’s smile is the flattest.`}
      tools={tools}
      jobs={jobs}
      figure={{
        kind: 'lines',
        x: { title: 'Strike (% of the forward then)' },
        y: { title: 'Implied vol (%)' },
        rules: today && WING_PLACES.map((place) => ({ at: 100 * today.moneyness[place], text: 'wing' })),
        series,
      }}
    />
  );
}

function MovedSmiles({ models }: { models: ModelId[] }): ReactNode {
  const { index, expiry } = useExpiry();
  const { spot } = useWorkspace().market;
  const [deviations, setDeviations] = useView('spotMove');
  const move = expiry ? Math.expm1(deviations * expiry.atmVol * Math.sqrt(expiry.time)) : 0;
  const jobs = useJobs(
    'smileAfterMove',
    expiry ? models.map((model) => ({ model, expiry: index, move })) : [],
    ({ model }) => model,
  );
  const series: Series[] = [
    ...jobs.flatMap(({ data }, m) => (data ? [modelSeries(models[m], data.strikes, percentOf(data.vols))] : [])),
    ...(expiry ? [{ name: 'Before', dashed: true, x: expiry.smile.strikes, y: percentOf(expiry.smile.vols) }] : []),
  ];
  return (
    <Chart
      id="the-smile-after-a-spot-move"
      title="The smile after a spot move"
      note={`At ${expiry?.label ?? 'one expiry'}. Nothing is recalibrated, and any random vol stays where it was.`}
      jobs={jobs}
      height={262}
      figure={{
        kind: 'lines',
        x: { title: 'Strike' },
        y: { title: 'Implied vol (%)' },
        series,
        rules: [
          { at: spot, text: deviations ? 'old spot' : '' },
          { at: spot * (1 + move), text: 'new spot' },
        ],
      }}
    >
      <Slider
        label="Spot moves"
        value={deviations}
        min={-1}
        max={1}
        step={0.1}
        text={`${fixed(100 * move, 1)}%`}
        onChange={setDeviations}
      />
    </Chart>
  );
}

const WIDTHS = [0.6, 0.8, 1, 1.3, 1.6, 2];

function RangeAgainstMixing(): ReactNode {
  const { expiry, when } = useExpiry();
  const [chosen, choose] = useView('leveredModel');
  const model = MODEL_INFO[chosen].mixing ?? 'slv';
  const { spot } = useWorkspace().market;
  const widths = expiry
    ? WIDTHS.map(
        (width) => width * (expiry.atmVol * Math.sqrt(expiry.time) + Math.abs(Math.log(expiry.forward / spot)) / 2),
      )
    : [];
  const trades = widths.map((width): Trade => ({
    id: 'range',
    type: 'touch',
    kind: 'no-touch',
    expiry: when ?? 1,
    lower: spot * Math.exp(-width),
    upper: spot * Math.exp(width),
  }));
  const local = useJob('values', { model: 'lv', trades }, 'lv');
  const jobs = useEachMixing('values', { model, trades });
  const gaps = jobs.map(({ data }) =>
    widths.map((_, w) =>
      data?.[w] === undefined || local.data?.[w] === undefined ? null : 100 * (data[w] - local.data[w]),
    ),
  );
  const series = widths.map((width, w): Series => ({
    name: `±${fixed(100 * width, 1)}%`,
    colour: { ramp: w / 5 },
    style: 'both',
    x: MIXINGS,
    y: gaps.map((row) => row[w]),
  }));
  const above = { title: 'Above local vol (% of payout)' };
  return (
    <>
      <Chart
        id="a-double-no-touch-against-mixing"
        title="A double no-touch against mixing"
        term="mixing"
        note="At zero mixing it is local vol’s price, whatever the range."
        tools={<ModelSelect value={model} among={MIXED_MODELS} onChange={choose} />}
        jobs={[local, ...jobs]}
        figure={{ kind: 'lines', x: { title: 'Mixing' }, y: above, series, model: MODEL_INFO[model].name }}
      />
      <Chart
        id="against-mixing-and-width"
        title="Against mixing and width"
        note="The same prices, as one sheet."
        jobs={[local, ...jobs]}
        figure={
          gaps.flat().some((gap) => gap !== null) && {
            kind: 'surface',
            x: { title: 'Half-width (%)' },
            y: { title: 'Mixing' },
            z: { title: 'Above LV (%)', heading: above.title },
            model: MODEL_INFO[model].name,
            xs: percentOf(widths),
            ys: MIXINGS,
            zs: gaps,
          }
        }
      />
    </>
  );
}

function SmileDynamics({ switcher }: { switcher: ReactNode }): ReactNode {
  const [compared] = useView('models');
  const models = modelsWhere(({ step }, id) => step && (id === 'lv' || compared.includes(id)));
  return (
    <>
      <div className="toolbar">
        {switcher}
        <ExpirySelect />
        <MixingSlider keys={useMixingKeys()} />
      </div>
      <div className="panels">
        <ForwardSmiles models={models} />
        <MovedSmiles models={models} />
        <RangeAgainstMixing />
      </div>
    </>
  );
}

const PARTS = { smile: SmileDynamics, trades: TradesAgainstMixing, rates: RatePictures };

export default function DynamicsView(): ReactNode {
  const part = useViewStore((view) => view.dynamics);
  const Part = PARTS[part];
  return (
    <Part
      switcher={
        <Segmented
          label="Kind of dynamics"
          value={part}
          options={[
            ['smile', 'The smile'],
            ['trades', 'The trades'],
            ['rates', 'Stochastic rates'],
          ]}
          onChange={(dynamics) => setView({ dynamics })}
        />
      }
    />
  );
}
