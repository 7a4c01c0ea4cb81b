// The size, shape and place that make a box and its labels fill a frame.
import { clamp, largest, smallest } from '../../../../src-worker/numerics/arrays.ts';
import type { Box } from './box.ts';
import { allLabels } from './labels.ts';
import { bearings, pixelsPerUnit, plus, projector, type Aim, type Shot, type Size, type Vector } from './projection.ts';

export interface Fit {
  sides: Vector;
  /** The point that the camera looks at. */
  centre: Vector;
}

/** From the camera to what it looks at: plotly's usual perspective. */
const DISTANCE = 2.25;
/** A box's height over its side: a flatter one hides the shape, and a taller one is a tower. */
const TALLNESS = { least: 0.35, most: 0.85 };
/** A longer side than this comes so near to the camera that the box is distorted. */
const LONGEST_SIDE = 1.6;
/** In pixels. */
const BORDER = 3;
/** Each round takes about half of the misfit away. */
const ROUNDS = 16;

const CORNERS = [-0.5, 0.5].flatMap((x) => [-0.5, 0.5].flatMap((y) => [-0.5, 0.5].map((z): Vector => [x, y, z])));

/** The least and greatest pixel of the box and its labels, across and then down. */
export function extentOf(box: Box, shot: Shot, size: Size, em: number): number[][] {
  const corners = CORNERS.map(projector(shot, size));
  const labels = allLabels(box, shot, size, em).flatMap(({ title, ticks }) => [...title, ...ticks]);
  return [0, 1].map((i) => {
    const edges = labels.flatMap(({ at, half }) => [at[i] - half[i], at[i] + half[i]]);
    const places = [...corners.map((corner) => corner[i]), ...edges];
    return [smallest(places), largest(places)];
  });
}

/** The fitted box, seen from the direction of `aim`. */
export const shotOf = (fit: Fit, aim: Aim, zoom = 1): Shot => ({
  ...fit,
  eye: plus(fit.centre, bearings(aim).back, DISTANCE / zoom),
});

/** The frame's width sets the box's side, and its height the box's height. */
export function fitBox(box: Box, aim: Aim, size: Size, em: number): Fit {
  const { right, up } = bearings(aim);
  const unit = pixelsPerUnit(size, DISTANCE);
  let side = 0.5;
  let height = 0.4;
  let centre: Vector = [0, 0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const shot = shotOf({ centre, sides: [side, side, height] }, aim);
    const [across, down] = extentOf(box, shot, size, em);
    const wider = (size.width - 2 * BORDER) / (across[1] - across[0]);
    const taller = (size.height - 2 * BORDER) / (down[1] - down[0]);
    centre = plus(centre, right, (across[0] + across[1] - size.width) / (2 * unit));
    centre = plus(centre, up, (size.height - down[0] - down[1]) / (2 * unit));
    side = Math.min(side * wider, (height * taller) / TALLNESS.least, LONGEST_SIDE);
    height = clamp(height * taller, TALLNESS.least * side, TALLNESS.most * side);
  }
  return { sides: [side, side, height], centre };
}
