import type { Camera } from 'plotly.js';
import { useEffect, useEffectEvent, useState, type PointerEvent as ReactPointerEvent } from 'react';

/** In pixels. A press that moves less than this is a click, and turns nothing. */
const LEAST_MOVE = 2;

/** Reports the camera that `read` gives, each frame from a press on the chart until its release anywhere. */
export function useTurning(
  read: () => Camera | undefined,
  turn: (camera: Camera, isOver: boolean) => void,
): { onPointerDown(event: ReactPointerEvent): void } {
  const [press, setPress] = useState<{ x: number; y: number }>();
  const report = useEffectEvent((isOver: boolean) => {
    const camera = read();
    if (camera) turn(camera, isOver);
  });
  useEffect(() => {
    if (!press) return;
    const listening = new AbortController();
    let frame: number | undefined;
    const move = ({ clientX, clientY }: PointerEvent): void => {
      if (frame === undefined && Math.hypot(clientX - press.x, clientY - press.y) < LEAST_MOVE) return;
      cancelAnimationFrame(frame ?? 0);
      frame = requestAnimationFrame(() => report(false));
    };
    const release = (): void => {
      cancelAnimationFrame(frame ?? 0);
      if (frame !== undefined) report(true);
      setPress(undefined);
    };
    addEventListener('pointermove', move, listening);
    addEventListener('pointerup', release, listening);
    addEventListener('pointercancel', release, listening);
    return () => {
      listening.abort();
      cancelAnimationFrame(frame ?? 0);
    };
  }, [press]);
  return { onPointerDown: ({ clientX: x, clientY: y }) => setPress({ x, y }) };
}
