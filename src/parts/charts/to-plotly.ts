import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { MODEL_INFO } from '../../state/models.ts';
import type { Axis, Figure, Lines, Series, Sheet } from './figure.ts';

const THEMES = [
  { paper: '#ffffff', text: '#1c2430', faint: '#5b6676', grid: '#e6e9ee', alert: '#c62828', middle: '#f3f1ec' },
  { paper: '#171c24', text: '#e3e8ef', faint: '#9aa5b4', grid: '#2a323e', alert: '#ff8080', middle: '#39414d' },
];
type Theme = (typeof THEMES)[number] & { shade: number };

const PALETTE = (
  ['slv', 'heston', 'slv-chain', 'slv-mixed', 'lv-dupire', 'slv-ou', 'lv-grid', 'slv-mixed-hw', 'ts'] as const
).map((id) => MODEL_INFO[id].colours);
const RAMP = ['#3b3f9e', '#2a72b5', '#1f9e9a', '#6bbd5b', '#f0cf3a'];

/** plotly reads some HTML in any text, and %{…} in a hover template; a user's words must be neither. */
export const asText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('%{', '%\u200b{');

const wrapped = (text: string): string => (text.match(/.{1,56}(?:\s|$)|.{1,56}/g) ?? []).map(asText).join('<br>');

function colourOf({ colour = 'market' }: Series, { text, alert, shade }: Theme): string {
  if (colour === 'market' || colour === 'alert') return colour === 'market' ? text : alert;
  if (typeof colour === 'string') return MODEL_INFO[colour].colours[shade];
  return 'index' in colour
    ? PALETTE[colour.index % PALETTE.length][shade]
    : `hsl(${Math.round(265 - 235 * colour.ramp)}, 68%, ${shade ? 64 : 42}%)`;
}

const placed = (axis: Axis, value: number): number => (axis.scale === 'root' ? Math.sqrt(value) : value);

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
    exponentformat: axis.scale === 'log' ? 'e' : 'SI',
    automargin: true,
  };
}

type ByStyle<Value> = Partial<Record<NonNullable<Series['style']>, Value>>;
const MODES: ByStyle<string> = { dots: 'markers', specks: 'markers', both: 'lines+markers' };
const SHAPES: ByStyle<string> = { smooth: 'spline', steps: 'vh' };
const MARKER_SIZES: ByStyle<number> = { dots: 7, specks: 3.5 };

function lineTraces({ series, x: across, y: up }: Lines, theme: Theme): Data[] {
  return series.map((line) => {
    const { name, style = 'line', labels } = line;
    const colour = colourOf(line, theme);
    return {
      type: style === 'bars' ? 'bar' : 'scatter',
      name: asText(name),
      x: line.x.map((at) => (typeof at === 'string' ? asText(at) : placed(across, at))),
      y: line.y,
      customdata: line.x.map((at) => (typeof at === 'string' ? asText(at) : Number(at.toPrecision(6)))),
      hovertext: labels?.map(asText),
      hovertemplate: `${asText(name)}${labels ? ' %{hovertext}' : ''}<br>${asText(across.title)}: %{customdata}<br>${asText(up.title)}: %{y:.5~r}<extra></extra>`,
      hoverinfo: style === 'faint' ? 'skip' : undefined,
      mode: MODES[style] ?? 'lines',
      line: {
        color: colour,
        width: style === 'faint' ? 0.8 : 1.8,
        dash: line.dashed ? 'dot' : 'solid',
        shape: SHAPES[style] ?? 'linear',
      },
      marker: {
        color: colour,
        size: MARKER_SIZES[style] ?? 5,
        line: { color: theme.paper, width: style === 'dots' ? 1 : 0 },
      },
      opacity: style === 'faint' ? 0.45 : 1,
      error_y: line.errors && {
        type: 'data',
        array: line.errors,
        color: colour,
        thickness: 1,
        width: style === 'specks' ? 0 : 2,
      },
      showlegend: !line.unlisted,
    } as Data;
  });
}

function sheetTraces({ kind, x, y, z, xs, ys, zs, centre, reversed, marks = [] }: Sheet, theme: Theme): Data[] {
  const colours = centre === undefined ? RAMP : ['#2166ac', '#67a9cf', theme.middle, '#ef8a62', '#c0392b'];
  const isSurface = kind === 'surface';
  const rows = ys.map((at) => placed(y, at));
  const limits = z.range && { [isSurface ? 'cmin' : 'zmin']: z.range[0], [isSurface ? 'cmax' : 'zmax']: z.range[1] };
  const sheet = {
    type: isSurface ? 'surface' : 'heatmap',
    x: xs,
    y: isSurface && Array.isArray(xs[0]) ? rows.map((at) => zs[0].map(() => at)) : rows,
    z: zs,
    text: ys.map((at) => zs[0].map(() => Number(at.toPrecision(4)))),
    hovertemplate: `${asText(x.title)}: %{x:.5~r}<br>${asText(y.title)}: %{text}<br>${asText(z.title)}: %{z:.5~r}<extra></extra>`,
    hoverongaps: false,
    colorscale: colours.map((colour, i) => [i / (colours.length - 1), colour]),
    [isSurface ? 'cmid' : 'zmid']: centre,
    ...limits,
    reversescale: reversed,
    showscale: !isSurface,
    colorbar: {
      title: { text: asText(z.title), side: 'right', font: { size: 11, color: theme.faint } },
      thickness: 10,
      outlinewidth: 0,
      xpad: 4,
      tickfont: { size: 10.5, color: theme.faint },
    },
    lighting: { ambient: 0.85, diffuse: 0.35, specular: 0.02 },
  };
  const flags = {
    type: isSurface ? 'scatter3d' : 'scatter',
    mode: 'markers',
    x: marks.map((mark) => mark.x),
    y: marks.map((mark) => placed(y, mark.y)),
    z: marks.map((mark) => mark.z),
    hovertext: marks.map(({ text }) => wrapped(text)),
    hoverinfo: 'text',
    marker: { color: theme.alert, symbol: isSurface ? 'diamond' : 'x', size: isSurface ? 3 : 7 },
  };
  return (marks.length ? [sheet, flags] : [sheet]) as Data[];
}

export function toPlotly(figure: Figure, dark: boolean): { data: Data[]; layout: Partial<Layout> } {
  const theme = { ...THEMES[Number(dark)], shade: Number(dark) };
  const xaxis = axisLayout(figure.x, theme);
  const yaxis = axisLayout(figure.y, theme);
  const layout: Partial<Layout> = {
    autosize: true,
    // While this stays the same, so do the user's camera and zoom.
    uirevision: figure.kind === 'surface' ? 'camera' : figure.x.title + figure.y.title,
    paper_bgcolor: theme.paper,
    plot_bgcolor: theme.paper,
    font: { family: 'Inter, system-ui, sans-serif', size: 11, color: theme.text },
    margin: { l: 8, r: 10, t: 8, b: 8 },
    hovermode: 'closest',
    hoverlabel: { bgcolor: theme.paper, bordercolor: theme.faint, font: { color: theme.text, size: 11 } },
    showlegend: figure.kind === 'lines' && figure.series.filter(({ unlisted }) => !unlisted).length > 1,
    legend: { orientation: 'h', x: 0, y: 1.01, yanchor: 'bottom', font: { size: 11 } },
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
          x: placed(figure.x, at),
          y: 0.07,
          yref: 'paper',
          text: asText(text),
          showarrow: false,
          xanchor: 'left',
          yanchor: 'bottom',
          font: { size: 10, color: theme.faint },
        }) as const,
    );
    const type = typeof figure.series[0]?.x[0] === 'string' ? 'category' : xaxis.type;
    return {
      data: lineTraces(figure, theme),
      layout: { ...layout, xaxis: { ...xaxis, type, zeroline: false }, yaxis, shapes, annotations },
    };
  }
  const data = sheetTraces(figure, theme);
  if (figure.kind === 'heat')
    return {
      data,
      layout: {
        ...layout,
        xaxis: { ...xaxis, showgrid: false, zeroline: false },
        yaxis: { ...yaxis, showgrid: false, zeroline: false },
      },
    };
  const wall = (axis: Partial<LayoutAxis>): Partial<LayoutAxis> => ({
    ...axis,
    gridcolor: dark ? '#3a4452' : '#d3d8e0',
    zeroline: false,
    showspikes: false,
    tickangle: 'auto',
    nticks: 6,
  });
  const scene = {
    xaxis: wall(xaxis),
    yaxis: wall(yaxis),
    zaxis: wall(axisLayout(figure.z, theme)),
    aspectmode: 'manual',
    aspectratio: { x: 1.1, y: 1.1, z: 0.7 },
    camera: { eye: { x: 1.25, y: -1.65, z: 0.75 }, center: { x: 0, y: 0, z: -0.17 } },
  } as const;
  return { data, layout: { ...layout, margin: { l: 0, r: 0, t: 0, b: 0 }, scene } };
}
