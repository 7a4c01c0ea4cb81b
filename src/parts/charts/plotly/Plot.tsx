// plotly with only the traces that are used. It is loaded on demand, after the quote grid is already working.
import type { Camera, Config, Data, Layout, PlotlyHTMLElement } from 'plotly.js';
import { useEffect, useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { clamp } from '../../../../src-worker/numerics/arrays.ts';
import { isDragging } from '../../../state/drag/drag.ts';
import type { Area } from '../moving/paint.ts';
import { timeSolid, useIsSolidSlow, useSolid } from '../solid.ts';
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

type Drawing = { data: Data[]; layout: Partial<Layout> };

/** plotly scales a 3D scene to its height, so in a frame that is not this much wider the box is made smaller. */
const WIDTH_NEEDED = 1.22;
/** In pixels. */
const LABEL_ROOM = 64;

const fitOf = (frame: Element | null): number =>
  frame?.clientHeight
    ? clamp(Math.round((50 * (frame.clientWidth - LABEL_ROOM)) / frame.clientHeight / WIDTH_NEEDED) / 50, 0.3, 1)
    : 1;

function withCamera(layout: Partial<Layout>, camera: Partial<Camera>, fit = 1): Partial<Layout> {
  if (!layout.scene) return layout;
  const aspectratio = { x: 1.1 * fit, y: 1.1 * fit, z: 0.75 * fit };
  return { ...layout, scene: { ...layout.scene, aspectratio, camera: structuredClone(camera) } };
}

export function savePicture({ data, layout }: Drawing, filename: string): void {
  void Plotly.downloadImage({ data, layout: withCamera(layout, useSolid.getState().camera) }, { ...PICTURE, filename });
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

export default function Plot({ data, layout, onDrawn }: PlotProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const began = useRef<number>(undefined);
  const isSlow = useIsSolidSlow();
  const camera = useSolid((state) => layout.scene && state.camera);
  const [fit, setFit] = useState<number>();
  const viewed = useMemo(() => (camera ? withCamera(layout, camera, fit) : layout), [layout, camera, fit]);
  useLayoutEffect(() => setFit(fitOf(frame.current)), []);
  useLayoutEffect(() => {
    began.current = performance.now();
  }, [data]);
  useEffect(() => {
    let width = frame.current?.clientWidth;
    let height = frame.current?.clientHeight;
    const observer = new ResizeObserver(([{ target }]) => {
      const graph = target.querySelector<HTMLElement>('.js-plotly-plot');
      if (graph && target.clientWidth > 0 && (target.clientWidth !== width || target.clientHeight !== height))
        void Plotly.Plots.resize(graph);
      setFit(fitOf(target));
      width = target.clientWidth;
      height = target.clientHeight;
    });
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const drawn = (kind: 'first' | 'later', graph: HTMLElement): void => {
    // While a drag lasts, little else runs on this thread, so the time is the drawing's own.
    const isTimed = layout.scene && (kind === 'first' || isDragging());
    if (isTimed && began.current !== undefined) timeSolid(performance.now() - began.current, kind);
    began.current = undefined;
    onDrawn(areaOf(graph));
  };
  const turned = (change: object): void => {
    const { 'scene.camera': moved } = change as { 'scene.camera'?: Camera };
    if (moved) useSolid.setState({ camera: structuredClone(moved) });
  };
  return (
    <div ref={frame} className="plot">
      {fit && (
        <PlotlyChart
          data={data}
          layout={viewed}
          config={CONFIG}
          style={FILL}
          onInitialized={(_, graph) => drawn('first', graph)}
          onUpdate={(_, graph) => drawn('later', graph)}
          onRelayout={turned}
          onRelayouting={isSlow ? undefined : turned}
        />
      )}
    </div>
  );
}
