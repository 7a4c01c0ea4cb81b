// Local vol against a stochastic-local model, for the chosen trade.
import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { largest, last } from '../../../src-worker/numerics/arrays.ts';
import type { BarrierTrade } from '../../../src-worker/pricing/ladder.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries, timeAxis } from '../../parts/charts/axes.ts';
import { percentOf, type Axis, type Series } from '../../parts/charts/figure.ts';
import { cellText } from '../../parts/controls/figure-cells.tsx';
import { useLasting } from '../../parts/controls/use-lasting.ts';
import { MixingSlider } from '../../shared/mixing/Mixing.tsx';
import { useLeveredModel } from '../../shared/ModelPicker.tsx';
import { premiumUnit } from '../../shared/prices/premium.ts';
import { priceCell } from '../../shared/prices/price-cell.tsx';
import { movableBarrier } from '../../shared/prices/widest-gap.ts';
import { RangeInBrief } from '../../shared/range/RangeWords.tsx';
import { type Band, bandSeries, useBands } from '../../shared/range/use-band.ts';
import { TradeSelect, useSelectedTrade } from '../../shared/selected-trade.tsx';
import { levelDigits, useExpiry } from '../../shared/use-expiry.tsx';
import { usePrices } from '../../shared/prices/use-prices.ts';
import { useJob, useJobs } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import { SwapComparison } from './SwapComparison.tsx';

const HEIGHT = 300;

interface Subject {
  trade: BarrierTrade;
  models: ModelId[];
  /** Of its prices. */
  unit: string;
  /** The trade is a one-touch that stands in for the chosen one. */
  isStandIn: boolean;
}

const isRange = ({ lower, upper }: BarrierTrade): boolean => !!lower && !!upper;
const levelAxis = (trade: BarrierTrade): Axis => ({
  title: isRange(trade) ? 'Upper barrier; the lower moves too' : 'Barrier',
});
const ownLevel = ({ lower, upper }: BarrierTrade): number => upper ?? lower ?? 0;

/** The two models' lines with the gap shaded, and the gap itself, magnified until it can be read. */
function pairOf(models: ModelId[], x: number[], values: number[][], style: Series['style'], band?: Band): Series[] {
  const gaps = values[1].map((value, i) => value - values[0][i]);
  const room = largest(values[0].map(Math.abs)) / largest(gaps.map(Math.abs));
  const times = room > 12 ? 10 : 1;
  return [
    ...(band ? bandSeries(x, band) : []),
    ...values.map((y, m) => modelSeries(models[m], x, y, { style, shaded: m > 0 })),
    {
      name: times > 1 ? `Gap × ${times}` : 'Gap',
      x,
      y: gaps.map((gap) => times * gap),
      style,
      dashed: true,
      data: { name: 'Gap', y: gaps },
    },
  ];
}

function AgainstBarrier({ trade, models, unit, isStandIn }: Subject): ReactNode {
  const jobs = useJobs(
    'tradeLadder',
    models.map((model) => ({ trade, model })),
    ({ model }) => `${trade.id} ${model}`,
  );
  const ladders = jobs.flatMap(({ data }) => data ?? []);
  const band = useBands([{ trade }])?.at(0);
  return (
    <Chart
      id="price-by-barrier"
      title="Price by barrier"
      note={`${isStandIn ? 'A one-touch' : 'The trade as bought'}, with its barrier moved.`}
      jobs={jobs}
      height={HEIGHT}
      figure={
        ladders.length === 2 && {
          kind: 'lines',
          x: levelAxis(trade),
          y: { title: `Price (${unit})` },
          rules: [{ at: ownLevel(trade), text: 'its own' }],
          series: pairOf(
            models,
            ladders[0].levels,
            ladders.map(({ prices }) => percentOf(prices)),
            'smooth',
            band,
          ),
        }
      }
    />
  );
}

function GapChart({ trade, models, unit, isStandIn }: Subject): ReactNode {
  const job = useJob('gapMap', { trade, models }, `${trade.id} ${models}`);
  const map = job.data;
  const dotNote = isStandIn ? 'The dot is the one-touch.' : 'The dot is this trade.';
  return (
    <Chart
      id="gap-map"
      title={`${MODEL_INFO[models[1]].name} less local vol`}
      note={trade.window || Array.isArray(trade.monitoring) ? `As if always watched. ${dotNote}` : dotNote}
      jobs={[job]}
      height={HEIGHT}
      figure={
        map && {
          kind: 'heat',
          x: levelAxis(trade),
          y: timeAxis(last(map.times)),
          z: { title: unit, heading: `Gap (${unit})` },
          model: `${MODEL_INFO[models[1]].name} less ${MODEL_INFO[models[0]].name}`,
          expiryCount: map.expiryCount,
          xs: map.levels,
          ys: map.times,
          zs: map.gaps.map(percentOf),
          dots: [{ x: ownLevel(trade), y: map.ownTime, z: 0, text: trade.id }],
          centre: 0,
        }
      }
    />
  );
}

function SurvivorChart({ trade, models }: Subject): ReactNode {
  const jobs = useJobs(
    'survivors',
    models.map((model) => ({ trade, model })),
    ({ model }) => `${trade.id} ${model}`,
  );
  const pictures = jobs.flatMap(({ data }) => data ?? []);
  const chances = pictures.map(
    ({ chance }, m) => `${fixed(100 * chance, 1)}% ${m ? MODEL_INFO[models[m]].name : 'LV'}`,
  );
  const strike =
    trade.type === 'barrier' && typeof trade.strike === 'number' ? [{ at: trade.strike, text: 'strike' }] : [];
  return (
    <Chart
      id="why-the-survivors"
      title="Why: the survivors"
      term="survivors"
      note={pictures.length === 2 ? `Untouched: ${chances.join(', ')}.` : 'The paths that never touch.'}
      jobs={jobs}
      height={HEIGHT}
      empty="Its barrier is no longer watched, so the models agree."
      figure={
        pictures.length === 2 && {
          kind: 'lines',
          x: { title: 'Spot at expiry' },
          y: { title: 'Density (per unit of spot)' },
          rules: strike,
          series: pairOf(
            models,
            pictures[0].spots,
            pictures.map(({ density }) => density),
            'line',
          ),
        }
      }
    />
  );
}

/** What is shown for a trade with no barrier: a one-touch one deviation below spot, at the expiry in focus. */
function useStandIn(): BarrierTrade | undefined {
  const { spot } = useWorkspace().market;
  const { expiry, when } = useExpiry();
  if (!expiry || when === undefined) return undefined;
  const lower = Number((spot * Math.exp(-expiry.atmVol * Math.sqrt(expiry.time))).toFixed(levelDigits(spot)));
  return { id: `a ${expiry.label} one-touch`, type: 'touch', kind: 'one-touch', expiry: when, lower };
}

function Verdict({ trade, models }: { trade: Trade; models: ModelId[] }): ReactNode {
  const { market } = useWorkspace();
  const [premium] = useView('premium');
  const jobs = usePrices(models.map((model) => ({ trade, model })));
  const unit = premiumUnit(premium, market, trade, jobs[0].data?.strike);
  const [local, levered] = jobs.map((job) => priceCell(job, unit, 'sampled'));
  const isBehind =
    useLasting(jobs.some(({ stale, isPreview }) => stale && !isPreview)) ||
    jobs.some((job) => job.isLagging || job.fault);
  if (jobs.every((job) => job.fault) && local.value === null && levered.value === null)
    return (
      <span>
        <strong>{trade.id}</strong> has no price; the list of trades says why.
      </span>
    );
  return (
    <span className={isBehind ? 'stale' : undefined}>
      <strong>{trade.id}</strong> is worth {cellText(local)} under local vol and {cellText(levered)} under{' '}
      {MODEL_INFO[models[1]].name} ({unit.unit}).
      <RangeInBrief trade={trade} unit={unit} />
    </span>
  );
}

export function Comparison({ switcher }: { switcher: ReactNode }): ReactNode {
  const { market } = useWorkspace();
  const { trade: chosen } = useSelectedTrade();
  const levered = useLeveredModel();
  const standIn = useStandIn();
  const models: ModelId[] = ['lv', levered];
  const isSwap = chosen?.type === 'variance-swap' || chosen?.type === 'volatility-swap';
  const ownBarrier = chosen && movableBarrier(chosen);
  const trade = ownBarrier ?? (isSwap ? undefined : standIn);
  const subject = trade && { trade, models, unit: premiumUnit('percent', market, trade).unit, isStandIn: !ownBarrier };
  return (
    <>
      <div className="toolbar">
        {switcher}
        {chosen && <TradeSelect />}
        <MixingSlider keys={[MODEL_INFO[levered].mixing ?? 'slv']} />
      </div>
      <p className="finding">
        {chosen && <Verdict trade={chosen} models={models} />}
        {ownBarrier && ownBarrier !== chosen && ' The charts are of its first leg with a barrier.'}
        {trade &&
          !ownBarrier &&
          ` ${chosen ? 'It has no one live barrier to move' : 'There are no trades yet'}, so the charts are of ${trade.id}.`}
      </p>
      {isSwap && <SwapComparison trade={chosen} models={models} />}
      {subject && (
        <div className="panels three">
          <AgainstBarrier {...subject} />
          <GapChart {...subject} />
          <SurvivorChart {...subject} />
        </div>
      )}
    </>
  );
}
