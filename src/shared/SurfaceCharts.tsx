import type { ReactNode } from 'react';
import type { SurfacePicture } from '../../src-worker/pictures/surfaces.ts';
import { Chart } from '../parts/charts/Chart.tsx';
import { DELTA_AXIS, timeAxis } from '../parts/charts/axes.ts';
import type { Axis, Series, Sheet } from '../parts/charts/figure.ts';
import { hasWebGl } from '../parts/charts/solid.ts';
import type { Job } from '../state/jobs/use-job.ts';
import type { View } from '../state/view.ts';
import { significant } from '../text/format.ts';
import type { TermId } from '../text/glossary.ts';

export interface Surface {
  title: string;
  term?: TermId;
  picture?: SurfacePicture;
  jobs: Job<unknown>[];
  axis: View['axis'];
  /** The value's name and unit, and what the picture's numbers are multiplied by. */
  z: Axis;
  scale: number;
  centre?: number;
  /** The quotes are marked on it. */
  hasDots?: boolean;
  /** Why there may be no picture. */
  empty?: string;
}

export const AXES: Record<View['axis'], Axis> = {
  delta: DELTA_AXIS,
  strike: { title: 'Strike' },
  moneyness: { title: 'Log-moneyness, ln(K/F)' },
};

export function sheetOf({ picture, axis, z, scale, centre, hasDots }: Surface, kind: Sheet['kind']): Sheet | undefined {
  if (!picture) return undefined;
  const { times, marks, quotes } = picture;
  const [xs, values] = kind === 'surface' ? [picture.x, picture.values] : [picture.flat.x, picture.flat.values];
  return {
    kind,
    x: AXES[axis],
    y: timeAxis(times[times.length - 1]),
    z,
    xs,
    ys: times,
    zs: values.map((row) => row.map((value) => (value === null ? null : scale * value))),
    centre,
    dots:
      !hasDots || (kind === 'heat' && hasWebGl())
        ? []
        : quotes.map(({ x, time, value, label }) => ({
            x,
            y: time,
            z: scale * value,
            text: `${label}: ${significant(scale * value, 4)}`,
          })),
    marks: marks.map(({ x, time, value, message }) => ({ x, y: time, z: scale * value, text: message })),
  };
}

/** In 3D, where the browser can. Elsewhere it is left to the heat map beside it, or drawn as one if `always`. */
export function SurfaceChart({
  surface,
  height,
  always,
}: {
  surface: Surface;
  height: number;
  always?: boolean;
}): ReactNode {
  return (
    (always || hasWebGl()) && (
      <Chart
        title={surface.title}
        note={surface.hasDots ? 'Drag to turn it. The dots are the quotes.' : 'Drag to turn it.'}
        term={surface.term}
        jobs={surface.jobs}
        empty={surface.empty}
        height={height}
        figure={sheetOf(surface, hasWebGl() ? 'surface' : 'heat')}
      />
    )
  );
}

export function HeatChart({ surface, height, wide }: { surface: Surface; height: number; wide?: boolean }): ReactNode {
  const hint = surface.picture?.marks.length
    ? 'Crosses mark warnings: point at one to read it.'
    : 'Point at it to read a value.';
  const note = hasWebGl() ? hint : 'Drawn flat: this browser has no WebGL.';
  return (
    <Chart
      title={`${surface.title}, heat map`}
      wide={wide}
      note={note}
      jobs={surface.jobs}
      empty={surface.empty}
      height={height}
      figure={sheetOf(surface, 'heat')}
    />
  );
}

const TERM_DELTAS: [number, string][] = [
  [10, '10P'],
  [25, '25P'],
  [50, 'ATM'],
  [75, '25C'],
  [90, '10C'],
];

export function SliceCharts({ surface, overlay }: { surface: Surface; overlay?: Surface }): ReactNode {
  const { picture, axis, z, scale, jobs } = surface;
  const { expiries = [], times = [], deltas = [], x = [], values = [] } = picture ?? {};
  const dots = overlay?.picture?.times.length === times.length ? overlay.picture : undefined;
  const every = Math.ceil(expiries.length / (dots ? 4 : 12));
  const thinned = (row: number[]): number[] => row.filter((_, c) => c % 3 === 2);
  const across = expiries.flatMap(({ row, label }, n): Series[] =>
    (expiries.length - 1 - n) % every
      ? []
      : [
          {
            name: label,
            x: x[row],
            y: values[row].map((value) => scale * value),
            colour: { ramp: n / Math.max(1, expiries.length - 1) },
          },
          ...(dots
            ? [
                {
                  name: `${label}, particles`,
                  style: 'dots',
                  unlisted: true,
                  x: thinned(x[row]),
                  y: thinned(dots.values[row]),
                  colour: { ramp: n / Math.max(1, expiries.length - 1) },
                } as const,
              ]
            : []),
        ],
  );
  const through = TERM_DELTAS.map(([delta, name], n): Series => {
    const upper = Math.max(
      1,
      deltas.findIndex((column) => column >= delta),
    );
    const share = (delta - deltas[upper - 1]) / (deltas[upper] - deltas[upper - 1]);
    return {
      name,
      x: times,
      y: values.map((row) => scale * (row[upper - 1] + share * (row[upper] - row[upper - 1]))),
      colour: { ramp: n / 4 },
    };
  });
  return (
    <>
      <Chart
        title="Slices by expiry"
        note={dots && 'Lines from the forward PDE, dots from particles.'}
        jobs={[...jobs, ...(overlay?.jobs ?? [])]}
        height={260}
        figure={{ kind: 'lines', x: AXES[axis], y: z, series: across }}
      />
      <Chart
        title="Slices by delta"
        term="delta"
        note="By plain forward delta, whatever the quotes’ convention."
        jobs={jobs}
        height={260}
        figure={picture && { kind: 'lines', x: timeAxis(times[times.length - 1]), y: z, series: through }}
      />
    </>
  );
}
