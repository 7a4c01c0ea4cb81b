import type { ReactNode } from 'react';
import type { ForwardParts } from '../../../src-worker/methods/fokker-planck.ts';
import { largest, last } from '../../../src-worker/numerics/arrays.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { percentOf, segments, type Axis, type Lines, type Sheet } from '../../parts/charts/figure.ts';
import { MixingSlider } from '../../shared/mixing/Mixing.tsx';
import { useMethod } from '../../shared/use-method.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useViewStore } from '../../state/view.ts';
import { yearsLabel } from '../../text/format.ts';
import { asPercent, ViewChoice, ViewSlider } from './controls.tsx';

const SWEEPS = {
  variance: 'First, each spot’s column is solved along the variance.',
  spot: 'Next, each variance’s row is solved along spot.',
  mixed: 'Last, the mixed term adds the correlation.',
  whole: 'All three sweeps together.',
};

/** The lowest rows can hold a pile of mass, which would leave the rest pale. */
const PILE_ROWS = 6;

const axesOf = ({ spotRange, volRange }: ForwardParts): Pick<Lines, 'x' | 'y' | 'model'> => ({
  model: MODEL_INFO.slv.name,
  x: { title: 'Spot', range: spotRange },
  y: { title: 'Vol, √variance (%)', range: [100 * volRange[0], 100 * volRange[1]] },
});

function sheetOf(parts: ForwardParts, zs: number[][], isChange: boolean): Sheet {
  const full = largest(zs.slice(PILE_ROWS).flat().map(Math.abs));
  const z: Axis = { title: isChange ? 'Change in density' : 'Density', range: [isChange ? -full : 0, full] };
  return {
    kind: 'heat',
    ...axesOf(parts),
    z,
    xs: parts.spots,
    ys: percentOf(parts.vols),
    zs,
    centre: isChange ? 0 : undefined,
  };
}

function gridOf(parts: ForwardParts): Lines {
  const { spots } = parts;
  const vols = percentOf(parts.vols);
  const lines = [
    ...spots.map((spot) => [spot, 0, spot, last(vols)]),
    ...vols.map((vol) => [spots[0], vol, last(spots), vol]),
  ];
  const crossings = { x: vols.flatMap(() => spots), y: vols.flatMap((vol) => spots.map(() => vol)) };
  return {
    kind: 'lines',
    ...axesOf(parts),
    series: [{ name: 'Grid', colour: 'slv', style: 'faint', ...segments(lines), data: crossings }],
  };
}

function leverageOf(parts: ForwardParts): Lines {
  const { spots: x, localVol, conditionalVol, leverage } = parts;
  return {
    kind: 'lines',
    ...axesOf(parts),
    y: { title: 'Multiple of √(E[v]), or leverage', range: [0, 2.5] },
    rules: [{ at: parts.forward, text: 'forward' }],
    series: [
      { name: 'Local vol', x, y: localVol, colour: 'lv' },
      { name: '√(E[v | S])', x, y: conditionalVol, colour: 'heston' },
      { name: 'Leverage', x, y: leverage, colour: 'slv', dashed: true },
    ],
  };
}

export function FokkerPlanck(): ReactNode {
  const job = useMethod('forwardParts');
  const sweep = useViewStore((view) => view.sweep);
  const parts = job.data;
  const joint = parts && parts.vols.length > PILE_ROWS ? parts : undefined;
  const at = parts ? `At ${yearsLabel(parts.time)}.` : '';
  const common = {
    jobs: [job],
    height: 280,
    empty: 'Without mixing, or without a smile, the variance has one value and the grid is a line.',
  };
  return (
    <>
      <div className="toolbar">
        <ViewSlider label="Time" name="elapsed" min={0.05} max={1} step={0.05} text={asPercent} />
        <MixingSlider keys={['slv']} />
      </div>
      <div className="panels">
        <Chart
          {...common}
          id="the-grid"
          title="The grid"
          note="A probability sits at each crossing. The columns gather near spot."
          figure={joint && gridOf(joint)}
        />
        <Chart
          {...common}
          id="the-density-moving"
          title="The density, moving"
          note={`${at} Of spot and √variance, which is its vol before leverage.`}
          figure={joint && sheetOf(joint, joint.density, false)}
        />
        <Chart
          {...common}
          id="one-step-by-sweep"
          title="One step, by sweep"
          note={`${SWEEPS[sweep]} Red gains, blue loses.`}
          tools={
            <ViewChoice
              label="Sweep"
              name="sweep"
              options={[
                ['variance', 'Variance'],
                ['spot', 'Spot'],
                ['mixed', 'Mixed'],
                ['whole', 'All'],
              ]}
            />
          }
          figure={joint && sheetOf(joint, joint.changes[sweep], true)}
        />
        <Chart
          {...common}
          id="from-the-density-to-the-leverage"
          title="From the density to the leverage"
          term="leverage"
          note={`${at} Leverage is local vol over √(E[v | S]).`}
          figure={parts && leverageOf(parts)}
        />
      </div>
    </>
  );
}
