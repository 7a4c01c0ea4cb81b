import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { last } from '../../../src-worker/numerics/arrays.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import type { RiskMap as MapData } from '../../../src-worker/risk/map/risk-map.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { segments, type Axis, type Series, type Sheet } from '../../parts/charts/figure.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { Segmented } from '../../parts/controls/controls.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { deskGreeks } from './desk-units.ts';

const FIGURES = [
  ['pv', 'Value'],
  ['delta', 'Delta'],
  ['gamma', 'Gamma'],
] as const;

/** A Greek beside a barrier in the last days would leave all the other cells pale. */
const COLOURED_SHARE = 0.97;

const TICK_DAYS = [0.01, 0.1, 0.5, 1, 2, 7, 14, 30, 60, 90, 180, 365, 730, 1825, 3650, 7300];
/** Of the axis's height, so that no two labels touch. */
const LEAST_TICK_GAP = 0.06;

function ticksFor(days: number[]): Axis['ticks'] {
  const kept: number[] = [];
  for (const at of TICK_DAYS.filter((left) => left >= days[0] && left <= last(days))) {
    const gap = Math.sqrt(at) - Math.sqrt(kept.at(-1) ?? 0);
    if (!kept.length || gap > LEAST_TICK_GAP * Math.sqrt(last(days))) kept.push(at);
  }
  return kept.map((at) => ({ at, text: String(at) }));
}

/** Lines where a level is watched, dots where it is fixed, and a ring at today's spot. */
function marksOf({ barriers, spots, days }: MapData, spot: number): Series[] {
  const seen = barriers.filter(({ level }) => level > spots[0] && level < last(spots));
  const inRows = (left: number): number => Math.max(left, days[0]);
  const windows = seen.filter(({ from, to }) => from > to);
  const fixings = seen.filter(({ from, to }) => from === to);
  const lines = segments(windows.map(({ level, from, to }) => [level, inRows(from), level, inRows(to)]));
  const dots = { x: fixings.map(({ level }) => level), y: fixings.map(({ to }) => inRows(to)) };
  const marks: Series[] = [
    { name: 'Barrier', colour: 'market', ...lines },
    { name: 'Barrier’s fixings', colour: 'market', style: 'dots', ...dots },
    { name: 'Today', colour: 'market', style: 'ring', x: [spot], y: [last(days)] },
  ];
  // A line is given in the axis's own places, which are roots.
  return marks
    .filter(({ x }) => x.length)
    .map((mark) => ({ ...mark, y: mark.y.map((left) => left && Math.sqrt(left)), data: { y: mark.y } }));
}

export function RiskMap({ trade, model }: { trade: Trade; model: ModelId }): ReactNode {
  const { market } = useWorkspace();
  const [shown, show] = useView('lifeFigure');
  const job = useJob('riskMap', { trade, model }, `${model} ${trade.id}`);
  const { name, unit, scale } = deskGreeks(market)[shown];
  const sheetOf = (map: MapData): Sheet => {
    const zs = map[shown].map((row) => row.map((figure, s) => figure * scale(map.spots[s])));
    const sizes = zs.flatMap((row) => row.map(Math.abs)).sort((a, b) => a - b);
    const full = (shown !== 'pv' && sizes[Math.floor(COLOURED_SHARE * sizes.length)]) || last(sizes) || 1;
    return {
      kind: 'heat',
      model: MODEL_INFO[model].name,
      x: { title: 'Spot' },
      y: { title: 'Days to expiry', scale: 'root', ticks: ticksFor(map.days) },
      z: { title: `${name} (${unit})`, range: [-full, full] },
      xs: map.spots,
      ys: map.days,
      zs,
      centre: 0,
      reversed: true,
      lines: marksOf(map, market.spot),
    };
  };
  return (
    <>
      <Chart
        id="over-spot-and-days"
        title="Over spot and days to expiry"
        tools={<Segmented label="Figure" value={shown} options={FIGURES} onChange={show} />}
        note={`The trade on each later day, if no barrier has been touched. The model is not fitted again as spot moves, so delta and gamma differ from those under Greeks.${shown === 'pv' ? '' : ' The strongest colours are off the scale.'}`}
        jobs={[job]}
        height={400}
        figure={job.data && sheetOf(job.data)}
      />
      <Warnings warnings={job.data?.warnings ?? []} />
    </>
  );
}
