// The fair strikes of a variance swap and a volatility swap on the same fixings, under two models.
import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { TradeOf } from '../../../src-worker/products/registry.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { percentOf } from '../../parts/charts/figure.ts';
import { TablePanel, type TableCell } from '../../parts/controls/Table.tsx';
import { modelCell } from '../../shared/ModelPicker.tsx';
import { fairStrike } from '../../shared/prices/fair-strike.ts';
import { usePrices } from '../../shared/prices/use-prices.ts';
import { useJob, useJobs } from '../../state/jobs/use-job.ts';
import type { Quantity } from '../../text/columns.ts';

type Swap = TradeOf<'variance-swap' | 'volatility-swap'>;

const KINDS = [
  ['variance-swap', 'Variance swap'],
  ['volatility-swap', 'Volatility swap'],
] as const;

interface Subject {
  trade: Swap;
  models: ModelId[];
}

function RealisedVol({ trade, models }: Subject): ReactNode {
  const jobs = useJobs(
    'realisedVol',
    models.map((model) => ({ trade: { ...trade, id: 'swap', strike: 0, notional: 1 }, model })),
    ({ model }) => model,
  );
  const series = jobs.flatMap(({ data }, m) => {
    if (!data?.vols.length) return [];
    // A share per unit of vol is also a percentage per vol point.
    return modelSeries(models[m], percentOf(data.vols), data.density);
  });
  return (
    <Chart
      id="realised-vol"
      title="Realised vol"
      note="Over simulated paths, on this trade’s fixings."
      jobs={jobs}
      height={230}
      empty="Every fixing is known, so it has one value."
      figure={
        series.length > 0 && {
          kind: 'lines',
          x: { title: 'Realised vol (%)' },
          y: { title: 'Paths (% per vol point)' },
          series,
        }
      }
    />
  );
}

export function SwapComparison({ trade, models }: Subject): ReactNode {
  const jobs = usePrices(
    KINDS.flatMap(([type]) =>
      models.map((model) => ({ trade: { ...trade, id: type, type, strike: 0, notional: 1 }, model })),
    ),
  );
  const payoff = useJob('payoff', { trade }, trade.id);
  const strikes = KINDS.map(([type], k) =>
    models.map((_, m) => {
      const { data } = jobs[k * models.length + m];
      return data && payoff.data && fairStrike(type, data, payoff.data.discount);
    }),
  );
  const cell = (strike?: Quantity): TableCell =>
    strike
      ? { value: strike.value, figure: { decimals: 3, uncertainty: strike.uncertainty, showsError: true } }
      : { value: null, text: '…' };
  const gap = ([local, levered]: (Quantity | undefined)[]): Quantity | undefined => {
    if (!local || !levered) return undefined;
    const value = levered.value - local.value;
    if (local.uncertainty === undefined || levered.uncertainty === undefined) return { value };
    return { value, uncertainty: levered.uncertainty + local.uncertainty };
  };
  const series = models.map((model, m) =>
    modelSeries(
      model,
      KINDS.map(([, name]) => name),
      strikes.map((row) => row[m]?.value ?? null),
      { style: 'dots', errors: strikes.map((row) => row[m]?.uncertainty ?? 0) },
    ),
  );
  return (
    <div className="panels">
      <Chart
        id="fair-strikes"
        title="Fair strikes"
        note="On this trade’s fixings."
        jobs={[...jobs, payoff]}
        height={230}
        figure={
          strikes.flat().every(Boolean) && {
            kind: 'lines',
            x: { title: 'Swap' },
            y: { title: 'Fair strike (% vol)' },
            series,
          }
        }
      />
      <RealisedVol trade={trade} models={models} />
      <TablePanel
        id="fair-strikes-vol"
        title="Fair strikes, % vol"
        wide
        jobs={[...jobs, payoff]}
        head={['Swap', ...models.map(modelCell), 'Gap']}
        rows={KINDS.map(([, name], k) => [name, ...strikes[k].map(cell), cell(gap(strikes[k]))])}
      >
        <p>
          Vanillas fix the mean of the realised variance, so models that fit them agree on the variance swap. The mean
          of its root also depends on how widely it is spread. A random vol spreads it more, and so gives the lower
          volatility swap.
        </p>
      </TablePanel>
    </div>
  );
}
