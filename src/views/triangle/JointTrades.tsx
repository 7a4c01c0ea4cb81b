import type { ReactNode } from 'react';
import { distinctWarnings } from '../../../src-worker/format/errors.ts';
import { whenLabel } from '../../../src-worker/format/when.ts';
import { productOf, type Trade } from '../../../src-worker/products/registry.ts';
import { tradeTable } from '../../../src-worker/products/trade-table.ts';
import type { Sampled } from '../../../src-worker/triangle/greeks.ts';
import type { JointPrice } from '../../../src-worker/triangle/price.ts';
import { JOINT_MODELS, jointTradesOf, pairsOf } from '../../../src-worker/workspace/triangle.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import type { Series } from '../../parts/charts/figure.ts';
import { WhenCurrent } from '../../parts/controls/Exports.tsx';
import { report } from '../../parts/controls/Field.tsx';
import { ActionMenu } from '../../parts/controls/Menu.tsx';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { amountCell, TablePanel, type TableCell } from '../../parts/controls/Table.tsx';
import { cellText } from '../../parts/controls/figure-cells.tsx';
import { useJointPrices, type JointPrices } from '../../shared/prices/use-joint-prices.ts';
import { currencyNames } from '../../shared/use-expiry.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { usePinned } from '../../state/pinned.ts';
import { setView } from '../../state/view.ts';
import { useWholeWorkspace } from '../../state/workspace.ts';
import { changeText } from '../../text/columns.ts';
import { JointTicket } from './JointTicket.tsx';
import { addTrade, TEMPLATES, useJointTrades } from './joint-trades.ts';
import { JOINT_STYLE } from './models.ts';

const LEFT = { textAlign: 'left', whiteSpace: 'normal' } as const;

function sampledCell(figure: Sampled | undefined, scale = 1): TableCell {
  if (!figure) return { value: null, text: '…' };
  return amountCell(scale * figure.value, { uncertainty: scale * figure.uncertainty, showsError: true });
}

function priceCell(price?: JointPrice, before?: JointPrice): TableCell {
  const cell = sampledCell(price && { ...price, value: price.pv });
  if (!price || !before) return cell;
  return { ...cell, under: (format) => `${changeText(price.pv - before.pv, format)} since pin` };
}

const useDomestic = (): string => currencyNames(useWholeWorkspace().market).domestic;

function ThreePrices({ trade, index, jobs, prices }: JointPrices & { trade?: Trade; index: number }): ReactNode {
  const title = `Value (${useDomestic()})`;
  const series = prices.flatMap((byTrade, m): Series[] => {
    const style = JOINT_STYLE[JOINT_MODELS[m]];
    const price = byTrade[index];
    return price
      ? [{ ...style, style: 'bars', x: [style.name], y: [price.pv], errors: [price.uncertainty], unlisted: true }]
      : [];
  });
  return (
    <Chart
      id="one-trade-three-models"
      title="One trade, three models"
      note={trade && `${trade.id}: ${productOf(trade).shorthand(trade)}.`}
      jobs={jobs}
      empty="Add a trade below."
      figure={{ kind: 'lines', x: { title: 'Model' }, y: { title }, series }}
    />
  );
}

function JointRisk({ trade, directPairs }: { trade: Trade; directPairs: string[] }): ReactNode {
  const whole = useWholeWorkspace();
  const job = useJob('jointGreeks', { trades: [trade], model: 'lc' }, trade.id, whole);
  const unit = useDomestic();
  const greeks = job.data?.[0];
  const rows = pairsOf(whole).map(({ underlying, spot }) => {
    const { delta, held = '…', vega } = greeks?.pairs[underlying] ?? {};
    return [underlying, sampledCell(delta, spot / 100), held, sampledCell(vega, 0.01)];
  });
  return (
    <TablePanel
      id="risk-under-local-correlation"
      title="Risk under local correlation"
      note={`In ${unit}. Three spots have two freedoms, so any delta holds another pair still.`}
      jobs={[job]}
      head={[
        'Pair',
        { value: 'Delta', unit: `${unit} per 1%` },
        'Holding',
        { value: 'Vega', unit: `${unit} per point` },
      ]}
      rows={rows}
    >
      <p>
        A point more of correlation between {directPairs.join(' and ')} adds{' '}
        <b>{cellText(sampledCell(greeks?.correlation, 0.01))}</b>.
      </p>
    </TablePanel>
  );
}

export function JointTrades({ directPairs }: { directPairs: string[] }): ReactNode {
  const { trades, index, trade } = useJointTrades();
  const { jobs, prices } = useJointPrices(trades, JOINT_MODELS);
  const { pinned } = usePinned();
  const earlier = pinned?.triangle ? jointTradesOf(pinned) : [];
  const atPin = useJointPrices(earlier, JOINT_MODELS, pinned);
  const domestic = useDomestic();
  const names = JOINT_MODELS.map((model) => JOINT_STYLE[model].name);
  const rows = trades.map((each, t) => {
    const choose = (
      <button type="button" className="link" aria-pressed={t === index} onClick={() => setView({ jointTrade: t })}>
        {each.id}
      </button>
    );
    const was = earlier.findIndex(({ id }) => id === each.id);
    const cells = prices.map((byTrade, m) => priceCell(byTrade[t], atPin.prices.at(m)?.[was]));
    return [
      { value: each.id, text: choose },
      { value: `${whenLabel(each.expiry)} ${productOf(each).shorthand(each)}`, style: LEFT },
      ...cells,
    ];
  });
  const exported = () => {
    const { head, rows: terms } = tradeTable(trades);
    return [
      [...head, ...names.flatMap((name) => [`${name}, ${domestic}`, `${name} ±`])],
      ...terms.map((row, t) => [...row, ...prices.flatMap((byTrade) => [byTrade[t]?.pv, byTrade[t]?.uncertainty])]),
    ];
  };
  return (
    <>
      <ThreePrices trade={trade} index={index} jobs={jobs} prices={prices} />
      <TablePanel
        id="trades-on-three-pairs"
        title="Trades on three pairs"
        wide
        note={
          trades.length
            ? `Values in ${domestic}, by Monte Carlo, on the spots and forwards of ${directPairs.join(' and ')}.`
            : 'None yet.'
        }
        jobs={[...jobs, ...atPin.jobs]}
        tools={
          <ActionMenu
            label="Add a trade"
            options={TEMPLATES.map((name) => [name, name] as const)}
            onChoose={(name) => report(addTrade(name))}
          />
        }
        gather={(finish) => <WhenCurrent jobs={jobs} contents={exported} finish={finish} />}
        head={['Trade', { value: 'Terms', style: LEFT }, ...names.map((value) => ({ value, unit: domestic }))]}
        rows={rows}
        selected={index}
      >
        <Warnings warnings={distinctWarnings(prices.flat().flatMap((price) => price?.warnings ?? []))} />
      </TablePanel>
      {trade && <JointTicket key={index} trade={trade} />}
      {trade && <JointRisk trade={trade} directPairs={directPairs} />}
    </>
  );
}
