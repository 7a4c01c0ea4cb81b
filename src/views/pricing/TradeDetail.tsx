import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { productOf, type Trade } from '../../../src-worker/products/registry.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import type { Series } from '../../parts/charts/figure.ts';
import { TablePanel } from '../../parts/controls/Table.tsx';
import { modelCell } from '../../shared/ModelPicker.tsx';
import { premiumStyles, premiumUnit } from '../../shared/prices/premium.ts';
import { priceCell } from '../../shared/prices/price-cell.tsx';
import { usePrices, type Price } from '../../shared/prices/use-prices.ts';
import { useSelectedTrade } from '../../shared/selected-trade.tsx';
import { currencyNames } from '../../shared/use-expiry.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';

function Payoff({ trade }: { trade: Trade }): ReactNode {
  const { market } = useWorkspace();
  const job = useJob('payoff', { trade }, 'payoff');
  const { spots = [], curves = [], barriers = [] } = job.data ?? {};
  const rules = [{ at: market.spot, text: 'spot' }, ...barriers.map((at) => ({ at, text: 'barrier' }))];
  const series = curves.map(({ name, values }, index) => ({
    name,
    x: spots,
    y: values,
    colour: index ? { index: 0 } : ('market' as const),
  }));
  return (
    <Chart
      id="payoff"
      title="Payoff"
      note={curves.length === 1 ? `${curves[0].name}.` : 'At expiry.'}
      jobs={[job]}
      figure={{
        kind: 'lines',
        x: { title: 'Spot at expiry' },
        y: { title: `Payoff (${currencyNames(market).domestic})` },
        rules,
        series,
      }}
    />
  );
}

/** The premium in every style, and the pictures that this kind of trade has. */
function Details({ trade }: { trade: Trade }): ReactNode {
  const { market } = useWorkspace();
  const [models] = useView('models');
  const jobs = usePrices(models.map((model) => ({ trade, model })));
  const strike = jobs.find(({ data }) => data?.strike)?.data?.strike;
  const units = new Map(
    premiumStyles(market)
      .map(([style]) => premiumUnit(style, market, trade, strike))
      .map((unit) => [unit.unit, unit]),
  );
  const each = (draw: (price: Price, model: ModelId) => Series): Series[] =>
    jobs.flatMap(({ data }, m) => (data?.pv === undefined ? [] : [draw(data, models[m])]));
  const boundaries = each(({ boundary = [] }, model) =>
    modelSeries(
      model,
      boundary.map(({ time }) => time),
      boundary.map(({ spot }) => spot),
    ),
  );
  const caveats = [
    boundaries.some(({ y }) => y.includes(null)) && 'Where the line breaks, holding is better at every level.',
    models.some((id) => MODEL_INFO[id].randomVol || MODEL_INFO[id].randomRates) &&
      'A random vol or rate is at its mean.',
  ];
  const flowChart = productOf(trade).flows;
  // A grid gives only the whole value, so each fixing's share of it comes from paths.
  const isOnGrid = (m: number): boolean => jobs[m].data?.engine === 'pde';
  const flowJobs = usePrices(
    flowChart ? models.map((model, m) => (isOnGrid(m) ? { trade, model, engine: 'mc' } : { trade, model })) : [],
  );
  const flows = flowJobs.flatMap(({ data }, m) => {
    if (data?.pv === undefined) return [];
    const paid = data.simulation?.flows.filter(({ label }) => label !== 'Redemption') ?? [];
    return modelSeries(
      models[m],
      paid.map(({ time }) => time),
      paid.map(({ value }) => value),
      { style: 'bars' },
    );
  });
  return (
    <>
      <TablePanel
        id="premium"
        title="Premium"
        note="The same price in each of the desk’s styles."
        jobs={jobs}
        head={['Model', ...units.keys()]}
        rows={models.map((model, m) => [
          modelCell(model),
          ...[...units.values()].map((unit) => priceCell(jobs[m], unit, 'never')),
        ])}
      />
      {trade.type === 'vanilla' && trade.exercise === 'american' && (
        <Chart
          id="exercise-boundary"
          title="Exercise boundary"
          wide
          note={`Exercise once spot is ${trade.option === 'call' ? 'above' : 'below'} it. ${caveats.filter(Boolean).join(' ')}`}
          jobs={jobs}
          empty="Early exercise is never better than holding."
          figure={
            boundaries.some(({ y }) => y.some(Boolean)) && {
              kind: 'lines',
              x: { title: 'Time (years)' },
              y: { title: 'Spot' },
              series: boundaries,
            }
          }
        />
      )}
      {flowChart && (
        <Chart
          id="cash-flows"
          {...flowChart}
          wide
          jobs={flowJobs}
          figure={{
            kind: 'lines',
            x: { title: 'Fixing (years)' },
            y: { title: `Present value (${currencyNames(market).domestic})` },
            series: flows,
          }}
        />
      )}
    </>
  );
}

export function TradeDetail({ switcher }: { switcher: ReactNode }): ReactNode {
  const { trade } = useSelectedTrade();
  return (
    <>
      <div className="toolbar">{switcher}</div>
      {trade ? (
        <div className="panels">
          <Payoff trade={trade} />
          <Details trade={trade} />
        </div>
      ) : (
        <p className="placeholder">Add a trade to see its payoff.</p>
      )}
    </>
  );
}
