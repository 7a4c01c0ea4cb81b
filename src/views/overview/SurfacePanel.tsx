import { useState, type ReactNode } from 'react';
import { Chart } from '../../parts/charts/Chart.tsx';
import { hasWebGl } from '../../parts/charts/solid.ts';
import { Segmented } from '../../parts/controls/controls.tsx';
import { useLeveredModel } from '../../shared/ModelPicker.tsx';
import { sheetOf, STEPS_NOTE } from '../../shared/SurfaceCharts.tsx';
import { useSurface } from '../../shared/use-surface.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useGrowth } from './use-growth.ts';

const KINDS = [
  ['implied', 'Implied'],
  ['local', 'Local'],
  ['leverage', 'Leverage'],
  ['density', 'Density'],
] as const;

const NOTES = {
  implied: 'The dots are the quotes.',
  local: `The vol at each spot and time that reprices the dots. ${STEPS_NOTE}`,
  leverage: `What multiplies the random vol, to reprice the dots. ${STEPS_NOTE}`,
  density: 'Where spot may be at each date. Both models agree.',
};

export function SurfacePanel(): ReactNode {
  const [kind, setKind] = useView('overview');
  const levered = useLeveredModel();
  const { title, market } = useWorkspace();
  const model = { implied: 'bs', local: 'lv', leverage: levered, density: 'lv' } as const;
  const surface = useSurface(kind, model[kind], kind === 'density' ? 'strike' : 'delta');
  const sheet = sheetOf({ ...surface, hasDots: true }, hasWebGl() ? 'surface' : 'heat');
  const [job] = surface.jobs;
  const [subject, setSubject] = useState<string>();
  const current = `${kind} ${title} ${market.underlying} ${market.quotes.length}`;
  if (!job.stale && subject !== current) setSubject(current);
  const grown = useGrowth(subject);
  return (
    <Chart
      id={surface.id}
      title={surface.title}
      term={surface.term}
      note={`${NOTES[kind]} ${hasWebGl() ? 'Drag to turn it.' : 'Drawn flat: this browser has no WebGL.'}`}
      tools={<Segmented label="Surface" value={kind} options={KINDS} onChange={setKind} />}
      jobs={surface.jobs}
      height="all"
      grown={grown}
      figure={sheet && kind === 'density' ? { ...sheet, x: { title: 'Spot' } } : sheet}
    />
  );
}
