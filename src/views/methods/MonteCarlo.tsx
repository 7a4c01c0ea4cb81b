import type { ReactNode } from 'react';
import type { BridgedPath, PathErrors, PointSets } from '../../../src-worker/methods/monte-carlo.ts';
import { linspace, mean } from '../../../src-worker/numerics/arrays.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { logAxis } from '../../parts/charts/axes.ts';
import { percentOf, segments, type Lines, type Series } from '../../parts/charts/figure.ts';
import { useMethod } from '../../shared/use-method.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useViewStore } from '../../state/view.ts';
import { fixed } from '../../text/format.ts';
import { ViewChoice, ViewSlider } from './controls.tsx';

/** Where the second square begins. */
const APART = 1.12;
const PATH_COUNTS = [256, 1024, 4096, 16_384, 65_536] as const;

function pointsOf({ random, sobol, side }: PointSets, first: number): Lines {
  const cuts = linspace(0, 1, side + 1);
  const cells = [0, APART].flatMap((left) =>
    cuts.flatMap((cut) => [
      [left + cut, 0, left + cut, 1],
      [left, cut, left + 1, cut],
    ]),
  );
  const style = side > 16 ? 'specks' : 'dots';
  const ticks = [0, APART].flatMap((left) => [0, 0.5, 1].map((at) => ({ at: left + at, text: String(at) })));
  return {
    kind: 'lines',
    x: { title: `Coordinate ${first}`, ticks },
    y: { title: `Coordinate ${first + 1}`, range: [-0.01, 1.01] },
    isPlain: true,
    series: [
      { name: 'Cells', style: 'faint', colour: 'bs', unlisted: true, data: false, ...segments(cells) },
      { name: 'Random', style, colour: 'slv', x: random[0], y: random[1] },
      {
        name: 'Sobol',
        style,
        colour: 'lv-dupire',
        x: sobol[0].map((x) => x + APART),
        y: sobol[1],
        data: { x: sobol[0] },
      },
    ],
  };
}

const bridgeOf = ({ times, whole, placed }: BridgedPath): Lines => ({
  kind: 'lines',
  x: { title: 'Time, as a share of the expiry' },
  y: { title: 'Brownian motion' },
  series: [
    { name: 'The finished path', x: times, y: whole, colour: 'bs' },
    { name: 'So far', x: placed.map((n) => times[n]), y: placed.map((n) => whole[n]), style: 'both', colour: 'lv' },
  ],
});

function errorsOf({ paths, errors }: PathErrors): Lines {
  const law = mean(errors.random.map((error, n) => error * Math.sqrt(paths[n])));
  const line = (name: string, values: number[], colour: Series['colour']): Series => ({
    name,
    x: paths,
    y: percentOf(values),
    style: 'both',
    colour,
  });
  return {
    kind: 'lines',
    model: MODEL_INFO.lv.name,
    x: logAxis('Paths', [200, 84_000], [...PATH_COUNTS]),
    y: logAxis('Standard error (% of the price)', [0.02, 40], [0.1, 1, 10]),
    series: [
      { name: '1/√N', x: paths, y: paths.map((count) => (100 * law) / Math.sqrt(count)), dashed: true },
      line('Random', errors.random, 'slv'),
      line('Sobol', errors.sobol, 'lv-dupire'),
      line('Sobol and bridge', errors.bridged, 'lv'),
    ],
  };
}

export function MonteCarlo(): ReactNode {
  const points = useMethod('pointSets');
  const bridge = useMethod('bridgedPath');
  const errors = useMethod('pathErrors');
  const first = useViewStore((view) => view.coordinate);
  return (
    <>
      <div className="toolbar">
        <ViewChoice
          label="Points"
          name="side"
          options={([4, 8, 16, 32] as const).map((side) => [
            side,
            `${fixed(side * side, 0)}${side === 32 ? ' points' : ''}`,
          ])}
        />
        <ViewSlider label="Coordinates" name="coordinate" min={1} max={95} text={(n) => `${n}, ${n + 1}`} />
        <ViewSlider label="Bridge draws" name="halvings" min={0} max={6} text={(level) => String(2 ** level)} />
      </div>
      <div className="panels">
        <Chart
          id="random-and-sobol-points"
          title="Random and Sobol points"
          wide
          note="Each square has as many cells as points."
          jobs={[points]}
          height={330}
          figure={points.data && pointsOf(points.data, first)}
        />
        <Chart
          id="the-bridge-fills-in-a-path"
          title="The bridge fills in a path"
          note="The end first, then the middle of each gap."
          jobs={[bridge]}
          height={250}
          figure={bridge.data && bridgeOf(bridge.data)}
        />
        <Chart
          id="error-against-paths"
          title="Error against paths"
          term="standardError"
          note={errors.data && `A ${errors.data.expiry} 25-delta put under local vol.`}
          tools={
            <ViewChoice
              label="Most paths"
              name="mostPaths"
              options={PATH_COUNTS.slice(2).map((count) => [count, fixed(count, 0)])}
            />
          }
          jobs={[errors]}
          height={250}
          figure={errors.data && errorsOf(errors.data)}
        />
      </div>
    </>
  );
}
