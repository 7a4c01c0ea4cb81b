// How much of each trade's price the vanillas leave open.
import type { ReactNode } from 'react';
import type { TicketPrice } from '../../../src-worker/pricing/ticket.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import type { Series } from '../../parts/charts/figure.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { ModelSelect } from '../../shared/ModelPicker.tsx';
import { TradeSelect, useSelectedTrade } from '../../shared/selected-trade.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { MIXED_MODELS, MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { MIXINGS, useEachMixing } from './use-each-mixing.ts';

const MOST_TRADES = 5;
/** A price is compared as a ratio only if it is this many times its own uncertainty. */
const LEAST_CERTAINTY = 20;

const isClear = ({ pv = 0, uncertainty = 0 }: TicketPrice): boolean => Math.abs(pv) > LEAST_CERTAINTY * uncertainty;

function ratioSeries(local: TicketPrice, mixed: (TicketPrice | undefined)[], index: number): Series {
  const { pv: base = NaN, uncertainty: baseError = 0 } = local;
  return {
    name: local.trade,
    colour: index ? { index: index - 1 } : 'market',
    style: 'both',
    x: MIXINGS,
    y: mixed.map((price) => (price?.pv === undefined ? null : (100 * (price.pv - base)) / Math.abs(base))),
    errors: mixed.map((price) => (100 * ((price?.uncertainty ?? 0) + baseError)) / Math.abs(base)),
  };
}

function whyLeftOut(local: TicketPrice, mixed: (TicketPrice | undefined)[]): string | undefined {
  const error = [local, ...mixed].find((price) => price?.error)?.error;
  if (error) return `“${local.trade}” is not drawn in full: ${error}`;
  return isClear(local) ? undefined : `“${local.trade}” is left out: its price is too near zero for a ratio.`;
}

export function TradesAgainstMixing({ switcher }: { switcher: ReactNode }): ReactNode {
  const { trades: all, index } = useSelectedTrade();
  const [chosen, choose] = useView('leveredModel');
  const model = MODEL_INFO[chosen].mixing ?? 'slv';
  const first = index - (index % MOST_TRADES);
  const trades = all.slice(first, first + MOST_TRADES);
  const local = useJob('prices', { model: 'lv', trades });
  const jobs = useEachMixing('prices', { model, trades });
  const fits = useEachMixing('calibrate', { model });
  // What is wrong without any mixing is the market's own, and is said elsewhere.
  const known = new Set(fits[0].data?.warnings.map(({ message }) => message));
  const doubts = fits.flatMap(({ data }, n) =>
    (data?.warnings ?? [])
      .filter(({ message }) => !known.has(message))
      .map(({ message }) => `Mixing ${MIXINGS[n]}. ${message}`),
  );
  const rows = (local.data ?? []).map((price) => ({
    price,
    mixed: jobs.map(({ data }) => data?.find(({ trade }) => trade === price.trade)),
  }));
  const series = rows.flatMap(({ price, mixed }, n) => (isClear(price) ? ratioSeries(price, mixed, n) : []));
  const omissions = rows.flatMap(({ price, mixed }) => whyLeftOut(price, mixed) ?? []);
  // One line has no legend.
  const only = series.length === 1 ? `${series[0].name}. ` : '';
  const isSome = all.length > MOST_TRADES;
  const which = isSome ? ` Trades ${first + 1} to ${first + trades.length}, of ${all.length}.` : '';
  return (
    <>
      <div className="toolbar">
        {switcher}
        <ModelSelect value={model} among={MIXED_MODELS} onChange={choose} />
        {isSome && <TradeSelect />}
      </div>
      <Chart
        id="each-trade-against-mixing"
        title="Each trade against mixing"
        term="mixing"
        note={`${only}Calibrated to the same vanillas at each point. Bars bound the numerical error.${which}`}
        jobs={[local, ...jobs]}
        height={420}
        empty={all.length ? 'None of these trades can be drawn.' : 'Add a trade under Pricing.'}
        figure={
          series.length > 0 && {
            kind: 'lines',
            model: MODEL_INFO[model].name,
            x: { title: 'Mixing' },
            y: { title: 'Gain over local vol (% of its price)' },
            series,
          }
        }
      />
      <Warnings warnings={[...omissions, ...doubts].map((message) => ({ message }))} />
    </>
  );
}
