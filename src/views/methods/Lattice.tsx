import type { ReactNode } from 'react';
import type { LatticeParts } from '../../../src-worker/methods/lattice.ts';
import { last } from '../../../src-worker/numerics/arrays.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { logAxis } from '../../parts/charts/axes.ts';
import { percentOf, segments, type Lines } from '../../parts/charts/figure.ts';
import { useMethod } from '../../shared/use-method.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { significant } from '../../text/format.ts';
import { ViewSlider } from './controls.tsx';

function nodesFigure({ layers, node, branches }: LatticeParts): Lines {
  const [from, to] = layers.slice(node.layer);
  const widest = last(layers).spots;
  const isWide = last(widest) > 5 * widest[0];
  return {
    kind: 'lines',
    model: MODEL_INFO.lv.name,
    x: { title: 'Time (years)' },
    y: { title: 'Spot', scale: isWide ? 'log' : undefined },
    series: [
      {
        name: 'Nodes',
        x: layers.flatMap(({ time, spots }) => spots.map(() => time)),
        y: layers.flatMap(({ spots }) => spots),
        colour: 'lv',
        style: to.spots.length > 31 ? 'specks' : 'dots',
      },
      {
        name: 'One node’s branches',
        colour: 'slv',
        ...segments(branches.map(({ spot }) => [from.time, node.spot, to.time, spot])),
      },
    ],
  };
}

function weightsFigure({ layers, node, branches, weights }: LatticeParts): Lines {
  const { spots } = layers[node.layer + 1];
  const reached = spots.flatMap((spot, i) => (Math.abs(weights[i]) > 1e-12 ? [{ spot, weight: weights[i] }] : []));
  return {
    kind: 'lines',
    model: MODEL_INFO.lv.name,
    x: { title: 'Spot, one step later' },
    y: { title: 'Weight (%)' },
    series: [
      {
        name: 'The four branches',
        colour: 'slv',
        ...segments(branches.map(({ spot, odds }) => [spot, 0, spot, 100 * odds])),
        data: { x: branches.map(({ spot }) => spot), y: branches.map(({ odds }) => 100 * odds) },
      },
      {
        name: 'What each node gets',
        colour: 'lv',
        style: 'dots',
        x: reached.map(({ spot }) => spot),
        y: percentOf(reached.map(({ weight }) => weight)),
      },
    ],
  };
}

export function Lattice(): ReactNode {
  const parts = useMethod('latticeParts');
  const errors = useMethod('latticeErrors');
  const { nodes = [], curves = [], readings } = errors.data ?? {};
  const top = Math.max(1500, ...curves.flatMap((curve) => curve.errors.map((error) => 1.3 * (error ?? 0))));
  return (
    <>
      <div className="toolbar">
        <ViewSlider label="Nodes" name="halfWidth" min={3} max={80} text={(half) => String(2 * half + 1)} />
        <ViewSlider
          label="Branch from"
          name="node"
          min={-1}
          max={1}
          step={0.02}
          text={() => significant(parts.data?.node.spot, 4)}
        />
      </div>
      <div className="panels">
        <Chart
          id="the-lattice"
          title="The lattice"
          note="Six steps of it, under local vol."
          jobs={[parts]}
          height={320}
          figure={parts.data && nodesFigure(parts.data)}
        />
        <Chart
          id="one-nodes-weights"
          title="One node’s weights"
          note="Each branch is shared among the four nodes nearest to where it lands."
          jobs={[parts]}
          height={320}
          figure={parts.data && weightsFigure(parts.data)}
        />
        <Chart
          id="error-against-nodes"
          title="Error against nodes"
          wide
          note="Seven vanillas, against Dupire’s forward equation."
          jobs={[errors]}
          height={270}
          figure={{
            kind: 'lines',
            model: MODEL_INFO.lv.name,
            x: logAxis('Nodes in a layer', [6, 180], [10, 20, 50, 100]),
            y: logAxis('Error (bp of vol, rms)', [0.1, top], [0.1, 1, 10, 100, 1000, 10_000]),
            rules: readings && [{ at: readings.nodes, text: `${readings.nodes} nodes` }],
            series: curves.map(({ steps, errors: y }, n) => ({
              name: `${steps} steps`,
              x: nodes,
              y,
              style: 'both',
              colour: { ramp: n / 2 },
            })),
          }}
        />
      </div>
    </>
  );
}
