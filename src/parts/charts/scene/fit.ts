// The size, shape and place that make a box and its labels fill a frame.
import { clamp, largest, smallest } from '../../../../src-worker/numerics/arrays.ts';
import type { Box } from './box.ts';
import { allLabels } from './labels.ts';
import { bearings, pixelsPerUnit, plus, projector, type Shot, type Size, type Vector } from './projection.ts';

export interface Fit {
  sides: Vector;
  /** Added to the camera's eye and centre. */
  shift: Vector;
}

/** The box is fitted as seen from the opening camera's distance, so that a zoom still zooms. */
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

/** For a camera that looks from `eye` towards `centre`. The frame's width sets the box's side, and its height the box's. */
export function fitBox(box: Box, camera: Pick<Shot, 'eye' | 'centre'>, size: Size, em: number): Fit {
  const { right, up, back } = bearings(camera);
  const unit = pixelsPerUnit(size, DISTANCE);
  let side = 0.5;
  let height = 0.4;
  let shift: Vector = [0, 0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const shot: Shot = { eye: plus(shift, back, DISTANCE), centre: shift, sides: [side, side, height] };
    const [across, down] = extentOf(box, shot, size, em);
    const wider = (size.width - 2 * BORDER) / (across[1] - across[0]);
    const taller = (size.height - 2 * BORDER) / (down[1] - down[0]);
    shift = plus(shift, right, (across[0] + across[1] - size.width) / (2 * unit));
    shift = plus(shift, up, (size.height - down[0] - down[1]) / (2 * unit));
    side = Math.min(side * wider, (height * taller) / TALLNESS.least, LONGEST_SIDE);
    height = clamp(height * taller, TALLNESS.least * side, TALLNESS.most * side);
  }
  return { sides: [side, side, height], shift: plus(shift, camera.centre, -1) };
}
