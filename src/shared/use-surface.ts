import type { ModelId } from '../../src-worker/models/registry.ts';
import type { SurfacePicture } from '../../src-worker/pictures/surfaces.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { useJob } from '../state/jobs/use-job.ts';
import { MODEL_INFO } from '../state/models.ts';
import type { Surface } from './SurfaceCharts.tsx';

const LOOKS = {
  implied: { term: 'impliedVol', z: { title: 'Implied vol (%)' }, scale: 100, hasDots: true },
  local: { term: 'localVol', z: { title: 'Local vol (%)' }, scale: 100, isStepped: true },
  leverage: { term: 'leverage', z: { title: 'Leverage' }, scale: 1, isStepped: true },
  density: { term: 'density', z: { title: 'Density', heading: 'Density (per unit of spot)' }, scale: 1 },
} as const;

/** Nothing is computed while `model` is absent. */
export function useSurface(
  kind: keyof typeof LOOKS,
  model: ModelId | undefined,
  axis: Surface['axis'],
  { byParticles, pinned }: { byParticles?: boolean; pinned?: Workspace } = {},
): Surface {
  const job = useJob('surface', model && { kind, model, axis, byParticles }, undefined, pinned);
  const { name } = MODEL_INFO[model ?? 'lv'];
  const title = { implied: 'Implied vol', local: name, leverage: `${name} leverage`, density: 'Density of spot' }[kind];
  const source = kind === 'implied' ? 'Market' : name;
  const marked = (text: string): string => (pinned ? `${text}, pinned` : text);
  const id = [kind, kind !== 'implied' && model, pinned && 'pinned'].filter(Boolean).join('-');
  return { ...LOOKS[kind], id, title: marked(title), model: marked(source), picture: job.data, jobs: [job], axis };
}

function difference(first?: SurfacePicture, second?: SurfacePicture): SurfacePicture | undefined {
  if (!first || !second || String(first.times) !== String(second.times)) return undefined;
  const less = <Value extends number | null>(a: Value[][], b: Value[][]): Value[][] =>
    a.map((row, r) =>
      row.map((value, c) => (value === null || b[r][c] === null ? null : (b[r][c] as number) - value) as Value),
    );
  return {
    ...first,
    marks: [],
    quotes: [],
    values: less(first.values, second.values),
    flat: { x: first.flat.x, values: less(first.flat.values, second.flat.values) },
  };
}

/** The second surface less the first. */
export const gapBetween = (first: Surface, second: Surface): Surface => ({
  ...first,
  id: 'surface-difference',
  title: first.title.startsWith(`${second.title},`) ? 'Change since the pin' : `${second.title} less ${first.title}`,
  model: `${second.model} less ${first.model}`,
  term: undefined,
  picture: difference(first.picture, second.picture),
  jobs: [...first.jobs, ...second.jobs],
  z: { title: first.scale === 1 ? 'Difference' : 'Difference (vol points)' },
  centre: 0,
  hasDots: false,
  empty: 'The two have different expiries, so there is no difference to draw.',
});
