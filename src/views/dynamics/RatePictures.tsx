import type { ReactNode } from 'react';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { DEFAULT_RATES, DEFAULT_SCHOBEL_ZHU } from '../../../src-worker/workspace/model-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { percentOf, type Series } from '../../parts/charts/figure.ts';
import { Field } from '../../parts/controls/Field.tsx';
import { Fold, Warnings } from '../../parts/controls/Panel.tsx';
import { SurfaceChart } from '../../shared/SurfaceCharts.tsx';
import { premiumUnit } from '../../shared/prices/premium.ts';
import { TradeSelect, useSelectedTrade } from '../../shared/selected-trade.tsx';
import { gapBetween, useSurface } from '../../shared/use-surface.ts';
import { request } from '../../state/jobs/requests.ts';
import { useJob, useRequests } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { setView, useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { yearsLabel } from '../../text/format.ts';
import { correlationName, CORRELATIONS, RateParameters, useRateNames } from '../../shared/RateParameters.tsx';

const MODEL = MODEL_INFO['lv-hw'].name;
const MIMICKED = 'Schöbel-Zhu';

function VarianceSplit(): ReactNode {
  const job = useJob('varianceSplit', {});
  const rows = job.data ?? [];
  const part = (key: 'total' | 'spot' | 'rates' | 'covariance', name: string, rest: Partial<Series>): Series => ({
    name,
    x: rows.map(({ label }) => label),
    y: rows.map((row) => 1e4 * row[key]),
    style: 'bars',
    ...rest,
  });
  const series = [
    part('spot', 'Spot', { colour: 'lv' }),
    part('rates', 'Rates', { colour: { index: 0 } }),
    part('covariance', 'Their covariance', { colour: { index: 1 } }),
    part('total', 'Market', { style: 'both' }),
  ];
  return (
    <Chart
      id="where-the-variance-comes-from"
      title="Where the variance comes from"
      note="At each expiry, the bars add up to the variance of the quoted at-the-money vol."
      jobs={[job]}
      figure={{
        kind: 'lines',
        x: { title: 'Expiry' },
        y: { title: 'Variance a year (vol points²)' },
        series,
        model: MODEL,
      }}
    />
  );
}

const OFFSETS = [-0.3, 0, 0.3];

function CorrelationChart({ trade }: { trade: Trade }): ReactNode {
  const workspace = useWorkspace();
  const names = useRateNames();
  const current = { ...DEFAULT_RATES.correlation, ...workspace.models?.rates?.correlation };
  const points = CORRELATIONS.flatMap((key) =>
    OFFSETS.map((offset) => ({ key, offset, value: Math.max(-1, Math.min(1, current[key] + offset)) })),
  );
  const jobs = useRequests(
    points.map(({ key, offset, value }) => ({
      slot: `${key} ${offset}`,
      request: request(
        offset ? withValueAt(workspace, ['models', 'rates', 'correlation', key], value) : workspace,
        'values',
        { model: 'lv-hw', trades: [{ ...trade, notional: 1 }] },
      ),
    })),
  );
  const { scale, unit } = premiumUnit('percent', workspace.market, { ...trade, notional: 1 });
  const series = CORRELATIONS.map((key, index): Series => {
    const ofKind = points.flatMap((point, n) =>
      point.key === key ? [{ x: point.value, y: jobs[n].data && !jobs[n].fault ? scale * jobs[n].data[0] : null }] : [],
    );
    return {
      name: correlationName(key, names),
      colour: { index },
      style: 'both',
      x: ofKind.map(({ x }) => x),
      y: ofKind.map(({ y }) => y),
    };
  });
  return (
    <Chart
      id="price-against-each-correlation"
      title="Price against each correlation"
      note="Calibrated again at each point."
      tools={<TradeSelect />}
      jobs={jobs}
      figure={{ kind: 'lines', x: { title: 'Correlation' }, y: { title: `Price (${unit})` }, series, model: MODEL }}
    />
  );
}

const MIMIC_FIELDS = [
  ['vol', 'ν₀', 100],
  ['longRunVol', 'Long-run vol λ', 100],
  ['volOfVol', 'Vol of vol ξ', 100],
  ['meanReversion', 'Mean reversion k', 1],
  ['spotCorrelation', 'ρ with spot', 1],
  ['domesticCorrelation', 'ρ with the rate', 1],
] as const;

function Mimic(): ReactNode {
  const job = useJob('mimic', {});
  const rows = job.data?.expiries ?? [];
  const times = rows.map(({ time }) => time);
  const means: Series[] = [
    modelSeries('lv-hw', times, percentOf(rows.map((row) => row.closedForm)), { name: 'Closed form', model: MIMICKED }),
    { name: 'Simulated', style: 'dots', x: times, y: percentOf(rows.map((row) => row.simulated)) },
  ];
  const smiles = rows
    .filter((_, n) => n === 0 || n === 2)
    .flatMap(({ time, strikes, conditional, closedForm }, index): Series[] => [
      { name: `True, ${yearsLabel(time)}`, colour: { index }, style: 'both', x: strikes, y: percentOf(conditional) },
      {
        name: `Closed form, ${yearsLabel(time)}`,
        colour: { index },
        dashed: true,
        x: strikes,
        y: strikes.map(() => 100 * closedForm),
      },
    ]);
  return (
    <>
      <div className="fields">
        {MIMIC_FIELDS.map(([key, label, scale]) => (
          <Field
            key={key}
            label={label}
            unit={scale > 1 ? '%' : undefined}
            scale={scale}
            path={['models', 'schobel-zhu', key]}
            placeholder={String(scale * DEFAULT_SCHOBEL_ZHU[key])}
          />
        ))}
      </div>
      <div className="panels">
        <Chart
          id="the-closed-form"
          title="The closed form"
          note="√E[ν²] under the forward measure, against a simulation."
          jobs={[job]}
          figure={{
            kind: 'lines',
            x: { title: 'Time (years)' },
            y: { title: 'Local vol (%)' },
            series: means,
            model: MIMICKED,
          }}
        />
        <Chart
          id="the-true-mimicking-vol"
          title="The true mimicking vol"
          note="√E[ν² | S] has a smile. The closed form is an approximation without one."
          jobs={[job]}
          figure={{
            kind: 'lines',
            x: { title: 'Spot', scale: 'log' },
            y: { title: 'Local vol (%)' },
            series: smiles,
            model: MIMICKED,
          }}
        />
      </div>
    </>
  );
}

export function RatePictures({ switcher }: { switcher: ReactNode }): ReactNode {
  const { trade } = useSelectedTrade();
  const mimic = useView('mimic');
  const fixedRates = useSurface('local', 'lv', 'delta');
  const stochastic = useSurface('local', 'lv-hw', 'delta');
  return (
    <>
      <div className="toolbar">
        {switcher}
        <button type="button" onClick={() => setView({ tab: 'densities', densityModel: 'lv-hw' })}>
          Spot-rate densities
        </button>
      </div>
      <RateParameters />
      <Warnings warnings={stochastic.picture?.warnings ?? []} />
      <div className="panels thirds">
        {[fixedRates, stochastic, gapBetween(fixedRates, stochastic)].map((surface, n) => (
          <SurfaceChart key={n} surface={surface} height={270} always />
        ))}
      </div>
      <div className="panels">
        <VarianceSplit />
        {trade && <CorrelationChart trade={trade} />}
      </div>
      <Fold
        title="Mimicking Schöbel-Zhu"
        held={mimic}
        summary="The local vol that has the marginals of a Gaussian stochastic vol under these rates."
      >
        <Mimic />
      </Fold>
    </>
  );
}
