import { clamp, largest, last, range, smallest } from '../../../../src-worker/numerics/arrays.ts';
import { roundTicks } from '../axes.ts';
import { placed, rowOf, type Lines, type Series, type Sheet } from '../figure.ts';
import { blend, colourOf, SHADING, sheetColours, type Theme } from '../palette.ts';

// A figure's lines or cells on a canvas. It takes a millisecond where plotly takes fifty, so it is what follows a drag.

/** The plotting area in pixels, and the ranges of its axes as `placed` gives them. */
export interface Area {
  left: number;
  top: number;
  width: number;
  height: number;
  x: number[];
  y: number[];
}

type Point = [x: number, y: number];
type Pen = CanvasRenderingContext2D;

const across = ({ left, width, x }: Area, at: number): number => left + (width * (at - x[0])) / (x[1] - x[0]);
const up = ({ top, height, y }: Area, at: number): number => top + (height * (y[1] - at)) / (y[1] - y[0]);

function dot(pen: Pen, [x, y]: Point, radius: number, way: 'fill' | 'stroke' = 'fill'): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen[way]();
}

/** A smooth line leaves each point parallel to the chord between its neighbours. */
function trace(pen: Pen, points: Point[], isSmooth: boolean): void {
  const pull = (i: number, toward: number): Point => {
    const before = points[Math.max(0, i - 1)];
    const after = points[Math.min(points.length - 1, i + 1)];
    const gap = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
    const share =
      ((toward - i) * gap(points[i], points[toward])) / (3 * (gap(before, points[i]) + gap(points[i], after)) || 1);
    return [points[i][0] + share * (after[0] - before[0]), points[i][1] + share * (after[1] - before[1])];
  };
  for (const [i, point] of points.entries())
    if (isSmooth && i > 0) pen.bezierCurveTo(...pull(i - 1, i), ...pull(i, i - 1), ...point);
    else pen.lineTo(...point);
}

export function paintLines(pen: Pen, { series, x }: Lines, area: Area, theme: Theme): void {
  const pointsOf = (line: Series): Point[] =>
    line.x.flatMap((at, i): Point[] => {
      const value = line.y[i];
      return value === null ? [] : [[across(area, placed(x, Number(at))), up(area, value)]];
    });
  for (const [n, line] of series.entries()) {
    if (!line.shaded) continue;
    pen.fillStyle = blend([theme.paper, colourOf(line, theme)], SHADING);
    pen.beginPath();
    const isSmooth = line.style === 'smooth' || line.style === 'edge';
    trace(pen, pointsOf(line), isSmooth);
    trace(pen, pointsOf(series[n - 1]).reverse(), isSmooth);
    pen.fill();
  }
  for (const line of series.filter(({ style }) => style !== 'edge')) {
    pen.strokeStyle = colourOf(line, theme);
    pen.fillStyle = pen.strokeStyle;
    if (line.style === 'ring') {
      pen.setLineDash([]);
      for (const point of pointsOf(line)) dot(pen, point, 3.8, 'stroke');
      continue;
    }
    if (line.style === 'dots' || line.style === 'specks' || line.style === 'cross') {
      for (const point of pointsOf(line)) dot(pen, point, line.style === 'specks' ? 1.7 : 3.2);
      continue;
    }
    pen.lineWidth = 1.8;
    pen.setLineDash(line.dashed ? [3, 3] : []);
    pen.beginPath();
    trace(pen, pointsOf(line), line.style === 'smooth');
    pen.stroke();
  }
}

/** Halfway between neighbours, and as far beyond the ends. */
const cellEdges = (centres: number[]): number[] => [
  1.5 * centres[0] - 0.5 * (centres[1] ?? 0),
  ...centres.slice(1).map((centre, i) => (centre + centres[i]) / 2),
  1.5 * last(centres) - 0.5 * (centres.at(-2) ?? 0),
];

const SHADES = 96;

export function paintCells(pen: Pen, sheet: Sheet, area: Area, theme: Theme): void {
  const stops = sheetColours(sheet, theme);
  const shades = range(SHADES + 1).map((shade) => blend(stops, shade / SHADES));
  const [low, high] = sheet.z.range ?? [0, 1];
  const tops = cellEdges(sheet.ys.map((at) => placed(sheet.y, at))).map((edge) => Math.round(up(area, edge)));
  for (const [r, row] of sheet.zs.entries()) {
    const lefts = cellEdges(rowOf(sheet, r)).map((edge) => Math.round(across(area, edge)));
    for (const [c, value] of row.entries()) {
      if (value === null) continue;
      pen.fillStyle = shades[Math.round(SHADES * clamp((value - low) / (high - low), 0, 1))];
      pen.fillRect(lefts[c], tops[r + 1], lefts[c + 1] - lefts[c], tops[r] - tops[r + 1]);
    }
  }
  pen.fillStyle = theme.text;
  for (const { x, y } of sheet.dots ?? []) dot(pen, [across(area, x), up(area, placed(sheet.y, y))], 2);
}

/** A whole heat map with its axes and key, to stand in for a surface. */
export function paintFlat(pen: Pen, sheet: Sheet, size: { width: number; height: number }, theme: Theme): void {
  const xs = sheet.ys.flatMap((_, r) => cellEdges(rowOf(sheet, r)));
  const ys = cellEdges(sheet.ys.map((at) => placed(sheet.y, at)));
  const area = {
    left: 46,
    top: 10,
    width: size.width - 112,
    height: size.height - 48,
    x: [smallest(xs), largest(xs)],
    y: [ys[0], last(ys)],
  };
  const right = area.left + area.width;
  const bottom = area.top + area.height;
  const key = { ...area, y: sheet.z.range ?? [0, 1] };
  const write = (text: string, [x, y]: Point, align: CanvasTextAlign, turn = 0): void => {
    pen.save();
    pen.translate(x, y);
    pen.rotate(turn);
    pen.textAlign = align;
    pen.fillText(text, 0, 4);
    pen.restore();
  };
  pen.fillStyle = theme.paper;
  pen.fillRect(0, 0, size.width, size.height);
  paintCells(pen, sheet, area, theme);
  const gradient = pen.createLinearGradient(0, bottom, 0, area.top);
  sheetColours(sheet, theme).forEach((colour, i, all) => gradient.addColorStop(i / (all.length - 1), colour));
  pen.fillStyle = gradient;
  pen.fillRect(right + 8, area.top, 10, area.height);
  pen.fillStyle = theme.faint;
  pen.font = '11px Inter, system-ui, sans-serif';
  for (const { at, text } of sheet.x.ticks ?? roundTicks(area.x))
    write(text, [across(area, at), bottom + 10], 'center');
  for (const { at, text } of sheet.y.ticks ?? roundTicks(area.y))
    write(text, [area.left - 4, up(area, placed(sheet.y, at))], 'right');
  for (const { at, text } of roundTicks(key.y)) write(text, [right + 22, up(key, at)], 'left');
  write(sheet.x.title, [area.left + area.width / 2, bottom + 27], 'center');
  write(sheet.y.title, [8, area.top + area.height / 2], 'center', -Math.PI / 2);
  write(sheet.z.title, [size.width - 8, area.top + area.height / 2], 'center', -Math.PI / 2);
}
