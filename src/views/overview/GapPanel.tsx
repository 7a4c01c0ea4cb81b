import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { minimumBy } from '../../../src-worker/numerics/arrays.ts';
import type { Ladder } from '../../../src-worker/pricing/ladder.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import type { Series } from '../../parts/charts/figure.ts';
import { MixingSlider } from '../../shared/mixing/Mixing.tsx';
import { useLeveredModel } from '../../shared/ModelPicker.tsx';
import { ItsRange } from '../../shared/range/RangeWords.tsx';
import { type Band, bandAbove, bandSeries, useBands } from '../../shared/range/use-band.ts';
import { ExpirySelect, levelDigits, useExpiry } from '../../shared/use-expiry.tsx';
import { useTouchQuotes } from '../../shared/prices/use-touch-quotes.ts';
import { useJobs } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';

const SIDES = [-1, 1] as const;

/** One side's ladders: Black-Scholes, local vol and the stochastic-local model. */
type Side = [Ladder, Ladder, Ladder];

interface SentenceProps {
  sides: Side[];
  bands?: Band[];
  expiry: string;
  model: ModelId;
}

function GapSentence({ sides, bands, expiry, model }: SentenceProps): ReactNode {
  const digits = Math.max(0, levelDigits(useWorkspace().market.spot) - 1);
  const rungs = sides.flatMap(([, local, levered], s) =>
    local.levels.map((level, k) => ({
      level,
      local: 100 * local.prices[k],
      levered: 100 * levered.prices[k],
      range: bands && `${fixed(bands[s].low[k], 1)} to ${fixed(bands[s].high[k], 1)}%`,
    })),
  );
  const { level, local, levered, range } = minimumBy(rungs, (rung) => -Math.abs(rung.levered - rung.local));
  return (
    <p className="finding" data-value={levered}>
      They differ by up to <strong>{fixed(Math.abs(levered - local), 1)}% of the payout</strong>: a {expiry} one-touch
      at {fixed(level, digits)} costs {fixed(local, 1)}% under local vol and {fixed(levered, 1)}% under{' '}
      {MODEL_INFO[model].name}.<ItsRange>{range}</ItsRange>
    </p>
  );
}

export function GapPanel(): ReactNode {
  const { market } = useWorkspace();
  const { when, expiry } = useExpiry();
  const levered = useLeveredModel();
  const models: ModelId[] = ['bs', 'lv', levered];
  const jobs = useJobs(
    'ladder',
    when === undefined
      ? []
      : SIDES.flatMap((side) => models.map((model) => ({ model, expiry: when, product: 'one-touch' as const, side }))),
    ({ model, side }) => `${model} ${side} ${market.underlying}`,
  );
  const { quotes, jobs: quoteJobs } = useTouchQuotes(when);
  const ladders = jobs.flatMap(({ data }) => data ?? []);
  const sides = (ladders.length === 6 ? [ladders.slice(0, 3), ladders.slice(3)] : []) as Side[];
  const bands = useBands(when === undefined ? [] : SIDES.map((side) => ({ expiry: when, product: 'one-touch', side })));
  // Every model pays in full for a barrier at spot, so the two sides meet there.
  const joined = ([below, above]: number[][], atSpot = 0): number[] => [...below.toReversed(), atSpot, ...above];
  const levels = (): number[] =>
    joined(
      sides.map(([flat]) => flat.levels),
      market.spot,
    );
  const line = (m: 1 | 2): Series => {
    const gaps = sides.map((side) => side[m].prices.map((price, k) => 100 * (price - side[0].prices[k])));
    return modelSeries(models[m], levels(), joined(gaps), { style: 'smooth', shaded: m === 2 });
  };
  const band = (): Series[] => {
    const gaps = bands?.map((side, s) => bandAbove(side, sides[s][0]));
    if (!gaps) return [];
    return bandSeries(levels(), {
      low: joined(gaps.map(({ low }) => low)),
      high: joined(gaps.map(({ high }) => high)),
    });
  };
  const quoted: Series = {
    name: 'Quoted',
    style: 'dots',
    x: quotes.map(({ level }) => level),
    y: quotes.map(({ price, theoretical }) => 100 * (price - theoretical)),
    labels: quotes.map(({ id }) => id),
  };
  return (
    <Chart
      id="touches-by-model"
      title={`Local vol against ${MODEL_INFO[levered].name}`}
      term="touch"
      note="Both fit the same vanillas, yet not the same barriers."
      jobs={[...jobs, ...quoteJobs]}
      height="all"
      figure={
        sides.length > 0 && {
          kind: 'lines',
          x: { title: `Barrier of a ${expiry?.label} one-touch` },
          y: { title: 'Price less Black-Scholes (% of payout)' },
          rules: [{ at: market.spot, text: 'spot' }],
          series: [...band(), line(1), line(2), ...(quotes.length ? [quoted] : [])],
        }
      }
    >
      {sides.length > 0 && expiry && <GapSentence sides={sides} bands={bands} expiry={expiry.label} model={levered} />}
      <div className="toolbar">
        <ExpirySelect />
        <MixingSlider keys={[MODEL_INFO[levered].mixing ?? 'slv']} />
      </div>
    </Chart>
  );
}
