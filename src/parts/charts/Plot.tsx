// plotly with only the traces that are used. It is loaded on demand, after the quote grid is already working.
import type { Config, Data, Layout } from 'plotly.js';
import bar from 'plotly.js/lib/bar';
import Plotly from 'plotly.js/lib/core';
import heatmap from 'plotly.js/lib/heatmap';
import scatter3d from 'plotly.js/lib/scatter3d';
import surface from 'plotly.js/lib/surface';
import { type ReactNode, type RefObject, useEffect, useRef } from 'react';
import createPlotlyComponent from 'react-plotly.js/factory';

Plotly.register([bar, heatmap, scatter3d, surface]);
const PlotlyChart = createPlotlyComponent(Plotly);

const CONFIG: Partial<Config> = { displayModeBar: false, scrollZoom: false, showTips: false, doubleClick: 'reset' };
const FILL = { width: '100%', height: '100%' };

export interface PlotProps {
  data: Data[];
  layout: Partial<Layout>;
  /** Given a function that saves the chart as a picture, once it is drawn. */
  saveRef: RefObject<((name: string) => void) | undefined>;
}

export default function Plot({ data, layout, saveRef }: PlotProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    let width = frame.current?.clientWidth;
    let height = frame.current?.clientHeight;
    const observer = new ResizeObserver(([{ target }]) => {
      const graph = target.querySelector<HTMLElement>('.js-plotly-plot');
      if (graph && target.clientWidth > 0 && (target.clientWidth !== width || target.clientHeight !== height))
        void Plotly.Plots.resize(graph);
      width = target.clientWidth;
      height = target.clientHeight;
    });
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const onDrawn = (_: unknown, graph: HTMLElement): void => {
    saveRef.current = (filename) =>
      void Plotly.downloadImage(graph, { format: 'png', filename, width: 1400, height: 900 });
  };
  return (
    <div ref={frame} style={FILL}>
      <PlotlyChart data={data} layout={layout} config={CONFIG} style={FILL} onInitialized={onDrawn} />
    </div>
  );
}
