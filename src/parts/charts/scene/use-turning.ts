// A drag turns the camera as on a turntable. plotly's own turning flies off when frames are slow, and tells nothing of a finger.
import type { Camera } from 'plotly.js';
import { useRef, type DOMAttributes, type PointerEvent, type TouchEvent } from 'react';
import { clamp } from '../../../../src-worker/numerics/arrays.ts';
import { aimOf, anglesOf, directionAt, plus, pointOf } from './projection.ts';

/** In pixels. A press that moves less than this is a click, and turns nothing. */
const LEAST_MOVE = 3;
/** A drag of 400 pixels is half a turn. */
const RADIANS_A_PIXEL = Math.PI / 400;
/** In radians, just short of straight down, where the camera would lose its bearing. */
const STEEPEST = 1.5;

function turned(camera: Partial<Camera>, across: number, down: number): Partial<Camera> {
  const { eye, centre } = aimOf(camera);
  const { turn, tilt } = anglesOf({ eye, centre });
  const back = directionAt(turn - RADIANS_A_PIXEL * across, clamp(tilt + RADIANS_A_PIXEL * down, -STEEPEST, STEEPEST));
  return { center: pointOf(centre), eye: pointOf(plus(centre, back, Math.hypot(...plus(eye, centre, -1)))) };
}

/** plotly would cancel the touch, and the page could not be scrolled from a surface. */
const keepFromPlotly = (event: TouchEvent): void => event.stopPropagation();

/** The handlers of a chart's frame. `onTurn` is told of each move, and of the release. */
export function useTurning(
  camera: Partial<Camera> | undefined,
  onTurn: (camera: Partial<Camera>, isOver: boolean) => void,
): DOMAttributes<HTMLElement> {
  const press = useRef<{ x: number; y: number; from: Partial<Camera>; latest?: Partial<Camera> }>(undefined);
  if (!camera) return {};
  const end = (event: PointerEvent): void => {
    const { from, latest } = press.current ?? {};
    press.current = undefined;
    // A touch is cancelled when it turns out to scroll the page.
    if (from && latest) onTurn(event.type === 'pointercancel' ? from : latest, true);
  };
  return {
    onPointerDown: ({ clientX: x, clientY: y, button, isPrimary }) => {
      if (button === 0 && isPrimary) press.current = { x, y, from: camera };
    },
    onPointerMove: ({ clientX, clientY, currentTarget, pointerId, isPrimary, buttons }) => {
      if (!press.current || !isPrimary || !buttons) return;
      const { x, y, from, latest } = press.current;
      if (!latest && Math.hypot(clientX - x, clientY - y) < LEAST_MOVE) return;
      currentTarget.setPointerCapture(pointerId);
      press.current.latest = turned(from, clientX - x, clientY - y);
      onTurn(press.current.latest, false);
    },
    onPointerUp: end,
    onPointerCancel: end,
    onTouchStartCapture: keepFromPlotly,
    onTouchMoveCapture: keepFromPlotly,
    onTouchEndCapture: keepFromPlotly,
  };
}
