import { type ReactNode } from 'react';
import { largest } from '../../../src-worker/numerics/arrays.ts';
import type { DensityPicture } from '../../../src-worker/pictures/densities.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries, timeAxis } from '../../parts/charts/axes.ts';
import { percentOf, type Sheet } from '../../parts/charts/figure.ts';
import { hasWebGl } from '../../parts/charts/solid.ts';
import { Player } from '../../parts/controls/Player.tsx';
import { Select } from '../../parts/controls/controls.tsx';
import { ModelSelect } from '../../shared/ModelPicker.tsx';
import { ExpirySelect, useExpiry } from '../../shared/use-expiry.tsx';
import { useJob, useJobs } from '../../state/jobs/use-job.ts';
import { MODEL_INFO, modelsWhere } from '../../state/models.ts';
import { setView, useView, useViewStore, type View } from '../../state/view.ts';
import { yearsLabel } from '../../text/format.ts';

const SECOND_AXES: Record<View['densityAxis'], string> = {
  vol: 'Vol, √variance (%)',
  domestic: 'Domestic rate less its forward (%)',
  foreign: 'Foreign rate less its forward (%)',
};
const JOINT_MODELS = modelsWhere(({ randomVol, randomRates, pathsOnly }) => (randomVol || randomRates) && !pathsOnly);
const SPOT = { title: 'Spot' };
const DENSITY = { title: 'Density', heading: 'Density (per unit of spot)' };
const JOINT_DENSITY = { title: 'Density', heading: 'Density (per unit of spot and per percentage point)' };

/** The lowest levels of vol, where the mass of a variance that fails the Feller condition gathers. */
const PILE_ROWS = 4;

/** A pile of mass at the lowest vols would flatten all the rest, so the scale stops at a height that shows that rest. */
function ceilingOf(picture: DensityPicture | undefined, frame: number): number | undefined {
  const peaks = picture?.joint?.density[frame].map(largest) ?? [];
  const rest = largest(peaks.slice(PILE_ROWS));
  return largest(peaks) > 1.5 * rest && rest > 0 ? 1.2 * rest : undefined;
}

function jointSheet(
  picture: DensityPicture | undefined,
  frame: number,
  second: View['densityAxis'],
  kind: Sheet['kind'],
  model: string,
): Sheet | undefined {
  const ceiling = ceilingOf(picture, frame);
  return (
    picture?.joint && {
      kind,
      model,
      x: SPOT,
      y: { title: SECOND_AXES[second] },
      z: { ...JOINT_DENSITY, range: ceiling ? [0, ceiling / 100] : undefined },
      xs: picture.spots,
      ys: percentOf(picture.joint.levels),
      zs: picture.joint.density[frame].map((row) => row.map((value) => value / 100)),
    }
  );
}

export default function DensitiesView(): ReactNode {
  const { densityModel, densityAxis, models } = useViewStore();
  const { index: expiry } = useExpiry();
  const model = JOINT_MODELS.includes(densityModel) ? densityModel : 'slv';
  const axes = (['vol', 'domestic', 'foreign'] as const).filter((axis) =>
    axis === 'vol' ? MODEL_INFO[model].randomVol : MODEL_INFO[model].randomRates,
  );
  const second = axes.includes(densityAxis) ? densityAxis : axes[0];
  const job = useJob('densities', { model, expiry, second }, `${model} ${second}`);
  const others = modelsWhere(
    ({ closedFormOnly, pathsOnly }, id) =>
      !closedFormOnly && !pathsOnly && id !== 'bs' && id !== model && (id === 'lv' || models.includes(id)),
  );
  const marginals = useJobs(
    'densities',
    others.map((id) => ({ model: id, expiry })),
    (args) => args.model,
  );
  const picture = job.data;
  const times = picture?.times ?? [];
  const [chosen = Infinity, setFrame] = useView('densityFrame');
  const choose = (index: number): void => setFrame(index < times.length - 1 ? index : undefined);
  const frame = Math.max(0, Math.min(chosen, times.length - 1));
  const time = times.length ? yearsLabel(times[frame]) : '';
  const overlay = [
    ...others.map((id, n) => ({ id, density: marginals[n].data })),
    { id: model, density: picture },
  ].flatMap(({ id, density }) =>
    density
      ? [modelSeries(id, density.spots, density.marginals[frame], { dashed: id !== 'lv' && id !== 'heston' })]
      : [],
  );
  const { name } = MODEL_INFO[model];
  const flat = 'With no mixing the vol has one value at each time, so there is no joint density to draw.';
  const pile = ceilingOf(picture, frame) ? ' The pile near zero vol is cut off, to show the rest.' : '';
  const joint = `${name}: spot and ${second === 'vol' ? 'variance' : 'rate'}`;
  return (
    <>
      <div className="toolbar">
        <ModelSelect value={model} among={JOINT_MODELS} onChange={(id) => setView({ densityModel: id })} />
        {axes.length > 1 && (
          <Select
            label="Against"
            value={second}
            options={axes.map((axis) => [axis, axis === 'vol' ? 'Vol' : `The ${axis} rate`] as const)}
            onChange={(axis) => setView({ densityAxis: axis })}
          />
        )}
        <ExpirySelect label="Out to" />
        <Player label="Time" playLabel="Play" index={frame} count={times.length} text={time} onChange={choose} />
      </div>
      <div className="panels">
        {hasWebGl() && (
          <Chart
            id="spot-and-factor"
            title={joint}
            term="density"
            note={`Drag to turn it.${pile}`}
            jobs={[job]}
            height={330}
            empty={flat}
            figure={jointSheet(picture, frame, second, 'surface', name)}
          />
        )}
        <Chart
          id="spot-and-factor-heat-map"
          title={`${joint}, heat map`}
          wide={!hasWebGl()}
          note={`At ${time}. A tilt shows their correlation.${pile}`}
          jobs={[job]}
          height={330}
          empty={flat}
          figure={jointSheet(picture, frame, second, 'heat', name)}
        />
        <Chart
          id="spot-through-time"
          title="Spot through time"
          note={`Under ${name}.`}
          jobs={[job]}
          height={270}
          figure={
            picture && {
              kind: 'surface',
              x: SPOT,
              y: timeAxis(times[times.length - 1], 'Time'),
              z: DENSITY,
              model: name,
              xs: picture.spots,
              ys: times,
              zs: picture.marginals,
            }
          }
        />
        <Chart
          id="spots-density-by-model"
          title="Spot’s density by model"
          note="Models that reprice the same vanillas lie on top of each other."
          jobs={[job, ...marginals]}
          height={270}
          figure={{
            kind: 'lines',
            x: { title: `Spot at ${time}` },
            y: { title: 'Density (per unit of spot)' },
            series: overlay,
          }}
        />
      </div>
    </>
  );
}
