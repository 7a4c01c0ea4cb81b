// One figure on the page. plotly draws it at rest; while it moves, an overlay does, and plotly keeps only the axes.
import { lazy, memo, Suspense, useMemo, useState, type ReactNode } from 'react';
import { isNarrowScreen } from '../../state/market-pane.ts';
import { useSpotlight } from '../../state/spotlight.ts';
import { useIsDark } from '../../state/theme.ts';
import { Overlay } from './moving/Overlay.tsx';
import { enlarged } from './plotly/enlarged.ts';
import type { Figure } from './figure.ts';
import type { Area } from './moving/paint.ts';
import { boxOf } from './scene/box.ts';
import { useIsSolidSlow } from './solid.ts';
import { toPlotly } from './plotly/to-plotly.ts';
import { useWhenFree } from './moving/use-when-free.ts';

// It is fetched as soon as any view with a chart is, while the workers are still busy.
const loading = import('./plotly/Plot.tsx');
const Plot = lazy(() => loading);

interface Drawn {
  json: string;
  area?: Area;
}

/** Takes the figure as text, so that it is drawn again only when its contents change. */
const Plotted = memo(function Plotted({ json, onDrawn }: { json: string; onDrawn(drawn: Drawn): void }): ReactNode {
  const dark = useIsDark();
  const isLarge = useSpotlight(({ isOn }) => isOn && !isNarrowScreen());
  const plot = useMemo(() => {
    const figure = JSON.parse(json) as Figure;
    const usual = toPlotly(figure, dark);
    const box = figure.kind === 'surface' ? boxOf(figure) : undefined;
    return { ...(isLarge ? enlarged(usual, box ? 1.5 : 1.75) : usual), box };
  }, [json, dark, isLarge]);
  return <Plot {...plot} onDrawn={(area) => onDrawn({ json, area })} />;
});

/** What plotly must draw again for, even while the overlay has the lines. */
function frameOf(figure: Figure): string {
  if (figure.kind === 'surface') return '';
  return String(figure.kind === 'lines' ? [figure.x.range, figure.y.range] : figure.z.range);
}

interface Props {
  figure: Figure;
  /** It changes many times a second. */
  isMoving: boolean;
  /** More of it is on its way. */
  isFilling: boolean;
}

export function Drawing({ figure, isMoving, isFilling }: Props): ReactNode {
  const isSlow = useIsSolidSlow();
  const isOverlaid = isMoving && (figure.kind !== 'surface' || isSlow);
  const [drawn, setDrawn] = useState<Drawn>();
  const [given, setGiven] = useState<{ json?: string; frame: string }>({ frame: '' });
  const frame = frameOf(figure);
  const json = isOverlaid && frame === given.frame ? given.json : JSON.stringify(figure);
  if (json !== given.json) setGiven({ json, frame });
  // The overlay stays until plotly has caught up with it. A slow surface also starts under it, and is drawn last of all.
  const isSlowSolid = figure.kind === 'surface' && isSlow;
  const [wasOverlaid, setWasOverlaid] = useState(isSlowSolid);
  const isCovered = isOverlaid || (wasOverlaid && drawn?.json !== json);
  if (isCovered !== wasOverlaid) setWasOverlaid(isCovered);
  const whenFree = useWhenFree(json, isFilling, isSlowSolid && isCovered);
  const plotted = isMoving && !isSlowSolid ? json : whenFree;
  return (
    <div className={isCovered ? 'drawing covered' : 'drawing'} data-undrawn={!isSlowSolid && drawn?.json !== json}>
      <Suspense fallback={<p className="placeholder">Working…</p>}>
        {plotted && <Plotted json={plotted} onDrawn={setDrawn} />}
      </Suspense>
      {isCovered && <Overlay figure={figure} area={drawn?.area} />}
    </div>
  );
}
