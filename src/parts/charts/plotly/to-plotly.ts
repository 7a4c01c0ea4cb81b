import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { brief, withThousands, yearsLabel } from '../../../text/format.ts';
import { placed, type Axis, type Figure, type Lines, type Series, type Sheet, type SheetPoint } from '../figure.ts';
import { colourOf, shadingOf, sheetColours, themeOf, type Theme } from '../palette.ts';
import { boxOf } from '../scene/box.ts';
import { rounded } from '../scene/rounded.ts';
import { fanMasks } from './fan-mask.ts';
import { labelPlace } from './rule-labels.ts';

/** plotly reads some HTML in any text, and %{…} in a hover template; a user's words must be neither. */
export const asText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('%{', '%\u200b{');

const wrapped = (text: string): string => (text.match(/.{1,56}(?:\s|$)|.{1,56}/g) ?? []).map(asText).join('<br>');

function axisLayout(axis: Axis, theme: Theme): Partial<LayoutAxis> {
  return {
    title: { text: asText(axis.title), font: { size: 11, color: theme.faint }, standoff: 6 },
    type: axis.scale === 'log' ? 'log' : undefined,
    range: axis.range?.map((end) => (axis.scale === 'log' ? Math.log10(end) : placed(axis, end))),
    ...(axis.ticks && {
      tickvals: axis.ticks.map(({ at }) => placed(axis, at)),
      ticktext: axis.ticks.map(({ text }) => asText(text)),
      tickangle: 0,
    }),
    ...(axis.scale === 'log' && !axis.ticks && { minorloglabels: 'complete' }),
    gridcolor: theme.grid,
    zerolinecolor: theme.faint,
    tickfont: { size: 10.5, color: theme.faint },
    exponentformat: axis.scale === 'log' ? 'e' : 'none',
    separatethousands: true,
    automargin: true,
  };
}

type ByStyle<Value> = Partial<Record<NonNullable<Series['style']>, Value>>;
const MODES: ByStyle<string> = {
  dots: 'markers',
  specks: 'markers',
  ring: 'markers',
  cross: 'markers',
  both: 'lines+markers',
};
const SHAPES: ByStyle<string> = { smooth: 'spline', edge: 'spline', steps: 'vh' };
const OUTLINES: ByStyle<number> = { dots: 1, ring: 2 };
const MARKER_SIZES: ByStyle<number> = { dots: 7, specks: 3.5, ring: 9, cross: 9 };
/** Such dots are few, and are the whole picture. */
const CAPTIONED_DOT = 12;
const SYMBOLS: ByStyle<string> = { ring: 'circle-open', cross: 'x' };
const WIDTHS: ByStyle<number> = { faint: 0.8, edge: 0 };

function lineTraces({ series, x: across, y: up }: Pick<Lines, 'series' | 'x' | 'y'>, theme: Theme): Data[] {
  return series.map((line, n) => {
    const { name, style = 'line', labels, captions } = line;
    const height = up.title && `<br>${asText(up.title)}: %{y:,.5~r}`;
    const colour = colourOf(line, theme);
    return {
      type: style === 'bars' ? 'bar' : 'scatter',
      name: asText(name),
      x: line.x.map((at) => (typeof at === 'string' ? asText(at) : placed(across, at))),
      y: line.y,
      customdata: line.x.map((at) =>
        typeof at === 'string' ? asText(at) : withThousands(String(Number(at.toPrecision(6)))),
      ),
      hovertext: labels?.map(asText),
      hovertemplate: `${asText(name)}${labels ? ' %{hovertext}' : ''}<br>${asText(across.title)}: %{customdata}${height}<extra></extra>`,
      hoverinfo: style === 'faint' ? 'skip' : undefined,
      mode: (MODES[style] ?? 'lines') + (captions ? '+text' : ''),
      ...(captions && {
        text: captions.map(asText),
        textposition: line.captionPlaces ?? 'top center',
        textfont: { size: 10, color: theme.faint },
        cliponaxis: false,
      }),
      line: {
        color: colour,
        width: WIDTHS[style] ?? 1.8,
        dash: line.dashed ? 'dot' : 'solid',
        shape: SHAPES[style] ?? 'linear',
      },
      marker: {
        color: colour,
        size: captions && style === 'dots' ? CAPTIONED_DOT : (MARKER_SIZES[style] ?? 5),
        symbol: SYMBOLS[style] ?? 'circle',
        line: { color: theme.paper, width: OUTLINES[style] ?? 0 },
      },
      ...(line.shaded && { fill: 'tonexty', fillcolor: shadingOf(line, theme) }),
      opacity: style === 'faint' ? 0.45 : 1,
      error_y: line.errors && {
        type: 'data',
        array: line.errors,
        color: colour,
        thickness: 1,
        width: style === 'specks' ? 0 : 2,
      },
      showlegend: !line.unlisted,
      legendgroup: String(n),
    } as Data;
  });
}

function pointsTrace({ kind, y }: Sheet, points: SheetPoint[], marker: object): Data {
  return {
    type: kind === 'surface' ? 'scatter3d' : 'scatter',
    mode: 'markers',
    x: points.map((point) => point.x),
    y: points.map((point) => placed(y, point.y)),
    z: points.map((point) => point.z),
    hovertext: points.map(({ text }) => wrapped(text)),
    hoverinfo: 'text',
    showlegend: false,
    marker,
  } as Data;
}

function sheetTraces(figure: Sheet, theme: Theme): Data[] {
  const { kind, x, y, z, xs, ys, zs, marks = [], dots = [] } = figure;
  const colours = sheetColours(figure, theme);
  const isSurface = kind === 'surface';
  const rows = ys.map((at) => placed(y, at));
  const [low, high = Infinity] = z.range ?? [];
  const rowName = (at: number): string => (y.scale === 'root' ? yearsLabel(at) : String(Number(at.toPrecision(4))));
  const sheet = {
    type: isSurface ? 'surface' : 'heatmap',
    x: xs,
    y: isSurface && Array.isArray(xs[0]) ? rows.map((at) => zs[0].map(() => at)) : rows,
    // A surface that left its box would have a hole in it, so it is cut off level instead.
    z: isSurface ? zs.map((row) => row.map((value) => value && Math.min(value, high))) : zs,
    hovertext: ys.map((at) => zs[0].map(() => rowName(at))),
    hovertemplate: `${asText(x.title)}: %{x:,.5~r}<br>${asText(y.title)}: %{hovertext}<br>${asText(z.title)}: %{z:,.5~r}<extra></extra>`,
    hoverongaps: false,
    ...(figure.numbered && {
      text: zs.map((row) => row.map((value) => (value === null ? '' : brief(value)))),
      texttemplate: '%{text}',
      // With no size of its own, it shrinks to fit its cell.
      textfont: { color: theme.text },
      xgap: 1,
      ygap: 1,
    }),
    colorscale: colours.map((colour, i) => [i / (colours.length - 1), colour]),
    ...(z.range && (isSurface ? { cmin: low, cmax: high } : { zmin: low, zmax: high })),
    showscale: !isSurface && !figure.numbered,
    colorbar: {
      title: { text: asText(z.title), side: 'right', font: { size: 11, color: theme.faint } },
      thickness: 10,
      outlinewidth: 0,
      xpad: 4,
      tickfont: { size: 10.5, color: theme.faint },
      exponentformat: 'none',
      separatethousands: true,
    },
    lighting: { ambient: 0.85, diffuse: 0.35, specular: 0.02 },
  } as unknown as Data;
  const flag = { color: theme.alert, symbol: isSurface ? 'diamond' : 'x', size: isSurface ? 3 : 7 };
  const dot = { color: theme.text, size: isSurface ? 2.2 : 5 };
  // A dot that lay on the surface would be half buried in it.
  const lift = low === undefined ? 0 : 0.012 * (high - low);
  const lifted = dots.map((point) => ({ ...point, z: point.z + lift }));
  return [
    sheet,
    ...(figure.isFan && !isSurface ? fanMasks(figure, theme.paper) : []),
    ...lineTraces({ x, y, series: figure.lines ?? [] }, theme),
    ...(dots.length ? [pointsTrace(figure, lifted, dot)] : []),
    ...(marks.length ? [pointsTrace(figure, marks, flag)] : []),
  ];
}

/** On the page, the labels are written over the scene. A saved picture has plotly's own. */
function sceneOf(sheet: Sheet, theme: Theme, isLabelled: boolean): Layout['scene'] {
  const [xaxis, yaxis, zaxis] = boxOf(sheet).map((axis) => ({
    ...axisLayout(axis, theme),
    ...(!isLabelled && { title: { text: '' }, showticklabels: false }),
    gridcolor: theme.wall,
    zeroline: false,
    showspikes: false,
  }));
  return { xaxis, yaxis, zaxis, aspectmode: 'manual', dragmode: false };
}

const seriesOf = (figure: Figure): Series[] => (figure.kind === 'lines' ? figure.series : (figure.lines ?? []));

export function toPlotly(figure: Figure, dark: boolean): { data: Data[]; layout: Partial<Layout> } {
  const theme = themeOf(dark);
  const gridless =
    figure.kind === 'lines' && figure.isPlain && ({ showgrid: false, zeroline: false, constrain: 'domain' } as const);
  const xaxis = { ...axisLayout(figure.x, theme), ...gridless };
  const yaxis = { ...axisLayout(figure.y, theme), ...gridless, ...(gridless && ({ scaleanchor: 'x' } as const)) };
  const layout: Partial<Layout> = {
    // While this stays the same, so does the user's zoom.
    uirevision: figure.x.title + figure.y.title,
    paper_bgcolor: theme.paper,
    plot_bgcolor: theme.paper,
    font: { family: 'Inter, system-ui, sans-serif', size: 11, color: theme.text },
    margin: { l: 8, r: 10, t: 8, b: 8 },
    hovermode: 'closest',
    hoverlabel: { bgcolor: theme.paper, bordercolor: theme.faint, font: { color: theme.text, size: 11 } },
    showlegend: seriesOf(figure).filter(({ unlisted }) => !unlisted).length > 1,
    // It hangs from the frame. One that stands on the axes is left behind when a resize changes its number of lines.
    legend: {
      orientation: 'h',
      x: 0,
      y: 1,
      yref: 'container',
      yanchor: 'top',
      // Groups flow like words, where plain entries would all be as wide as the widest.
      traceorder: 'grouped',
      tracegroupgap: 0,
      font: { size: 11 },
    },
  };
  if (figure.kind === 'lines') {
    const rules = figure.rules ?? [];
    const shapes = rules.map(
      ({ at }) =>
        ({
          type: 'line',
          xref: 'x',
          yref: 'paper',
          x0: placed(figure.x, at),
          x1: placed(figure.x, at),
          y0: 0,
          y1: 1,
          line: { color: theme.faint, width: 1, dash: 'dot' },
        }) as const,
    );
    const annotations = rules.map(
      ({ at, text }) =>
        ({
          // plotly places a note on a logarithmic axis by its logarithm.
          x: figure.x.scale === 'log' ? Math.log10(at) : placed(figure.x, at),
          ...labelPlace(figure, at),
          yref: 'paper',
          text: asText(text),
          showarrow: false,
          font: { size: 10, color: theme.faint },
        }) as const,
    );
    const isOneBarEach = figure.series.every(({ x }) => x.length === 1);
    const type = typeof figure.series[0]?.x[0] === 'string' ? 'category' : xaxis.type;
    const areDotsByName = type === 'category' && figure.series.every(({ style }) => style === 'dots');
    return {
      data: lineTraces(figure, theme),
      layout: {
        ...layout,
        xaxis: { ...xaxis, type, zeroline: false },
        yaxis,
        shapes,
        annotations,
        ...(isOneBarEach && { barmode: 'overlay' }),
        ...(areDotsByName && { scattermode: 'group', scattergap: 0.8 }),
      },
    };
  }
  const data = sheetTraces(figure.kind === 'surface' && figure.isRounded ? rounded(figure) : figure, theme);
  if (figure.kind === 'heat')
    return {
      data,
      layout: {
        ...layout,
        xaxis: { ...xaxis, showgrid: false, zeroline: false },
        yaxis: { ...yaxis, showgrid: false, zeroline: false },
      },
    };
  return { data, layout: { ...layout, margin: { l: 0, r: 0, t: 0, b: 0 }, scene: sceneOf(figure, theme, false) } };
}

export interface Caption {
  title: string;
  subtitle: string;
}

/** The same as a picture that stands alone: with its title, its market and its key. */
export function toPicture(figure: Figure, dark: boolean, { title, subtitle }: Caption): ReturnType<typeof toPlotly> {
  const { data, layout } = toPlotly(figure, dark);
  const heading = { text: asText(title), font: { size: 17 }, subtitle: { text: asText(subtitle), font: { size: 12 } } };
  return {
    data: data.map((trace, n) =>
      figure.kind !== 'lines' && n === 0 ? ({ ...trace, showscale: true } as Data) : trace,
    ),
    layout: {
      ...layout,
      ...(figure.kind === 'surface' && { scene: sceneOf(figure, themeOf(dark), true) }),
      title: { ...heading, x: 0.02, xanchor: 'left', y: 0.96, yanchor: 'top' },
      legend: { ...layout.legend, y: 1.01, yref: 'paper', yanchor: 'bottom' },
      margin: { l: 24, r: 24, t: 104, b: 24 },
      showlegend: seriesOf(figure).length > 0,
    },
  };
}
