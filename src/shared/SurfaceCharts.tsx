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
  /** Of its panel. */
  id: string;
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
  /** The name of the model that made it. */
  model: string;
  /** It is local vol or leverage, which change in steps through time. */
  isStepped?: boolean;
  /** Why there may be no picture. */
  empty?: string;
}

export const AXES: Record<View['axis'], Axis> = {
  delta: DELTA_AXIS,
  strike: { title: 'Strike' },
  moneyness: { title: 'Log-moneyness, ln(K/F)' },
};

export const STEPS_NOTE = 'Read between expiries, and joined smoothly.';

const BANDS_NOTE = 'Each band is read once, between expiries.';

function surfaceNote({ isStepped, hasDots }: Surface): string {
  if (isStepped) return hasWebGl() ? STEPS_NOTE : BANDS_NOTE;
  const hint = hasWebGl() ? 'Drag to turn it.' : 'Point at it to read a value.';
  return hasDots ? `${hint} The dots are the quotes.` : hint;
}

export function sheetOf(surface: Surface, kind: Sheet['kind']): Sheet | undefined {
  const { picture, axis, z, scale, centre, hasDots, model, isStepped } = surface;
  if (!picture) return undefined;
  const { times, marks, quotes, sheetRows, expiryCount } = picture;
  const drawn = <Row,>(rows: Row[]): Row[] => sheetRows.map((row) => rows[row]);
  const { values } = kind === 'surface' ? picture : picture.flat;
  return {
    kind,
    x: AXES[axis],
    y: timeAxis(times[times.length - 1]),
    z,
    model,
    expiryCount,
    isRounded: isStepped,
    isFan: axis !== 'delta',
    xs: kind === 'surface' ? drawn(picture.x) : picture.flat.x,
    ys: drawn(times),
    zs: drawn(values).map((row) => row.map((value) => (value === null ? null : scale * value))),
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
        id={surface.id}
        title={surface.title}
        note={surfaceNote(surface)}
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
  const notes = [
    !hasWebGl() && 'Drawn flat: this browser has no WebGL.',
    surface.isStepped && BANDS_NOTE,
    surface.picture?.marks.length && 'Crosses mark warnings: point at one to read it.',
  ];
  const note = notes.filter(Boolean).join(' ') || 'Point at it to read a value.';
  return (
    <Chart
      id={`${surface.id}-heat-map`}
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
  const { picture, axis, z, scale, jobs, model } = surface;
  const { expiries = [], times = [], deltas = [], x = [], values = [], sheetRows = [] } = picture ?? {};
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
  const { expiryCount } = picture ?? {};
  const sliceCount = expiryCount && { ...expiryCount, drawn: Math.ceil(expiries.length / every) };
  const through = TERM_DELTAS.map(([delta, name], n): Series => {
    const upper = Math.max(
      1,
      deltas.findIndex((column) => column >= delta),
    );
    const share = (delta - deltas[upper - 1]) / (deltas[upper] - deltas[upper - 1]);
    return {
      name,
      x: sheetRows.map((row) => times[row]),
      y: sheetRows.map(
        (row) => scale * (values[row][upper - 1] + share * (values[row][upper] - values[row][upper - 1])),
      ),
      colour: { ramp: n / 4 },
    };
  });
  return (
    <>
      <Chart
        id="slices-by-expiry"
        title="Slices by expiry"
        note={dots && 'Lines from the forward PDE, dots from particles.'}
        jobs={[...jobs, ...(overlay?.jobs ?? [])]}
        height={260}
        figure={{ kind: 'lines', x: AXES[axis], y: z, series: across, model, expiryCount: sliceCount }}
      />
      <Chart
        id="slices-by-delta"
        title="Slices by delta"
        term="delta"
        note={`By plain forward delta, whatever the quotes’ convention.${surface.isStepped ? ' Read between expiries.' : ''}`}
        jobs={jobs}
        height={260}
        figure={
          picture && { kind: 'lines', x: timeAxis(times[times.length - 1]), y: z, series: through, model, expiryCount }
        }
      />
    </>
  );
}
