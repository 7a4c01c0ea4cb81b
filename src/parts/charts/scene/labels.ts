// The ticks and titles of a 3D box, laid out on the screen. plotly's own overlap, and take a third of a small panel.
import { largest, minimumBy } from '../../../../src-worker/numerics/arrays.ts';
import { shareAlong, type Box, type BoxAxis } from './box.ts';
import { projector, type Pixel, type Shot, type Size, type Vector } from './projection.ts';

export interface Label {
  text: string;
  /** Its middle. */
  at: Pixel;
  /** Half its width and height, upright on the screen. */
  half: Pixel;
  /** Clockwise, in radians. */
  turn: number;
}

/** In ems: the width of a digit in the widest of the page's fonts, and the clear space beside a label. */
const LETTER = 0.62;
const CLEAR = 0.4;
/** In ems. An axis that is seen nearly end on has no room for labels. */
const SHORTEST_AXIS = 3;

type Project = (shares: Vector) => Pixel;
type Edge = (share: number) => Vector;

const ENDS = [-0.5, 0.5];

/** The two lower edges that face the camera, and an upright one at the side. */
function edgesOf({ eye }: Shot, project: Project): Edge[] {
  const [nearX, nearY] = eye.map((part) => (part < 0 ? -0.5 : 0.5));
  const corners = ENDS.flatMap((x) => ENDS.map((y): Vector => [x, y, 0]));
  const [left, right] = [1, -1].map((side) => minimumBy(corners, (corner) => side * project(corner)[0]));
  // Seen head on, a lower edge runs back from the left upright, and its labels take that side.
  const [uprightX, uprightY] = left[0] === nearX && left[1] === nearY ? right : left;
  return [(share) => [share, nearY, -0.5], (share) => [nearX, share, -0.5], (share) => [uprightX, uprightY, share]];
}

/** The unit vector across a line that points away from `inside`. */
function outwards(from: Pixel, to: Pixel, inside: Pixel): Pixel {
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const x = -Math.sin(angle);
  const y = Math.cos(angle);
  return x * (from[0] - inside[0]) + y * (from[1] - inside[1]) < 0 ? [-x, -y] : [x, y];
}

function axisLabels(axis: BoxAxis, edge: Edge, project: Project, em: number): { title: Label[]; ticks: Label[] } {
  const [from, to] = ENDS.map((end) => project(edge(end)));
  if (Math.hypot(to[0] - from[0], to[1] - from[1]) < SHORTEST_AXIS * em) return { title: [], ticks: [] };
  const out = outwards(from, to, project([0, 0, 0]));
  const moved = ([x, y]: Pixel, by: number): Pixel => [x + by * out[0], y + by * out[1]];
  const halfOf = (text: string): Pixel => [(LETTER * em * text.length) / 2, em / 2];
  const reachOf = ([x, y]: Pixel): number => x * Math.abs(out[0]) + y * Math.abs(out[1]);
  const ticks = axis.ticks.map(({ at, text }): Label => {
    const half = halfOf(text);
    return { text, half, turn: 0, at: moved(project(edge(shareAlong(axis, at))), CLEAR * em + reachOf(half)) };
  });
  const ticksDepth = 2 * largest([0, ...ticks.map(({ half }) => reachOf(half))]);
  const slope = Math.atan((to[1] - from[1]) / (to[0] - from[0]));
  // An upright title reads upwards, whichever way its edge leans.
  const turn = slope > Math.PI / 2.6 && out[0] < 0 ? slope - Math.PI : slope;
  const [length, height] = halfOf(axis.title);
  const cos = Math.abs(Math.cos(turn));
  const sin = Math.abs(Math.sin(turn));
  const half: Pixel = [length * cos + height * sin, length * sin + height * cos];
  const at = moved([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2], 2.5 * CLEAR * em + ticksDepth + height);
  return { title: [{ text: axis.title, at, half, turn }], ticks };
}

/** Every title and tick, for type of `em` pixels. Some ticks may overlap. */
export function allLabels(box: Box, shot: Shot, size: Size, em: number): { title: Label[]; ticks: Label[] }[] {
  const project = projector(shot, size);
  return edgesOf(shot, project).map((edge, n) => axisLabels(box[n], edge, project, em));
}

/** The titles, and the ticks that have room: on a crowded axis, every second or third. */
export function legibleLabels(box: Box, shot: Shot, size: Size, em: number): Label[] {
  const axes = allLabels(box, shot, size, em);
  const collide = (a: Label, b: Label): boolean =>
    a.at.every((place, i) => Math.abs(place - b.at[i]) < a.half[i] + b.half[i] + (CLEAR * em) / 2);
  const kept: Label[] = [];
  for (const { ticks } of axes) {
    const choices = ticks.map((_, skipped) => ticks.filter((_, n) => (ticks.length - 1 - n) % (skipped + 1) === 0));
    const spaced = choices.find((some) => some.slice(1).every((tick, n) => !collide(tick, some[n]))) ?? [];
    kept.push(...spaced.filter((tick) => kept.every((other) => !collide(tick, other))));
  }
  return [...axes.flatMap(({ title }) => title), ...kept];
}
