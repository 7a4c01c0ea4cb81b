// The calibration as it happens, and again under a scrubber.
import { useState, type ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { StageName } from '../../../src-worker/models/stages.ts';
import { range } from '../../../src-worker/numerics/arrays.ts';
import { FRAME_DEVIATIONS, type Frame } from '../../../src-worker/numerics/task.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { logAxis, modelSeries, timeAxis } from '../../parts/charts/axes.ts';
import { percentOf, type Axis, type Figure } from '../../parts/charts/figure.ts';
import { Player } from '../../parts/controls/Player.tsx';
import type { CalibrationJobs } from '../../shared/use-calibrations.ts';
import { MODEL_INFO } from '../../state/models.ts';

interface Reel extends Pick<CalibrationJobs, 'model' | 'calibration'> {
  frames: Frame[];
}

const ACROSS: Axis = { title: 'Strike, in deviations from the forward' };

function stageOf(model: ModelId): StageName {
  const { local, standsOn } = MODEL_INFO[model];
  if (!local) return 'heston';
  return standsOn ? 'leverage' : 'localVol';
}

/** The frames of the model's own stage: live while it runs, else the last whole set. */
function reelOf({ model, calibration }: CalibrationJobs): Reel {
  const name = stageOf(model);
  const whole = calibration.data?.stages.findLast((stage) => stage.name === name)?.frames;
  const live = calibration.frames[name] as Frame[] | undefined;
  const isLive = calibration.running && (!whole || (live?.length ?? 0) >= 3);
  return { model, calibration, frames: (isLive ? live : whole) ?? [] };
}

/** The range of every frame, so that the axes stand still while the picture grows. */
function rangeOf(values: number[]): [number, number] {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const margin = 0.06 * (high - low) + 0.025 * high;
  return [low - margin, high + margin];
}

function growth(model: ModelId, frames: Frame[], count: number): Figure {
  const isVol = MODEL_INFO[model].local === 'vol';
  const curves = frames.map(({ curve = [] }) => (isVol ? percentOf(curve) : curve));
  const shown = (n: number): boolean =>
    frames.length <= 30 || n % Math.ceil(frames.length / 30) === 0 || n === count - 1;
  return {
    kind: 'lines',
    model: MODEL_INFO[model].name,
    expiryCount: {
      drawn: range(count).filter((n) => n < frames.length && shown(n)).length,
      quoted: Math.min(count, frames.length),
    },
    x: { ...ACROSS, range: [-2.5, 2.5] },
    y: { title: isVol ? 'Local vol (%)' : 'Leverage', range: rangeOf(curves.flat()) },
    series: curves.slice(0, count).flatMap((y, n) =>
      shown(n)
        ? [
            {
              name: frames[n].label,
              x: FRAME_DEVIATIONS,
              y,
              colour: { ramp: n / Math.max(1, frames.length - 1) },
              unlisted: true,
            },
          ]
        : [],
    ),
  };
}

function descent(model: ModelId, frames: Frame[], count: number, key: 'error' | 'damping', title: string): Figure {
  const values = frames.map((frame) => Math.max(frame[key] ?? 0, 1e-15));
  const span: [number, number] = [Math.min(...values) / 1.6, Math.max(...values) * 1.6];
  const decades = range(20)
    .map((n) => Number(`1e${n - 15}`))
    .filter((at) => at >= span[0] && at <= span[1]);
  return {
    kind: 'lines',
    x: { title: 'Iteration', range: [-0.5, frames.length - 0.5] },
    y:
      decades.length > 3
        ? logAxis(
            title,
            span,
            decades.filter((_, n) => decades.length < 7 || n % 2 === 0),
          )
        : { title, scale: 'log', range: span },
    series: [
      modelSeries(
        model,
        values.slice(0, count).map((_, n) => n),
        values.slice(0, count),
        { style: 'both', labels: frames.map(({ label }) => label) },
      ),
    ],
  };
}

function ReelCharts({ model, calibration, frames, count }: Reel & { count: number }): ReactNode {
  const { step = '', local } = MODEL_INFO[model];
  const common = { jobs: [calibration], height: 205 };
  const some = frames.length > 0;
  if (model === 'heston') {
    if (!some && calibration.data && !calibration.fault)
      return <p className="note wide">Every Heston parameter is pinned, so there is nothing to fit.</p>;
    return (
      <Chart
        {...common}
        id="hestons-error"
        title="Heston’s error"
        term="bp"
        note="Iteration by iteration."
        figure={some && descent(model, frames, count, 'error', 'Error (bp of vol, rms)')}
      />
    );
  }
  if (model !== 'lv-grid') {
    const note = some
      ? `Expiry by expiry, from ${frames[0].label} (violet) to ${frames.at(-1)?.label} (green).`
      : 'Expiry by expiry.';
    return (
      <Chart
        {...common}
        id={`replay-${model}`}
        title={step}
        term={local === 'vol' ? 'localVol' : 'leverage'}
        note={note}
        figure={some && growth(model, frames, count)}
      />
    );
  }
  const sheet = frames.slice(0, Math.max(1, count)).at(-1)?.surface;
  const z = some
    ? {
        title: 'Local vol (%)',
        range: rangeOf(percentOf(frames.flatMap((frame) => frame.surface?.curves.flat() ?? []))),
      }
    : ACROSS;
  return (
    <>
      <Chart
        {...common}
        id="grid-lv-surface"
        title="Grid LV: surface"
        note="At each iteration."
        figure={
          sheet && {
            kind: 'surface',
            model: MODEL_INFO[model].name,
            x: { title: 'Deviations', heading: ACROSS.title },
            y: timeAxis(Math.max(...sheet.times)),
            z,
            xs: FRAME_DEVIATIONS,
            ys: sheet.times,
            zs: sheet.curves.map(percentOf),
          }
        }
      />
      <Chart
        {...common}
        id="grid-lv-error"
        title="Grid LV: error"
        note="Iteration by iteration."
        figure={some && descent(model, frames, count, 'error', 'Relative price error (rms)')}
      />
      <Chart
        {...common}
        id="grid-lv-damping"
        title="Grid LV: damping"
        term="damping"
        note="As a share of the largest curvature."
        figure={some && descent(model, frames, count, 'damping', 'Damping')}
      />
    </>
  );
}

export function Replay({
  calibrations,
  switcher,
}: {
  calibrations: CalibrationJobs[];
  switcher: ReactNode;
}): ReactNode {
  const reels = calibrations.map(reelOf);
  const steps = reels.flatMap(({ model, frames }) => frames.map(({ label }) => `${MODEL_INFO[model].step}: ${label}`));
  // Absent, it follows the calibration to its end.
  const [chosen, choose] = useState<number>();
  const position = Math.min(chosen ?? Infinity, steps.length - 1);
  const before = (r: number): number => reels.slice(0, r).reduce((total, { frames }) => total + frames.length, 0);
  return (
    <>
      <div className="toolbar">
        {switcher}
        <Player
          label="Step"
          playLabel="Replay"
          index={Math.max(0, position)}
          count={steps.length}
          text={steps.at(position) ?? ''}
          onChange={(index) => choose(index < steps.length - 1 ? index : undefined)}
        />
      </div>
      <div className="panels thirds">
        {reels.map((reel, r) => (
          <ReelCharts key={reel.model} {...reel} count={Math.max(0, position + 1 - before(r))} />
        ))}
      </div>
    </>
  );
}
