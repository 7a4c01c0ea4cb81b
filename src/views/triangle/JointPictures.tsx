import type { ReactNode } from 'react';
import type { TriangleSummary } from '../../../src-worker/reports/triangle.ts';
import type { SpotGrid } from '../../../src-worker/triangle/pictures.ts';
import { JOINT_MODELS } from '../../../src-worker/workspace/triangle.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { percentOf, type Series, type Sheet } from '../../parts/charts/figure.ts';
import { useJob, useJobs } from '../../state/jobs/use-job.ts';
import { useWholeWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import { JOINT_STYLE } from './models.ts';

interface Props {
  summary: TriangleSummary;
  expiry: number;
}

const sheetOf = ({ spots: [xs, ys], values }: SpotGrid, [first, second]: string[]): Omit<Sheet, 'kind' | 'z'> => ({
  model: JOINT_STYLE.lc.name,
  x: { title: first },
  y: { title: second },
  xs,
  ys,
  zs: values,
});

/** One at −1 would overprint a spot’s. */
const TICKS = [-0.5, 0, 0.5, 1].map((at) => ({ at, text: fixed(at, 1) }));

const capped = (correlation: number): number => Math.max(-1, Math.min(1, correlation));

export function CorrelationChart({ summary: { legs: directPairs, cross }, expiry }: Props): ReactNode {
  const job = useJob('jointCorrelation', { expiry }, 'correlation', useWholeWorkspace());
  const grid = job.data;
  const marks = grid?.values.flatMap((row, r) =>
    row.flatMap((wanted, c) => {
      const text = `The smiles ask for ${fixed(wanted, 2)} here, so it is capped.`;
      return Math.abs(wanted) > 1 ? [{ x: grid.spots[0][c], y: grid.spots[1][r], z: capped(wanted), text }] : [];
    }),
  );
  return (
    <Chart
      id="local-correlation"
      title="Local correlation"
      note={`Of ${directPairs.join(' and ')}, as ${cross}’s smile asks. ${marks?.length ? 'Red marks are capped at ±1.' : 'None of it is capped.'}`}
      jobs={[job]}
      height={330}
      figure={
        grid && {
          ...sheetOf(grid, directPairs),
          kind: 'surface',
          z: { title: 'Correlation', range: [-1, 1], ticks: TICKS },
          zs: grid.values.map((row) => row.map(capped)),
          marks,
        }
      }
    />
  );
}

export function JointDensity({ summary: { legs: directPairs }, expiry }: Props): ReactNode {
  const job = useJob('jointLaw', { model: 'lc', expiry }, 'law', useWholeWorkspace());
  const law = job.data;
  return (
    <Chart
      id="joint-density"
      title="Joint density"
      note={
        law &&
        `At ${law.expiry}, under local correlation.${law.caps.share < 5e-3 ? '' : ` It is capped for ${fixed(100 * law.caps.share, 1)}% of the paths’ time.`}`
      }
      jobs={[job]}
      height={330}
      figure={law && { ...sheetOf(law.density, directPairs), kind: 'heat', z: { title: 'Density of the log spots' } }}
    />
  );
}

export function CrossSmile({ summary: { cross }, expiry }: Props): ReactNode {
  const list = JOINT_MODELS.map((model) => ({ model, expiry }));
  const jobs = useJobs('jointLaw', list, ({ model }) => model, useWholeWorkspace());
  const quotes = jobs.findLast(({ data }) => data)?.data?.smile ?? [];
  const series = jobs.flatMap(({ data }, m): Series[] => {
    const x = data?.curve.map(({ strike }) => strike) ?? [];
    const y = percentOf(data?.curve.map(({ modelVol }) => modelVol) ?? []);
    return data
      ? [{ ...JOINT_STYLE[JOINT_MODELS[m]], x, y, style: 'smooth', model: JOINT_STYLE[JOINT_MODELS[m]].name }]
      : [];
  });
  const market: Series = {
    name: 'Quoted',
    style: 'dots',
    x: quotes.map(({ strike }) => strike),
    y: percentOf(quotes.map(({ marketVol }) => marketVol)),
    labels: quotes.map(({ label }) => label),
  };
  return (
    <Chart
      id="the-crosss-smile"
      title="The cross’s smile"
      note={`${cross} as each model makes it from the other two.`}
      jobs={jobs}
      figure={{
        kind: 'lines',
        x: { title: `Strike of ${cross}` },
        y: { title: 'Implied vol (%)' },
        series: [...series, market],
      }}
    />
  );
}
