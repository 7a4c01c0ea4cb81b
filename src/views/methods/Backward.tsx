import type { ReactNode } from 'react';
import { largest } from '../../../src-worker/numerics/arrays.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { percentOf } from '../../parts/charts/figure.ts';
import { MixingSlider } from '../../shared/mixing/Mixing.tsx';
import { useMethod } from '../../shared/use-method.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useViewStore } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import { asPercent, ViewChoice, ViewSlider } from './controls.tsx';

/** In percent. Where the models agree, the solver’s rounding is not painted as a gap. */
const LEAST_GAP = 0.1;

const timeLeft = (years: number): string =>
  years < 0.1 ? `${fixed(365 * years, 1)} days` : `${fixed(years, 2)} years`;

export function Backward(): ReactNode {
  const job = useMethod('rollback');
  const isRange = useViewStore((view) => view.knockOut === 'range');
  const { spots = [], barriers = [], payoff = [], lv = [], slv = [], times = [], gaps = [], readings } = job.data ?? {};
  const { spot } = useWorkspace().market;
  const full = Math.max(LEAST_GAP, 100 * largest(gaps.flat().map(Math.abs)));
  const unit = isRange ? '% of payout' : '% of spot';
  return (
    <>
      <div className="toolbar">
        <ViewChoice
          label="Trade"
          name="knockOut"
          options={[
            ['range', 'Double no-touch'],
            ['call', 'Knock-out call'],
          ]}
        />
        <ViewSlider label="Back from expiry" name="back" min={0} max={1} step={0.01} text={asPercent} />
      </div>
      <div className="toolbar">
        <ViewSlider
          label="Barrier"
          name="distance"
          min={0.3}
          max={2}
          step={0.05}
          text={(distance) => `${fixed(distance, 2)} deviations`}
        />
        <MixingSlider keys={['slv']} />
      </div>
      <div className="panels">
        <Chart
          id="the-value-running-back"
          title="The value, running back"
          note={
            readings && `With ${timeLeft(readings.yearsLeft)} left, in today’s money. SLV’s variance is at its mean.`
          }
          jobs={[job]}
          height={420}
          figure={{
            kind: 'lines',
            x: { title: 'Spot' },
            y: { title: `Value (${unit})` },
            rules: [{ at: spot, text: 'spot' }, ...barriers.map((at) => ({ at, text: '' }))],
            series: [
              { name: 'Payoff, discounted', x: spots, y: percentOf(payoff), dashed: true },
              modelSeries('lv', spots, percentOf(lv)),
              modelSeries('slv', spots, percentOf(slv), { shaded: true }),
            ],
          }}
        />
        <Chart
          id="where-the-models-part"
          title="Where the models part"
          note="SLV less local vol. The solver starts at the top, where they agree."
          jobs={[job]}
          height={420}
          figure={{
            kind: 'heat',
            x: { title: 'Spot' },
            y: { title: 'Time (years)' },
            model: `${MODEL_INFO.slv.name} less ${MODEL_INFO.lv.name}`,
            z: { title: unit, heading: `Gap (${unit})`, range: [-full, full] },
            xs: spots,
            ys: times,
            zs: gaps.map(percentOf),
            centre: 0,
          }}
        />
      </div>
    </>
  );
}
