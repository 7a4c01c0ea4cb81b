import type { ReactNode } from 'react';
import type { SurfacePicture } from '../../src-worker/analysis/surfaces.ts';
import type { ModelId } from '../../src-worker/workspace/model-schema.ts';
import { useJob } from '../jobs/use-job.ts';
import { MODEL_INFO, modelsWhere } from '../models.ts';
import { modelOptions, ModelSelect } from '../shell/ModelPicker.tsx';
import { setView, useViewStore } from '../store/view.ts';
import { Segmented, Select } from '../ui/controls.tsx';
import { Warnings } from '../ui/Panel.tsx';
import { HeatChart, SliceCharts, type Surface, SurfaceChart } from './SurfaceCharts.tsx';

const KINDS = [
  ['implied', 'Implied vol'],
  ['local', 'Local vol'],
  ['leverage', 'Leverage'],
] as const;
const AXIS_OPTIONS = [
  ['delta', 'Delta'],
  ['strike', 'Strike'],
  ['moneyness', 'Log-moneyness'],
] as const;

const LOOKS = {
  implied: { term: 'impliedVol', z: { title: 'Implied vol (%)' }, scale: 100 },
  local: { term: 'localVol', z: { title: 'Local vol (%)' }, scale: 100 },
  leverage: { term: 'leverage', z: { title: 'Leverage' }, scale: 1 },
} as const;

function difference(first?: SurfacePicture, second?: SurfacePicture): SurfacePicture | undefined {
  if (!first || second?.times.length !== first.times.length) return undefined;
  const less = <Value extends number | null>(a: Value[][], b: Value[][]): Value[][] =>
    a.map((row, r) =>
      row.map((value, c) => (value === null || b[r][c] === null ? null : (b[r][c] as number) - value) as Value),
    );
  return {
    ...first,
    marks: [],
    values: less(first.values, second.values),
    flat: { x: first.flat.x, values: less(first.flat.values, second.flat.values) },
  };
}

/** Two models' surfaces, and the second less the first. */
export function SurfacePair({ first, second }: { first: Surface; second: Surface }): ReactNode {
  const gap: Surface = {
    ...first,
    title: `${second.title} less ${first.title}`,
    term: undefined,
    picture: difference(first.picture, second.picture),
    jobs: [...first.jobs, ...second.jobs],
    z: { title: first.scale === 1 ? 'Difference' : 'Difference (vol points)' },
    centre: 0,
  };
  return (
    <>
      <div className="panels thirds">
        {[first, second, gap].map((surface, n) => (
          <SurfaceChart key={n} surface={surface} height={300} />
        ))}
      </div>
      <div className="panels thirds">
        {[first, second, gap].map((surface, n) => (
          <HeatChart key={n} surface={surface} height={240} />
        ))}
      </div>
      <div className="panels">
        <SliceCharts surface={gap} />
      </div>
    </>
  );
}

export function useSurface(kind: keyof typeof LOOKS, model: ModelId | undefined, axis: Surface['axis']): Surface {
  const job = useJob('surface', model && { kind, model, axis });
  const title =
    kind === 'implied' ? 'Implied vol' : `${MODEL_INFO[model ?? 'lv'].name}${kind === 'leverage' ? ' leverage' : ''}`;
  return { ...LOOKS[kind], title, picture: job.data, jobs: [job], axis };
}

export default function SurfacesView(): ReactNode {
  const { surface: kind, axis, localModel, leveredModel, versus } = useViewStore();
  const among = modelsWhere((info) => info.surface === kind);
  const wanted = kind === 'local' ? localModel : leveredModel;
  const model = among.includes(wanted) ? wanted : (among.at(0) ?? 'bs');
  const other = versus !== model ? among.find((id) => id === versus) : undefined;
  const [first, second] = [useSurface(kind, model, axis), useSurface(kind, other, axis)];
  return (
    <>
      <div className="toolbar">
        <Segmented label="Surface" value={kind} options={KINDS} onChange={(surface) => setView({ surface })} />
        <Segmented label="Against" value={axis} options={AXIS_OPTIONS} onChange={(next) => setView({ axis: next })} />
        {among.length > 0 && (
          <>
            <ModelSelect
              value={model}
              among={among}
              onChange={(id) => setView(kind === 'local' ? { localModel: id } : { leveredModel: id })}
            />
            <Select<ModelId | ''>
              label="Beside"
              value={other ?? ''}
              options={[['', 'Nothing'], ...modelOptions(among.filter((id) => id !== model))]}
              onChange={(id) => setView({ versus: id || undefined })}
            />
          </>
        )}
      </div>
      {other ? (
        <SurfacePair first={first} second={second} />
      ) : (
        <div className="panels">
          <SurfaceChart surface={first} height={350} />
          <HeatChart surface={first} height={350} />
          <SliceCharts surface={first} />
        </div>
      )}
      <Warnings warnings={[first, second].flatMap(({ picture }) => picture?.warnings ?? [])} />
    </>
  );
}
