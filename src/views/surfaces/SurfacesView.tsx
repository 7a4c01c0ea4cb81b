import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { hasWebGl } from '../../parts/charts/solid.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { Segmented, Toggle } from '../../parts/controls/controls.tsx';
import { ModelSelect } from '../../shared/ModelPicker.tsx';
import { AXES, HeatChart, SliceCharts, SurfaceChart, type Surface } from '../../shared/SurfaceCharts.tsx';
import { ExpirySelect, useExpiry } from '../../shared/use-expiry.tsx';
import { gapBetween, useSurface } from '../../shared/use-surface.ts';
import { useJobs } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.generated.ts';
import { modelsWhere } from '../../state/models.ts';
import { usePinnedInFocus } from '../../state/pinned.ts';
import { setView, useViewStore } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { VolReader } from './VolReader.tsx';

const KINDS = [
  ['all', 'Side by side'],
  ['implied', 'Implied vol'],
  ['local', 'Local vol'],
  ['leverage', 'Leverage'],
] as const;
const AXIS_OPTIONS = [
  ['delta', 'Delta'],
  ['strike', 'Strike'],
  ['moneyness', 'Log-moneyness'],
] as const;

function SurfacePair({ first, second }: { first: Surface; second: Surface }): ReactNode {
  const all = [first, second, gapBetween(first, second)];
  return (
    <>
      <div className="panels thirds">
        {all.map((surface, n) => (
          <SurfaceChart key={n} surface={surface} height={300} />
        ))}
      </div>
      <div className="panels thirds">
        {all.map((surface, n) => (
          <HeatChart key={n} surface={surface} height={240} />
        ))}
      </div>
      <div className="panels">
        <SliceCharts surface={all[2]} />
      </div>
    </>
  );
}

/** One expiry's slice under every compared model that has this kind of surface. */
function ModelSlices({
  kind,
  models,
  like,
}: {
  kind: 'local' | 'leverage';
  models: ModelId[];
  like: Surface;
}): ReactNode {
  const { expiry } = useExpiry();
  const jobs = useJobs(
    'surface',
    models.map((model) => ({ kind, model, axis: like.axis })),
  );
  const series = jobs.flatMap(({ data }, m) => {
    const row = data?.expiries.find(({ label }) => label === expiry?.label)?.row;
    return data && row !== undefined
      ? [
          modelSeries(
            models[m],
            data.x[row],
            data.values[row].map((value) => like.scale * value),
          ),
        ]
      : [];
  });
  return (
    <Chart
      id="the-compared-models"
      title="The compared models"
      tools={<ExpirySelect />}
      jobs={jobs}
      height={260}
      figure={{ kind: 'lines', x: AXES[like.axis], y: like.z, series }}
    />
  );
}

function SideBySide({ choices }: { choices: ReactNode }): ReactNode {
  const { axis, localModel, leveredModel } = useViewStore();
  const surfaces = [
    useSurface('implied', 'bs', axis),
    useSurface('local', localModel, axis),
    useSurface('leverage', leveredModel, axis),
  ];
  return (
    <>
      <div className="toolbar">
        {choices}
        {hasWebGl() && <span className="note">Turn one, and all three turn. Ctrl and the wheel zoom.</span>}
      </div>
      <div className="panels three">
        {surfaces.map((surface, n) => (
          <SurfaceChart key={n} surface={surface} height={520} />
        ))}
        {surfaces.map((surface, n) => (
          <HeatChart key={`flat ${n}`} surface={surface} height={260} />
        ))}
      </div>
      <Warnings warnings={surfaces.flatMap(({ picture }) => picture?.warnings ?? [])} />
    </>
  );
}

function OneSurface({ kind, choices }: { kind: 'implied' | 'local' | 'leverage'; choices: ReactNode }): ReactNode {
  const { axis, localModel, leveredModel, versus, particles, models } = useViewStore();
  const among = modelsWhere(({ local }) => kind !== 'implied' && local === (kind === 'local' ? 'vol' : kind));
  const wanted = kind === 'local' ? localModel : leveredModel;
  const model = among.includes(wanted) ? wanted : (among.at(0) ?? 'bs');
  const other = versus !== model ? among.find((id) => id === versus) : undefined;
  const canOverlay = kind === 'leverage' && !other && !MODEL_INFO[model].pathsOnly;
  const first = useSurface(kind, model, axis);
  const second = useSurface(kind, other, axis);
  const overlay = useSurface(kind, canOverlay && particles ? model : undefined, axis, { byParticles: true });
  const workspace = useWorkspace();
  const atPin = usePinnedInFocus();
  const pinned = other || atPin === workspace ? undefined : atPin;
  // Two markets share their deltas but not their strikes, so a pin is compared by delta.
  const before = useSurface(kind, pinned && model, 'delta', { pinned });
  const now = useSurface(kind, pinned && model, 'delta');
  const compared = among.filter((id) => models.includes(id));
  return (
    <>
      <div className="toolbar">
        {choices}
        {among.length > 0 && (
          <>
            <ModelSelect
              value={model}
              among={among}
              onChange={(id) => setView(kind === 'local' ? { localModel: id } : { leveredModel: id })}
            />
            <ModelSelect
              label="Beside"
              value={other ?? ''}
              among={among.filter((id) => id !== model)}
              others={[['', 'Nothing']]}
              onChange={(id) => setView({ versus: id || undefined })}
            />
          </>
        )}
        {canOverlay && (
          <Toggle
            label="Particles"
            term="particles"
            checked={particles}
            onChange={(on) => setView({ particles: on })}
          />
        )}
      </div>
      {(other ?? pinned) ? (
        <SurfacePair first={other ? first : before} second={other ? second : now} />
      ) : (
        <div className="panels">
          <SurfaceChart surface={first} height={350} />
          <HeatChart surface={first} height={350} wide={!hasWebGl()} />
          <SliceCharts surface={first} overlay={overlay} />
        </div>
      )}
      {kind !== 'implied' && compared.length > 1 && <ModelSlices kind={kind} models={compared} like={first} />}
      <Warnings warnings={[first, second].flatMap(({ picture }) => picture?.warnings ?? [])} />
    </>
  );
}

export default function SurfacesView(): ReactNode {
  const { surface: kind, axis } = useViewStore();
  const choices = (
    <>
      <Segmented label="Surface" value={kind} options={KINDS} onChange={(surface) => setView({ surface })} />
      <Segmented label="Against" value={axis} options={AXIS_OPTIONS} onChange={(next) => setView({ axis: next })} />
    </>
  );
  return (
    <>
      {kind === 'all' ? <SideBySide choices={choices} /> : <OneSurface kind={kind} choices={choices} />}
      <VolReader />
    </>
  );
}
