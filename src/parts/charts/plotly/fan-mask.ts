// A heat map's cells are oblongs, so the edge of a fan would be a staircase. Its teeth are painted over.
import type { Data } from 'plotly.js';
import { last } from '../../../../src-worker/numerics/arrays.ts';
import { placed, rowOf, type Sheet } from '../figure.ts';

/** Where plotly ends the cells: midway between their places, and as far again beyond the first and the last. */
function bordersOf(places: number[]): number[] {
  const inner = places.slice(1).map((place, n) => (places[n] + place) / 2);
  return [2 * places[0] - inner[0], ...inner, 2 * last(places) - last(inner)];
}

/** The two regions outside the lines that join the staircases' inner corners. */
export function fanMasks(sheet: Sheet, paper: string): Data[] {
  const across = bordersOf(rowOf(sheet, 0));
  const up = bordersOf(sheet.ys.map((at) => placed(sheet.y, at)));
  const firsts = sheet.zs.map((row) => row.findIndex((value) => value !== null));
  if (sheet.ys.length < 2 || firsts.includes(-1)) return [];
  const lefts = firsts.map((column) => across[column]);
  const rights = sheet.zs.map((row) => across[row.findLastIndex((value) => value !== null) + 1]);
  const mask = (edges: number[], inner: (...ends: number[]) => number, wall: number): Data => ({
    type: 'scatter',
    mode: 'lines',
    x: [...up.map((_, n) => inner(...edges.slice(Math.max(0, n - 1), n + 1))), wall, wall],
    y: [...up, last(up), up[0]],
    fill: 'toself',
    fillcolor: paper,
    line: { color: paper, width: 1 },
    hoverinfo: 'skip',
    showlegend: false,
  });
  return [mask(lefts, Math.max, across[0]), mask(rights, Math.min, last(across))];
}
