import { lazy, memo, type ReactNode, Suspense, useMemo, useRef } from 'react';
import { useIsDark } from '../../state/theme.ts';
import { downloadCsv, fileName } from '../../state/export.ts';
import { Panel, type PanelProps } from '../controls/Panel.tsx';
import { type Figure, figureRows } from './figure.ts';
import type { PlotProps } from './Plot.tsx';
import { toPlotly } from './to-plotly.ts';
import { useWhenFree } from './use-when-free.ts';

const Plot = lazy(() => import('./Plot.tsx'));

let webGl: boolean | undefined;

/** Without WebGL plotly draws a grey box and raises no error, so the page asks for itself. */
export function hasWebGl(): boolean {
  if (webGl !== undefined) return webGl;
  const context = document.createElement('canvas').getContext('webgl');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  webGl = context !== null;
  return webGl;
}

/** Takes the figure as text, so that it is drawn again only when its contents change. */
const Drawing = memo(function Drawing({ json, saveRef }: { json: string } & Pick<PlotProps, 'saveRef'>): ReactNode {
  const dark = useIsDark();
  const plot = useMemo(() => toPlotly(JSON.parse(json) as Figure, dark), [json, dark]);
  return <Plot {...plot} saveRef={saveRef} />;
});

interface Props extends PanelProps {
  figure?: Figure | false;
  height?: number;
  /** Shown while there is no figure and nothing is running. */
  empty?: string;
}

const isBlank = (figure: Figure): boolean =>
  figure.kind === 'lines' ? figure.series.every(({ x }) => !x.length) : figure.zs.length < 1;

/** A figure in a panel. A surface falls back to a heat map where WebGL is missing. */
export function Chart({
  figure: given,
  height = 290,
  empty = 'Nothing to draw yet.',
  tools,
  children,
  ...panel
}: Props): ReactNode {
  const saveRef = useRef<(name: string) => void>(undefined);
  const drawable = given && !isBlank(given) ? given : undefined;
  const figure =
    drawable && drawable.kind !== 'lines' && (drawable.zs.length < 2 || !hasWebGl())
      ? { ...drawable, kind: 'heat' as const }
      : drawable;
  const running = panel.jobs?.some((job) => job.running) ?? false;
  const json = useWhenFree(figure && JSON.stringify(figure), running);
  // A 3D scene is scaled to its height, so in a narrow panel it is made lower to keep its sides in view.
  const isSolid = figure?.kind === 'surface';
  const size = isSolid ? { width: '100%', aspectRatio: 1.3, maxHeight: height, minHeight: 0 } : { height };
  const waiting = <p className="placeholder">{figure || running ? 'Working…' : empty}</p>;
  const buttons = figure && (
    <>
      <button
        type="button"
        className="quiet"
        aria-label={`PNG of ${panel.title}`}
        onClick={() => saveRef.current?.(fileName(panel.title))}
      >
        PNG
      </button>
      <button
        type="button"
        className="quiet"
        aria-label={`CSV of ${panel.title}`}
        onClick={() => downloadCsv(panel.title, figureRows(figure))}
      >
        CSV
      </button>
    </>
  );
  return (
    <Panel
      note={figure?.kind === 'surface' ? 'Drag to turn it.' : undefined}
      {...panel}
      tools={
        <>
          {tools}
          {buttons}
        </>
      }
    >
      <div className={isSolid ? 'chart solid' : 'chart'} style={size} role="img" aria-label={`Chart: ${panel.title}`}>
        {json ? (
          <Suspense fallback={waiting}>
            <Drawing json={json} saveRef={saveRef} />
          </Suspense>
        ) : (
          waiting
        )}
      </div>
      {children}
    </Panel>
  );
}
