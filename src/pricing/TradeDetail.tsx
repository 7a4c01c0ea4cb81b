import type { ReactNode } from 'react';
import type { Trade } from '../../src-worker/workspace/trade-schema.ts';
import { Chart } from '../charts/Chart.tsx';
import { useJob } from '../jobs/use-job.ts';
import { currencyNames } from '../market/use-expiry.tsx';
import { useWorkspace } from '../store/workspace.ts';
import { structureOf } from './templates.ts';
import { useSelectedTrade } from './TradeList.tsx';

function Payoff({ trade, trades }: { trade: Trade; trades: Trade[] }): ReactNode {
  const { market } = useWorkspace();
  const legs = trades.filter(
    (other) => other !== trade && structureOf(other) === structureOf(trade) && other.expiry === trade.expiry,
  );
  const job = useJob('payoff', { trades: [trade, ...legs] }, 'payoff');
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

export function TradeDetail({ switcher }: { switcher: ReactNode }): ReactNode {
  const { trade, trades } = useSelectedTrade();
  return (
    <>
      <div className="toolbar">{switcher}</div>
      {trade && (
        <div className="panels">
          <Payoff trade={trade} trades={trades} />
        </div>
      )}
    </>
  );
}
