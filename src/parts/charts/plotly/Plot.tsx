// plotly with only the traces that are used. It is loaded on demand, after the quote grid is already working.
import type { Config, Data, Layout, PlotlyHTMLElement } from 'plotly.js';
import { useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import { isDragging } from '../../../state/drag/drag.ts';
import type { Area } from '../moving/paint.ts';
import type { Box } from '../scene/box.ts';
import { fitBox, shotOf } from '../scene/fit.ts';
import { aimOf } from '../scene/projection.ts';
import { SceneLabels } from '../scene/SceneLabels.tsx';
import { useScene, withShot } from '../scene/use-scene.ts';
import { useZooming } from '../scene/use-zooming.ts';
import { timeSolid, useSolid } from '../solid.ts';
import { useSize } from './use-size.ts';
import bar from 'plotly.js/lib/bar';
import Plotly from 'plotly.js/lib/core';
import heatmap from 'plotly.js/lib/heatmap';
import scatter3d from 'plotly.js/lib/scatter3d';
import surface from 'plotly.js/lib/surface';
import createPlotlyComponent from 'react-plotly.js/factory';

Plotly.register([bar, heatmap, scatter3d, surface]);
const PlotlyChart = createPlotlyComponent(Plotly);

const CONFIG: Partial<Config> = { displayModeBar: false, scrollZoom: false, showTips: false, doubleClick: 'reset' };
const FILL = { width: '100%', height: '100%' };
const PICTURE = { format: 'png', width: 1000, height: 640, scale: 1.5 } as const;

/** A saved picture has plotly's own labels, which need this much more room than the page's, as if of this size. */
const PICTURE_EM = 22;

interface Drawing {
  data: Data[];
  layout: Partial<Layout>;
  /** Of a surface. */
  box?: Box;
}

export function savePicture({ data, layout, box }: Drawing, filename: string): void {
  const aim = aimOf(useSolid.getState().camera);
  const { l = 0, r = 0, t = 0, b = 0 } = layout.margin ?? {};
  const size = { width: PICTURE.width - l - r, height: PICTURE.height - t - b };
  const viewed = box ? withShot(layout, shotOf(fitBox(box, aim, size, PICTURE_EM), aim)) : layout;
  void Plotly.downloadImage({ data, layout: viewed }, { ...PICTURE, filename });
}

/** Where a flat chart's axes lie. */
function areaOf(graph: HTMLElement): Area | undefined {
  const plot = graph.querySelector('.nsewdrag');
  const { xaxis, yaxis } = (graph as PlotlyHTMLElement).layout;
  if (!plot || !xaxis?.range || !yaxis?.range) return undefined;
  const [left, top, width, height] = ['x', 'y', 'width', 'height'].map((name) => Number(plot.getAttribute(name)));
  return { left, top, width, height, x: [...xaxis.range], y: [...yaxis.range] };
}

export interface PlotProps extends Drawing {
  onDrawn(area: Area | undefined): void;
}

export default function Plot({ data, layout, box, onDrawn }: PlotProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const began = useRef<number>(undefined);
  const size = useSize(frame);
  const em = layout.font?.size ?? 0;
  const scene = useScene(layout, box, size, em);
  useZooming(frame, !!box);
  const sized = useMemo(() => ({ ...scene.layout, ...size }), [scene.layout, size]);
  useLayoutEffect(() => {
    began.current = performance.now();
  }, [data]);
  const drawn = (kind: 'first' | 'later', graph: HTMLElement): void => {
    // While a drag lasts, little else runs on this thread, so the time is the drawing's own.
    const isTimed = layout.scene && (kind === 'first' || isDragging());
    if (isTimed && began.current !== undefined) timeSolid(performance.now() - began.current, kind);
    began.current = undefined;
    onDrawn(areaOf(graph));
  };
  return (
    <div ref={frame} className="plot" {...scene.handlers}>
      {size && (
        <PlotlyChart
          data={data}
          layout={sized}
          config={CONFIG}
          style={FILL}
          onInitialized={(_, graph) => drawn('first', graph)}
          onUpdate={(_, graph) => drawn('later', graph)}
        />
      )}
      {scene.labels && <SceneLabels labels={scene.labels} em={em} />}
    </div>
  );
}
