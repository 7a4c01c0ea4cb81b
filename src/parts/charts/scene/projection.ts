// Where plotly's camera puts a point of the box on the screen.
import type { Camera } from 'plotly.js';

export type Vector = [x: number, y: number, z: number];
export type Pixel = [x: number, y: number];

export interface Size {
  width: number;
  height: number;
}

export interface Aim {
  eye: Vector;
  centre: Vector;
}

/** A camera, and the lengths of the sides of a box that is centred on the origin. */
export interface Shot extends Aim {
  sides: Vector;
}

/** plotly's camera sees 45° from the top of its frame to the bottom. */
const HALF_VIEW = Math.tan(Math.PI / 8);

export const plus = (a: Vector, b: Vector, times = 1): Vector => a.map((part, i) => part + times * b[i]) as Vector;
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const vectorOf = ({ x = 0, y = 0, z = 0 }: Partial<Camera['eye']> = {}): Vector => [x, y, z];
export const pointOf = ([x, y, z]: Vector): Camera['eye'] => ({ x, y, z });

export const aimOf = ({ eye, center }: Partial<Camera>): Aim => ({ eye: vectorOf(eye), centre: vectorOf(center) });

/** In radians: the eye's bearing from the centre, and its angle above the level. */
export function anglesOf({ eye, centre }: Aim): { turn: number; tilt: number } {
  const [x, y, z] = plus(eye, centre, -1);
  return { turn: Math.atan2(y, x), tilt: Math.atan2(z, Math.hypot(x, y)) };
}

export const directionAt = (turn: number, tilt: number): Vector => [
  Math.cos(tilt) * Math.cos(turn),
  Math.cos(tilt) * Math.sin(turn),
  Math.sin(tilt),
];

/** The camera's own axes. It turns as on a turntable, so its right is always level. */
export function bearings(aim: Aim): Record<'right' | 'up' | 'back', Vector> {
  const { turn, tilt } = anglesOf(aim);
  return {
    right: directionAt(turn + Math.PI / 2, 0),
    up: directionAt(turn, tilt + Math.PI / 2),
    back: directionAt(turn, tilt),
  };
}

/** Pixels to a unit of length that lies `depth` in front of the camera. */
export const pixelsPerUnit = ({ height }: Size, depth: number): number => height / (2 * HALF_VIEW * depth);

/** Takes a point as shares of the box's sides, from −½ to ½. Pixels run right and down from the frame's corner. */
export function projector(shot: Shot, size: Size): (shares: Vector) => Pixel {
  const { right, up, back } = bearings(shot);
  return (shares) => {
    const offset = shares.map((share, i) => share * shot.sides[i] - shot.eye[i]) as Vector;
    const scale = pixelsPerUnit(size, -dot(offset, back));
    return [size.width / 2 + scale * dot(offset, right), size.height / 2 - scale * dot(offset, up)];
  };
}
